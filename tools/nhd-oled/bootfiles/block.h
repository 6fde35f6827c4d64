/* SPDX-License-Identifier: GPL-2.0 */
/* What "setup" owns: a block of lines in config.txt, and words on the kernel's command line. */
#ifndef BOOTFILES_BLOCK_H
#define BOOTFILES_BLOCK_H

#include "changes.h"
#include "config.h"

/* The digit in the console's map for a panel whose number is left to the kernel. */
#define USUAL_FB	1
/* The parameters fb0 to fb2 */
#define FB_NUMBERS	3

struct block {
	/* The caller sets these and zeroes the rest. */
	const struct wiring *wiring;		/* the new or changed panel; NULL for an undo */
	const struct config_line *amended;	/* the line that it changes, or NULL */
	bool add;				/* panels at other places stay */
	bool no_console;

	struct wirings panels;	/* all that it has */
	struct strings lines;
	struct strings losses;	/* messages on what the old block has and this one lacks */
	bool to_end;		/* it has to follow a line of the user's that lies below it */
	int fb;			/* the new panel's digit in the console's map, or -1 */
	unsigned int kept_fbs;	/* a bit for the number of each panel that stays in the block */
};

/* Mark the lines of the old block that the new one will not have as they are. */
void block_mark_leaving(const struct block *block, struct config *config);

/* Work out the lines, once those are marked. Return 0, or FAILED after a message. */
int block_compose(struct block *block, const struct config *config);

/* Let it come after a @line of the user's, if there is one. Return 0, or FAILED after a message. */
int block_follow(struct block *block, const struct config *config, const struct config_line *line);

/* Put it into the user's file, which is written first, and take it out of every other. */
void block_change(const struct block *block, const struct config *config, struct changes *changes);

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

/* Return the commands that write the block again, each on a line; or NULL. */
const char *way_back(const struct config *config);

#endif
