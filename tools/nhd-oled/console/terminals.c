// SPDX-License-Identifier: GPL-2.0

#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/file.h>

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "font/vtfont.h"
#include "panel/draw.h"
#include "terminals.h"
#include "vt.h"

int terminals_lock(void)
{
	int fd;

	mkdir(VT_MEMORY, 0755);
	fd = open(VT_MEMORY "/lock", O_RDONLY | O_CREAT | O_CLOEXEC, 0600);
	flock(fd, LOCK_EX);
	return fd;
}

static bool is_monitor(int fb)
{
	char *driver __autofree = sysfs_link("/sys/class/graphics/fb%d/device/driver", fb);

	if (driver)
		return !starts_with(driver, "nhd-oled");
	return file_exists("/sys/class/graphics/fb%d", fb);
}

int terminals_monitor(void)
{
	for (int fb = 0; fb < FB_MAX; fb++)
		if (is_monitor(fb))
			return fb;
	return -1;
}

static bool panel_of(int fb, struct panel *panel)
{
	const char *link = PATH_OF("/sys/class/graphics/fb%d/device", fb);

	char *device __autofree = realpath(link, NULL);

	return device && !is_monitor(fb) && panel_at(device, panel);
}

bool terminals_default_panel(struct panel *panel)
{
	bool found = panel_of(choice_boot_map(), panel);

	for (int fb = 0; fb < FB_MAX && !found; fb++)
		found = panel_of(fb, panel);
	return found;
}

/* A terminal keeps its font when it moves, and a panel's font is too small for a monitor. */
static int restore_font(int vt)
{
	if (vt_restore(vt))
		return FAILED;
	return vt <= LOGIN_TERMINALS && is_monitor(vt_framebuffer(vt)) ? vt_enlarge_font(vt) : 0;
}

int terminals_give_to_monitor(int except)
{
	int monitor = terminals_monitor();

	for (int vt = 1; vt <= MAX_NR_CONSOLES && monitor >= 0; vt++) {
		bool astray = !is_monitor(vt_framebuffer(vt));

		if (vt == except)
			continue;
		if (astray && vt_move(vt, monitor))
			return FAILED;
		/* A terminal that has never been on a panel may have copied the font of one. */
		if ((astray || except) && restore_font(vt))
			return FAILED;
	}
	return 0;
}

static int place(const struct panel *panel, const struct choice *choice, const struct vtfont *font)
{
	int fd __autoclose = panel_open(panel, O_RDWR);

	if (fd < 0)
		return FAILED;
	if (vt_framebuffer(choice->vt) != panel->fb) {
		/* DRM would refuse the console's palette, and leave its text black on black. */
		if (panel_is_held(panel))
			return panel_fail_held(panel);
		if (vt_move(choice->vt, panel->fb))
			return FAILED;
	}
	/* A new terminal copies the font of the one in front, so make them before that changes. */
	for (int vt = 1; vt <= LOGIN_TERMINALS; vt++)
		vt_create(vt);
	if (!vt_is_graphical(choice->vt) && vt_set_font(choice->vt, font))
		return FAILED;
	return choice->cursor ? vt_set_cursor(choice->vt, choice->cursor == CURSOR_SHOWN) : 0;
}

static int set_font_on(const struct panel *panel, int vt, const struct vtfont *font)
{
	return vt_framebuffer(vt) == panel->fb && !vt_is_graphical(vt) ? vt_set_font(vt, font) : 0;
}

int terminals_place(const struct panel *panel, const struct choice *choice)
{
	struct vtfont *font __autofree = vtfont_open(choice->font);
	int front = vt_active();

	if (!font || place(panel, choice, font))
		return FAILED;
	for (int vt = 1; vt <= LOGIN_TERMINALS; vt++)
		if (vt != choice->vt && vt != front && set_font_on(panel, vt, font))
			return FAILED;
	/* Last, to redraw it: on Linux 7.3, a hidden terminal's new font erases a cell in view. */
	if (front <= LOGIN_TERMINALS || front == choice->vt)
		return set_font_on(panel, front, font);
	return 0;
}

int terminals_show(const struct panel *panel, const struct choice *choice)
{
	struct vtfont *font __autofree = vtfont_open(choice->font);
	int vt = choice->vt;

	if (!font)
		return FAILED;
	if (vt_is_graphical(vt))
		return fail("a graphical program has tty%d: choose another with --vt", vt);
	if (panel_is_held(panel))
		return panel_fail_held(panel);
	if (place(panel, choice, font) || vt_activate(vt))
		return FAILED;
	printf("%s shows tty%d, with %ux%u characters\n", panel->name, vt,
	       panel->width / font->width, panel->height / font->height);
	return 0;
}

int terminals_take_off(const struct panel *panel, bool clear)
{
	struct picture *dark __autofree = picture_new(panel->width, panel->height);
	int fd __autoclose = panel_open(panel, O_RDWR);
	int other = terminals_monitor(), active = vt_active();
	bool had_console = false;

	if (fd < 0)
		return FAILED;
	/* If every screen is a panel, move the terminals to the panel that shows the active one. */
	if (other < 0 && vt_framebuffer(active) != panel->fb)
		other = vt_framebuffer(active);

	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		if (vt_framebuffer(vt) != panel->fb)
			continue;
		had_console = true;
		if ((other >= 0 && vt_move(vt, other)) || restore_font(vt))
			return FAILED;
	}
	if (had_console && other < 0 && vt_unbind())
		return FAILED;
	if (vt_framebuffer(active) == panel->fb)
		return fail("the kernel keeps its console on %s, the only screen", panel->name);

	/* The last text would burn in. */
	return had_console || clear ? framebuffer_write(panel, dark, false) : 0;
}

int terminals_report(const struct panel *panel)
{
	int fd __autoclose = panel_open(panel, O_RDONLY);
	int active = vt_active();

	if (fd < 0)
		return FAILED;
	if (vt_framebuffer(active) == panel->fb) {
		printf("%s shows tty%d\n", panel->name, active);
		return 0;
	}
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		if (vt_framebuffer(vt) == panel->fb) {
			printf("%s has tty%d, but tty%d is in front\n", panel->name, vt, active);
			return 0;
		}
	}
	printf("%s has no console\n", panel->name);
	return 0;
}
