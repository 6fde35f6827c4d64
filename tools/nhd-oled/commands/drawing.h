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
#define AT_OPTION(to) \
	OPTION_WITH(0, "at", "WxH+X+Y", to, "draw in this region, and leave the rest")
#define FOR_OPTION(to) \
	OPTION_WITH(0, "for", "TIME", to, "keep it on top for so long, such as 10s or 2min")

/* Take --at and --for, which may be NULL. Return 0, or BAD_USAGE after a message. */
int drawing_place(struct screen *screen, const char *at, const char *time);

/* As screen_open(). The first picture then warns of a console that will draw over it. */
int drawing_open(struct screen *screen);

#endif
