/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The clock of an I2C bus. The panel's overlay sets it for every device on the bus.
 * @with_block says whether the other panels in the block count.
 */
#ifndef CLOCK_H
#define CLOCK_H

#include "wiring.h"

/**
 * clock_choose() - give a new panel the speed that the user has set, or that a device needs
 * @config: the boot partition
 * @wiring: gains the parameter, unless it has it or the overlay's default will do
 * @with_block: see above
 *
 * Return: what was done and why, to be freed; NULL if there is nothing to say.
 */
char *clock_choose(const struct config *config, struct wiring *wiring, bool with_block);

/* How a panel, loaded at the line number @order, harms its bus; to be freed. Or NULL. */
char *clock_warning(const struct config *config, const struct wiring *wiring, bool with_block,
		    int order);

#endif
