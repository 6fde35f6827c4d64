/* SPDX-License-Identifier: GPL-2.0 */
/* The words on the kernel's command line that put the console and the log on the panel. */
#ifndef BOOTFILES_CMDLINE_H
#define BOOTFILES_CMDLINE_H

#include "block.h"

/* What has become of the words that "setup" wrote */
struct console_words {
	bool are_owned;		/* the block says that there are some */
	bool are_doomed;	/* the first boot is going to delete them */
	int fb;			/* the digit of their map, or 0 if it is gone */
};

/* Look for them. Return 0, or FAILED after a message. */
int cmdline_console(const struct config *config, struct console_words *words);

/**
 * cmdline_change() - take out the words that "setup" wrote, and write those for the new panel
 * @changes: takes the files
 * @config: the boot partition as it is
 * @block: the new block, which gains a comment on where the word is
 *
 * A console that is on a panel which stays is left there, so --set changes no word.
 *
 * Return: 0, or FAILED after a message.
 */
int cmdline_change(struct changes *changes, const struct config *config, struct block *block);

#endif
