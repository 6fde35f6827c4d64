/* SPDX-License-Identifier: GPL-2.0 */
/* The GPIO lines that a panel has in the running system. */
#ifndef PANEL_LINES_H
#define PANEL_LINES_H

#include "base/util.h"

#define MAX_LINES	16

struct line {
	const char *property;	/* "reset-gpios" */
	const char *parameter;	/* "reset_pin" */
	char chip[32];		/* "/dev/gpiochip0" */
	uint32_t phandle;	/* of the chip */
	uint32_t offset;
	bool is_active_low;
};

/* Find those of the device-tree node at @node, whose chips are there. Return how many. */
int lines_of(const char *node, struct line *lines);

/* Drive a free line to its inactive level, which it then keeps, or leaves to its pull resistor. */
void line_rest(const struct line *line);

/* Free a line that a program has left exported in /sys/class/gpio. */
void line_unexport(const struct line *line);

/* Give the pins of a bus @controller, such as "3f204000.spi", their function again. */
void lines_restore_bus(const char *controller);

#endif
