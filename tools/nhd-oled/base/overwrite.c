// SPDX-License-Identifier: GPL-2.0

#include <string.h>
#include <sys/stat.h>

#include "overwrite.h"
#include "report.h"

static bool is_regular(const char *path, int standard_fd, struct stat *status)
{
	int error = strcmp(path, "-") ? stat(path, status) : fstat(standard_fd, status);

	return !error && S_ISREG(status->st_mode);
}

int refuse_overwrite(const char *what, const char *input, const char *output)
{
	struct stat in, out;

	if (is_regular(input, STDIN_FILENO, &in) && is_regular(output, STDOUT_FILENO, &out) &&
	    in.st_dev == out.st_dev && in.st_ino == out.st_ino)
		return fail("%s is the %s itself: write to another file",
			    strcmp(output, "-") ? output : "standard output", what);
	return 0;
}
