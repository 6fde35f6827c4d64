/* SPDX-License-Identifier: GPL-2.0 */
/* An undo takes the panels' pins and parameters with it, so it tells how to bring them back. */
#ifndef BOOTFILES_WAY_BACK_H
#define BOOTFILES_WAY_BACK_H

#include "config.h"

/* Return the commands that write the block again, each on a line; or NULL. */
const char *way_back(const struct config *config);

#endif
