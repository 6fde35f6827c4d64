/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Text that changes: lines that keep coming, and lines that scroll. While another program holds
 * the panel, or it has gone, both go on unseen. Both return FAILED after a message.
 */
#ifndef TEXT_LIVE_H
#define TEXT_LIVE_H

#include "layout.h"
#include "panel/screen.h"

/* Show the last lines of standard input, and return 0 once it ends and no row scrolls. */
int live_follow(struct screen *screen, const struct layout *layout);

/* Scroll a page for ever. */
int live_scroll(struct screen *screen, const struct layout *layout, struct page *page);

#endif
