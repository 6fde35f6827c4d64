// SPDX-License-Identifier: GPL-2.0

#include "picture.h"

struct picture *picture_new(int width, int height)
{
	struct picture *picture = xcalloc(1, sizeof(*picture) + (size_t)width * height);

	picture->width = width;
	picture->height = height;
	return picture;
}

void picture_set(struct picture *picture, int x, int y, uint8_t grey)
{
	if (x >= 0 && x < picture->width && y >= 0 && y < picture->height)
		picture->pixels[y * picture->width + x] = grey;
}

void picture_fill(struct picture *picture, int x, int y, int width, int height, uint8_t grey)
{
	for (int row = y; row < y + height; row++)
		for (int column = x; column < x + width; column++)
			picture_set(picture, column, row, grey);
}

void picture_paste(struct picture *picture, const struct picture *part, int left, int top,
		   int size)
{
	for (int y = 0; y < part->height; y++)
		for (int x = 0; x < part->width; x++)
			picture_fill(picture, left + x * size, top + y * size, size, size,
				     part->pixels[y * part->width + x]);
}

void picture_copy(struct picture *to, struct region part, const struct picture *from, int x,
		  int y)
{
	int width = MIN(part.width, MIN(to->width - part.x, from->width - x));
	int height = MIN(part.height, MIN(to->height - part.y, from->height - y));

	for (int row = 0; row < height && width > 0; row++)
		memcpy(to->pixels + (part.y + row) * to->width + part.x,
		       from->pixels + (y + row) * from->width + x, width);
}

void picture_invert(struct picture *picture)
{
	for (int i = 0; i < picture->width * picture->height; i++)
		picture->pixels[i] = 255 - picture->pixels[i];
}

struct region picture_ink(const struct picture *picture)
{
	int left = picture->width, top = picture->height, right = 0, bottom = 0;

	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			if (!picture->pixels[y * picture->width + x])
				continue;
			left = MIN(left, x);
			top = MIN(top, y);
			right = MAX(right, x + 1);
			bottom = y + 1;
		}
	}
	return right ? (struct region){ left, top, right - left, bottom - top } : (struct region){};
}

void picture_round(struct picture *picture, int levels)
{
	int step = 255 / (levels - 1), count = picture->width * picture->height;
	uint8_t nearest[256];

	for (int grey = 0; grey < 256; grey++)
		nearest[grey] = (grey + step / 2) / step * step;
	for (int i = 0; i < count; i++)
		picture->pixels[i] = nearest[picture->pixels[i]];
}
