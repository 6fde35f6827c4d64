// SPDX-License-Identifier: GPL-2.0

#include <drm.h>
#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "card.h"

/* Linux has this since 6.8, and Debian 12's libdrm lacks it. */
#ifndef DRM_IOCTL_MODE_CLOSEFB
struct drm_mode_closefb {
	__u32 fb_id;
	__u32 pad;
};

#define DRM_IOCTL_MODE_CLOSEFB	DRM_IOWR(0xD0, struct drm_mode_closefb)
#endif

/* Two seconds are enough for another program's frame on the slowest bus. */
#define TAKE_POLL_US	5000
#define TAKE_POLLS	400

int card_take(const char *path, int *fd)
{
	for (int polls = 0; polls < TAKE_POLLS; polls++) {
		if (*fd < 0)
			*fd = open(path, O_RDWR | O_CLOEXEC);
		if (*fd < 0)
			return -1;
		if (!ioctl(*fd, DRM_IOCTL_SET_MASTER, 0)) {
			/* For card_is_in_use(). */
			flock(*fd, LOCK_SH);
			return 0;
		}
		/* A file that was opened under another master needs root to become one. */
		if (errno == EACCES) {
			close(*fd);
			*fd = -1;
		} else if (errno != EBUSY) {
			return -1;
		}
		usleep(TAKE_POLL_US);
	}
	errno = EBUSY;
	return -1;
}

void card_give_back(int fd)
{
	int error = errno;

	ioctl(fd, DRM_IOCTL_DROP_MASTER, 0);
	errno = error;
}

bool card_is_in_use(const char *path)
{
	int fd __autoclose = open(path, O_RDWR);

	/* Opening a free card makes this process its DRM master, and only a master may resign. */
	return fd >= 0 && (ioctl(fd, DRM_IOCTL_DROP_MASTER, 0) || flock(fd, LOCK_EX | LOCK_NB));
}

static int fill(int fd, const struct drm_mode_create_dumb *buffer, const struct picture *picture)
{
	struct drm_mode_map_dumb map = { .handle = buffer->handle };
	uint8_t *memory;

	if (ioctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return -1;
	memory = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, map.offset);
	if (memory == MAP_FAILED)
		return -1;
	for (int y = 0; y < picture->height; y++)
		memcpy(memory + y * buffer->pitch, picture->pixels + y * picture->width,
		       picture->width);
	return munmap(memory, buffer->size);
}

/* Return the id of a new DRM framebuffer that holds the picture, or 0. */
static uint32_t upload(int fd, const struct picture *picture)
{
	struct drm_mode_create_dumb buffer = {
		.width = picture->width,
		.height = picture->height,
		.bpp = 8,
	};
	struct drm_mode_fb_cmd2 fb = {
		.width = picture->width,
		.height = picture->height,
		.pixel_format = DRM_FORMAT_R8,
	};

	if (ioctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer))
		return 0;
	fb.handles[0] = buffer.handle;
	fb.pitches[0] = buffer.pitch;
	if (!fill(fd, &buffer, picture))
		ioctl(fd, DRM_IOCTL_MODE_ADDFB2, &fb);
	ioctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &(struct drm_mode_destroy_dumb){ buffer.handle });
	return fb.fb_id;
}

/* Put a framebuffer on the glass, and wait until it is sent. */
static int present(int fd, uint32_t fb_id)
{
	struct drm_mode_crtc_page_flip flip = { .fb_id = fb_id, .flags = DRM_MODE_PAGE_FLIP_EVENT };
	struct drm_mode_crtc crtc = { .fb_id = fb_id, .count_connectors = 1, .mode_valid = 1 };
	struct drm_mode_get_connector connector = {
		.modes_ptr = (uintptr_t)&crtc.mode,
		.count_modes = 1,
	};
	struct drm_mode_card_res card = {
		.crtc_id_ptr = (uintptr_t)&flip.crtc_id,
		.count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector.connector_id,
		.count_connectors = 1,
	};
	struct drm_event_vblank sent;

	if (ioctl(fd, DRM_IOCTL_MODE_GETRESOURCES, &card))
		return -1;

	/* A flip leaves the card to others while the bus is busy. It needs a lit, idle panel. */
	if (!ioctl(fd, DRM_IOCTL_MODE_PAGE_FLIP, &flip)) {
		card_give_back(fd);
		return TEMP_FAILURE_RETRY(read(fd, &sent, sizeof(sent))) < 0 ? -1 : 0;
	}
	crtc.crtc_id = flip.crtc_id;
	crtc.set_connectors_ptr = card.connector_id_ptr;
	return ioctl(fd, DRM_IOCTL_MODE_GETCONNECTOR, &connector) ?:
	       TEMP_FAILURE_RETRY(ioctl(fd, DRM_IOCTL_MODE_SETCRTC, &crtc));
}

int card_show(int fd, const struct picture *picture)
{
	struct drm_mode_closefb fb = { .fb_id = upload(fd, picture) };
	int ret = fb.fb_id ? present(fd, fb.fb_id) : -1;

	card_give_back(fd);
	/* From here on the framebuffer lives for as long as it is shown. */
	return ret ?: ioctl(fd, DRM_IOCTL_MODE_CLOSEFB, &fb);
}
