/* SPDX-License-Identifier: GPL-2.0 */
/* The parameters of an overlay, such as "nhd312,rotate=180" in config.txt. */
#ifndef WIRING_WORDS_H
#define WIRING_WORDS_H

#include "base/pool.h"

struct word {
	const char *name;
	const char *value;	/* NULL if it has no "=" */
};

/* Starts zeroed. Of two words with one name, the later counts. */
struct words {
	struct word *list;
	int count;
};

/* From "rotate=180", and back. */
struct word word_parse(const char *text);
const char *word_text(struct word word);

/* Read words that are parted by commas. @text may be NULL. */
struct words words_parse(const char *text);

void words_add(struct words *words, struct word word);

/* The value for @name: "" if it has none, NULL if it is not there. */
const char *words_value(const struct words *words, const char *name);

/* The same as a number, or @fallback. */
long words_number(const struct words *words, const char *name, long fallback);

/* Whether @name is there, and not with a value such as "off". */
bool words_have(const struct words *words, const char *name);

/* Whether the value of a switch turns it off. */
bool is_off(const char *value);

#endif
