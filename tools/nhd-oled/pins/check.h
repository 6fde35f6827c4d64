/* SPDX-License-Identifier: GPL-2.0 */
/* All that can be wrong with a panel in config.txt. Both "setup" and "doctor" ask here. */
#ifndef PINS_CHECK_H
#define PINS_CHECK_H

#include "claim.h"

enum severity {
	WARNING,	/* the panel may work all the same */
	PROBLEM,	/* it will not, until something else is done */
	CONFLICT,	/* its line cannot stand beside another */
	MISTAKE,	/* its own words are wrong */
};

struct finding {
	enum severity severity;
	const char *text;
	const char *cure;	/* NULL if @text has it */
};

struct findings {
	struct finding *list;
	int count;
	enum severity worst;
};

/**
 * check_panel() - check a panel against the board and all other lines
 * @all: from claims_of_all()
 * @line: the panel's. One that "setup" is about to write has no @where, and brings its bus along.
 *
 * Return: what is wrong.
 */
struct findings check_panel(const struct claims *all, const struct config_line *line);

/* The last line that switches off the controller of @place, or NULL. */
const struct config_line *check_switch(const struct claims *all, struct place place);

/**
 * clock_choose() - give a new panel the speed that the user has set, or that a device needs
 * @all: from claims_of_all()
 * @wiring: gains the parameter, unless it has it or the overlay's default will do
 *
 * Return: what was done and why, or NULL if there is nothing to say.
 */
const char *clock_choose(const struct claims *all, const struct wiring **wiring);

/* How the panel of a line harms its bus, or NULL. */
const char *clock_warning(const struct claims *all, const struct config_line *line);

#endif
