/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Messages for the user. Whoever finds a fault reports it, and its callers only pass the
 * negative result on: "return fail(...)".
 */
#ifndef BASE_REPORT_H
#define BASE_REPORT_H

#include "util.h"

#define FAILED		(-1)
#define BAD_USAGE	(-2)

/* Print a line on standard error. */
__printf(1, 2) void note(const char *format, ...);

/* The same, and return FAILED. */
__printf(1, 2) int fail(const char *format, ...);

/* The same, with the text for errno appended. */
__printf(1, 2) int fail_errno(const char *format, ...);

/* Print the line and return BAD_USAGE, upon which main() points to --help. */
__printf(1, 2) int bad_usage(const char *format, ...);

/* Print the answer to --help, and return 0. */
int print_help(const char *text);

#endif
