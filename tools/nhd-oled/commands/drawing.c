// SPDX-License-Identifier: GPL-2.0

#include "console/log.h"
#include "console/vt.h"
#include "drawing.h"

#define NUMBER		"[0-9]?([0-9])?([0-9])?([0-9])"
#define LONGEST_MS	(24 * 3600 * 1000)

static int parse_time(const char *text, int64_t *ms)
{
	static const struct {
		const char *names;
		int ms;
	} units[] = { { "ms", 1 }, { "?(s|sec)", 1000 }, { "m?(in)", 60000 }, { "h", 3600000 } };
	char *unit;
	double number = strtod(text, &unit);

	for (int i = 0; i < ARRAY_SIZE(units) && isdigit((unsigned char)*text); i++) {
		if (matches(units[i].names, unit) && number * units[i].ms >= 1 &&
		    number * units[i].ms <= LONGEST_MS) {
			*ms = number * units[i].ms;
			return 0;
		}
	}
	return bad_usage("--for takes a time from 1ms to 24h, such as 10s, not \"%s\"", text);
}

int drawing_place(struct screen *screen, const char *at, const char *time)
{
	struct region *region = &screen->region;

	if (at && (!matches(NUMBER "x" NUMBER "+" NUMBER "+" NUMBER, at) ||
		   sscanf(at, "%dx%d+%d+%d", &region->width, &region->height, &region->x,
			  &region->y) != 4 || !region->width || !region->height))
		return bad_usage("--at takes a size and a corner, such as 64x16+0+8, not \"%s\"",
				 at);
	if (time && screen->output)
		return bad_usage("--for needs a panel: leave it out for --output");
	return time ? parse_time(time, &screen->cover_ms) : 0;
}

static int draw_and_warn(const struct panel *panel, const struct picture *picture,
			 struct region region)
{
	static bool has_drawn;

	if (panel_draw(panel, picture, region))
		return FAILED;
	if (!has_drawn && (vt_framebuffer(vt_active()) == panel->fb || log_is_on(panel)))
		note("the console will draw over this, until \"sudo nhd-oled console off\"");
	has_drawn = true;
	return 0;
}

int drawing_open(struct screen *screen)
{
	screen->draw = draw_and_warn;
	return screen_open(screen);
}
