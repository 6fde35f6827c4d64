// SPDX-License-Identifier: GPL-2.0

#include "stamp.h"

struct stamp stamp_from_glyph(struct picture *glyph)
{
	struct stamp stamp = { glyph, .advance = glyph->width };

	stamp_trim(&stamp);
	return stamp;
}

struct picture *glyph_box(int width, int height)
{
	struct picture *box = picture_new(width, height);
	int top = height > 8 ? 3 : 0;

	picture_fill(box, 0, top, width - 1, height - top - 1, 0xff);
	picture_fill(box, 1, top + 1, width - 3, height - top - 3, 0);
	return box;
}

void stamp_trim(struct stamp *stamp)
{
	struct picture *ink = stamp->picture;
	struct region lit = picture_ink(ink);

	ink->height = lit.height;
	memmove(ink->pixels, ink->pixels + lit.y * ink->width, ink->width * ink->height);
	stamp->top += lit.y;
}

void stamp_enlarge(struct stamp *stamp, int factor)
{
	struct picture *small __autofree = stamp->picture;

	stamp->picture = picture_new(small->width * factor, small->height * factor);
	picture_paste(stamp->picture, small, 0, 0, factor);
	stamp->left *= factor;
	stamp->top *= factor;
	stamp->advance *= factor;
}

void stamp_draw(const struct stamp *stamp, struct picture *picture, int x, int y)
{
	const struct picture *ink = stamp->picture;
	int left = x + stamp->left, top = y + stamp->top;
	int right = MIN(left + ink->width, picture->width);
	int bottom = MIN(top + ink->height, picture->height);

	for (int column = MAX(left, 0); column < right; column++) {
		for (int row = MAX(top, 0); row < bottom; row++) {
			uint8_t *pixel = &picture->pixels[row * picture->width + column];

			*pixel = MAX(*pixel, ink->pixels[(row - top) * ink->width + column - left]);
		}
	}
}
