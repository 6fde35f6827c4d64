/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A line of the input, which may become several rows. FriBidi finds its directions, libunistring
 * the places to break it, and HarfBuzz shapes each run of one font, script and direction.
 */
#ifndef TEXT_PARAGRAPH_H
#define TEXT_PARAGRAPH_H

#include "page.h"
#include "typeface.h"

struct character {
	struct font *font;
	hb_script_t script;
	int advance;		/* of its cluster if it is the first of one, and else 0 */
};

/* Each array has @length entries, in the order of writing. */
struct paragraph {
	const uint32_t *codes;
	int length;
	struct character *characters;
	char *breaks;		/* UC_BREAK_POSSIBLE where a row may start */
	uint32_t *types;	/* FriBidi's, like the next two */
	int8_t *levels;
	uint32_t direction;
	hb_buffer_t *buffer;
	const char *language;
};

/* Choose the fonts, and measure. Return 0, or FAILED after a message. */
int paragraph_open(struct paragraph *text, struct typeface *typeface, const uint32_t *codes,
		   int length);

#define __autoparagraph __attribute__((cleanup(paragraph_close)))
void paragraph_close(struct paragraph *text);

bool paragraph_runs_from_right(const struct paragraph *text);

/* Put the glyphs from @start to @end into a row. Return its width, or FAILED after a message. */
int paragraph_row(struct paragraph *text, int start, int end, struct row *row);

#endif
