/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_STYLE_H
#define NHD_OLED_STYLE_H

#include "../nhd_oled_convert.h"

/**
 * struct nhd_oled_style - how colours become the levels of the glass
 * @dither: 1 for ordered dithering, 0 for a threshold
 * @invert: 1 to swap light and dark
 * @luma: 1 if a colour's grey is its luma, 0 if it is its brightest channel
 * @shift_x: moves the picture right by -1, 0 or 1 pixels, and fills the gap with black
 * @shift_y: the same, downwards
 */
struct nhd_oled_style {
	int dither;
	int invert;
	int luma;
	int shift_x;
	int shift_y;
};

u64 nhd_oled_convert_styled(const struct nhd_oled_geometry *geo, u8 *picture,
			    const struct nhd_oled_source *source,
			    const struct nhd_oled_style *style);

#endif
