// SPDX-License-Identifier: GPL-2.0

#include "checks.h"

static int problems;

static const char * const labels[] = {
	"", "  ok       ", "  skipped  ", "  warning  ", "  PROBLEM  ", "     cure: ",
};

void say(enum label label, const char *format, ...)
{
	va_list args;

	problems += label == BAD;
	fputs(labels[label], stdout);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

int problem_count(void)
{
	return problems;
}
