/* SPDX-License-Identifier: GPL-2.0 */
/* The address table of the ROM. Documentation/reference/font-rom.md has its sources. */
#ifndef FONT_AREA_H
#define FONT_AREA_H

#include "base/util.h"

#define AREA_COUNT	26

/* The code of a character in a CJK set. Rows and cells count from 1. */
#define ROW_CELL(row, cell)	(((row) - 1) * 94 + (cell) - 1)

struct format {
	int columns;		/* that the ROM stores for a glyph */
	int width;		/* as drawn, with the gap; 0 if each glyph stores its own */
	int height;
};

/* Codes whose glyphs follow each other. */
struct run {
	uint32_t first;
	uint32_t last;
	int index;		/* of the glyph for @first */
	int stroke;		/* unless 0, the run holds only if this glyph is a single stroke */
};

struct area {
	const char *name;
	uint32_t base;
	int count;
	const struct format *format;
	const struct run *runs;	/* ends with zeroes; NULL if the order is unknown */
	const char *charset;	/* iconv's name where codes are ROW_CELL(); else they are Unicode */
};

/* Glyphs chosen by index. */
struct span {
	const struct area *area;
	int first;
	int count;
};

/* Return an area by its number in the datasheet, 1..AREA_COUNT. */
const struct area *area_get(int number);

/* Read "AREA", "AREA:INDEX" or "AREA:FIRST-LAST". Return 0, or BAD_USAGE after a message. */
int span_parse(const char *text, struct span *span);

#endif
