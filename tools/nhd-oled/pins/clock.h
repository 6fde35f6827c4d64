/* SPDX-License-Identifier: GPL-2.0 */
/* The clock of an I2C bus. The panel's overlay sets it for every device on the bus. */
#ifndef PINS_CLOCK_H
#define PINS_CLOCK_H

#include "claim.h"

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
