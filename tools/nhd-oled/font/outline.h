/* SPDX-License-Identifier: GPL-2.0 */
/*
 * TrueType and OpenType fonts: the one that the user chose, and behind it all that are installed.
 * FreeType draws them, and fontconfig finds them. Neither is started before it is needed.
 */
#ifndef FONT_OUTLINE_H
#define FONT_OUTLINE_H

#include "stamp.h"

/* The package depends on this one, which has Latin, Greek and Cyrillic. */
#define OUTLINE_DEFAULT	"DejaVu Sans Mono"

struct outlines;

/* How to draw a glyph. */
struct outline_style {
	int pixels;		/* the side of the font's em square */
	int baseline;		/* from the top of the line */
	bool smooth;		/* with greys at its edges */
	bool monospace;		/* the kind of installed font to prefer, if none is chosen */
	const char *language;	/* for ideographs, whose shapes differ between countries */
};

/* Return a set with no font chosen, to be given to outlines_free(). */
struct outlines *outlines_new(void);
void outlines_free(struct outlines *outlines);

/* Choose the font in a file. Return 0, or FAILED after a message. */
int outlines_choose_file(struct outlines *outlines, const char *path);

/* Choose an installed font: "DejaVu Sans", "serif:bold"... Return whether there is one. */
bool outlines_choose_family(struct outlines *outlines, const char *name);

/* Draw a character from the chosen font, or else an installed one. Return whether any has it. */
bool outlines_stamp(struct outlines *outlines, const struct outline_style *style, uint32_t code,
		    struct stamp *stamp);

#endif
