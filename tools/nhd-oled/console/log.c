// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "bootfiles/arguments.h"
#include "font/vtfont.h"
#include "log.h"
#include "panel/screen.h"
#include "terminals.h"
#include "text/live.h"

#define SERVICE		"nhd-oled-log.service"
/* The service's RuntimeDirectory= */
#define RUNNING		"/run/nhd-oled-log"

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

/* A panel that is a desktop's monitor has no log. */
static bool find_log_panel(struct panel *panel)
{
	return find_panel(panel) && !file_exists("%s/of_node/newhaven,desktop", panel->sysfs);
}

bool log_is_on(const struct panel *panel)
{
	struct panel chosen;

	return file_exists(RUNNING) && find_log_panel(&chosen) && chosen.fb == panel->fb;
}

void log_start(void)
{
	struct panel panel;

	if (!geteuid() && log_is_asked_for() && find_log_panel(&panel) &&
	    system("systemctl --no-block start " SERVICE))
		note("the live log did not start");
}

int log_stop(void)
{
	if (file_exists(RUNNING) && system("systemctl --no-ask-password stop " SERVICE))
		return fail("cannot end the live log: that needs sudo");
	return 0;
}

/* Whether a terminal has the panel, or the message of emergency mode. */
static bool is_taken(const struct panel *panel)
{
	int front = vt_active();

	if (file_exists(FAILURE_SHOWN))
		return true;
	if (vt_framebuffer(front) != panel->fb)
		return false;
	/*
	 * With no monitor, a graphical program on tty1 can only be drawing on the panel. A desktop
	 * has another terminal even then.
	 */
	return (front == 1 && terminals_monitor() < 0) || !vt_front_is_graphical();
}

/* Let the journal's lines come on standard input, from a process of their own. */
static int start_journal(void)
{
	int ends[2];
	pid_t reader = pipe2(ends, O_CLOEXEC) ? -1 : fork();

	if (reader < 0)
		return fail_errno("cannot read the journal");
	if (reader)
		dup2(ends[0], STDIN_FILENO);
	else
		dup2(ends[1], STDOUT_FILENO);
	close(ends[0]);
	close(ends[1]);
	if (!reader)
		exit(-journal_follow());
	return 0;
}

int log_follow(void)
{
	struct screen screen = { .draw = panel_draw_log, .is_covered = is_taken };
	struct typeface typeface = { .name = BUILTIN_DEFAULT };
	struct layout layout = {
		.typeface = &typeface,
		.size = SIZE_STEP,
		.across = ALIGN_AS_WRITTEN,
		.follows = true,
	};
	struct page page __autopage = {};
	struct panel panel;

	if (!find_log_panel(&panel))
		return 0;
	screen.panel_name = panel.name;
	if (screen_open(&screen) || start_journal() || typeface_open(&typeface))
		return FAILED;
	layout.width = screen.panel.width;
	layout.height = screen.panel.height;
	live_show(&screen, &layout, &page);
	typeface_close(&typeface);
	return FAILED;
}
