/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The font that the user has chosen, at one size, and the installed fonts from which it borrows
 * the characters that it lacks.
 */
#ifndef TEXT_TYPEFACE_H
#define TEXT_TYPEFACE_H

#include "font.h"
#include "font/freetype.h"
#include "font/missing.h"

/*
 * A size is the side of an outline font's em square, in pixels. One step of it makes a line 8
 * pixels higher, as does enlarging the built-in font once more. Bitmap fonts take whole steps.
 */
#define SIZE_STEP	7
#define LARGEST_SIZE	(16 * SIZE_STEP)

struct typeface {
	/* The caller sets these and zeroes the rest. */
	const char *name;		/* NULL for the default */
	const char *dump;		/* a file to read in place of the module's ROM, or NULL */
	const char *language;		/* zh, ja or ko; NULL to go by the text */
	int pixels;			/* if the size was given in pixels */
	bool by_index;			/* without a @name, fail if there is no ROM */
	bool smooth;			/* the panel has greys */

	/* The bitmap font, if there is one: @console, @face in @rom, or @bitmaps. */
	struct vtfont *console;
	struct rom *rom;
	const struct face *face;
	struct freetype *bitmaps;
	struct style cell;		/* its width, line and baseline */

	struct freetype *outlines;	/* the outline font, if there is one */
	bool tried_default;		/* whether OUTLINE_DEFAULT was looked for */
	struct installed *installed;	/* NULL until something is borrowed */
	struct missing missing;

	int size;
	const char *text_language;
	struct font *own;		/* the first of a list of the fonts in use at this size */
	struct font *drawn;		/* the second */
};

/* Find the font that the user means. Return 0, or FAILED or BAD_USAGE after a message. */
int typeface_open(struct typeface *typeface);

void typeface_close(struct typeface *typeface);

/* Return the size that @typeface->pixels stands for, or else the font's usual one. */
int typeface_usual_size(const struct typeface *typeface);

/* Get ready to draw these characters at @size. Earlier fonts and stamps may be freed. */
void typeface_prepare(struct typeface *typeface, int size, const uint32_t *codes, int length);

/* Return the height of a line. */
int typeface_line(const struct typeface *typeface);

/* Return the stamp of the digit 0. */
const struct stamp *typeface_digit(const struct typeface *typeface);

/* Return a font that has a letter and all its marks, or NULL. Each single character has one. */
struct font *typeface_font(struct typeface *typeface, const uint32_t *codes, int count);

#endif
