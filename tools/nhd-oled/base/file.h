/* SPDX-License-Identifier: GPL-2.0 */
/* Whole files, read and written in one go. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "util.h"

/**
 * file_read() - read a whole file, or a pipe
 * @path: "-" is standard input
 * @limit: a longer file is refused
 * @size: takes the length
 *
 * Return: the bytes and a NUL after them, to be freed; NULL after a message.
 */
void *file_read(const char *path, size_t limit, size_t *size);

/* The same for a file of settings, which is refused unless it is plain text. */
char *file_read_text(const char *path);

/**
 * file_write() - replace a file, so that a crash or a full disk leaves the old one or the new
 * @path: "-" is standard output; a device or pipe is written to. A link is followed, and a file
 *	replaced, only where the shell's ">" could write.
 * @data: the new contents
 * @size: their length
 *
 * Return: 0, or FAILED after a message.
 */
int file_write(const char *path, const void *data, size_t size);

/* Remove what a file_write() of @path has left when it was killed. No other may be under way. */
void file_remove_drafts(const char *path);

/* Wait up to 30 s for a lock on a folder, which the program then keeps. Return 0 or FAILED. */
int file_lock(const char *path);

/* Return FAILED after a message if raspi-config's overlay file system covers a folder, or 0. */
int file_refuse_volatile(const char *folder);

/* Whether there is a file at a path that is given as to printf(). */
#define file_exists(...)	(!access(PATH_OF(__VA_ARGS__), F_OK))

/**
 * refuse_overwrite() - keep a command from writing its result over its own input
 * @what: the input, for the message: "picture" or "font"
 * @input: a path, or "-" for standard input
 * @output: a path, or "-" for standard output
 *
 * Return: 0, or FAILED after a message if both are the same file, under whichever names.
 */
int refuse_overwrite(const char *what, const char *input, const char *output);

#endif
