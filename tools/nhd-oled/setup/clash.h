/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Two uses of one GPIO, chip select or I2C address. The wiring that is passed must have no fault.
 * A message that is returned is to be freed, and NULL means that all is well.
 */
#ifndef CLASH_H
#define CLASH_H

#include "wiring.h"

/* The first clash among the pins of one panel, or a bus that the board lacks; with its cure. */
char *clash_within(const struct config *config, const struct wiring *wiring);

/* Every clash of a panel with another @line, each on a line that starts with file:line. */
char *clash_with(const struct config *config, const struct wiring *wiring,
		 const struct config_line *line);

/* The same for what is in use on the Pi that runs, where no line of config.txt explains that. */
char *clash_running(const struct config *config, const struct wiring *wiring);

/* The last line that switches off the bus of a @controller such as "spi0-1", or NULL. */
const struct config_line *clash_switch(const struct config *config, const char *controller);

#endif
