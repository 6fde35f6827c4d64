/* SPDX-License-Identifier: GPL-2.0 */
/* The table of the wires between a module and the Pi. */
#ifndef WIRING_WIRES_H
#define WIRING_WIRES_H

#include "header.h"

/* A wiring that has no fault, with the pins that config.txt gives its buses. */
struct hookup {
	const struct wiring *wiring;
	struct bus_pins bus, font;
};

/* The manual's pictures are drawn from this table. */
void wires_print(const struct hookup *hookup);

#endif
