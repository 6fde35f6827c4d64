// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "report.h"

static void report(int error, const char *format, va_list args)
{
	fflush(stdout);
	fputs("nhd-oled: ", stderr);
	vfprintf(stderr, format, args);
	if (error)
		fprintf(stderr, ": %s", strerror(error));
	if ((error == EACCES || error == EPERM) && geteuid())
		fputs(" (run it with sudo)", stderr);
	fputc('\n', stderr);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
}

int fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
	return FAILED;
}

int fail_errno(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(errno, format, args);
	va_end(args);
	return FAILED;
}

int bad_usage(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(0, format, args);
	va_end(args);
	return BAD_USAGE;
}

int print_help(const char *text)
{
	fputs(text, stdout);
	return 0;
}
