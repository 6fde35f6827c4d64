/* SPDX-License-Identifier: GPL-2.0 */
/* Console fonts, laid out as the kernel takes them: those built in, and PSF files. */
#ifndef FONT_VTFONT_H
#define FONT_VTFONT_H

#include <linux/kd.h>

#include "stamp.h"

#define VTFONT_MAX_SIDE		32
#define VTFONT_MAX_GLYPHS	512
#define VTFONT_MAX_CODES	8192

/* This has no pointers, because "console" saves it in a file under /run as it is. */
struct vtfont {
	unsigned int width;
	unsigned int height;
	unsigned int glyph_count;
	unsigned int code_count;	/* 0 keeps the console's own table */
	struct unipair codes[VTFONT_MAX_CODES];
	uint8_t bits[VTFONT_MAX_GLYPHS * VTFONT_MAX_SIDE * VTFONT_MAX_SIDE / 8];
};

static inline size_t vtfont_pitch(const struct vtfont *font)
{
	return howmany(font->width, 8);
}

/* Where a row of a glyph starts in @font->bits. The left pixel is the highest bit. */
static inline size_t vtfont_row(const struct vtfont *font, int glyph, int y)
{
	return (glyph * VTFONT_MAX_SIDE + y) * vtfont_pitch(font);
}

/* Let a character use a glyph. Those that the console cannot hold are left out. */
void vtfont_map(struct vtfont *font, uint32_t code, int glyph);

/* Return the glyph of a Unicode character, to be freed; or NULL. */
struct picture *vtfont_glyph(const struct vtfont *font, uint32_t code);

#define BUILTIN_DEFAULT	"6x8"

struct builtin {
	const char *name;
	int width, height;
	const char *drawing;
};

/* Ends with a row of zeroes. */
extern const struct builtin builtins[];

/* Return the font of this name, or NULL. */
const struct builtin *builtin_find(const char *name);

/* Return the font's glyphs, to be freed. */
struct vtfont *builtin_load(const struct builtin *builtin);

#define CONSOLE_FONTS	"/usr/share/consolefonts"

/* Return the file that @name means, as a path or in CONSOLE_FONTS, to be freed; or NULL. */
char *vtfont_locate(const char *name);

/* Whether a file starts as a PSF font does, or is a pipe, of which nothing can be told unread. */
bool vtfont_may_be_in(const char *path);

/* Return a built-in font or that of a file, to be freed; NULL after a message. */
struct vtfont *vtfont_open(const char *name);

/* A PSF2 file: this header, the glyphs row by row, and perhaps the UTF-8 characters of each. */
#define PSF2_MAGIC		0x864ab572
#define PSF2_HAS_TABLE		0x01
#define PSF2_END_OF_ENTRY	0xff

/* Little-endian. */
struct psf2_header {
	uint32_t magic;
	uint32_t version, header_size, flags, glyph_count, glyph_size, height, width;
};

#endif
