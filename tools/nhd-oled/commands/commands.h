/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A command gets the arguments from its own name on. It returns 0, or FAILED or BAD_USAGE after a
 * message, or HELPED.
 */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include "base/report.h"

#define HELPED	1

/* A table of these ends with a row of zeroes. Write the rows with the macros below. */
struct option_row {
	char letter;		/* or 0 */
	const char *name;
	const char *value_name;	/* NULL if it takes no value */
	const char *help;	/* NULL to leave it out of --help */
	bool *flag;		/* is set if it is given */
	const char **value;
};

#define OPTION(letter, name, to, help)		{ letter, name, NULL, help, to, NULL }
#define OPTION_WITH(letter, name, value, to, help) { letter, name, value, help, NULL, to }

#define BOOT_OPTION(to) \
	OPTION_WITH('b', "boot", "DIR", to, "where config.txt is (default: /boot[/firmware])")
#define PANEL_OPTION(to) \
	OPTION_WITH('p', "panel", "NAME", to, "which of several panels: spi0.0, 1-003c, fb1...")
#define ROM_OPTION(to) \
	OPTION_WITH('r', "rom", "FILE", to, "read a dump, and not the module's ROM")

/*
 * Read the options, and leave the other arguments from argv[optind] on. Return 0, BAD_USAGE after
 * a message, or HELPED after printing @usage and the options for --help.
 */
int options_read(int argc, char **argv, const char *usage, const struct option_row *rows);

int cmd_setup(int argc, char **argv);
int cmd_doctor(int argc, char **argv);
int cmd_console(int argc, char **argv);
int cmd_light(int argc, char **argv);
int cmd_lend(int argc, char **argv);
int cmd_test(int argc, char **argv);
int cmd_show(int argc, char **argv);
int cmd_bar(int argc, char **argv);
int cmd_screenshot(int argc, char **argv);
int cmd_font(int argc, char **argv);
int cmd_text(int argc, char **argv);

#endif
