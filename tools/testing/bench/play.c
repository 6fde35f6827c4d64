// SPDX-License-Identifier: GPL-2.0
/*
 * Runs in the guest and shows frames, as a program would: play kms|write|mmap DEVICE BITS
 * player.py describes the requests on standard input and their answers.
 */

#define _GNU_SOURCE
#include <drm.h>
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define NS		1000000000LL
#define MAX_FRAMES	32
#define MAX_PIXELS	(256 * 64)
#define MAX_CLIPS	16384
#define INSTRUCTIONS	"/sys/kernel/debug/nhd-wire/instructions"
#define INTERRUPTS	"/proc/interrupts"
/* The kernel's own timers gather at whole seconds, so measurements start this long after one. */
#define QUIET_NS	(NS * 3 / 10)

static int fd;
static bool by_write;
static unsigned int width, height, bits;
static size_t frame_size;
static void *screen;
static __u32 plane, framebuffer, properties[2];
static unsigned char frames[MAX_FRAMES][4 * MAX_PIXELS];

static void call(unsigned long request, void *argument)
{
	if (ioctl(fd, request, argument))
		err(1, "ioctl %#lx", request);
}

static void map(off_t offset)
{
	frame_size = width * height * bits / 8;
	screen = mmap(NULL, frame_size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
	if (screen == MAP_FAILED)
		err(1, "mmap");
}

static __u32 plane_property(const char *name)
{
	__u32 ids[64];
	__u64 values[64];
	struct drm_mode_obj_get_properties all = {
		(__u64)ids, (__u64)values, 64, plane, DRM_MODE_OBJECT_PLANE
	};

	call(DRM_IOCTL_MODE_OBJ_GETPROPERTIES, &all);
	while (all.count_props--) {
		struct drm_mode_get_property one = { .prop_id = ids[all.count_props] };

		call(DRM_IOCTL_MODE_GETPROPERTY, &one);
		if (!strcmp(one.name, name))
			return one.prop_id;
	}
	errx(1, "the plane has no %s", name);
}

static void open_kms(void)
{
	struct drm_mode_get_connector connector = {};
	struct drm_mode_crtc crtc = {
		.set_connectors_ptr = (__u64)&connector.connector_id,
		.count_connectors = 1,
		.mode_valid = 1,
	};
	struct drm_mode_create_dumb dumb = { .bpp = 32 };
	struct drm_mode_map_dumb where = {};
	struct drm_mode_fb_cmd fb;

	call(DRM_IOCTL_SET_CLIENT_CAP, &(struct drm_set_client_cap){ DRM_CLIENT_CAP_ATOMIC, 1 });
	call(DRM_IOCTL_MODE_GETRESOURCES, &(struct drm_mode_card_res){
		.crtc_id_ptr = (__u64)&crtc.crtc_id, .count_crtcs = 1,
		.connector_id_ptr = crtc.set_connectors_ptr, .count_connectors = 1,
	});
	call(DRM_IOCTL_MODE_GETPLANERESOURCES,
	     &(struct drm_mode_get_plane_res){ (__u64)&plane, 1 });
	connector.modes_ptr = (__u64)&crtc.mode;
	connector.count_modes = 1;
	call(DRM_IOCTL_MODE_GETCONNECTOR, &connector);

	width = crtc.mode.hdisplay;
	height = crtc.mode.vdisplay;
	dumb.width = width;
	dumb.height = height;
	call(DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	where.handle = dumb.handle;
	call(DRM_IOCTL_MODE_MAP_DUMB, &where);
	map(where.offset);

	fb = (struct drm_mode_fb_cmd){ 0, width, height, dumb.pitch, 32, 24, dumb.handle };
	call(DRM_IOCTL_MODE_ADDFB, &fb);
	framebuffer = fb.fb_id;
	crtc.fb_id = framebuffer;
	call(DRM_IOCTL_MODE_SETCRTC, &crtc);

	properties[0] = plane_property("FB_ID");
	properties[1] = plane_property("FB_DAMAGE_CLIPS");
}

static void open_fbdev(void)
{
	struct fb_var_screeninfo var;

	call(FBIOGET_VSCREENINFO, &var);
	var.activate = FB_ACTIVATE_FORCE;
	var.bits_per_pixel = bits;
	call(FBIOPUT_VSCREENINFO, &var);
	if (var.bits_per_pixel != bits)
		errx(1, "the framebuffer does not take a depth of %u", bits);
	width = var.xres;
	height = var.yres;
	map(0);
}

static size_t slurp(const char *path, void *into, size_t room)
{
	FILE *file = fopen(path, "r");
	size_t size;

	if (!file)
		err(1, "%s", path);
	size = fread(into, 1, room, file);
	fclose(file);
	return size;
}

static unsigned int load_frames(void)
{
	static unsigned char grey[MAX_FRAMES * MAX_PIXELS];
	size_t pixels = width * height, size = slurp("/tmp/frames", grey, MAX_FRAMES * pixels);

	memset(frames, 0, size / pixels * sizeof(*frames));
	for (size_t i = 0; i < size; i++) {
		if (bits == 1)
			frames[i / pixels][i % pixels / 8] |= grey[i] >> 7 << i % 8;
		else if (bits == 16)	/* only for a mono panel */
			memset(&frames[i / pixels][i % pixels * 2], grey[i], 2);
		else
			memset(&frames[i / pixels][i % pixels * 4], grey[i], 3);
	}
	return size / pixels;
}

static __u32 load_clips(void)
{
	static struct drm_mode_rect clips[MAX_CLIPS];
	struct drm_mode_create_blob blob = { .data = (__u64)clips };

	blob.length = slurp("/tmp/clips", clips, sizeof(clips));
	if (blob.length)
		call(DRM_IOCTL_MODE_CREATEPROPBLOB, &blob);
	return blob.blob_id;
}

static void commit(__u32 clips)
{
	__u64 values[] = { framebuffer, clips };
	__u32 count = 2;

	call(DRM_IOCTL_MODE_ATOMIC, &(struct drm_mode_atomic){
		.count_objs = 1, .objs_ptr = (__u64)&plane, .count_props_ptr = (__u64)&count,
		.props_ptr = (__u64)properties, .prop_values_ptr = (__u64)values,
	});
}

static long long now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * NS + time.tv_nsec;
}

/* Returns a descriptor for one reading. main() closes it after the request. */
static int counter(const char *path)
{
	int file = open(path, O_RDONLY);

	if (file < 0)
		err(1, "%s", path);
	return file;
}

static const char *reading(int file)
{
	static char text[4096];
	ssize_t size = read(file, text, sizeof(text) - 1);

	if (size <= 0)
		errx(1, "a counter cannot be read: QEMU needs -icount");
	text[size] = 0;
	return text;
}

/* The instructions of the only processor, whoever it worked for. Each takes a nanosecond. */
static long long busy(int file)
{
	return atoll(reading(file));
}

static long long timer_interrupts(int file)
{
	const char *line = strstr(reading(file), "arch_timer");

	if (!line)
		errx(1, INTERRUPTS " has no arch_timer");
	while (*line != ':')
		line--;
	return atoll(line + 1);
}

static void sleep_until(long long due)
{
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){ due / NS, due % NS },
			NULL);
}

/* The first wake-up runs what the kernel has put off while it was idle. */
static void await_quiet(long long delay)
{
	long long second = (now() / NS + 2) * NS;

	sleep_until(second + QUIET_NS / 2);
	sleep_until(second + QUIET_NS + delay);
}

static void write_frame(const void *frame)
{
	if (pwrite(fd, frame, frame_size, 0) != (ssize_t)frame_size)
		err(1, "write");
}

static void run(unsigned int count, long long period)
{
	unsigned int loaded = load_frames();
	__u32 clips = load_clips();
	int counts[] = { counter(INSTRUCTIONS), counter(INSTRUCTIONS), counter(INSTRUCTIONS) };
	long long before, worked, overhead, start, second, previous, longest = 0, each;

	await_quiet(0);
	before = busy(counts[0]);
	worked = busy(counts[1]);
	overhead = worked - before;
	start = now();
	second = start;
	previous = start;

	for (unsigned int i = 0; i < count; i++) {
		long long time = now();

		if (i == 1)
			second = time;
		if (i > 1 && time - previous > longest)
			longest = time - previous;
		previous = time;
		if (period)
			sleep_until(start + i * period);

		if (by_write) {
			write_frame(frames[i % loaded]);
			if (fsync(fd))
				err(1, "fsync");
			continue;
		}

		overhead -= now();
		memcpy(screen, frames[i % loaded], frame_size);
		overhead += now();
		if (plane)
			commit(clips);
	}

	each = (now() - second) / (count > 1 ? count - 1 : 1);
	printf("%lld %lld %lld\n", each, busy(counts[2]) - worked - overhead, longest);
}

static void lone(long long delay, long long length)
{
	unsigned int loaded = load_frames();
	int counts[] = { counter(INSTRUCTIONS), counter(INSTRUCTIONS) };
	int tables[] = { counter(INTERRUPTS), counter(INTERRUPTS) };
	long long interrupts, instructions, start;

	if (loaded && plane)
		memcpy(screen, frames[0], frame_size);
	await_quiet(delay);
	interrupts = timer_interrupts(tables[0]);
	instructions = busy(counts[0]);
	start = now();

	if (loaded && plane)
		commit(0);
	else if (loaded && by_write)
		write_frame(frames[0]);
	else if (loaded)
		memcpy(screen, frames[0], frame_size);

	sleep_until(start + length);
	instructions = busy(counts[1]) - instructions;
	/* One interrupt has ended this program's own sleep. */
	interrupts = timer_interrupts(tables[1]) - interrupts - 1;
	printf("%lld %lld %lld\n", start, instructions, interrupts);
}

int main(int argc, char **argv)
{
	long long first, second;
	char request[8];

	if (argc != 4)
		errx(2, "usage: play kms|write|mmap DEVICE BITS");
	by_write = !strcmp(argv[1], "write");
	bits = atoi(argv[3]);
	fd = open(argv[2], O_RDWR);
	if (fd < 0)
		err(1, "%s", argv[2]);

	if (!strcmp(argv[1], "kms"))
		open_kms();
	else
		open_fbdev();

	while (scanf("%7s %lld %lld", request, &first, &second) == 3) {
		if (!strcmp(request, "lone"))
			lone(first, second);
		else
			run(first, second);
		fflush(stdout);
		closefrom(fd + 1);
	}
	return 0;
}
