/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Changing the text of config.txt and cmdline.txt so that the change can be taken back byte for
 * byte, whatever else the user has changed since. Strings that are returned are new.
 */
#ifndef EDIT_H
#define EDIT_H

#include "config.h"

/**
 * edit_config() - replace, add or remove the block of lines that "setup" owns
 * @file: config.txt, or a file that it includes
 * @lines: each ended by LF; NULL removes the block
 * @to_end: move a block that is already there to the end of the file
 *
 * Return: the text, or NULL after a message.
 */
char *edit_config(const struct config_file *file, const char *lines, bool to_end);

/* The first line of cmdline.txt that is neither empty nor a comment. The next two need one. */
const char *edit_arguments(const char *text);

/* Return a kernel command line with the words that put tty1 and the log on /dev/fb@fb. */
char *edit_add_map(const char *text, int fb);

/* Whether a command line has that map of tty1, and no later one overrules it. */
bool edit_has_map(const char *text, int fb);

/* Take out those words for a framebuffer in the bit mask @fbs. Return if there was a map. */
bool edit_remove_map(char *text, unsigned int fbs);

/* Print the lines that differ. @old may be NULL. */
void edit_show(const char *path, const char *old, const char *new);

#endif
