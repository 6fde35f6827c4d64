/* SPDX-License-Identifier: GPL-2.0 */
/* The lines of config.txt for a set of panels. */
#ifndef BLOCK_H
#define BLOCK_H

#include "wiring.h"

/* The digit in the console's map for a panel whose number is left to the kernel. */
#define USUAL_FB	1

struct block {
	char *lines;		/* each ended by LF; to be freed */
	char *warnings;		/* the same */
	bool to_end;		/* it needs an overlay that the user loads below it */
	int fb;			/* the new panel's digit in the console's map, or -1 */
	bool alone;		/* the new panel is the only one */
	unsigned int kept_fbs;	/* a bit for the number of each panel that stays in the block */
};

/**
 * block_compose() - work out the lines that "setup" owns
 * @block: zeroed; takes the result
 * @config: the files as they are
 * @wiring: the new panel
 * @add: keep the block's other panels
 * @console: whether the new panel is to get the console
 *
 * A clash with another panel is refused. One with a line of another kind gets a warning.
 *
 * Return: 0, or FAILED after a message.
 */
int block_compose(struct block *block, const struct config *config, const struct wiring *wiring,
		  bool add, bool console);

#endif
