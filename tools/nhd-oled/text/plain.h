/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Turns UTF-8, as programs write it for a terminal, into plain characters. Escape sequences are
 * left out, every line ends with '\n', and an accent is joined with its letter where Unicode has
 * one character for both. The bytes may come in pieces that end anywhere.
 */
#ifndef TEXT_PLAIN_H
#define TEXT_PLAIN_H

#include "base/util.h"

/* In characters. It is more than any panel can show. */
#define PLAIN_MAX_LINE	2048

enum escape {
	NO_ESCAPE,
	ESCAPE_BEGUN,		/* after ESC */
	ESCAPE_SHORT,		/* such as ESC ( B */
	ESCAPE_CSI,		/* such as a colour */
	ESCAPE_STRING,		/* such as a window's title, or a link */
};

struct plain {
	/* The caller sets these and zeroes the rest. */
	bool overwrite;		/* CR starts the line afresh, and does not end it */
	bool cut;		/* a line is cut off at PLAIN_MAX_LINE, and not broken */

	uint32_t *codes;
	int length;

	int line_start;		/* of the last line, in @codes */
	uint64_t bytes_done;
	uint8_t partial[4];	/* the first bytes of a character */
	int partial_size;
	bool in_bad_character, told_of_bad_character, told_of_control;
	bool after_return;
	enum escape escape;
};

/* Add the next bytes. What is not UTF-8 becomes REPLACEMENT, with one message. */
void plain_add(struct plain *plain, const char *bytes, size_t size, bool are_last);

/* Forget all but the last @count lines. */
void plain_keep_lines(struct plain *plain, int count);

#define __autoplain __attribute__((cleanup(plain_free)))
void plain_free(struct plain *plain);

#endif
