/* SPDX-License-Identifier: GPL-2.0 */
/* What the user asks of "setup", and the panel that their words describe. */
#ifndef REQUEST_H
#define REQUEST_H

#include "wiring.h"

struct request {
	bool dry_run, add, set, no_console, undo;
	const char *panel;			/* which one --set is for, or NULL */
	struct wiring wiring;
	const struct config_line *amended;	/* the line that --set changes */
	bool rewired;				/* the words say something of the wires */
	char *doubt;				/* about a GPIO that looks like a header pin */
};

/* Read a module, a bus and parameters. Return 0, or BAD_USAGE after a message. */
int request_read(struct request *request, char * const *arguments);

/* Put parameters into those of a panel in the block. Return 0, or an error after a message. */
int request_amend(struct request *request, const struct config *config, char * const *arguments);

#endif
