/* SPDX-License-Identifier: GPL-2.0 */
/* The Raspberry Pi's 40-pin header, and the GPIOs that its buses use. */
#ifndef HEADER_H
#define HEADER_H

#include <string.h>

#include "wiring.h"

#define HEADER_SUPPLY_PIN	1
#define HEADER_GROUND_PIN	6
#define MAX_CHIP_SELECTS	3

/* A GPIO that is not known, or not used, is NO_GPIO. */
struct bus_pins {
	const char *name;	/* "spi1" or "i2c_gpio"; NULL for a bus that is not known */
	const char *title;	/* "SPI1" */
	const char *overlay;	/* the Pi's own overlay for it, as a pattern */
	const char *filter;	/* the boards that have it on these pins, as "pi4"; NULL for all */
	int clock;		/* SCLK or SCL */
	int data;		/* MOSI or SDA */
	int input;		/* MISO */
	int selects[MAX_CHIP_SELECTS];
	long hz;		/* the clock that the user gives its overlay, or 0 */
};

/* The N of a chip select such as "spi1-N". */
static inline int chip_select_of(const char *place)
{
	return atoi(strchr(place, '-') + 1);
}

/* The number on the header of a GPIO's pin, or 0 if it has none. */
int header_pin(int gpio);

/* What to say of a pin @parameter whose @number may be that of a header pin; to be freed. */
char *header_hint(const char *parameter, int number);

/* The same for the first GPIO of a panel that the board's header lacks, or NULL. */
char *header_warning(const struct config *config, const struct wiring *wiring);

/* The usual name of the bus that a label or a dtparam names: "i2c1" for "i2c_arm". Or NULL. */
const char *bus_name(const char *label);

/* The last overlay for the bus of a @controller such as "spi1-0" or "i2c3", or NULL. */
const struct config_line *bus_overlay(const struct config *config, const char *controller,
				      bool with_block);

/* The pins of the bus of a @controller, as the user's own overlay or ours will set them. */
struct bus_pins bus_pins(const struct config *config, const char *controller);

/* The pins that a line gives to a bus. It may be a line that has nothing to do with one. */
struct bus_pins bus_pins_of(const struct config *config, const struct config_line *line);

#endif
