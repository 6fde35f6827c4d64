/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Quiet looks into /sys and /proc, where a missing file is an answer and no fault. The path is
 * given as to printf(). A string that is returned is to be freed, and NULL if there is no file.
 */
#ifndef BASE_SYSFS_H
#define BASE_SYSFS_H

#include <glob.h>

#include "util.h"

/* The text, up to a NUL and without the last newline. */
__printf(1, 2) char *sysfs_text(const char *format, ...);

/* The number that the text starts with, or -1. */
__printf(1, 2) long sysfs_number(const char *format, ...);

/* The last part of where a link leads. */
__printf(1, 2) char *sysfs_link(const char *format, ...);

/* The paths that match a pattern, sorted. Declare the result __autoglob. */
__printf(1, 2) glob_t sysfs_glob(const char *format, ...);

/* The first of @devices whose @link leads to the device-tree node at @node. */
char *sysfs_find_node(const glob_t *devices, const char *link, const char *node);

/* Read up to @room 32-bit cells of a device-tree property. Return how many there were. */
__printf(3, 4) int sysfs_cells(uint32_t *cells, int room, const char *format, ...);

/* The first cell of a property of the device-tree node at @node, or @missing. */
long sysfs_cell(const char *node, const char *property, long missing);

#define __autoglob __attribute__((cleanup(globfree)))

#endif
