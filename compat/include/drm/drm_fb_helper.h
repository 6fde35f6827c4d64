/* SPDX-License-Identifier: GPL-2.0 */
/* Lets a driver create and destroy its framebuffer in the same way on every kernel. */

#ifndef NHD_OLED_COMPAT_FB_HELPER_H
#define NHD_OLED_COMPAT_FB_HELPER_H

#include_next <drm/drm_fb_helper.h>

#ifndef COMPAT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

/* Releasing the fbdev client does not free it. */
#ifndef COMPAT_CLIENT_FREE
#include <linux/slab.h>

static inline void compat_client_release(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	drm_client_release(client);
	drm_fb_helper_unprepare(helper);
	kfree(helper);
}

#define drm_client_release compat_client_release
#endif

#endif
