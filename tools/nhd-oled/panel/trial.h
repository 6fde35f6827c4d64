/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The trials of "nhd-oled test". Each shows, for a few seconds, something that the driver does by
 * the datasheet alone, and says what the owner should see and how to switch it off.
 */
#ifndef PANEL_TRIAL_H
#define PANEL_TRIAL_H

#include "screen.h"

#define TRIAL_SKIPPED	1

struct trial {
	const char *name;
	/* Return 0, TRIAL_SKIPPED, or FAILED after a message. */
	int (*run)(struct screen *screen, const struct picture *pattern);
};

/* Ends with a row of zeroes. */
extern const struct trial trials[];

#endif
