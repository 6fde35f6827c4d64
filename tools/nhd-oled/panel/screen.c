// SPDX-License-Identifier: GPL-2.0

#include <libgen.h>
#include <poll.h>
#include <sys/file.h>

#include "base/file.h"
#include "base/report.h"
#include "base/srgb.h"
#include "base/sysfs.h"
#include "image/image.h"
#include "screen.h"

/* How often a cover shows what others have drawn beside it */
#define REFRESH_MS	33

static int find_panel(struct screen *screen)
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

int screen_open(struct screen *screen)
{
	const struct panel *panel = &screen->panel;
	struct region *region = &screen->region;
	int ret = find_panel(screen);

	if (ret)
		return ret;
	if (!region->width)
		*region = (struct region){ 0, 0, panel->width, panel->height };
	if (region->x + region->width > panel->width || region->y + region->height > panel->height)
		return bad_usage("%dx%d+%d+%d reaches outside the panel, which is %dx%d",
				 region->width, region->height, region->x, region->y, panel->width,
				 panel->height);
	return 0;
}

int screen_protect(const struct screen *screen, const char *what, const char *input)
{
	return screen->output && input ? refuse_overwrite(what, input, screen->output) : 0;
}

/* Read an earlier --output into @whole. */
static int read_output(const struct screen *screen, struct picture *whole)
{
	struct scaler scaler = { whole->width + 1, whole->height + 1, .keep_size = true };
	struct animation file __autoanimation = { .only = 1 };
	struct picture *old;

	if (image_load(screen->output, scaler, &file))
		return FAILED;
	old = file.frames->grey;
	if (old->width != whole->width || old->height != whole->height)
		return fail("%s is not of the panel's size, %dx%d: name another file",
			    screen->output, whole->width, whole->height);
	srgb_to_panel(old, screen->levels, false);
	picture_paste(whole, old, 0, 0, 1);
	return 0;
}

/* A region is drawn over the file that is there. A lock on its folder keeps others' regions. */
static int save(const struct screen *screen, const struct picture *picture)
{
	struct picture *whole __autofree = picture_new(screen->panel.width, screen->panel.height);
	char *path __autofree = xprintf("%s", screen->output);
	int folder __autoclose = -1;
	struct stat old;

	if ((picture->width < whole->width || picture->height < whole->height) &&
	    strcmp(path, "-")) {
		folder = open(dirname(path), O_RDONLY);
		flock(folder, LOCK_EX);
		if (!stat(screen->output, &old) && S_ISREG(old.st_mode) && old.st_size &&
		    read_output(screen, whole))
			return FAILED;
	}
	picture_copy(whole, screen->region, picture, 0, 0);
	return save_preview(whole, screen->output);
}

int screen_draw(struct screen *screen, const struct picture *picture)
{
	const struct panel *panel = &screen->panel;

	if (screen->output)
		return save(screen, picture);
	if (!screen->cover_ms)
		return screen->draw(panel, picture, screen->region);
	if (cover_show(&screen->cover, panel, picture, screen->region))
		return FAILED;
	if (screen->end)
		return 0;
	screen->end = now_ms() + screen->cover_ms;
	if (light_is_off(panel))
		note("%s is off, so nobody sees this until \"nhd-oled light on\"", panel->name);
	else
		light_wake(panel);
	return 0;
}

bool screen_wait(struct screen *screen, int64_t until, int fd)
{
	struct pollfd input = { .fd = fd, .events = POLLIN };

	for (;;) {
		int64_t next = screen->end ? MIN(now_ms() + REFRESH_MS, screen->end) : NEVER;

		next = MIN(next, until);
		if (poll(&input, 1, next == NEVER ? -1 : MAX(0, next - now_ms())) > 0)
			return true;
		if (now_ms() >= until || screen_is_over(screen))
			return false;
		/* A program that takes the card is waited for. A panel that goes ends the cover. */
		if (screen->end && cover_refresh(&screen->cover) && errno != EBUSY)
			screen->end = now_ms();
	}
}

int screen_close(struct screen *screen, int result)
{
	if (!result && screen->end)
		screen_wait(screen, NEVER, -1);
	return cover_end(&screen->cover) ? FAILED : result;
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
