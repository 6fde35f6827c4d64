/* SPDX-License-Identifier: GPL-2.0 */
/* Which files of the boot partition count, by what config.txt says. */
#ifndef BOOTFILES_LOCATE_H
#define BOOTFILES_LOCATE_H

#include "config.h"

/* The file for the user's lines: config.txt, unless it sends the user to one that it includes. */
const struct config_file *locate_user_file(const struct config *config);

/**
 * locate_system_file() - find a file such as cmdline.txt under each os_prefix
 * @config: the boot partition
 * @name: as config.txt names it
 * @other_boards: also where a board that no filter names would look
 *
 * Return: the paths that exist.
 */
struct strings locate_system_file(const struct config *config, const char *name, bool other_boards);

/* The path at which the firmware looks for the overlay @name, with an @ending such as ".dtbo". */
const char *locate_overlay(const struct config *config, const char *name, const char *ending);

/* All that the firmware may put before an overlay's name. */
struct strings locate_overlay_places(const struct config *config);

/* A path at which the firmware looks for the overlay @name in vain, or NULL if there is none. */
const char *locate_missing_overlay(const struct config *config, const char *name);

#endif
