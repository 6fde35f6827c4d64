// SPDX-License-Identifier: GPL-2.0

#include "checks.h"

#define RECORD_MAX	8192

char *kernel_log(const char *pattern)
{
	int fd __autoclose = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	char record[RECORD_MAX];
	char *last = NULL;
	ssize_t size;

	/* A read gives "header;message\n", or EPIPE where the log has overtaken the reader. */
	while ((size = read(fd, record, sizeof(record) - 1)) > 0 || (size && errno == EPIPE)) {
		const char *message;

		record[MAX(size, 0)] = '\0';
		*strchrnul(record, '\n') = '\0';
		message = strchr(record, ';');
		if (message && matches(pattern, message + 1))
			last = pool_printf("%s", message + 1);
	}
	return last;
}
