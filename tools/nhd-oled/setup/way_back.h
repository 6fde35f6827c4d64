/* SPDX-License-Identifier: GPL-2.0 */
/* An undo takes the panels' pins and parameters with it, so it tells how to bring them back. */
#ifndef WAY_BACK_H
#define WAY_BACK_H

#include "config.h"

/* Return the commands that write the block again, each on a line, to be freed; or NULL. */
char *way_back(const struct config *config);

#endif
