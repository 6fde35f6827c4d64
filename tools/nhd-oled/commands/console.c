// SPDX-License-Identifier: GPL-2.0

#include <linux/vt.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/report.h"
#include "commands.h"
#include "console/arrange.h"
#include "console/cards.h"
#include "console/log.h"
#include "console/terminals.h"
#include "console/vt.h"
#include "font/builtin.h"
#include "font/load.h"

static const char help[] =
	"Usage: nhd-oled console [on|off|status|restore] [OPTION...]\n"
	"Put a virtual terminal on the panel, take all of them off, or tell which are on it.\n"
	"\"off\" also ends the live log. \"restore\" goes back to how the system boots.\n\n"
	"  -t, --vt N          which terminal, to switch to it (default: the one in front)\n"
	"  -f, --font FONT     6x8 (the default), 4x6, a PSF file, or a console font's name\n"
	"      --cursor        show the cursor\n"
	"      --no-cursor     hide it\n"
	"      --persist       do the same at every boot\n"
	PANEL_HELP;

static const struct option options[] = {
	{ "vt", required_argument, NULL, 't' },
	{ "font", required_argument, NULL, 'f' },
	{ "cursor", no_argument, NULL, 'c' },
	{ "no-cursor", no_argument, NULL, 'C' },
	{ "persist", no_argument, NULL, 'P' },
	PANEL_OPTION,
	HELP_OPTION,
	{ }
};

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
	bool persist = false;
	struct panel panel;
	const char *verb;
	int option;

	while ((option = getopt_long(argc, argv, "ht:f:p:", options, NULL)) != -1) {
		switch (option) {
		case 't':
			if (option_number("--vt", optarg, 1, MAX_NR_CONSOLES, &choice.vt))
				return BAD_USAGE;
			break;
		case 'f':
			choice.font = optarg;
			break;
		case 'c':
		case 'C':
			choice.cursor = option == 'c' ? CURSOR_SHOWN : CURSOR_HIDDEN;
			break;
		case 'P':
			persist = true;
			break;
		case 'p':
			choice.panel = optarg;
			break;
		default:
			return option == 'h' ? print_help(help) : BAD_USAGE;
		}
	}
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
	if (strcmp(verb, "status"))
		return bad_usage("choose on, off, status or restore, not \"%s\"", verb);
	return panel_find(choice.panel, &panel) ?: terminals_report(&panel);
}
