/* SPDX-License-Identifier: GPL-2.0 */
/* The panel that the words on the command line of "setup" describe. */
#ifndef WIRING_REQUEST_H
#define WIRING_REQUEST_H

#include "wiring.h"

#define NAME_BOTH	"name a module and a bus, as in \"nhd-oled setup nhd312 spi\""

/* Starts zeroed. */
struct request {
	const struct wiring *wiring;	/* the result, which has no fault */
	bool rewired;			/* the words say something of the wires */
	const char *doubt;		/* about a GPIO that looks like a header pin */
};

/* Read a module, a bus and parameters. Return 0, or BAD_USAGE after a message. */
int request_read(struct request *request, char * const *arguments);

/* The same for parameters that are to change an @old panel. */
int request_amend(struct request *request, const struct wiring *old, char * const *arguments);

#endif
