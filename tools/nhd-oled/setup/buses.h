/* SPDX-License-Identifier: GPL-2.0 */
/* What has to stand above a panel's line in config.txt for its bus to be there. */
#ifndef BUSES_H
#define BUSES_H

#include "block.h"

/*
 * Add the overlays for @controllers such as ",spi1-0,i2c3" to a block, unless the user loads them,
 * and have the block follow the user's lines for those buses. Return 0, or FAILED after a message.
 */
int buses_prepare(struct block *block, const struct config *config, const char *controllers);

#endif
