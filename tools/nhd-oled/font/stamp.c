// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "stamp.h"

struct stamp stamp_from_glyph(const struct glyph *glyph)
{
	struct stamp stamp = { picture_new(glyph->width, glyph->height), .advance = glyph->width };

	for (int x = 0; x < glyph->width; x++)
		for (int y = 0; y < glyph->height; y++)
			if (glyph->columns[x] & BIT(y))
				picture_set(stamp.picture, x, y, 0xff);
	stamp_trim(&stamp);
	return stamp;
}

void stamp_trim(struct stamp *stamp)
{
	struct picture *ink = stamp->picture;
	int first = 0, end = ink->width * ink->height;

	while (end && !ink->pixels[end - 1])
		end--;
	while (first < end && !ink->pixels[first])
		first++;
	first = end ? first / ink->width : 0;
	ink->height = end ? howmany(end, ink->width) - first : 0;
	memmove(ink->pixels, ink->pixels + first * ink->width, ink->width * ink->height);
	stamp->top += first;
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
