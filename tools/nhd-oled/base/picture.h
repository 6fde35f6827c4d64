/* SPDX-License-Identifier: GPL-2.0 */
/* A grey picture in memory. */
#ifndef BASE_PICTURE_H
#define BASE_PICTURE_H

#include "util.h"

struct picture {
	int width;
	int height;
	uint8_t pixels[];	/* row after row; 0 is dark */
};

/* A rectangle of a picture. */
struct region {
	int x, y, width, height;
};

/* Return a dark picture, to be given to free(). */
struct picture *picture_new(int width, int height);

/* Set one pixel, or a rectangle. What lies outside the picture is left out. */
void picture_set(struct picture *picture, int x, int y, uint8_t grey);
void picture_fill(struct picture *picture, int x, int y, int width, int height, uint8_t grey);

/* Copy @part in, with each of its pixels as a square of @size pixels a side. */
void picture_paste(struct picture *picture, const struct picture *part, int left, int top,
		   int size);

/* Fill a @part of @to with the pixels of @from whose corner is at @x and @y. */
void picture_copy(struct picture *to, struct region part, const struct picture *from, int x,
		  int y);

static inline bool picture_equals(const struct picture *one, const struct picture *other)
{
	return !memcmp(one, other, sizeof(*one) + one->width * one->height);
}

void picture_invert(struct picture *picture);

/* Return the smallest rectangle around all lit pixels. It is all zeroes for a dark picture. */
struct region picture_ink(const struct picture *picture);

static inline bool picture_is_dark(const struct picture *picture)
{
	return !picture_ink(picture).width;
}

/* Round every pixel to the nearest of @levels greys. */
void picture_round(struct picture *picture, int levels);

#endif
