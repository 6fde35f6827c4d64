// SPDX-License-Identifier: GPL-2.0
/*
 * Keeps a panel busy in one way, at random, while tests pull the device from under it.
 *
 *   busy flip|map|print|tune SYSFS SEED
 *
 * It rides out every error and finds the device anew after a rebind. It creates
 * /tmp/busy-PID at its first success. On SIGTERM it prints how many steps succeeded.
 */

#define _GNU_SOURCE
#include <drm/drm.h>
#include <drm/drm_mode.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/fb.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

/* Steps that go on with a file whose device is gone, before it is opened anew */
#define PATIENCE	5

static const char *sysfs;
static unsigned long successes;
static sig_atomic_t stopping;
static sigjmp_buf revoked;

/* What a round holds, for main() to release even after a SIGBUS */
static int fd = -1;
static struct {
	char *start;
	size_t size;
} maps[2];

static void on_signal(int signal)
{
	if (signal == SIGBUS)
		siglongjmp(revoked, 1);
	stopping = 1;
}

static unsigned int below(unsigned int limit)
{
	return random() % limit;
}

/* Counts a step, and returns whether the round should go on. */
static bool step(bool succeeded)
{
	static unsigned int failures;
	char path[32];

	if (succeeded && !successes++) {
		snprintf(path, sizeof(path), "/tmp/busy-%d", getpid());
		close(creat(path, 0644));
	}
	failures = succeeded ? 0 : failures + 1;
	usleep(below(8000));

	return !stopping && failures < PATIENCE && below(200);
}

/* Opens the first match below the panel's folder, or its namesake in the folder @dev. */
static int open_match(const char *pattern, const char *dev, int flags)
{
	char path[256];
	glob_t found;

	snprintf(path, sizeof(path), "%s/%s", sysfs, pattern);
	if (glob(path, 0, NULL, &found))
		return -1;
	snprintf(path, sizeof(path), "%s%s", dev ?: "",
		 dev ? strrchr(found.gl_pathv[0], '/') : found.gl_pathv[0]);
	globfree(&found);

	return open(path, flags);
}

static bool map(int index, size_t size, off_t offset)
{
	void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);

	if (start == MAP_FAILED)
		return false;
	maps[index].start = start;
	maps[index].size = size;

	return true;
}

/* Now a dash, now half of the picture, now a scroll */
static void scribble(int index)
{
	size_t size = maps[index].size, from = below(size);
	char *start = maps[index].start;

	if (!below(8))
		memmove(start, start + size / 4, size - size / 4);
	memset(start + from, below(256), below(below(4) ? 64 : size) % (size - from));
}

static __u32 add_buffer(int index, const struct drm_mode_modeinfo *mode)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_map_dumb place = {};
	struct drm_mode_fb_cmd fb;

	if (ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return 0;
	place.handle = dumb.handle;
	fb = (struct drm_mode_fb_cmd){
		.width = dumb.width, .height = dumb.height, .pitch = dumb.pitch,
		.bpp = 32, .depth = 24, .handle = dumb.handle,
	};
	if (ioctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &place) || !map(index, dumb.size, place.offset) ||
	    ioctl(fd, DRM_IOCTL_MODE_ADDFB, &fb))
		return 0;

	return fb.fb_id;
}

static bool flip_to(__u32 crtc, __u32 fb)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = crtc, .fb_id = fb, .flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	struct drm_event_vblank event;

	/* An event that never comes leaves this program asleep, which fails the test. */
	return !ioctl(fd, DRM_IOCTL_MODE_PAGE_FLIP, &flip) && read(fd, &event, sizeof(event)) > 0;
}

static bool set_gamma(__u32 crtc)
{
	__u16 ramp[16] = {};
	struct drm_mode_crtc_lut lut = {
		crtc, 16, (uintptr_t)ramp, (uintptr_t)ramp, (uintptr_t)ramp
	};

	for (int i = 1; i < 16; i++)
		ramp[i] = ramp[i - 1] + below(4096);

	return !ioctl(fd, DRM_IOCTL_MODE_SETGAMMA, &lut);
}

static void flip_round(void)
{
	struct drm_mode_modeinfo mode = {};
	__u32 crtc_id, connector_id, fbs[2];
	struct drm_mode_card_res card = {
		.crtc_id_ptr = (uintptr_t)&crtc_id, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
	};
	struct drm_mode_get_connector connector;
	struct drm_mode_crtc on, off;
	bool done;

	fd = open_match("drm/card*", "/dev/dri", O_RDWR);
	if (ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &card))
		return;
	connector = (struct drm_mode_get_connector){
		.connector_id = connector_id, .modes_ptr = (uintptr_t)&mode, .count_modes = 1,
	};
	if (ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector))
		return;
	for (int i = 0; i < 2; i++)
		fbs[i] = add_buffer(i, &mode);

	off = (struct drm_mode_crtc){ .crtc_id = crtc_id };
	on = (struct drm_mode_crtc){
		.set_connectors_ptr = (uintptr_t)&connector_id, .count_connectors = 1,
		.crtc_id = crtc_id, .fb_id = fbs[0], .mode_valid = 1, .mode = mode,
	};
	if (!fbs[0] || !fbs[1] || ioctl(fd, DRM_IOCTL_MODE_SETCRTC, &on))
		return;

	do {
		unsigned int index = below(2), choice = below(32);
		struct drm_mode_fb_dirty_cmd dirty = { .fb_id = fbs[index] };

		scribble(index);
		if (choice == 0)
			done = !ioctl(fd, DRM_IOCTL_MODE_SETCRTC, &off) &&
			       !ioctl(fd, DRM_IOCTL_MODE_SETCRTC, &on);
		else if (choice < 3)
			done = set_gamma(crtc_id);
		else if (choice < 8)
			done = !ioctl(fd, DRM_IOCTL_MODE_DIRTYFB, &dirty);
		else
			done = flip_to(crtc_id, fbs[index]);
	} while (step(done));
}

/* Any depth and one or two pages, then any part of them in view. The mapping stays as it is. */
static bool reshape(void)
{
	static const unsigned int depths[] = { 1, 8, 16, 24, 32 };
	struct fb_var_screeninfo var;

	if (ioctl(fd, FBIOGET_VSCREENINFO, &var))
		return false;

	var.bits_per_pixel = depths[below(5)];
	var.yres_virtual = var.yres << below(2);
	var.yoffset = 0;
	if (ioctl(fd, FBIOPUT_VSCREENINFO, &var))
		return false;

	var.yoffset = below(var.yres_virtual - var.yres + 1);
	return !ioctl(fd, FBIOPAN_DISPLAY, &var);
}

static void map_round(void)
{
	struct fb_fix_screeninfo fix;
	char line[700];
	bool done;

	fd = open_match("graphics/fb*", "/dev", O_RDWR);
	if (ioctl(fd, FBIOGET_FSCREENINFO, &fix) || !map(0, fix.smem_len, 0))
		return;

	do {
		unsigned int choice = below(32);

		scribble(0);
		memset(line, below(256), sizeof(line));
		if (choice == 0)
			done = !ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN);
		else if (choice < 6)
			done = !ioctl(fd, FBIOBLANK, FB_BLANK_UNBLANK);
		else if (choice < 8)
			done = !fsync(fd);
		else if (choice < 10)
			done = !ioctl(fd, FBIO_WAITFORVSYNC, &(__u32){ 0 });
		else if (choice == 10)
			done = reshape();
		else
			done = pwrite(fd, line, sizeof(line), below(fix.smem_len)) > 0;
	} while (step(done));
}

/* The kernel's messages are drawn from other contexts than a program's. */
static void print_round(void)
{
	fd = open(below(4) ? "/dev/tty1" : "/dev/kmsg", O_WRONLY | O_NOCTTY);
	for (int i = 0; i < 10; i++)
		if (!step(dprintf(fd, "<4>\033[3%um%ld\n", 1 + below(7), random()) > 0))
			break;
}

static void tune_round(void)
{
	static const struct {
		const char *pattern;
		unsigned int least, most;
	} files[] = {
		{ "backlight/*/brightness", 0, 31 },
		{ "scrub_interval", 0, 1 },
		{ "idle_timeout", 0, 1 },
		{ "shift_interval", 0, 1 },
		{ "dither", 0, 1 },
		{ "invert", 0, 1 },
		{ "luma", 0, 1 },
		{ "hw_scroll", 0, 1 },
		{ "reinit", 1, 1 },
	};
	unsigned int i = below(sizeof(files) / sizeof(*files));

	fd = open_match(files[i].pattern, NULL, O_WRONLY);
	step(dprintf(fd, "%u", files[i].least + below(files[i].most - files[i].least + 1)) > 0);
	/* At times long enough for an interval to run out */
	usleep(below(40) ? 20000 : 1100000);
}

static const struct role {
	const char *name;
	void (*round)(void);
} roles[] = {
	{ "flip", flip_round },
	{ "map", map_round },
	{ "print", print_round },
	{ "tune", tune_round },
	{ }
};

int main(int argc, char **argv)
{
	struct sigaction action = { .sa_handler = on_signal, .sa_flags = SA_RESTART };
	static const struct role *role = roles;

	while (argc == 4 && role->name && strcmp(argv[1], role->name))
		role++;
	if (argc != 4 || !role->name) {
		fputs("usage: busy flip|map|print|tune SYSFS SEED\n", stderr);
		return 2;
	}
	sysfs = argv[2];
	srandom(atoi(argv[3]));
	sigaction(SIGTERM, &action, NULL);
	sigaction(SIGBUS, &action, NULL);

	while (!stopping) {
		if (!sigsetjmp(revoked, 1))
			role->round();
		close(fd);
		for (int i = 0; i < 2; i++)
			munmap(maps[i].start, maps[i].size);
		memset(maps, 0, sizeof(maps));
		usleep(10000);
	}
	printf("%lu\n", successes);

	return 0;
}
