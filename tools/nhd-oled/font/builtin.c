// SPDX-License-Identifier: GPL-2.0
/*
 * The built-in fonts, which are drawn in text files. After its comments, a file is a series of
 * strips: an empty line, a heading, and the rows of some glyphs side by side, with "#" for a lit
 * pixel and a space between glyphs. The heading has a word for each glyph: the characters that
 * use it, in UTF-8.
 */

#include <unistr.h>

#include "vtfont.h"

/* The Makefile turns each file into a string. */
static const char drawing_6x8[] = {
#include "font/6x8.inc"
};

static const char drawing_4x6[] = {
#include "font/4x6.inc"
};

const struct builtin builtins[] = {
	{ "6x8", 6, 8, drawing_6x8 },
	{ "4x6", 4, 6, drawing_4x6 },
	{ }
};

#define FIRST_NOT_ASCII		0x80
#define NO_BREAK_SPACE		0xa0

static void read_glyph(struct vtfont *font, int glyph, char * const *rows, int place)
{
	for (int y = 0; y < font->height; y++)
		for (int x = 0; x < font->width; x++)
			if (rows[y][place * (font->width + 1) + x] == '#')
				font->bits[vtfont_row(font, glyph, y)] |= 0x80 >> x;
}

static void read_drawing(struct vtfont *font, const char *drawing)
{
	char *copy __autofree = xprintf("%s", strstr(drawing, "\n\n") + 1);
	int next = FIRST_NOT_ASCII;
	char *rest = copy;

	while (strsep(&rest, "\n") && rest) {
		char *heading = strsep(&rest, "\n");
		char *rows[VTFONT_MAX_SIDE];
		const char *word;

		for (int y = 0; y < font->height; y++)
			rows[y] = strsep(&rest, "\n");
		for (int place = 0; (word = strtok_r(heading, " ", &heading)); place++) {
			/* ASCII keeps its places, so that text on the console stays readable. */
			int glyph = isascii(*word) ? *word : next++;
			const uint8_t *at = (const uint8_t *)word;
			uint32_t code;

			read_glyph(font, glyph, rows, place);
			while ((at = u8_next(&code, at)))
				vtfont_map(font, code, glyph);
		}
	}
	vtfont_map(font, ' ', ' ');
	vtfont_map(font, NO_BREAK_SPACE, ' ');
}

const struct builtin *builtin_find(const char *name)
{
	for (const struct builtin *builtin = builtins; builtin->name; builtin++)
		if (!strcasecmp(name, builtin->name))
			return builtin;
	return NULL;
}

struct vtfont *builtin_load(const struct builtin *builtin)
{
	struct vtfont *font = xcalloc(1, sizeof(*font));

	font->width = builtin->width;
	font->height = builtin->height;
	font->glyph_count = 256;
	read_drawing(font, builtin->drawing);
	return font;
}
