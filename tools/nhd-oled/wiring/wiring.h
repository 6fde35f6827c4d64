/* SPDX-License-Identifier: GPL-2.0 */
/* A panel, as the words of its overlay describe it. */
#ifndef WIRING_WIRING_H
#define WIRING_WIRING_H

#include "parameter.h"
#include "place.h"

#define NO_GPIO	(-1)

/* The signals that a parameter puts on a GPIO. */
enum pin {
	PIN_RESET, PIN_DC, PIN_D0, PIN_D7 = PIN_D0 + 7, PIN_CS, PIN_WR, PIN_RD, PIN_RW, PIN_E,
	PIN_COUNT
};

/* Their parameters: "reset_pin" and so on. */
extern const char * const pin_names[PIN_COUNT];

struct wiring {
	struct words words;

	/* What the words mean, with the defaults of the overlay and of the module. */
	const struct model *model;
	struct place places[2];	/* the panel's, and then that of its font ROM, if it has one */
	int place_count;
	int gpios[PIN_COUNT];	/* NO_GPIO for a signal that has none, or that its bus drives */
	int select_gpio;	/* where cs_pin moves an SPI chip select to, or NO_GPIO */
	int fb;			/* N of the parameter fbN, or -1 */
	long speed;		/* 0 if none is given */
	bool is_3wire, is_6800, no_ack;
};

/* Starts zeroed. */
struct wirings {
	const struct wiring **list;
	int count;
};

/* Return the bus of one of our overlays, or BUS_COUNT for any other name. */
enum bus wiring_bus_of(const char *overlay);

/* Whether the overlay of @bus knows a word. The firmware gives others to the board's own tree. */
bool wiring_takes(enum bus bus, struct word word);

/* Work out what @words mean. They may have faults. */
const struct wiring *wiring_new(enum bus bus, struct words words);

/* Return the same panel with one more word, such as "fb1". */
const struct wiring *wiring_with(const struct wiring *wiring, const char *word);

void wirings_add(struct wirings *wirings, const struct wiring *wiring);

/* Whether two parameters, such as reset_pin and no_reset, cannot be given together. */
bool wiring_excludes(const char *one, const char *other);

/* The first thing that is wrong with the words, with its cure; or NULL. */
const char *wiring_fault(const struct wiring *wiring);

#endif
