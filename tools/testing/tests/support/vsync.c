// SPDX-License-Identifier: GPL-2.0
/*
 * Prints the seconds that a loop of FBIO_WAITFORVSYNC takes.
 *
 *   vsync /dev/fbN COUNT nothing|draw|pan|only-pan
 *
 * The last word says what comes before each wait, or in place of it. To pan,
 * the framebuffer needs two pages.
 */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

static double now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);

	return time.tv_sec + time.tv_nsec / 1e9;
}

static void frame(int fd, const char *work, int number)
{
	int pixel = number % 2 ? 0xffffff : 0, crtc = 0;
	struct fb_var_screeninfo var;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var))
		err(1, "FBIOGET_VSCREENINFO");
	var.yoffset = number % 2 * var.yres;

	if (!strcmp(work, "draw") && pwrite(fd, &pixel, sizeof(pixel), 0) < 0)
		err(1, "write");
	if (strstr(work, "pan") && ioctl(fd, FBIOPAN_DISPLAY, &var))
		err(1, "FBIOPAN_DISPLAY");
	if (strcmp(work, "only-pan") && ioctl(fd, FBIO_WAITFORVSYNC, &crtc))
		err(1, "FBIO_WAITFORVSYNC");
}

int main(int argc, char **argv)
{
	double start;
	int fd;

	if (argc != 4)
		errx(2, "usage: vsync /dev/fbN COUNT nothing|draw|pan|only-pan");
	fd = open(argv[1], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[1]);

	/* The first frame finds the rhythm. */
	frame(fd, argv[3], 0);
	start = now();
	for (int i = 1; i <= atoi(argv[2]); i++)
		frame(fd, argv[3], i);
	printf("%f\n", now() - start);

	return 0;
}
