// SPDX-License-Identifier: GPL-2.0

#include <drm_fourcc.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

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
		if (!drmSetMaster(*fd)) {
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

	drmDropMaster(fd);
	errno = error;
}

bool card_is_shared(int fd)
{
	bool is_shared = flock(fd, LOCK_EX | LOCK_NB);

	flock(fd, LOCK_SH);
	return is_shared;
}

bool card_is_in_use(const char *path)
{
	int fd __autoclose = open(path, O_RDWR);

	/* Opening a free card makes this process its DRM master, and only a master may resign. */
	return fd >= 0 && (drmDropMaster(fd) || flock(fd, LOCK_EX | LOCK_NB));
}

void *card_map(int fd, uint32_t handle, size_t size, int protection)
{
	uint64_t offset;

	if (drmModeMapDumbBuffer(fd, handle, &offset))
		return MAP_FAILED;
	return mmap(NULL, size, protection, MAP_SHARED, fd, offset);
}

bool card_find_output(int fd, uint32_t *crtc, uint32_t *connector)
{
	drmModeRes *card = drmModeGetResources(fd);

	if (!card)
		return false;
	*crtc = card->crtcs[0];
	*connector = card->connectors[0];
	drmModeFreeResources(card);
	return true;
}

/* Return the id of a new DRM framebuffer that holds the picture, or 0. */
static uint32_t upload(int fd, const struct picture *picture)
{
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {}, id = 0;
	int width = picture->width, height = picture->height;
	uint8_t *memory;
	uint64_t size;

	if (drmModeCreateDumbBuffer(fd, width, height, 8, 0, handles, pitches, &size))
		return 0;
	memory = card_map(fd, *handles, size, PROT_READ | PROT_WRITE);
	if (memory != MAP_FAILED) {
		for (int y = 0; y < height; y++)
			memcpy(memory + y * *pitches, picture->pixels + y * width, width);
		munmap(memory, size);
		drmModeAddFB2(fd, width, height, DRM_FORMAT_R8, handles, pitches, offsets, &id, 0);
	}
	drmModeDestroyDumbBuffer(fd, *handles);
	return id;
}

/* Put a framebuffer on the glass, and wait until it is sent. */
static int present(int fd, uint32_t fb_id)
{
	uint32_t crtc, connector_id;
	drmModeConnector *connector;
	struct drm_event_vblank sent;
	int ret;

	if (!card_find_output(fd, &crtc, &connector_id))
		return -1;

	/* A flip leaves the card to others while the bus is busy. It needs a lit, idle panel. */
	if (!drmModePageFlip(fd, crtc, fb_id, DRM_MODE_PAGE_FLIP_EVENT, NULL)) {
		card_give_back(fd);
		return TEMP_FAILURE_RETRY(read(fd, &sent, sizeof(sent))) < 0 ? -1 : 0;
	}
	connector = drmModeGetConnectorCurrent(fd, connector_id);
	if (!connector)
		return -1;
	ret = drmModeSetCrtc(fd, crtc, fb_id, 0, 0, &connector_id, 1, connector->modes);
	drmModeFreeConnector(connector);
	return ret ? -1 : 0;
}

int card_show(int fd, const struct picture *picture)
{
	struct drm_mode_closefb fb = { .fb_id = upload(fd, picture) };
	int ret = fb.fb_id ? present(fd, fb.fb_id) : -1;

	card_give_back(fd);
	/* From here on the framebuffer lives for as long as it is shown. */
	return ret ?: drmIoctl(fd, DRM_IOCTL_MODE_CLOSEFB, &fb);
}
