/* SPDX-License-Identifier: GPL-2.0 */
/* What the doctor says. */
#ifndef DOCTOR_FINDING_H
#define DOCTOR_FINDING_H

#include "base/util.h"

__printf(1, 2) void heading(const char *format, ...);

/* A check that has passed, and one that could not be made. */
__printf(1, 2) void good(const char *format, ...);
__printf(1, 2) void skipped(const char *format, ...);

/* What does not keep the panel dark, and what does. A cure() follows each. */
__printf(1, 2) void warning(const char *format, ...);
__printf(1, 2) void problem(const char *format, ...);

__printf(1, 2) void cure(const char *format, ...);

int problem_count(void);

#endif
