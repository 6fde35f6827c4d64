/* SPDX-License-Identifier: GPL-2.0 */
/* What other commands use of "text". */
#ifndef TEXT_H
#define TEXT_H

#include "screen.h"

/* Do as "text --follow --font 6x8" on an open screen. Return 0, or FAILED after a message. */
int text_follow(struct screen *screen);

#endif
