// SPDX-License-Identifier: GPL-2.0

#include <math.h>

#include "srgb.h"

static uint16_t lights[256];
static uint8_t greys[FULL_LIGHT + 1];

/* The curve of IEC 61966-2-1. */
static int curve(double grey)
{
	double value = grey / 255;

	value = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
	return MIN(lround(value * FULL_LIGHT), FULL_LIGHT);
}

static void fill_tables(void)
{
	for (int grey = 1; grey < 256; grey++) {
		int first = curve(grey - 0.5), last = curve(grey + 0.5);

		lights[grey] = curve(grey);
		memset(greys + first, grey, last - first + 1);
	}
}

int srgb_light(uint8_t grey)
{
	if (!lights[255])
		fill_tables();
	return lights[grey];
}

uint8_t srgb_from_light(int light)
{
	if (!lights[255])
		fill_tables();
	return greys[light];
}

/* The weights of ITU-R BT.709, in 32768ths. */
uint8_t srgb_from_colour(uint8_t red, uint8_t green, uint8_t blue)
{
	int sum = 6966 * srgb_light(red) + 23436 * srgb_light(green) + 2366 * srgb_light(blue);

	return srgb_from_light(sum >> 15);
}

/* Return the panel's grey that looks most like a monitor's. They are @step apart. */
static int nearest(int grey, int step)
{
	int below = srgb_light(grey) / (FULL_LIGHT / 255) / step * step;
	int above = MIN(below + step, 255);

	return grey - srgb_from_panel(below) < srgb_from_panel(above) - grey ? below : above;
}

/* Floyd and Steinberg's weights, in sixteenths, on rows that have a spare place at each end. */
void srgb_to_panel(struct picture *picture, int levels, bool dither)
{
	size_t row = picture->width + 2;

	int *errors __autofree = xcalloc(row * (picture->height + 1), sizeof(int));
	int step = 255 / (levels - 1), light_step = FULL_LIGHT / (levels - 1);

	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			uint8_t *pixel = &picture->pixels[y * picture->width + x];
			int *here = &errors[y * row + x + 1], *below = here + row;
			int wanted = srgb_light(*pixel) + *here / 16;
			int level = (MAX(0, MIN(FULL_LIGHT, wanted)) + light_step / 2) / light_step;
			int error = wanted - srgb_light(srgb_from_panel(level * step));

			*pixel = dither ? level * step : nearest(*pixel, step);
			here[1] += 7 * error;
			below[-1] += 3 * error;
			below[0] += 5 * error;
			below[1] += error;
		}
	}
}
