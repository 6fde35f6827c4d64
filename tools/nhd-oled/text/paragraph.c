// SPDX-License-Identifier: GPL-2.0

#include <fribidi.h>
#include <unictype.h>
#include <unigbrk.h>
#include <unilbrk.h>

#include "base/report.h"
#include "paragraph.h"

/* Give the characters from @start to @end, a letter and its marks, one font if any has them all. */
static void choose_font(struct paragraph *text, struct typeface *typeface, int start, int end)
{
	uint32_t *seen __autofree = xcalloc(end - start, sizeof(*seen));
	struct font *font = start ? text->characters[start - 1].font : typeface->own, *common;
	int count = 0;

	for (int i = start; i < end; i++)
		if (!uc_is_property_default_ignorable_code_point(text->codes[i]))
			seen[count++] = text->codes[i];
	common = count ? typeface_font(typeface, seen, count) : NULL;

	/* What is not seen, such as a joiner, goes with the character before it. */
	for (int i = start; i < end; i++) {
		if (!uc_is_property_default_ignorable_code_point(text->codes[i]))
			font = common ?: typeface_font(typeface, &text->codes[i], 1);
		text->characters[i].font = font;
	}
}

/* Spaces, digits and accents have no script, and take that of the character before them. */
static void find_scripts(struct paragraph *text, const struct typeface *typeface)
{
	hb_script_t last = HB_SCRIPT_COMMON;

	for (int i = 0; i < text->length; i++) {
		hb_script_t own = hb_unicode_script(hb_unicode_funcs_get_default(), text->codes[i]);

		if (own != HB_SCRIPT_COMMON && own != HB_SCRIPT_INHERITED)
			last = own;
		/* The boxes for missing letters follow the rules of no script. */
		text->characters[i].script = last;
		if (text->characters[i].font == typeface->drawn)
			text->characters[i].script = HB_SCRIPT_COMMON;
	}
}

static bool same_run(const struct paragraph *text, int one, int other)
{
	return text->characters[one].font == text->characters[other].font &&
	       text->characters[one].script == text->characters[other].script &&
	       text->levels[one] == text->levels[other];
}

/* Shape a run. Add its glyphs to @row at @x, or else note their widths. Return the next @x. */
static int shape(struct paragraph *text, int start, int end, struct row *row, int x)
{
	struct font *font = text->characters[start].font;
	hb_buffer_t *buffer = text->buffer;
	int factor = font->style.factor;
	const hb_glyph_position_t *places;
	const hb_glyph_info_t *glyphs;
	unsigned int count;

	hb_buffer_clear_contents(buffer);
	hb_buffer_add_utf32(buffer, text->codes, text->length, start, end - start);
	hb_buffer_set_direction(buffer, text->levels[start] % 2 ? HB_DIRECTION_RTL :
								  HB_DIRECTION_LTR);
	hb_buffer_set_script(buffer, text->characters[start].script);
	hb_buffer_set_language(buffer, hb_language_from_string(text->language, -1));
	hb_shape(font->shaper, buffer, NULL, 0);
	glyphs = hb_buffer_get_glyph_infos(buffer, &count);
	places = hb_buffer_get_glyph_positions(buffer, NULL);

	for (int i = 0; i < count; i++) {
		struct character *character = &text->characters[glyphs[i].cluster];
		const struct stamp *stamp = font_stamp(font, glyphs[i].codepoint);
		int advance = whole_pixels(places[i].x_advance) * factor;
		/* A bitmap font has its marks at the right height already. */
		int rise = font_has_outlines(font) ? whole_pixels(places[i].y_offset) : 0;

		if (!row)
			character->advance += advance;
		else if (text->codes[glyphs[i].cluster] == '\t')
			advance = character->advance;
		else if (stamp)
			row_add(row, stamp, x + whole_pixels(places[i].x_offset) * factor,
				-rise * factor);
		x += advance;
	}
	return MAX(x, 0);
}

int paragraph_open(struct paragraph *text, struct typeface *typeface, const uint32_t *codes,
		   int length)
{
	uint32_t *brackets __autofree = xcalloc(length, sizeof(*brackets));
	char *starts __autofree = xcalloc(length, 1);

	*text = (struct paragraph){
		.codes = codes,
		.length = length,
		.characters = xcalloc(length, sizeof(*text->characters)),
		.breaks = xcalloc(length, 1),
		.types = xcalloc(length, sizeof(*text->types)),
		.levels = xcalloc(length, 1),
		.direction = FRIBIDI_PAR_ON,
		.buffer = hb_buffer_create(),
		.language = typeface->text_language,
	};
	hb_buffer_set_flags(text->buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
	fribidi_get_bidi_types(codes, length, text->types);
	fribidi_get_bracket_types(codes, length, text->types, brackets);
	if (!fribidi_get_par_embedding_levels_ex(text->types, brackets, length, &text->direction,
						 text->levels))
		return fail("FriBidi cannot order the text");
	u32_possible_linebreaks(codes, length, "UTF-8", text->breaks);
	u32_grapheme_breaks(codes, length, starts);

	for (int start = 0, end = 1; start < length; start = end++) {
		while (end < length && !starts[end])
			end++;
		choose_font(text, typeface, start, end);
	}
	find_scripts(text, typeface);
	for (int start = 0, end = 1; start < length; start = end++) {
		while (end < length && same_run(text, start, end))
			end++;
		shape(text, start, end, NULL, 0);
	}
	return 0;
}

void paragraph_close(struct paragraph *text)
{
	free(text->characters);
	free(text->breaks);
	free(text->types);
	free(text->levels);
	hb_buffer_destroy(text->buffer);
}

bool paragraph_runs_from_right(const struct paragraph *text)
{
	return FRIBIDI_IS_RTL(text->direction);
}

int paragraph_row(struct paragraph *text, int start, int end, struct row *row)
{
	int *order __autofree = xcalloc(end, sizeof(*order));
	int x = 0;

	for (int i = start; i < end; i++)
		order[i] = i;
	if (end > start && !fribidi_reorder_line(0, text->types, end - start, start,
						 text->direction, text->levels, NULL, order))
		return fail("FriBidi cannot order the line");

	/* The characters of a run stay together, in rising or falling order. */
	for (int first = start, last = start; first < end; first = ++last) {
		while (last + 1 < end && abs(order[last + 1] - order[last]) == 1 &&
		       same_run(text, order[first], order[last + 1]))
			last++;
		x = shape(text, MIN(order[first], order[last]), MAX(order[first], order[last]) + 1,
			  row, x);
	}
	return x;
}
