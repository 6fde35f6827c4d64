/* SPDX-License-Identifier: GPL-2.0 */
/* Lets nhd_oled_fbdev.c set up its framebuffer in the same way on every kernel. */

#ifndef NHD_OLED_COMPAT_FBDEV_H
#define NHD_OLED_COMPAT_FBDEV_H

#include <linux/slab.h>

#include <drm/drm_client.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_print.h>

#include "../drivers/gpu/drm/newhaven/extras/nhd_oled_fbdev.h"

#ifndef COMPAT_CREATE_DUMB
#define drm_client_buffer_create_dumb	drm_client_framebuffer_create
#define drm_client_buffer_delete	drm_client_framebuffer_delete
#endif

/* Releasing the fbdev client does not free it yet. */
#ifndef COMPAT_CLIENT_FREE
static inline void compat_client_release(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	drm_client_release(client);
	drm_fb_helper_unprepare(helper);
	kfree(helper);
}

#define drm_client_release compat_client_release
#endif

/* The helper does not allocate the struct fb_info yet. */
static inline int compat_fbdev_probe(struct drm_fb_helper *helper,
				     struct drm_fb_helper_surface_size *sizes)
{
#ifdef COMPAT_ALLOC_INFO
	int ret = PTR_ERR_OR_ZERO(drm_fb_helper_alloc_info(helper));

	if (ret)
		return ret;

	ret = nhd_oled_fbdev_probe(helper, sizes);
	if (ret)
		drm_fb_helper_release_info(helper);

	return ret;
#else
	return nhd_oled_fbdev_probe(helper, sizes);
#endif
}

#undef NHD_OLED_FBDEV_DRIVER_OPS

#if !COMPAT_BEFORE(6, 13)
#define NHD_OLED_FBDEV_DRIVER_OPS .fbdev_probe = compat_fbdev_probe
#else
/* The hook belongs to the fb helper, and each driver registers a client of its own. */
#define NHD_OLED_FBDEV_DRIVER_OPS .patchlevel = 0

static inline void compat_client_unregister(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);

	if (helper->info)
		drm_fb_helper_unregister_info(helper);
	else
		drm_client_release(client);
}

#ifdef COMPAT_RESTORE_FORCE
static inline int compat_client_restore(struct drm_client_dev *client, bool force)
{
	drm_fb_helper_restore_fbdev_mode_unlocked(client->dev->fb_helper, force);
	return 0;
}
#else
static inline int compat_client_restore(struct drm_client_dev *client)
{
	drm_fb_helper_restore_fbdev_mode_unlocked(client->dev->fb_helper);
	return 0;
}
#endif

static inline int compat_client_hotplug(struct drm_client_dev *client)
{
	struct drm_fb_helper *helper = drm_fb_helper_from_client(client);
	int ret;

	if (client->dev->fb_helper)
		return drm_fb_helper_hotplug_event(helper);

	ret = drm_fb_helper_init(client->dev, helper) ?: drm_fb_helper_initial_config(helper);
	if (ret) {
		drm_fb_helper_fini(helper);
		drm_err(client->dev, "fbdev: Failed to setup emulation (ret=%d)\n", ret);
	}

	return ret;
}

static inline void compat_client_setup(struct drm_device *drm)
{
	static const struct drm_fb_helper_funcs helper_funcs = {
		.fb_probe = compat_fbdev_probe,
	};
	static const struct drm_client_funcs client_funcs = {
		.owner = THIS_MODULE,
		.unregister = compat_client_unregister,
		.restore = compat_client_restore,
		.hotplug = compat_client_hotplug,
	};
	struct drm_fb_helper *helper = kzalloc(sizeof(*helper), GFP_KERNEL);

	if (!helper)
		return;

	drm_fb_helper_prepare(drm, helper, 32, &helper_funcs);
	if (drm_client_init(drm, &helper->client, "fbdev", &client_funcs)) {
		drm_fb_helper_unprepare(helper);
		kfree(helper);
		return;
	}
	drm_client_register(&helper->client);
}
#endif

#endif
