/* SPDX-License-Identifier: GPL-2.0 */
/* The lines of config.txt that bring a bus to the header, and the pins that they give it. */
#ifndef BOOTFILES_BUSES_H
#define BOOTFILES_BUSES_H

#include "config.h"
#include "wiring/header.h"

/* The Pi's overlay that a device at @place needs, such as "spi1-2cs"; NULL if it needs none. */
const char *buses_needed_overlay(struct place place);

/* The last line that stays and loads the bus of @place, or NULL. */
const struct config_line *buses_line(const struct config *config, struct place place,
				     bool with_block);

/* The pins that a line gives to a bus. It may be a line that has nothing to do with one. */
struct bus_pins buses_pins_of(const struct config *config, const struct config_line *line);

/* The pins of the bus of @place, as the user's own overlay or ours will set them. */
struct bus_pins buses_pins(const struct config *config, struct place place);

#endif
