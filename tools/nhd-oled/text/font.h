/* SPDX-License-Identifier: GPL-2.0 */
/* A font of any kind at one size, as HarfBuzz shapes it and as it is drawn. */
#ifndef TEXT_FONT_H
#define TEXT_FONT_H

#include "font/freetype.h"
#include "font/rom.h"
#include "font/vtfont.h"

/* Where the glyphs come from. With none of these, they are those of drawn.h. */
struct glyph_source {
	const struct vtfont *console;
	const struct freetype *file;
	struct rom *rom;
	const struct face *face;	/* of the ROM */
	const struct area *language;	/* the ROM's area to try first for ideographs */
};

struct font {
	struct font *next;
	struct glyph_source source;
	struct style style;
	hb_font_t *shaper;	/* it measures in SUBPIXELS, before the glyphs are enlarged */
	void *stamps;		/* a tree for tsearch() of those drawn so far */
	int stamp_count;
};

struct font *font_new(struct glyph_source source, struct style style);
void font_free(struct font *font);

static inline bool font_has_outlines(const struct font *font)
{
	return font->source.file && font->source.file->has_outlines;
}

/* Return the stamp of a glyph that HarfBuzz has chosen, or NULL if it has none. */
const struct stamp *font_stamp(struct font *font, uint32_t glyph);

/* The same for a character by itself. */
const struct stamp *font_character(struct font *font, uint32_t code);

/* Return the stamp of any glyph of the ROM. */
const struct stamp *font_rom_stamp(struct font *font, const struct area *area, int index);

/* Free all stamps. */
void font_forget(struct font *font);

#endif
