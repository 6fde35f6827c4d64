/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Font files that FreeType reads: outlines (TrueType, OpenType) or bitmaps (BDF, PCF, OTB). Those
 * that are installed are found by fontconfig, which is started only when it is needed.
 */
#ifndef FONT_FREETYPE_H
#define FONT_FREETYPE_H

#include <hb.h>

#include "stamp.h"

struct freetype {
	void *library, *face;
	bool has_outlines, is_monospace, is_bold;
};

/* Return NULL if the file holds no such font. */
struct freetype *freetype_open(const char *path, int index);
void freetype_close(struct freetype *font);

/*
 * Take the bitmaps that are @pixels high, or with 0 the smallest, and set the width, line and
 * baseline of @style to theirs. Return 0, or BAD_USAGE after a message.
 */
int freetype_choose_bitmaps(struct freetype *font, int pixels, struct style *style);

/* Return the font's tables for shaping, to be given to hb_face_destroy(). */
hb_face_t *freetype_tables(const struct freetype *font);

/* Return the number of a character's glyph, or 0. */
uint32_t freetype_glyph(const struct freetype *font, uint32_t code);

/* Draw a glyph. Return false if it is damaged. */
bool freetype_draw(const struct freetype *font, const struct style *style, uint32_t glyph,
		   struct stamp *stamp);

/* The package depends on this one, which has Latin, Greek, Cyrillic and Arabic. */
#define OUTLINE_DEFAULT	"DejaVu Sans Mono"

/* Open a font by its name: "DejaVu Sans", "serif:bold"... Return NULL if there is none. */
struct freetype *installed_open(const char *name);

/* All outline fonts, in the order in which to borrow from them. */
struct installed;

/* @language is for ideographs, whose shapes differ between countries. */
struct installed *installed_sort(bool monospace, bool bold, const char *language);
void installed_free(struct installed *installed);

/* Return the first font that has all these characters, or NULL. It lasts as long as the list. */
const struct freetype *installed_find(struct installed *installed, const uint32_t *codes,
				      int count);

#endif
