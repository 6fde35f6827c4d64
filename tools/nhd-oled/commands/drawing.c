// SPDX-License-Identifier: GPL-2.0

#include "console/log.h"
#include "console/vt.h"
#include "drawing.h"

static int draw_and_warn(const struct panel *panel, const struct picture *picture)
{
	static bool has_drawn;

	if (panel_draw(panel, picture))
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
