/* SPDX-License-Identifier: GPL-2.0 */
/* The pixels of one character, from the ROM or from a console font. */
#ifndef FONT_GLYPH_H
#define FONT_GLYPH_H

#include "base/util.h"

#define GLYPH_MAX_SIDE	32

/* Unicode's character for one that cannot be shown. */
#define REPLACEMENT	0xfffd

struct glyph {
	int width;
	int height;
	uint32_t columns[GLYPH_MAX_SIDE];	/* bit 0 is on top; empty from @width on */
};

/* The size of the smallest rectangle around the lit pixels. */
int glyph_ink_width(const struct glyph *glyph);
int glyph_ink_height(const struct glyph *glyph);

/* Return the hollow box that stands for a missing glyph. A @width of 0 means proportional. */
struct glyph glyph_box(int width, int height);

#endif
