/* SPDX-License-Identifier: GPL-2.0 */
/* The fonts that are installed, through fontconfig, which is started only when it is needed. */
#ifndef FONT_INSTALLED_H
#define FONT_INSTALLED_H

#include "freetype.h"

/* The package depends on this one, which has Latin, Greek, Cyrillic and Arabic. */
#define OUTLINE_DEFAULT	"DejaVu Sans Mono"

/* Open a font by its name: "DejaVu Sans", "serif:bold"... Return NULL if there is none. */
struct freetype *installed_open(const char *name);

/* All outline fonts, in the order in which to borrow from them. */
struct installed;

/* @language is for ideographs, whose shapes differ between countries. */
struct installed *installed_sort(bool monospace, bool bold, const char *language);
void installed_free(struct installed *installed);

/* Return the first font that has all these characters, or NULL. It lasts as long as the list. */
const struct freetype *installed_find(struct installed *installed, const uint32_t *codes, int count);

#endif
