// SPDX-License-Identifier: GPL-2.0
/*
 * Writes to a file while the kernel fails this process's Nth allocation.
 *
 *   fail_nth N FILE TEXT
 *
 * It prints the write's errno, and what is left of N: 0 if an allocation failed.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int counter = open("/proc/thread-self/fail-nth", O_RDWR);
	int file = argc == 4 ? open(argv[2], O_WRONLY) : -1;
	char left[16] = "";
	int error;

	if (counter < 0 || file < 0 || write(counter, argv[1], strlen(argv[1])) < 0) {
		perror("fail_nth");
		return 1;
	}
	error = write(file, argv[3], strlen(argv[3])) < 0 ? errno : 0;
	if (pread(counter, left, sizeof(left) - 1, 0) < 0 || write(counter, "0", 1) < 0)
		return 1;
	printf("%d %s", error, left);

	return 0;
}
