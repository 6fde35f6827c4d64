/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Memory that lasts until the program ends. What is known of the boot files lives here, so that
 * its parts can point to each other freely. A command that runs on must not use it in a loop.
 */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include "util.h"

/* Take over @memory from malloc(), which may be NULL, and return it. */
void *pool_add(void *memory);

/* As xcalloc(), xprintf() and split(). */
void *pool_alloc(size_t size);
__printf(1, 2) char *pool_printf(const char *format, ...);
char **pool_split(const char *text, const char *separators);

/* Return @list, which has grown from NULL to @count items of @size, with room for one more. */
void *pool_grow(void *list, int count, size_t size);

/* Starts zeroed. */
struct strings {
	const char **list;
	int count;
};

void strings_add(struct strings *strings, const char *string);
bool strings_have(const struct strings *strings, const char *string);
const char *strings_join(const struct strings *strings, const char *separator);

#endif
