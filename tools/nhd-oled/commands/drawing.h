/* SPDX-License-Identifier: GPL-2.0 */
/* What the commands that draw have in common. */
#ifndef COMMANDS_DRAWING_H
#define COMMANDS_DRAWING_H

#include "commands.h"
#include "panel/screen.h"

/* The rows of the options that say where to draw. */
#define OUTPUT_OPTION(to) \
	OPTION_WITH('o', "output", "FILE", to, "write a PNG and leave the panel alone")
#define MODULE_OPTION(to) \
	OPTION_WITH('m', "module", "NAME", to, "with --output: draw for this module, with no panel")

/* As screen_open(). The first picture then warns of a console that will draw over it. */
int drawing_open(struct screen *screen);

#endif
