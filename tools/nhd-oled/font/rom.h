/* SPDX-License-Identifier: GPL-2.0 */
/* The Multi-Font ROM. Documentation/reference/font-rom.md has the sources of its address table. */
#ifndef FONT_ROM_H
#define FONT_ROM_H

#include "base/util.h"
#include "stamp.h"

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

struct rom {
	char *path;
	int fd;
	uint8_t *copy;		/* of a pipe, which cannot be read twice */
	bool failed;		/* a read failed, with a message; later glyphs are empty */
};

/* Whether the driver has found a module's ROM. */
bool rom_is_present(void);

/* Open a dump, or with NULL the module's ROM. Return NULL after a message. */
struct rom *rom_open(const char *path);

#define __autorom __attribute__((cleanup(rom_close)))
void rom_close(struct rom **rom);

/* Return a glyph, to be freed. One that is erased or malformed comes back empty. */
struct picture *rom_glyph(struct rom *rom, const struct area *area, int index);

struct face {
	const char *name;
	uint8_t areas[9];	/* their numbers, ending with 0 */
};

/* The first is the default of "text" when there is a ROM. Ends with a row of zeroes. */
extern const struct face faces[];

/* Find a font by its name, or return NULL. */
const struct face *face_find(const char *name);

/* Return the names of all fonts, for a message. The string is to be freed. */
char *face_names(void);

const struct format *face_format(const struct face *face);

/* Return the area of a language ("zh", "ko" or "ja", then anything), or NULL. */
const struct area *language_area(const char *language);

/* Return the glyph that one area has for a Unicode character, to be freed; or NULL. */
struct picture *area_glyph(struct rom *rom, const struct area *area, uint32_t code);

/*
 * The same for a font, and then for all others of its height. Of the three CJK areas, which share
 * many characters, @language is tried first.
 */
struct picture *face_glyph(struct rom *rom, const struct face *face, const struct area *language,
			   uint32_t code);

/* Write a font of fixed width as a PSF2 file, with its Unicode table. Return 0 or FAILED. */
int export_face(struct rom *rom, const struct face *face, const char *path);

/* The same for glyphs in the ROM's order, with no table. */
int export_span(struct rom *rom, const struct span *span, const char *path);

#endif
