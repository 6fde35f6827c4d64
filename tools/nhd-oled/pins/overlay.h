/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a "dtoverlay=" line adds to the device tree, read from the overlay's own file.
 *
 * The board's tree is not at hand, so a node of it goes by the label or alias that the overlay
 * uses: "spi0", and below it "spi0/display@0".
 */
#ifndef PINS_OVERLAY_H
#define PINS_OVERLAY_H

#include "bootfiles/config.h"
#include "wiring/words.h"

struct property {
	char *node;
	const char *name;
	const char *value;
	int length;
	bool enabled;		/* no "status" of its node, or of one above, says otherwise */
};

/* Starts zeroed. */
struct overlay {
	void *fdt;
	struct property *list;	/* without those of dormant fragments */
	int count;
	bool for_pi5;
};

/* Read the overlay of @line, with its parameters. Return NULL, or why not. */
const char *overlay_read(struct overlay *overlay, const struct config *config,
			 const struct config_line *line);

/* Return a property of a node, or NULL. */
const struct property *overlay_find(const struct overlay *overlay, const char *node,
				    const char *name);

/* The label in the board's tree that a cell refers to, or "". */
const char *overlay_label(const struct overlay *overlay, long cell);

/* A cell of a property, or -1 if there is no such cell or @property is NULL. */
long property_cell(const struct property *property, int index);

void overlay_free(struct overlay *overlay);

#define __autooverlay	__attribute__((cleanup(overlay_free)))

/*
 * Change a device tree, which must have room to grow, as its __overrides__ say for a @word such
 * as "gpio_pin=17". Only cells, strings, switches and fragments are set, which is all that can
 * name a pin or a bus. A word that the overlay does not know changes nothing.
 */
void override_apply(void *fdt, struct word word);

#endif
