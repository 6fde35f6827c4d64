/* SPDX-License-Identifier: GPL-2.0 */
/* A glyph of any kind of font, at the size and in the greys in which it is drawn. */
#ifndef FONT_STAMP_H
#define FONT_STAMP_H

#include "base/picture.h"
#include "glyph.h"

struct stamp {
	struct picture *picture;	/* has no empty rows at its top or bottom; to be freed */
	int left;			/* of the picture, from the pen */
	int top;			/* of the picture, from the top of the line */
	int advance;			/* how far the pen moves on */
	bool is_outline;
};

/* Return the stamp of a bitmap font's glyph. */
struct stamp stamp_from_glyph(const struct glyph *glyph);

/* Make each pixel a square of @factor pixels a side. */
void stamp_enlarge(struct stamp *stamp, int factor);

static inline int stamp_bottom(const struct stamp *stamp)
{
	return stamp->top + stamp->picture->height;
}

/* Draw with the pen at @x on the line whose top is @y. What is brighter on the picture stays. */
void stamp_draw(const struct stamp *stamp, struct picture *picture, int x, int y);

#endif
