/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Two scales of grey. A pixel of the panel gives light in proportion to its level. A picture file
 * is made for a monitor, on which the grey of 128 gives only 22% of white's light.
 */
#ifndef BASE_SRGB_H
#define BASE_SRGB_H

#include "picture.h"

#define FULL_LIGHT	65535

/* Return the light of a monitor's grey, from 0 to FULL_LIGHT. */
int srgb_light(uint8_t grey);

/* Return the monitor's grey that is nearest to this much light. */
uint8_t srgb_from_light(int light);

/* Return the monitor's grey that looks like a grey of the panel. */
static inline uint8_t srgb_from_panel(uint8_t grey)
{
	return srgb_from_light(grey * (FULL_LIGHT / 255));
}

/* Return the monitor's grey that is as bright as a colour. */
uint8_t srgb_from_colour(uint8_t red, uint8_t green, uint8_t blue);

/*
 * Turn a monitor's greys into the panel's @levels. With @dither, a pixel's neighbours make up the
 * light that it lacks. What srgb_from_panel() made of a level becomes that level, with no error.
 */
void srgb_to_panel(struct picture *picture, int levels, bool dither);

#endif
