// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "image/image.h"
#include "screen.h"

int screen_open(struct screen *screen)
{
	struct panel *panel = &screen->panel;

	if (!screen->module) {
		long depth;

		if (panel_find(screen->panel_name, panel))
			return FAILED;
		depth = sysfs_number("/sys/class/graphics/fb%d/bits_per_pixel", panel->fb);
		screen->levels = depth == 1 ? 2 : panel->model->chip->levels;
		return 0;
	}
	if (!screen->output || screen->panel_name)
		return bad_usage("--module goes with --output, and without --panel");
	panel->model = model_choose(screen->module);
	if (!panel->model)
		return BAD_USAGE;
	panel->width = panel->model->width;
	panel->height = panel->model->height;
	screen->levels = panel->model->chip->levels;
	return 0;
}

int screen_protect(const struct screen *screen, const char *what, const char *input)
{
	return screen->output && input ? refuse_overwrite(what, input, screen->output) : 0;
}

int screen_draw(const struct screen *screen, const struct picture *picture)
{
	if (screen->output)
		return save_preview(picture, screen->output);
	return screen->draw(&screen->panel, picture);
}

int screen_update(struct screen *screen, const struct picture *picture, bool is_shown)
{
	struct panel *panel = &screen->panel;

	if (screen->output)
		return is_shown || !screen_draw(screen, picture) ? 1 : FAILED;
	if (panel_has_gone(panel)) {
		if (!panel_find_again(panel))
			return 0;
		is_shown = false;
	}
	if (screen->is_covered && screen->is_covered(panel))
		return 0;
	if (is_shown || !screen_draw(screen, picture))
		return 1;
	return errno == EBUSY || panel_has_gone(panel) ? 0 : FAILED;
}
