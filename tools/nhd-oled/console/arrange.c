// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "font/vtfont.h"
#include "log.h"
#include "terminals.h"
#include "vt.h"

/* Where raspi-config turns the automatic login on */
#define AUTOLOGIN	"/etc/systemd/system/getty@tty1.service.d/autologin.conf"
/* rescue.conf makes this while emergency or rescue mode has its prompt on tty1. */
#define RESCUE		"/run/nhd-oled-rescue"

/*
 * "setup --no-console" writes no map, and an alias that keeps the panel from becoming fb0.
 * Only a Raspberry Pi's kernel heeds the alias by itself.
 */
static bool has_alias_fb1(const struct panel *panel)
{
	char *alias __autofree = sysfs_text("/proc/device-tree/aliases/drm-fb1");
	const char *link = PATH_OF("%s/of_node", panel->sysfs);

	char *node __autofree = realpath(link, NULL);
	const char *named = PATH_OF("/sys/firmware/devicetree/base%s", alias ?: "");

	return node && !strcmp(node, named);
}

/* A login hands its terminal over to the user, who may have started something there. */
static bool tty1_is_needed(void)
{
	struct stat status;

	return stat("/dev/tty1", &status) || status.st_uid || vt_is_graphical(1);
}

/* The firmware's framebuffer is there with no monitor too, until the real driver removes it. */
static bool has_real_monitor(void)
{
	char *driver __autofree = NULL;
	int fb = terminals_monitor();

	driver = sysfs_link("/sys/class/graphics/fb%d/device/driver", fb);
	return fb >= 0 && strcmp(driver ?: "", "simple-framebuffer");
}

/* Linux draws only the terminal in front. With the live log on the panel, that can be tty2. */
static int show_login_on_monitor(void)
{
	if (!log_is_asked_for() || !has_real_monitor() || vt_active() != 1 || tty1_is_needed())
		return 0;
	return vt_activate(2);
}

static int follow_boot_files(int map)
{
	const struct choice first = { .on = true, .vt = 1, .font = BUILTIN_DEFAULT };
	struct panel panel;

	if (map == MAP_OF_USER)
		return 0;
	if (!terminals_default_panel(&panel))
		return terminals_give_to_monitor(0);
	/* What an automatic login starts is meant for the monitor, and the panel has the log. */
	if (map != MAP_NONE && file_exists(AUTOLOGIN) && log_is_asked_for() && has_real_monitor())
		return terminals_give_to_monitor(0);
	if (map != MAP_NONE)
		return terminals_give_to_monitor(1) ?: terminals_place(&panel, &first) ?:
		       show_login_on_monitor();
	if (has_alias_fb1(&panel))
		return terminals_take_off(&panel, false) ?: terminals_give_to_monitor(0);
	/* An overlay line alone: the panel keeps tty1 if the kernel has put it there. */
	return terminals_give_to_monitor(vt_framebuffer(1) == panel.fb ? 1 : 0);
}

static int follow_choice(const char *path, int map)
{
	char *text __autofree = NULL;
	struct choice choice = { .on = true, .vt = MAX(vt_active(), 1), .font = BUILTIN_DEFAULT };
	struct panel panel;
	bool is_lent, usable, desktop;

	text = choice_load(path, &choice);
	is_lent = text && file_exists(LOANS "/%s", choice.panel ?: "?");
	usable = text && !is_lent && !panel_find(choice.panel, &panel);
	if (usable && !choice.on && (terminals_take_off(&panel, false) || terminals_report(&panel)))
		return FAILED;
	/* The monitor gets its terminals even if the file is bad, or the panel is missing. */
	if (map != MAP_OF_USER && terminals_give_to_monitor(usable && choice.on ? choice.vt : 0))
		return FAILED;
	if (!usable || !choice.on)
		return usable || is_lent ? 0 : FAILED;

	/* The kept terminal comes to the front once in a boot, and never in front of a desktop. */
	desktop = vt_is_graphical(vt_active()) || vt_is_graphical(choice.vt);
	if (desktop || !strcmp(path, CHOICE_LAST))
		return terminals_place(&panel, &choice);
	choice.panel = panel.name;
	return terminals_show(&panel, &choice) ?: choice_save(CHOICE_LAST, &choice);
}

static int place_terminals(int map)
{
	const char *path = choice_file();

	if (file_exists(RESCUE) && terminals_monitor() >= 0)
		return terminals_give_to_monitor(0) ?: vt_activate(1);
	return path ? follow_choice(path, map) : follow_boot_files(map);
}

int arrange(void)
{
	int lock __autoclose = terminals_lock();
	int map = choice_boot_map();

	/* systemd does not start the service again for an event that comes while it runs. */
	for (;;) {
		char *before __autofree = sysfs_text("/proc/fb");
		char *after __autofree = NULL;
		int result = place_terminals(map);

		after = sysfs_text("/proc/fb");
		if (!strcmp(before ?: "", after ?: "")) {
			log_start();
			return result;
		}
	}
}
