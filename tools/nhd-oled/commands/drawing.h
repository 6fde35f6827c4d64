/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands that draw have in common. */
#ifndef COMMANDS_DRAWING_H
#define COMMANDS_DRAWING_H

#include "commands.h"
#include "panel/screen.h"

/* For getopt_long(), and for --help. */
#define SCREEN_LETTERS	"p:o:m:"
#define OUTPUT_OPTION	{ "output", required_argument, NULL, 'o' }
#define MODULE_OPTION	{ "module", required_argument, NULL, 'm' }
#define SCREEN_HELP	PANEL_HELP \
			"  -o, --output FILE   write a PNG and leave the panel alone\n" \
			"  -m, --module NAME   with --output: draw for this module, without a panel\n"

/* Take an option that getopt_long() returned. Return 0, or BAD_USAGE if it is none of these. */
int drawing_option(struct screen *screen, int option, const char *value);

/* As screen_open(). The first picture then warns of a console that will draw over it. */
int drawing_open(struct screen *screen);

#endif
