/* SPDX-License-Identifier: GPL-2.0 */
/* What the user asks of the console, and the files that keep it. */
#ifndef CONSOLE_CHOICE_H
#define CONSOLE_CHOICE_H

#include "vt.h"

/* What --persist keeps for every boot, and the last choice of this boot, which overrules it */
#define CHOICE_KEPT	"/etc/nhd-oled/console.conf"
#define CHOICE_LAST	VT_MEMORY "/console.conf"

struct choice {
	bool on;
	const char *panel;	/* NULL for the only one */
	long vt;		/* 0 for the one in the foreground */
	const char *font;
	enum { CURSOR_AS_IT_IS, CURSOR_SHOWN, CURSOR_HIDDEN } cursor;
};

/* Return 0, or FAILED after a message. */
int choice_save(const char *path, const struct choice *choice);

/* Return the text that @choice then points into, to be freed; or NULL after a message. */
char *choice_load(const char *path, struct choice *choice);

/* Return which of the two files holds, or NULL if the user has made no choice. */
const char *choice_file(void);

enum { MAP_OF_USER = -1, MAP_NONE };

/*
 * "setup" asks for tty1 on /dev/fbN with "fbcon=map:N00000000000" on the kernel's command line.
 * Return that N, or one of the values above.
 */
int choice_boot_map(void);

#endif
