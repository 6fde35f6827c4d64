// SPDX-License-Identifier: GPL-2.0

#include "report.h"

int report(int result, int error, const char *format, ...)
{
	va_list args;

	fflush(stdout);
	fputs("nhd-oled: ", stderr);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	if (error)
		fprintf(stderr, ": %s", strerror(error));
	if ((error == EACCES || error == EPERM) && geteuid())
		fputs(" (run it with sudo)", stderr);
	fputc('\n', stderr);
	return result;
}
