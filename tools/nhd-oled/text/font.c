// SPDX-License-Identifier: GPL-2.0
/*
 * HarfBuzz is told the sizes of the glyphs as they are drawn, in whole pixels. A font that is no
 * file has no tables for it, and uses characters as the numbers of its glyphs. HarfBuzz then joins
 * Arabic through Unicode's presentation forms, and centres marks.
 */

#include <search.h>

#include "font.h"
#include "font/stamp.h"

/* Glyphs of the ROM that are chosen by index have their address above all characters. */
#define BY_ADDRESS	BIT(31)

struct kept {
	uint32_t glyph;
	struct stamp stamp;	/* with no picture if the font lacks the glyph */
};

static int compare(const void *one, const void *other)
{
	uint32_t first = *(const uint32_t *)one, second = *(const uint32_t *)other;

	return (first > second) - (first < second);
}

static void free_kept(void *kept)
{
	free(((struct kept *)kept)->stamp.picture);
	free(kept);
}

void font_forget(struct font *font)
{
	tdestroy(font->stamps, free_kept);
	font->stamps = NULL;
	font->stamp_count = 0;
}

static struct kept *find(const struct font *font, uint32_t glyph)
{
	struct kept **found = tfind(&glyph, &font->stamps, compare);

	return found ? *found : NULL;
}

static struct kept *keep(struct font *font, uint32_t glyph, struct stamp stamp)
{
	struct kept *kept = xcalloc(1, sizeof(*kept));

	if (stamp.picture && font->style.factor > 1)
		stamp_enlarge(&stamp, font->style.factor);
	*kept = (struct kept){ glyph, stamp };
	tsearch(kept, &font->stamps, compare);
	font->stamp_count++;
	return kept;
}

static struct stamp draw(const struct font *font, uint32_t number)
{
	const struct glyph_source *source = &font->source;
	struct picture *glyph = NULL;
	struct stamp stamp = {};

	if (source->file)
		freetype_draw(source->file, &font->style, number, &stamp);
	else if (source->console)
		glyph = vtfont_glyph(source->console, number);
	else if (source->rom)
		glyph = face_glyph(source->rom, source->face, source->language, number);
	else
		stamp = drawn_stamp(&font->style, number);
	return glyph ? stamp_from_glyph(glyph) : stamp;
}

const struct stamp *font_stamp(struct font *font, uint32_t glyph)
{
	const struct kept *kept = find(font, glyph) ?: keep(font, glyph, draw(font, glyph));

	return kept->stamp.picture ? &kept->stamp : NULL;
}

const struct stamp *font_rom_stamp(struct font *font, const struct area *area, int index)
{
	uint32_t key = BY_ADDRESS | (area->base + index);
	struct kept *kept = find(font, key);

	if (!kept)
		kept = keep(font, key, stamp_from_glyph(rom_glyph(font->source.rom, area, index)));
	return &kept->stamp;
}

/* Return the number of a character's glyph, or 0. */
static uint32_t glyph_of(struct font *font, uint32_t code)
{
	if (font->source.file)
		return freetype_glyph(font->source.file, code);
	return font_stamp(font, code) ? code : 0;
}

const struct stamp *font_character(struct font *font, uint32_t code)
{
	uint32_t glyph = glyph_of(font, code);

	return glyph ? font_stamp(font, glyph) : NULL;
}

static int tell_glyph(__always_unused hb_font_t *shaper, void *font, uint32_t code,
		      uint32_t *glyph, __always_unused void *data)
{
	*glyph = glyph_of(font, code);
	return !!*glyph;
}

static int subpixels(const struct font *font, int pixels)
{
	return pixels / font->style.factor * SUBPIXELS;
}

static int tell_advance(__always_unused hb_font_t *shaper, void *font, uint32_t glyph,
			__always_unused void *data)
{
	const struct stamp *stamp = font_stamp(font, glyph);

	return stamp ? subpixels(font, stamp->advance) : 0;
}

static int tell_extents(__always_unused hb_font_t *shaper, void *opaque, uint32_t glyph,
			hb_glyph_extents_t *extents, __always_unused void *data)
{
	struct font *font = opaque;
	const struct stamp *stamp = font_stamp(font, glyph);

	if (!stamp)
		return false;
	*extents = (hb_glyph_extents_t){
		.x_bearing = subpixels(font, stamp->left),
		.y_bearing = font->style.baseline * SUBPIXELS - subpixels(font, stamp->top),
		.width = subpixels(font, stamp->picture->width),
		.height = -subpixels(font, stamp->picture->height),
	};
	return true;
}

struct font *font_new(struct glyph_source source, struct style style)
{
	hb_face_t *tables = source.file ? freetype_tables(source.file) : hb_face_create(NULL, 0);
	hb_font_funcs_t *answers = hb_font_funcs_create();
	struct font *font = xcalloc(1, sizeof(*font));
	int scale = (style.pixels ?: style.line) * SUBPIXELS;

	*font = (struct font){ .source = source, .style = style, .shaper = hb_font_create(tables) };
	hb_font_funcs_set_nominal_glyph_func(answers, tell_glyph, NULL, NULL);
	hb_font_funcs_set_glyph_h_advance_func(answers, tell_advance, NULL, NULL);
	hb_font_funcs_set_glyph_extents_func(answers, tell_extents, NULL, NULL);
	hb_font_set_funcs(font->shaper, answers, font, NULL);
	hb_font_set_scale(font->shaper, scale, scale);
	hb_font_funcs_destroy(answers);
	hb_face_destroy(tables);
	return font;
}

void font_free(struct font *font)
{
	font_forget(font);
	hb_font_destroy(font->shaper);
	free(font);
}
