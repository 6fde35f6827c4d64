/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Changing the text of config.txt, so that the change can be taken back byte for byte. Every line
 * of the user's stays, under the filters that it was under.
 */
#ifndef BOOTFILES_EDIT_H
#define BOOTFILES_EDIT_H

#include "config.h"

/* Return 0 if the file has no block or a whole one, and otherwise FAILED after a message. */
int edit_check(const struct config_file *file);

/**
 * edit_config() - replace, add or remove the block of lines that "setup" owns
 * @file: config.txt, or a file that it includes, which has passed edit_check()
 * @lines: parted by LF; NULL removes the block
 * @to_end: move a block that is already there to the end of the file
 *
 * The user's lines inside the old block end up above or below the new one.
 *
 * Return: the new text.
 */
const char *edit_config(const struct config_file *file, const char *lines, bool to_end);

#endif
