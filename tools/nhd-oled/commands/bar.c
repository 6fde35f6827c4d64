// SPDX-License-Identifier: GPL-2.0

#include <math.h>

#include "drawing.h"

#define LIT	255

static const char help[] =
	"Usage: nhd-oled bar [OPTION...] N%\n"
	"Draw a bar that is so far filled, in an outline. In a region that is higher than wide,\n"
	"it stands upright.";

static struct picture *draw_bar(int width, int height, double percent)
{
	struct picture *bar = picture_new(width, height);
	int thickness = MIN(width, height);
	/* A thin bar does without the gap inside its outline, and a very thin one without that. */
	int margin = (thickness > 2) + (thickness > 4), room = MAX(width, height) - 2 * margin;
	int filled = lround(room * percent / 100), inner = thickness - 2 * margin;

	/* Only 0% is empty, and only 100% is full. */
	if (percent > 0 && percent < 100 && room > 1)
		filled = MAX(1, MIN(filled, room - 1));
	if (margin) {
		picture_fill(bar, 0, 0, width, height, LIT);
		picture_fill(bar, 1, 1, width - 2, height - 2, 0);
	}
	if (height > width)
		picture_fill(bar, margin, height - margin - filled, inner, filled, LIT);
	else
		picture_fill(bar, margin, margin, filled, inner, LIT);
	return bar;
}

int cmd_bar(int argc, char **argv)
{
	struct picture *bar __autofree = NULL;
	const char *at = NULL, *time = NULL;
	struct screen screen = {};
	const struct option_row options[] = {
		AT_OPTION(&at), FOR_OPTION(&time), PANEL_OPTION(&screen.panel_name),
		OUTPUT_OPTION(&screen.output), MODULE_OPTION(&screen.module), { }
	};
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	if (argc - optind != 1)
		return bad_usage("say how full the bar is, as in \"nhd-oled bar 47%%\"");
	/* df puts spaces before its number. */
	if (!matches("+([0-9])?(.+([0-9]))?(%)", trim(argv[optind])) || atof(argv[optind]) > 100)
		return bad_usage("a bar is from 0%% to 100%% full, not \"%s\"", argv[optind]);
	if (drawing_place(&screen, at, time))
		return BAD_USAGE;
	ret = drawing_open(&screen);
	if (ret)
		return ret;
	bar = draw_bar(screen.region.width, screen.region.height, atof(argv[optind]));
	return screen_close(&screen, screen_draw(&screen, bar));
}
