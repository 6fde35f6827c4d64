/* SPDX-License-Identifier: GPL-2.0 */
/* The files that one run of "setup" changes, and their backups. */
#ifndef BOOTFILES_CHANGES_H
#define BOOTFILES_CHANGES_H

#include "base/pool.h"

struct change {
	struct change *next;
	const char *path;
	const char *old;	/* NULL if there is no such file */
	const char *between;	/* a command line without the old words, or NULL */
	const char *new;
	bool is_original;	/* @old has nothing from "setup" in it */
	bool may_vanish;	/* it may be a file that "setup" has made */
};

/* Starts with no list. */
struct changes {
	struct change *list;	/* in the order of adding; the last is written first */
	bool first_run;		/* any backup that is there is from a setup that is long gone */
};

/* Return the change of a file, or NULL. */
struct change *changes_find(const struct changes *changes, const char *path);

/* Add a change that so far leaves the file as it is, and return it. @old may be NULL. */
struct change *changes_add(struct changes *changes, const char *path, const char *old);

/* Print the lines that differ. */
void changes_show(const struct changes *changes);

bool changes_differ(const struct changes *changes);

/* Remove the drafts that a run which was killed has left beside the files. */
void changes_sweep(const struct changes *changes);

/* Back up each original, and write the files. Return how many backups there are, or FAILED. */
int changes_write(const struct changes *changes);

/* Write the files, and remove their backups. Return 0, or FAILED after a message. */
int changes_undo(const struct changes *changes);

#endif
