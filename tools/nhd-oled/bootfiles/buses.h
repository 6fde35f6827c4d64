/* SPDX-License-Identifier: GPL-2.0 */
/* The lines of config.txt that bring a bus to the header, and the pins that they give it. */
#ifndef BOOTFILES_BUSES_H
#define BOOTFILES_BUSES_H

#include "config.h"
#include "wiring/header.h"

/* The Pi's overlay that @place needs beside these @panels, as "spi1-2cs,cs0_pin=5"; or NULL. */
const char *buses_needed_overlay(struct place place, const struct wirings *panels);

/* The last line that stays and loads the bus of @place, or NULL. */
const struct config_line *buses_line(const struct config *config, struct place place,
				     bool with_block);

/* The pins that a line gives to a bus. It may be a line that has nothing to do with one. */
struct bus_pins buses_pins_of(const struct config *config, const struct config_line *line);

/* The pins of the bus of @place, as the user's own overlay or ours will set them. */
struct bus_pins buses_pins(const struct config *config, struct place place);

/* The same for a panel, which need not be in @config yet, or for its font ROM. */
struct bus_pins buses_pins_for(const struct config *config, const struct wiring *panel,
			       struct place place);

#endif
