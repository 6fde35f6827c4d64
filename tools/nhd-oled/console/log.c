// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "boot_words.h"
#include "draw/screen.h"
#include "draw/text.h"
#include "file.h"
#include "log.h"
#include "report.h"
#include "sysfs.h"
#include "terminals.h"

bool log_is_asked_for(void)
{
	char *cmdline __autofree = sysfs_text("/proc/cmdline");

	return strstr(cmdline ?: "", LOG_WORD) && file_exists("/run/systemd/system");
}

/* Find the console's panel. Return false if there is none, or if the console is off. */
static bool find_panel(struct panel *panel)
{
	char *text __autofree = NULL;
	struct choice choice = { .on = true };
	const char *path = choice_file();

	if (!path)
		return terminals_default_panel(panel);
	text = choice_load(path, &choice);
	return text && choice.on && !panel_find(choice.panel, panel);
}

bool log_is_on(const struct panel *panel)
{
	struct panel chosen;

	return file_exists("/run/nhd-oled-log") && find_panel(&chosen) && chosen.fb == panel->fb;
}

static bool terminal_has_panel(const struct panel *panel)
{
	int front = vt_active();

	if (vt_framebuffer(front) != panel->fb)
		return false;
	/*
	 * With no monitor, a graphical program on tty1 can only be drawing on the panel. A desktop
	 * has another terminal even then.
	 */
	return (front == 1 && terminals_monitor() < 0) || !vt_is_graphical(front);
}

static int draw(const struct screen *screen, const struct picture *picture)
{
	/* "console off" must not clear the panel between the question and the drawing. */
	int lock __autoclose = terminals_lock();

	if (!log_is_on(&screen->panel) || terminal_has_panel(&screen->panel))
		return 0;
	return panel_draw_background(&screen->panel, picture);
}

int log_follow(void)
{
	struct screen screen = { .draw = draw };
	struct panel panel;

	if (!find_panel(&panel) && !terminals_default_panel(&panel))
		return fail("there is no panel for the log");
	screen.panel_name = panel.name;
	return screen_open(&screen) ?: text_follow(&screen);
}
