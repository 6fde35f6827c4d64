/* SPDX-License-Identifier: GPL-2.0 */
/* Text that is laid out: rows of stamps, each with its place. */
#ifndef TEXT_PAGE_H
#define TEXT_PAGE_H

#include "font/stamp.h"

struct place {
	const struct stamp *stamp;
	int x, y;		/* the pen, from the row's left and from the top of its line */
};

struct row {
	struct place *places;
	int count;
	int left;
	int line;		/* the height of the font's line */
	int above, below;	/* how far ink sticks out of the line; the row grows by that */

	/* If it scrolls, the distance to its repetition; negative if it moves right. */
	int period;
	uint32_t head, tail;	/* checksums of its first and last characters */
	int shift;		/* how far it has scrolled */
	int64_t since;		/* the frame at which it came, or 0 if it is new */
};

/* Start from all zeroes. */
struct page {
	struct row *rows;
	int count;
	int height;		/* of all rows */
	int top;		/* where the first row starts on the picture */
};

/* Add a stamp to a row, which starts from all zeroes but for its @line. */
void row_add(struct row *row, const struct stamp *stamp, int x, int y);

/* Add a row at the bottom. The page takes over its places. */
void page_add(struct page *page, const struct row *row);

/* Drop rows from the top until the rest is at most @height high, or is one row. */
void page_keep_end(struct page *page, int height);

/* Find the first row of pixels with ink, and the one after the last. Both are 0 with no ink. */
void page_ink(const struct page *page, int *top, int *bottom);

bool page_scrolls(const struct page *page);

void page_draw(const struct page *page, struct picture *picture);

/* Free the rows, and leave an empty page. */
#define __autopage __attribute__((cleanup(page_clear)))
void page_clear(struct page *page);

#endif
