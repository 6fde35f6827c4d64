/* SPDX-License-Identifier: GPL-2.0 */
/* Calls a driver's fbdev_probe hook as the newest kernel does: with a struct fb_info at hand. */

#ifdef COMPAT_CLIENT_SETUP
#include_next <drm/clients/drm_client_setup.h>
#endif

#if defined(COMPAT_ALLOC_INFO) || !defined(COMPAT_CLIENT_SETUP)
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_print.h>

/* The hook hangs on &drm_driver.ioctls, which DRM does not read while num_ioctls is 0. */
struct compat_fbdev_hook {
	int (*probe)(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
};

#define COMPAT_FBDEV_HOOK(probe) .ioctls = (const void *)&(const struct compat_fbdev_hook){ probe }

static inline int compat_fbdev_probe(struct drm_fb_helper *helper,
				     struct drm_fb_helper_surface_size *sizes)
{
	const struct compat_fbdev_hook *hook = (const void *)helper->dev->driver->ioctls;
#ifdef COMPAT_ALLOC_INFO
	int ret = PTR_ERR_OR_ZERO(drm_fb_helper_alloc_info(helper));

	if (ret)
		return ret;

	ret = hook->probe(helper, sizes);
	if (ret)
		drm_fb_helper_release_info(helper);

	return ret;
#else
	return hook->probe(helper, sizes);
#endif
}

#ifdef COMPAT_CLIENT_SETUP
#define DRM_FBDEV_DRIVER_OPS(probe)	COMPAT_FBDEV_HOOK(probe), .fbdev_probe = compat_fbdev_probe
#else
/* Before Linux 6.14, each driver registers a client of its own, and gives the hook to that. */
#define DRM_FBDEV_DRIVER_OPS(probe)	COMPAT_FBDEV_HOOK(probe)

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

	ret = drm_fb_helper_init(client->dev, helper);
	if (!ret)
		ret = drm_fb_helper_initial_config(helper);
	if (ret) {
		drm_fb_helper_fini(helper);
		drm_err(client->dev, "fbdev: Failed to setup emulation (ret=%d)\n", ret);
	}

	return ret;
}

static inline void drm_client_setup(struct drm_device *drm, const void *format)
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
