/* SPDX-License-Identifier: GPL-2.0 */
/* The conditions of config.txt, such as [pi4] and [none], which decide if a line counts. */
#ifndef BOOTFILES_FILTER_H
#define BOOTFILES_FILTER_H

#include "base/util.h"

/* When the firmware takes a line. */
enum condition {
	ALWAYS,
	ON_SOME_BOARDS,		/* under [pi4], say, while the board is not known */
	ON_SOME_BOOTS,		/* under [tryboot], [gpio4=1] and others that change */
	NEVER,
};

/* Zeroed, it stands for [all]. A filter replaces one of its own type, and adds to the others. */
struct filters {
	enum condition model;
	enum condition others;
};

/* Whether the filter named "pi4", say, passes on a board such as "Raspberry Pi 400 Rev 1.0". */
bool board_is(const char *board, const char *filter);

/* These have more GPIOs than the header. @board may be NULL. */
static inline bool is_compute_module(const char *board)
{
	return board && starts_with(board, "Raspberry Pi Compute Module");
}

/* Take the filter @name, given without its brackets. @board may be NULL. */
void filters_add(struct filters *filters, const char *name, const char *board);

static inline enum condition filters_condition(const struct filters *filters)
{
	return MAX(filters->model, filters->others);
}

#endif
