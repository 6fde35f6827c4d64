/* SPDX-License-Identifier: GPL-2.0 */
/* Breaks text into rows, orders them, and chooses the size. */
#ifndef TEXT_LAYOUT_H
#define TEXT_LAYOUT_H

#include "page.h"
#include "typeface.h"

#define LAYOUT_FIT	(-1)

/* Each value is the number of halves of the spare room that go before the text. */
enum alignment {
	ALIGN_AS_WRITTEN = -1,	/* left, or right for Hebrew and Arabic */
	ALIGN_START,		/* left or top */
	ALIGN_CENTRE,
	ALIGN_END,
};

/* What becomes of a line that is too wide. */
enum long_lines { WRAP, CUT, SCROLL };

struct layout {
	struct typeface *typeface;
	int width, height;	/* of the picture */
	int size;		/* as for the typeface, or LAYOUT_FIT */
	enum alignment across, down;
	enum long_lines long_lines;
	bool invert;		/* dark letters on a lit ground */
	bool follows;		/* the first rows make room for the last, and no cut is reported */
};

/*
 * Replace @page with these characters, which come from plain_add(). It can be drawn until the
 * typeface is next used. What cannot be drawn gets a message, and is not a failure.
 * Return 0, or FAILED after a message if the ROM could not be read.
 */
int layout_text(const struct layout *layout, const uint32_t *codes, int length, struct page *page);

/* The same for glyphs of the ROM that are chosen by index. They start at the left. */
int layout_spans(const struct layout *layout, const struct span *spans, int count,
		 struct page *page);

/* Return a page as a picture with so many @levels of grey, to be freed. */
struct picture *layout_draw(const struct layout *layout, const struct page *page, int levels);

#endif
