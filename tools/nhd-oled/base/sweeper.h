/* SPDX-License-Identifier: GPL-2.0 */
/* A process that tidies up after the command, however that ends: SIGKILL too. */
#ifndef BASE_SWEEPER_H
#define BASE_SWEEPER_H

#include "util.h"

/* Have @sweep called with a copy of @data as it is now. Return 0, or FAILED after a message. */
int sweeper_start(int (*sweep)(void *data), void *data);

/* Let the newest sweeper do its work now. Return 0, or FAILED if that has failed. */
int sweeper_finish(void);

#endif
