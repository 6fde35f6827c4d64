/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The font that text is drawn in, at one size: a console font, one of the ROM's, or an outline
 * font. A character that it lacks is borrowed from the installed outline fonts.
 */
#ifndef TEXT_TYPEFACE_H
#define TEXT_TYPEFACE_H

#include "font/face.h"
#include "font/missing.h"
#include "font/outline.h"
#include "font/vtfont.h"

/*
 * A size is the side of an outline font's em square, in pixels. One step of it makes a line 8
 * pixels higher, as does enlarging the built-in font once more. Bitmap fonts take whole steps.
 */
#define SIZE_STEP	7
#define LARGEST_SIZE	(16 * SIZE_STEP)

struct cached_stamp;

struct typeface {
	/* The caller sets these and zeroes the rest. */
	const char *name;		/* NULL for the default */
	const char *dump;		/* a file to read in place of the module's ROM, or NULL */
	const char *language;		/* zh, ja or ko; NULL to go by the text */
	bool by_index;			/* without a @name, fail if there is no ROM */
	bool smooth;			/* the panel has greys */

	/* The bitmap font, if there is one: @console, or @face in @rom. */
	struct vtfont *console;
	struct rom *rom;
	const struct face *face;
	struct outlines *outlines;

	int size;
	bool tried_default, has_default;	/* OUTLINE_DEFAULT */
	bool is_outline;		/* at this size, the bitmap font is not used */
	const char *text_language;
	struct missing missing;
	struct cached_stamp *cache;
	int cache_count;
};

/* Find the font that the user means. Return 0, or FAILED or BAD_USAGE after a message. */
int typeface_open(struct typeface *typeface);

void typeface_close(struct typeface *typeface);

/* Whether it is a console font or one of the ROM's. */
bool typeface_has_bitmaps(const struct typeface *typeface);

/* Get ready to draw these characters at @size. Earlier stamps may be freed. */
void typeface_prepare(struct typeface *typeface, int size, const uint32_t *codes, int length);

/* Return the height of a line. */
int typeface_line(const struct typeface *typeface);

/* Return the stamp of a character's joined or mirrored @shape, else of its @code, else a box. */
const struct stamp *typeface_stamp(struct typeface *typeface, uint32_t shape, uint32_t code);

/* Return the stamp of a glyph of the ROM, and in @line the height of its line. */
const struct stamp *typeface_rom_stamp(struct typeface *typeface, const struct area *area,
				       int index, int *line);

#endif
