/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_PLAN_H
#define NHD_OLED_PLAN_H

#include "nhd_oled_geometry.h"

/* One for each tile: 16 across, in 9 bands if the start line lies inside a band. */
#define NHD_OLED_MAX_WINDOWS	(NHD_OLED_MAX_PITCH / 8 * (NHD_OLED_MAX_HEIGHT / 8 + 1))

/**
 * struct nhd_oled_mirror - what the driver knows of the controller, and a copy of its RAM
 * @geo: the panel
 * @window_cost: how many cells the bus could carry in the time that a new window takes
 * @ram: the visible columns of every row, packed
 * @start: the row of @ram at the top of the glass
 * @flipped: the last picture went into the hidden half of the RAM
 * @window: the window last filled, or an empty one if that is not known.
 *	Windows are filled exactly, so the controller's pointer is back at its first cell.
 */
struct nhd_oled_mirror {
	const struct nhd_oled_geometry *geo;
	unsigned int window_cost;
	u8 *ram;
	unsigned int start;
	bool flipped;
	struct nhd_oled_window window;
};

/**
 * struct nhd_oled_plan - windows to fill, and then a start line to set
 * @windows: in the order of sending
 * @count: the number of @windows
 * @start: the start line
 */
struct nhd_oled_plan {
	struct nhd_oled_window windows[NHD_OLED_MAX_WINDOWS];
	unsigned int count;
	unsigned int start;
};

void nhd_oled_plan(struct nhd_oled_plan *plan, struct nhd_oled_mirror *mirror, const u8 *picture,
		   u64 rows, bool may_scroll);

#endif
