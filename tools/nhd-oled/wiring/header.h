/* SPDX-License-Identifier: GPL-2.0 */
/* The Raspberry Pi's 40-pin header, and the table of the wires between it and a module. */
#ifndef WIRING_HEADER_H
#define WIRING_HEADER_H

#include "wiring.h"

#define HEADER_SUPPLY_PIN	1
#define HEADER_GROUND_PIN	6
#define MAX_CHIP_SELECTS	3

/* The GPIOs of a bus. One that is not known, or not used, is NO_GPIO. */
struct bus_pins {
	struct place controller;
	const char *title;	/* "SPI1"; NULL for a bus that is not known */
	const char *overlay;	/* the Pi's own overlay for it, as a pattern */
	const char *filter;	/* the boards that have it on these pins, as "pi4"; NULL for all */
	int clock;		/* SCLK or SCL */
	int data;		/* MOSI or SDA */
	int input;		/* MISO */
	int selects[MAX_CHIP_SELECTS];
};

/* The number on the header of a GPIO's pin, or 0 if it has none. */
int header_pin(int gpio);

/* What to say of a pin @parameter whose @number may be that of a header pin. */
const char *header_hint(const char *parameter, int number);

/* A wiring that has no fault, with the pins that config.txt gives its buses. */
struct hookup {
	const struct wiring *wiring;
	struct bus_pins bus, font;
};

/* Print the table. The manual's pictures are drawn from it. */
void wires_print(const struct hookup *hookup);

#endif
