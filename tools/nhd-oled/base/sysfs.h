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
#define sysfs_text(...)		sysfs_text_at(PATH_OF(__VA_ARGS__))
char *sysfs_text_at(const char *path);

/* The number that the text starts with, or -1. */
#define sysfs_number(...)	sysfs_number_at(PATH_OF(__VA_ARGS__))
long sysfs_number_at(const char *path);

/* The last part of where a link leads. */
#define sysfs_link(...)		sysfs_link_at(PATH_OF(__VA_ARGS__))
char *sysfs_link_at(const char *path);

/* The paths that match a pattern, sorted. Declare the result __autoglob. */
#define sysfs_glob(...)		sysfs_glob_at(PATH_OF(__VA_ARGS__))
glob_t sysfs_glob_at(const char *pattern);

#define __autoglob __attribute__((cleanup(globfree)))

/* The first of @devices whose @link leads to the device-tree node at @node. */
char *sysfs_find_node(const glob_t *devices, const char *link, const char *node);

/* Read up to @room 32-bit cells of a property of the device-tree node at @node. Count them. */
int sysfs_cells(const char *node, const char *property, uint32_t *cells, int room);

/* The first such cell, or @missing. */
long sysfs_cell(const char *node, const char *property, long missing);

/* Write to an attribute. Return 0, or FAILED after a message. */
int sysfs_write(const char *path, const char *text);

/* As sysfs_write(), where a failure needs no message. */
void sysfs_try_write(const char *path, const char *text);

#endif
