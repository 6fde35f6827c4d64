/* SPDX-License-Identifier: GPL-2.0 */
/* Text that changes: lines that keep coming, and lines that scroll. */
#ifndef TEXT_LIVE_H
#define TEXT_LIVE_H

#include "layout.h"
#include "panel/screen.h"

/*
 * Scroll a @page on and on. Or, if the @layout follows, fill an empty one with the last lines of
 * standard input, and return 0 once that ends and no row scrolls. While another program holds the
 * panel, or it has gone, this goes on unseen. Return FAILED after a message.
 */
int live_show(struct screen *screen, const struct layout *layout, struct page *page);

#endif
