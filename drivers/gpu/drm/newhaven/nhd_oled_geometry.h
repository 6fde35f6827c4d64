/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sizes of a panel, and the words that the driver uses for its parts.
 *
 * The glass is what the user sees. It shows consecutive rows of the controller's
 * RAM, from the start line on. The driver stores pictures as packed rows, but the
 * controller addresses its RAM as cells, in columns and pages:
 *
 *   SSD1305: a cell is one byte, 8 pixels high. A page is 8 rows.
 *   SSD1322: a cell is two bytes, side by side. A page is one row, as in MIPI DCS.
 */

#ifndef NHD_OLED_GEOMETRY_H
#define NHD_OLED_GEOMETRY_H

#include <linux/types.h>

#define NHD_OLED_MAX_WIDTH	256
#define NHD_OLED_MAX_HEIGHT	64	/* so that a u64 has a bit for each row */
#define NHD_OLED_MAX_PITCH	128	/* bytes of a packed row */
#define NHD_OLED_MAX_RAM_ROWS	128

/**
 * struct nhd_oled_geometry - the glass, and the RAM behind it
 * @width: pixels across the glass. A packed row is a multiple of 8 bytes.
 * @height: rows of the glass, a multiple of 16
 * @ram_rows: rows of the RAM, a power of two, at which the start line wraps
 * @bpp: bits of RAM for a pixel: 1, 4, or 8 where two segments drive one pixel
 */
struct nhd_oled_geometry {
	unsigned int width;
	unsigned int height;
	unsigned int ram_rows;
	unsigned int bpp;
};

/* A rectangle of cells, without column @x2 and page @y2. Column 0 is the first visible one. */
struct nhd_oled_window {
	u8 x1, y1, x2, y2;
};

static inline unsigned int nhd_oled_pitch(const struct nhd_oled_geometry *geo)
{
	return geo->width * geo->bpp / 8;
}

static inline unsigned int nhd_oled_cell_bytes(const struct nhd_oled_geometry *geo)
{
	return geo->bpp == 1 ? 1 : 2;
}

static inline unsigned int nhd_oled_columns(const struct nhd_oled_geometry *geo)
{
	return geo->bpp == 1 ? geo->width : nhd_oled_pitch(geo) / 2;
}

static inline unsigned int nhd_oled_pages(const struct nhd_oled_geometry *geo, unsigned int rows)
{
	return geo->bpp == 1 ? rows / 8 : rows;
}

static inline unsigned int nhd_oled_area(struct nhd_oled_window window)
{
	return (window.x2 - window.x1) * (window.y2 - window.y1);
}

#endif
