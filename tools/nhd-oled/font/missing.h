/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The characters that no font has, and the packages that would bring them. Each is named once,
 * and only the first few are, since the message may come back as the next line of a followed log.
 */
#ifndef FONT_MISSING_H
#define FONT_MISSING_H

#include "base/util.h"

#define MISSING_MAX_NAMED	8

/* Start from all zeroes. */
struct missing {
	uint32_t codes[MISSING_MAX_NAMED + 1];	/* the last only shows that there are more */
	int count;
	int reported;
};

void missing_add(struct missing *missing, uint32_t code);

/* Tell the user of those that were added since the last call. */
void missing_report(struct missing *missing);

#endif
