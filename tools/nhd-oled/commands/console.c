// SPDX-License-Identifier: GPL-2.0

#include <linux/vt.h>

#include "base/file.h"
#include "commands.h"
#include "console/cards.h"
#include "console/log.h"
#include "console/terminals.h"
#include "console/vt.h"
#include "font/vtfont.h"

static const char help[] =
	"Usage: nhd-oled console [on|off|status|restore] [OPTION...]\n"
	"Put a virtual terminal on the panel, take all of them off, or tell which are on it.\n"
	"\"off\" also ends the live log. \"restore\" goes back to how the system boots.";

/* Return a font's path as a line of a file can hold it, to be freed. NULL for a pipe too. */
static char *lasting_path(const char *font)
{
	char *found __autofree = vtfont_locate(font);
	char *path __autofree = found ? realpath(found, NULL) : NULL;
	struct stat status;

	if (!path || strpbrk(path, "\r\n") || stat(path, &status) || !S_ISREG(status.st_mode))
		return NULL;
	return xprintf("%s", path);
}

static int apply(struct choice choice, bool persist)
{
	char *path __autofree = NULL;
	int lock __autoclose = terminals_lock();
	struct panel panel;
	bool had_log;

	if ((persist && file_refuse_volatile("/etc")) || panel_find(choice.panel, &panel))
		return FAILED;
	choice.panel = panel.name;
	choice.vt = choice.vt ?: MAX(vt_active(), 1);
	choice.font = choice.font ?: BUILTIN_DEFAULT;
	had_log = log_is_on(&panel);
	if (had_log && !choice.on && log_stop())
		return FAILED;
	if (choice.on ? terminals_show(&panel, &choice) : terminals_take_off(&panel, had_log))
		return FAILED;
	if (!choice.on && terminals_report(&panel))
		return FAILED;

	if (choice.on && !builtin_find(choice.font)) {
		path = lasting_path(choice.font);
		if (!path && persist)
			return fail("cannot keep the font %s: copy it to a file with a plain name",
				    choice.font);
		choice.font = path ?: BUILTIN_DEFAULT;
	}
	/* The group video may take terminals off. Only root can note that. */
	if (!geteuid() && choice_save(CHOICE_LAST, &choice))
		return FAILED;
	/* The log follows the console to its panel. */
	if (!geteuid() && !had_log && log_stop())
		return FAILED;
	log_start();
	if (!persist)
		return 0;
	if (choice_save(CHOICE_KEPT, &choice))
		return FAILED;
	printf("Kept for every boot in %s; remove that file to end it.\n", CHOICE_KEPT);
	return 0;
}

int cmd_console(int argc, char **argv)
{
	struct choice choice = {};
	bool persist = false, show_cursor = false, hide_cursor = false;
	const char *vt = NULL, *verb;
	const struct option_row options[] = {
		OPTION_WITH('t', "vt", "N", &vt,
			    "which terminal, to switch to it (default: the one in front)"),
		OPTION_WITH('f', "font", "FONT", &choice.font,
			    "6x8 (the default), 4x6, a PSF file, or a console font's name"),
		OPTION(0, "cursor", &show_cursor, "show the cursor"),
		OPTION(0, "no-cursor", &hide_cursor, "hide it"),
		OPTION(0, "persist", &persist, "do the same at every boot"),
		PANEL_OPTION(&choice.panel),
		{ }
	};
	struct panel panel;
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	if (option_number("--vt", vt, 1, MAX_NR_CONSOLES, &choice.vt))
		return BAD_USAGE;
	if (show_cursor || hide_cursor)
		choice.cursor = hide_cursor ? CURSOR_HIDDEN : CURSOR_SHOWN;
	if (argc - optind > 1)
		return bad_usage("console takes no \"%s\"", argv[optind + 1]);

	/* A font, a terminal or a cursor can only mean "on". */
	choice.on = choice.vt || choice.font || choice.cursor;
	verb = argv[optind] ?: choice.on ? "on" : "status";
	if (!strcmp(verb, "on")) {
		choice.on = true;
		return apply(choice, persist);
	}
	if (choice.on)
		return bad_usage("--vt, --font and the cursor go with \"on\", not \"%s\"", verb);
	if (!strcmp(verb, "off"))
		return apply(choice, persist);
	if (persist)
		return bad_usage("--persist goes with \"on\" or \"off\"");
	if (!strcmp(verb, "restore")) {
		unlink(CHOICE_LAST);
		return log_stop() ?: arrange();
	}
	if (!strcmp(verb, "arrange"))
		return arrange();
	if (!strcmp(verb, "cards"))
		return cards_list_monitor_first();
	if (!strcmp(verb, "log"))
		return log_follow();
	if (!strcmp(verb, "failure"))
		return failure_show();
	if (strcmp(verb, "status"))
		return bad_usage("choose on, off, status or restore, not \"%s\"", verb);
	return panel_find(choice.panel, &panel) ?: terminals_report(&panel);
}
