/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The usual headers of the C library, and small tools for memory, strings and numbers. Running out
 * of memory ends the program.
 */
#ifndef BASE_UTIL_H
#define BASE_UTIL_H

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <unistd.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define BIT(n)			(1U << (n))
#define __printf(a, b)		__attribute((format(printf, a, b)))
#define __always_unused		__attribute((unused))

/* Marks a pointer variable that is freed when it goes out of scope. */
#define __autofree		__attribute__((cleanup(free_pointee)))

static inline void free_pointee(void *variable)
{
	free(*(void **)variable);
}

/* The same for a file descriptor, which may be negative. */
#define __autoclose		__attribute__((cleanup(close_pointee)))

static inline void close_pointee(int *fd)
{
	if (*fd >= 0)
		close(*fd);
}

void *xcalloc(size_t count, size_t size);
void *xrealloc(void *old, size_t count, size_t size);

/* Return a new string. */
__printf(1, 2) char *xprintf(const char *format, ...);
char *xvprintf(const char *format, va_list args);

/* The same for a path, which lasts until the end of the block. */
#define PATH_OF(...)	format_path((char[PATH_MAX]) {}, __VA_ARGS__)
__printf(2, 3) const char *format_path(char *path, const char *format, ...);

/* Grow a string from malloc(), or start one from NULL. */
__printf(2, 3) void append(char **text, const char *format, ...);

bool starts_with(const char *text, const char *prefix);

/* Whether all of @text fits a shell pattern, which may have alternatives: "@(on|off)". */
bool matches(const char *pattern, const char *text);

/* Return the non-empty parts of @text, which may be NULL, and then NULL. One free() frees all. */
char **split(const char *text, const char *separators);

/* Cut the white space off the end of @text, and return where that at its start ends. */
char *trim(char *text);

/* Return where @text starts, after the byte-order mark that some editors write. */
char *skip_bom(const char *text);

/* Return the time of CLOCK_MONOTONIC. */
int64_t now_ms(void);

/* Read all of @text as a decimal number, or as a hexadecimal one after "0x". */
bool parse_number(const char *text, long *value);

/* The same for the value of @option, if it is given. Unless in @min..@max, it is BAD_USAGE. */
int option_number(const char *option, const char *text, long min, long max, long *value);

#endif
