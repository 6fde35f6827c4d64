/* SPDX-License-Identifier: GPL-2.0 */
/* What has to stand above a panel's line in config.txt for its bus to be there. */
#ifndef BUSES_H
#define BUSES_H

#include "block.h"

/* The Pi's overlay for a @controller, to be freed: "spi1-2cs" for "spi1-1". */
char *buses_overlay_name(const char *controller);

/* Whether a @controller has no pins without that overlay. */
bool buses_need_overlay(const char *controller);

/* Whether the line that loads its bus, which may be NULL, leaves out that chip select. */
bool buses_lack_select(const struct config_line *overlay, const char *controller);

/*
 * Add the overlays for @controllers such as ",spi1-0,i2c3" to a block, unless the user loads them,
 * and have the block follow the user's lines for those buses. Return 0, or FAILED after a message.
 */
int buses_prepare(struct block *block, const struct config *config, const char *controllers);

/* Warn of the user's lines that stand against the bus of a @controller. */
void buses_warn(const struct config *config, const char *controller);

#endif
