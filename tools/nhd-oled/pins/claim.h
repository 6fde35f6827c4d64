/* SPDX-License-Identifier: GPL-2.0 */
/* The GPIOs, chip selects and I2C addresses that something takes, and what it asks of a bus. */
#ifndef PINS_CLAIM_H
#define PINS_CLAIM_H

#include "bootfiles/buses.h"

enum claim_kind {
	TAKES_GPIO,
	TAKES_PLACE,		/* a chip select or an address */
	SWITCHES_OFF,		/* the controller of a place */
	SETS_CLOCK,		/* of that controller */
	IS_SLOW,		/* the device at a place allows no more than I2C_STANDARD_HZ */
};

struct claim {
	enum claim_kind kind;
	int gpio;		/* of a chip select too, or NO_GPIO */
	struct place place;
	long hz;
	const char *use;	/* "reset_pin", "SPI0's MOSI", "ds1307"; may be empty */
	bool shared;		/* with others that have the same use for it */
};

/* What one line of config.txt takes, or the Pi that runs. Starts with no list. */
struct claims {
	const struct config *config;
	const struct config_line *line;	/* NULL for the Pi that runs */
	struct claim *list;
	int count;
	const char *unknown;		/* why there may be more, or NULL */
	struct claims *next;
};

/* Return the claims of every line that stays, in their order, and then those of this Pi. */
const struct claims *claims_of_all(const struct config *config);

/* Whether both take the same GPIO or place. */
bool claims_overlap(const struct claim *one, const struct claim *other);

/* Whether one of @claims overlaps with @claim. */
bool claims_cover(const struct claims *claims, const struct claim *claim);

/* Return the last claim of a kind on the controller of @place, or NULL. */
const struct claim *claims_find(const struct claims *claims, enum claim_kind kind,
				struct place place);

/* Each of these adds nothing for NO_GPIO, for a bus that is not known, or for a clock of 0. */
void claim_gpio(struct claims *claims, long gpio, const char *use, bool shared);
void claim_bus(struct claims *claims, const struct bus_pins *bus);
void claim_clock(struct claims *claims, struct place controller, long hz);

/* A controller is switched on, which takes its pins, or off. */
void claim_switch(struct claims *claims, struct place controller, bool on);

/* The GPIO that the SPI controller @number has for the chip select @index. */
void claim_select_pin(struct claims *claims, int number, int index, long gpio);

/* Another driver's device, with the pins of its bus. */
void claim_device(struct claims *claims, struct place place, const char *compatible);

/* All that a panel takes. Its @wiring must have no fault. */
void claim_panel(struct claims *claims, const struct wiring *wiring);

/* All that is in use on the Pi that runs, but by panels. This finds HATs and programs too. */
void claim_running(struct claims *claims);

#endif
