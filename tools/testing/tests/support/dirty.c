// SPDX-License-Identifier: GPL-2.0
/*
 * Reports a DRM framebuffer as changed, on a card that the guest's agent has open.
 *
 *   dirty DESCRIPTOR ID
 */

#include <drm/drm.h>
#include <err.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	struct drm_mode_fb_dirty_cmd dirty = {};
	int card;

	if (argc != 3)
		errx(2, "usage: dirty DESCRIPTOR ID");
	card = syscall(SYS_pidfd_getfd, syscall(SYS_pidfd_open, 1, 0), atoi(argv[1]), 0);
	dirty.fb_id = atoi(argv[2]);
	if (ioctl(card, DRM_IOCTL_MODE_DIRTYFB, &dirty))
		err(1, "DIRTYFB");

	return 0;
}
