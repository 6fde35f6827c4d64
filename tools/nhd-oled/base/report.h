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

/* Print a line on standard error, with the text for @error unless that is 0. Return @result. */
__printf(3, 4) int report(int result, int error, const char *format, ...);

#define note(...)	report(0, 0, __VA_ARGS__)
#define fail(...)	report(FAILED, 0, __VA_ARGS__)
#define fail_errno(...)	report(FAILED, errno, __VA_ARGS__)
/* After this one, main() points to --help. */
#define bad_usage(...)	report(BAD_USAGE, 0, __VA_ARGS__)

#endif
