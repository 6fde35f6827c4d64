/* SPDX-License-Identifier: GPL-2.0 */
/* Console fonts by the names that users give: built in, installed, or in a PSF file. */
#ifndef FONT_LOAD_H
#define FONT_LOAD_H

#include "vtfont.h"

#define CONSOLE_FONTS	"/usr/share/consolefonts"

/* Return the file that @name means, as a path or in CONSOLE_FONTS, to be freed; or NULL. */
char *vtfont_locate(const char *name);

/* Whether a file starts as a PSF font does, or is a pipe, of which nothing can be told unread. */
bool vtfont_may_be_in(const char *path);

/* Return a built-in font or that of a file, to be freed; NULL after a message. */
struct vtfont *vtfont_open(const char *name);

#endif
