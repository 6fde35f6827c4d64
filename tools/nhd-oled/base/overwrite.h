/* SPDX-License-Identifier: GPL-2.0 */
#ifndef BASE_OVERWRITE_H
#define BASE_OVERWRITE_H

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
