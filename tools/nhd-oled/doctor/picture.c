// SPDX-License-Identifier: GPL-2.0

#include "base/sysfs.h"
#include "checks.h"
#include "console/log.h"
#include "console/vt.h"
#include "panel/draw.h"
#include "panel/panel.h"

static void check_brightness(const struct panel *panel)
{
	const char *light = panel->backlight;
	long brightness = light_level(panel), max = LIGHT_MAX_LEVEL;

	if (!brightness) {
		problem("the brightness is 0");
		cure("echo %ld | sudo tee %s/brightness", max * 3 / 4, light);
	} else if (light_is_off(panel)) {
		problem("the backlight device is switched off");
		cure("echo 0 | sudo tee %s/bl_power", light);
	} else if (brightness > 0) {
		good("the brightness is %ld of %ld", brightness, max);
	}
}

static void check_sleep(const struct panel *panel)
{
	long timeout = sysfs_number("%s/idle_timeout", panel->sysfs);

	if (timeout > 0) {
		warning("the panel sleeps when no pixel has changed for %ld seconds", timeout);
		cure("if that is not meant: echo 0 | sudo tee %s/idle_timeout", panel->sysfs);
	}
}

static bool is_black(const struct panel *panel)
{
	struct picture *picture __autofree = capture(panel);

	return picture && picture_is_dark(picture);
}

static void cure_no_console(const struct panel *panel, bool desktop)
{
	if (log_is_on(panel))
		cure("the live log shows its next line: try \"sudo systemd-run true\"");
	else if (!desktop)
		cure("for a console, sudo nhd-oled console on; for a picture, nhd-oled test");
	else if (log_is_asked_for())
		cure("for the log, sudo nhd-oled console restore; for a picture, nhd-oled test");
	else
		cure("for the live log, run setup again and reboot; for a picture, nhd-oled test");
}

/* A console elsewhere is only a fault if nothing else draws. */
static void check_console(const struct panel *panel)
{
	char *where __autofree = NULL;
	int vt = vt_active(), fb = vt_framebuffer(vt);
	bool black = is_black(panel), desktop = vt_front_is_graphical();

	if (panel_is_held(panel)) {
		if (!black) {
			good("a program draws on it through /dev/dri/card%d", panel->card);
			return;
		}
		problem("a program holds the panel, and its picture is black");
		cure("end it: \"sudo fuser -v /dev/dri/card%d\" names it", panel->card);
		return;
	}
	if (fb >= 0 && fb == panel->fb && !desktop) {
		if (!black) {
			good("the console, tty%d, is on the panel", vt);
			return;
		}
		problem("the console, tty%d, is on the panel, but has no text", vt);
		cure("echo hello | sudo tee /dev/tty%d", vt);
		return;
	}
	if (!black && log_is_on(panel)) {
		good("the live log is on the panel");
		return;
	}

	if (desktop)
		where = xprintf("a desktop is in front, on tty%d", vt);
	else if (fb < 0)
		where = xprintf("the console, tty%d, is on no framebuffer", vt);
	else
		where = xprintf("the console, tty%d, is on fb%d", vt, fb);
	if (black)
		problem("nothing draws on the panel: %s", where);
	else
		warning("%s, so the panel shows no terminal", where);
	cure_no_console(panel, desktop);
}

void check_picture(const struct panel *panel)
{
	check_brightness(panel);
	check_sleep(panel);
	if (panel_is_blanked(panel)) {
		problem("the panel is blanked");
		cure("press a key, or: echo 0 | sudo tee /sys/class/graphics/fb%d/blank",
		     panel->fb);
	} else if (panel->fb >= 0 && access(panel->fb_path, R_OK)) {
		skipped("what draws on it: that needs sudo, or the group video");
	} else {
		check_console(panel);
	}
}
