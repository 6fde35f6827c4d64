// SPDX-License-Identifier: GPL-2.0
/*
 * Choose greys for the console's colours, so that text can always be read.
 *
 * No rule for single pixels can do that on a mono panel, but the console gives
 * ink and paper together. The paper decides: it is light or dark, and the ink is
 * the opposite. Menus mark their selected line by such a change of paper.
 */

#include <linux/minmax.h>

#include "nhd_oled_ink.h"
#include "nhd_oled_style.h"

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
 * nhd_oled_ink() - choose the greys for a pair of colours
 * @ink: the colour of the letters, as 0xRRGGBB
 * @paper: the colour of the background. For an area without text, give it as @ink too.
 * @mono: whether the glass has only black and white
 *
 * Return: two greys, which differ unless the colours are the same.
 */
struct nhd_oled_ink nhd_oled_ink(u32 ink, u32 paper, bool mono)
{
	bool light = nhd_oled_luma_of(paper) >= NHD_OLED_LIGHT_LUMA;
	struct nhd_oled_ink greys;

	if (mono) {
		greys.paper = light ? NHD_OLED_WHITE : 0;
		greys.ink = NHD_OLED_WHITE - greys.paper;
	} else if (light) {
		greys.paper = nhd_oled_brightest_of(paper) >> 4;
		greys.ink = nhd_oled_luma_of(ink) >> 7;
	} else {
		greys.paper = paper ? max(nhd_oled_luma_of(paper) >> 5, 1) : 0;
		greys.ink = max(nhd_oled_brightest_of(ink) >> 4,
				paper ? NHD_OLED_INK_ON_COLOUR : NHD_OLED_INK_ON_BLACK);
	}

	if (ink == paper)
		greys.ink = greys.paper;

	return greys;
}
