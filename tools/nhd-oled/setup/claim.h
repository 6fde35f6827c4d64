/* SPDX-License-Identifier: GPL-2.0 */
/* The GPIOs, chip selects and I2C addresses that something takes, and what it asks of a bus. */
#ifndef CLAIM_H
#define CLAIM_H

#include "header.h"

enum claim_kind {
	TAKES,			/* a GPIO, a chip select or an address */
	SWITCHES_OFF,		/* a bus */
	SETS_CLOCK,		/* of a bus */
	IS_SLOW,		/* a device on a bus allows no more than I2C_STANDARD_HZ */
};

struct claim {
	enum claim_kind kind;
	char *what;		/* "GPIO 25", "the chip select spi0-0"; or a bus, as "i2c1" */
	char *use;		/* "reset_pin", "SPI0's MOSI", "ds1307"; may be empty */
	bool shared;		/* with others that have the same use for it */
	long hz;
};

/* Starts zeroed. */
struct claims {
	struct claim *list;
	int count;
	char *unknown;		/* why there may be more, or NULL */
};

void claims_free(struct claims *claims);

#define __autoclaims	__attribute__((cleanup(claims_free)))

/* Return the last claim of a kind on @what, or NULL. */
const struct claim *claims_find(const struct claims *claims, enum claim_kind kind,
				const char *what);

/* Each of these adds nothing for NO_GPIO, for a bus that is not known, or for a clock of 0. */
void claim_gpio(struct claims *claims, long gpio, const char *use, bool shared);
void claim_bus(struct claims *claims, const struct bus_pins *bus);
void claim_clock(struct claims *claims, const char *bus, long hz);

/* A @bus such as "spi0" is switched on, which takes its pins, or off. */
void claim_switch(struct claims *claims, const struct config *config, const char *bus, bool on);

/* The GPIO that an SPI bus has for the chip select @index. */
void claim_select_pin(struct claims *claims, const char *bus, int index, long gpio);

/* Another driver's device at a chip select or an address of a @bus, with the pins of that bus. */
void claim_device(struct claims *claims, const struct config *config, const char *bus, long reg,
		  const char *compatible);

/* All that a panel takes. Its @wiring must have no fault. */
void claim_panel(struct claims *claims, const struct config *config, const struct wiring *wiring);

/* All that a line which is not for a panel is known to take. */
void claim_other(struct claims *claims, const struct config *config,
		 const struct config_line *line);

/* All that is in use on the Pi that runs, but by panels. This finds HATs and programs too. */
void claim_running(struct claims *claims, const struct config *config);

#endif
