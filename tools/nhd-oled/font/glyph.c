// SPDX-License-Identifier: GPL-2.0

#include "glyph.h"

/* The distance from the lowest set bit to the highest, with both. */
static int extent(uint32_t bits)
{
	return bits ? 32 - __builtin_clz(bits) - __builtin_ctz(bits) : 0;
}

int glyph_ink_width(const struct glyph *glyph)
{
	uint32_t lit = 0;

	for (int x = 0; x < glyph->width; x++)
		lit |= glyph->columns[x] ? BIT(x) : 0;
	return extent(lit);
}

int glyph_ink_height(const struct glyph *glyph)
{
	uint32_t lit = 0;

	for (int x = 0; x < glyph->width; x++)
		lit |= glyph->columns[x];
	return extent(lit);
}

struct glyph glyph_box(int width, int height)
{
	struct glyph glyph = { .width = width ?: 8, .height = height };
	uint32_t top = height > 8 ? BIT(3) : BIT(0), bottom = BIT(MAX(height - 2, 0));
	uint32_t side = 2 * bottom - top;

	for (int x = 0; x < glyph.width - 1; x++)
		glyph.columns[x] = x && x < glyph.width - 2 ? top | bottom : side;
	return glyph;
}
