/* SPDX-License-Identifier: GPL-2.0 */
/* A glyph of any kind of font, at the size and in the greys in which it is drawn. */
#ifndef FONT_STAMP_H
#define FONT_STAMP_H

#include "base/picture.h"

/* Unicode's character for one that cannot be shown. */
#define REPLACEMENT	0xfffd

/* FreeType and HarfBuzz measure in these parts of a pixel. */
#define SUBPIXELS	64

static inline int whole_pixels(long subpixels)
{
	return (subpixels + SUBPIXELS / 2) >> __builtin_ctz(SUBPIXELS);
}

/* How a font draws its glyphs. The lengths are in pixels, before @factor enlarges them. */
struct style {
	int pixels;		/* the side of an outline font's em square */
	int width;		/* of a character; 0 if that varies */
	int line;		/* the height of a line */
	int baseline;		/* from the top of the line */
	int factor;
	bool smooth;		/* with greys at its edges */
	bool in_cell;		/* an outline font's letter stands among those of a bitmap font */
};

struct stamp {
	struct picture *picture;	/* has no empty rows at its top or bottom; to be freed */
	int left;			/* of the picture, from the pen */
	int top;			/* of the picture, from the top of the line */
	int advance;			/* how far the pen moves on */
};

/* Return the stamp of a bitmap font's glyph, which fills its cell. This takes over @glyph. */
struct stamp stamp_from_glyph(struct picture *glyph);

/* Return the hollow box that stands for a missing glyph in such a cell. */
struct picture *glyph_box(int width, int height);

/* Take the empty rows off the top and the bottom. */
void stamp_trim(struct stamp *stamp);

/* Make each pixel a square of @factor pixels a side. */
void stamp_enlarge(struct stamp *stamp, int factor);

static inline int stamp_bottom(const struct stamp *stamp)
{
	return stamp->top + stamp->picture->height;
}

/* Draw with the pen at @x on the line whose top is @y. What is brighter on the picture stays. */
void stamp_draw(const struct stamp *stamp, struct picture *picture, int x, int y);

/* Whether a character is a part of its cell, such as a half. Those of a bar must fit together. */
bool drawn_is_block(uint32_t code);

/* Return the stamp of a block, of a tab, which is empty, or else the box. */
struct stamp drawn_stamp(const struct style *style, uint32_t code);

#endif
