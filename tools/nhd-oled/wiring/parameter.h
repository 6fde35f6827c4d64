/* SPDX-License-Identifier: GPL-2.0 */
/* The parameters of the overlays, as overlays/README describes them, and as people type them. */
#ifndef WIRING_PARAMETER_H
#define WIRING_PARAMETER_H

#include "model.h"
#include "words.h"

/* An overlay is called OVERLAY_PREFIX and then the name of its bus. */
#define OVERLAY_PREFIX	"nhd-oled-"
extern const char * const bus_names[BUS_COUNT];

#define CHIP_SELECTS	"spi0-0, spi0-1, spi1-0 to spi2-2, or spi3-0 to spi6-1"

/* A Compute Module has this many. */
#define LAST_GPIO	53

enum parameter_kind {
	SWITCH,		/* on, unless its value says otherwise */
	FLAG,		/* takes no value */
	PLACE,		/* a flag that chooses the bus */
	NUMBER,
	PIN,
	TEXT,
};

struct parameter {
	const char *name;
	enum parameter_kind kind;
	unsigned int buses;	/* a bit for each overlay that has it */
	long fallback;		/* the default of a number or pin */
	long min, max;
	bool (*accepts)(const char *value);
	const char *wanted;	/* what @accepts looks for, in words */
};

/* Ends with a row of zeroes. The modules are in models[]. */
extern const struct parameter parameters[];

/* Return the parameter of this name, or NULL. */
const struct parameter *parameter_find(const char *name);

/* Whether a parameter chooses the bus. */
bool parameter_is_place(const struct parameter *parameter);

/* Return what is wrong with a word for the overlay of @bus, or NULL. */
const char *parameter_fault(struct word word, enum bus bus);

/**
 * spell_bus() - read the name of a bus, such as "spi0.1", "I2C1" or "8080"
 * @name: as typed
 * @bus: takes the overlay
 *
 * Return: the parameter that chooses the bus, "" if the overlay needs none, or NULL if there is
 * no such bus.
 */
const char *spell_bus(const char *name, enum bus *bus);

/* Return a word such as "DC=GPIO24" as "dc_pin=24". What is not understood stays as it is. */
struct word spell_parameter(struct word typed, enum bus bus);

#endif
