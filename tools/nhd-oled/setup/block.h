/* SPDX-License-Identifier: GPL-2.0 */
/* The lines of config.txt for a set of panels. */
#ifndef BLOCK_H
#define BLOCK_H

#include "request.h"

/* The digit in the console's map for a panel whose number is left to the kernel. */
#define USUAL_FB	1
/* The parameters fb0 to fb2 */
#define FB_NUMBERS	3

struct block {
	char *lines;		/* each ended by LF; to be freed */
	char *losses;		/* the same, about what the old block has and this one lacks */
	bool to_end;		/* it has to follow a line of the user's that lies below it */
	int fb;			/* the new panel's digit in the console's map, or -1 */
	bool alone;		/* the new panel is the only one */
	unsigned int kept_fbs;	/* a bit for the number of each panel that stays in the block */
};

/**
 * block_compose() - work out the lines that "setup" owns
 * @block: zeroed; takes the result. After an undo it has no lines.
 * @config: the files as they are
 * @request: the new panel, and what is to become of the others
 *
 * A clash with another panel that is loaded at every boot is refused.
 *
 * Return: 0, or FAILED after a message.
 */
int block_compose(struct block *block, const struct config *config, const struct request *request);

#endif
