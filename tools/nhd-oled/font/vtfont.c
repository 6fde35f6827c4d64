// SPDX-License-Identifier: GPL-2.0

#include "vtfont.h"

/* The console's table has 16 bits for a character, and keeps the last two values for itself. */
#define FIRST_RESERVED	0xfffe

void vtfont_map(struct vtfont *font, uint32_t code, int glyph)
{
	if (code < FIRST_RESERVED && font->code_count < VTFONT_MAX_CODES)
		font->codes[font->code_count++] = (struct unipair){ code, glyph };
}

/* A font without a table is taken to start with ASCII. */
static int glyph_number(const struct vtfont *font, uint32_t code)
{
	for (int i = 0; i < font->code_count; i++)
		if (font->codes[i].unicode == code)
			return font->codes[i].fontpos;
	return !font->code_count && code <= '~' ? (int)code : -1;
}

struct picture *vtfont_glyph(const struct vtfont *font, uint32_t code)
{
	int number = glyph_number(font, code);
	struct picture *glyph;

	if (number < 0 && code != ' ')
		return NULL;
	glyph = picture_new(font->width, font->height);
	for (int y = 0; y < font->height && number >= 0; y++)
		for (int x = 0; x < font->width; x++)
			if (font->bits[vtfont_row(font, number, y) + x / 8] & 0x80 >> x % 8)
				picture_set(glyph, x, y, 0xff);
	return glyph;
}
