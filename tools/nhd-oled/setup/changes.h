/* SPDX-License-Identifier: GPL-2.0 */
/* The files that one run of "setup" changes, and their backups. */
#ifndef CHANGES_H
#define CHANGES_H

#include "util.h"

struct change {
	struct change *next;
	char *path;
	char *old;		/* NULL if there is no such file */
	char *between;		/* a command line without the old words, or NULL */
	char *new;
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

/* Take over @text as the new contents. */
void change_set(struct change *change, char *text);

bool changes_differ(const struct changes *changes);

/* Print the lines that differ between two texts of a file. @old may be NULL. */
void changes_show_text(const char *path, const char *old, const char *new);

/* Print the lines that differ, and return whether there are any. */
bool changes_show(const struct changes *changes);

/* Remove the drafts that a run which was killed has left beside the files. */
void changes_sweep(const struct changes *changes);

/* Back up each original, and write the files. Return 0, or FAILED after a message. */
int changes_write(const struct changes *changes);

/* Write the files, and remove their backups. Return 0, or FAILED after a message. */
int changes_undo(const struct changes *changes);

void changes_free(struct changes *changes);

#define __autochanges	__attribute__((cleanup(changes_free)))

#endif
