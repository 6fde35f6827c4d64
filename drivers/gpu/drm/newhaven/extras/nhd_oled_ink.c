// SPDX-License-Identifier: GPL-2.0
/*
 * Choose greys for the console's colours, so that text can always be read.
 *
 * No rule for single pixels can do that on a mono panel, but the console gives
 * ink and paper together. The paper decides: it is light or dark, and the ink is
 * the opposite. Menus mark their selected line by such a change of paper.
 */

#include <linux/minmax.h>

#include "nhd_oled_fbdev.h"

#define NHD_OLED_WHITE		15

/* The console's black, blue, red, magenta and dark grey are below this luma. */
#define NHD_OLED_LIGHT_LUMA	0x60

/* Ink is at least this bright on black, and on a dark colour. */
#define NHD_OLED_INK_ON_BLACK	5
#define NHD_OLED_INK_ON_COLOUR	13

static int nhd_oled_luma_of(u32 rgb)
{
	return nhd_oled_luma(rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff);
}

static int nhd_oled_brightest_of(u32 rgb)
{
	return max3(rgb >> 16, rgb >> 8 & 0xff, rgb & 0xff);
}

/**
 * nhd_oled_grey_on() - choose the grey for a colour on a background
 * @ink: the colour, as 0xRRGGBB. For the grey of the background itself, give @paper here too.
 * @paper: the colour of the background
 * @mono: whether the glass has only black and white
 *
 * Return: a grey from 0 to 15, which differs from the background's unless the colours are the same.
 */
u32 nhd_oled_grey_on(u32 ink, u32 paper, bool mono)
{
	bool light = nhd_oled_luma_of(paper) >= NHD_OLED_LIGHT_LUMA, is_paper = ink == paper;

	if (mono)
		return (is_paper ? light : !light) ? NHD_OLED_WHITE : 0;
	if (light)
		return is_paper ? nhd_oled_brightest_of(paper) >> 4 : nhd_oled_luma_of(ink) >> 7;
	if (is_paper)
		return paper ? max(nhd_oled_luma_of(paper) >> 5, 1) : 0;

	return max(nhd_oled_brightest_of(ink) >> 4,
		   paper ? NHD_OLED_INK_ON_COLOUR : NHD_OLED_INK_ON_BLACK);
}
