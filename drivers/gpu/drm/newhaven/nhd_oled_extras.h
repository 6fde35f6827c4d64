/* SPDX-License-Identifier: GPL-2.0 */
/* All that the driver knows of the folder extras/, which it works without. */

#ifndef NHD_OLED_EXTRAS_H
#define NHD_OLED_EXTRAS_H

#include <linux/device.h>

#include "nhd_oled_update.h"

struct drm_driver;
struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct drm_plane;
struct drm_plane_state;
struct nhd_oled;

/* The caller of a function that takes an update holds its lock. */
#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS)
extern const struct attribute_group *nhd_oled_groups[];
struct nhd_oled *nhd_oled_alloc(struct device *dev, const struct drm_driver *driver);
int nhd_oled_extras_init(struct nhd_oled *oled);
void nhd_oled_extras_start(struct nhd_oled *oled);
bool nhd_oled_extras_stay_lit(struct nhd_oled *oled);
bool nhd_oled_extras_unless_idle(struct nhd_oled_update *update, bool on);
void nhd_oled_extras_wake(struct nhd_oled_update *update);
u64 nhd_oled_extras_convert(struct nhd_oled_update *update, const struct nhd_oled_source *source);
struct nhd_oled_pin *nhd_oled_pin_get(struct device *dev, const char *name, unsigned int index,
				      enum gpiod_flags flags);
#else
#define nhd_oled_groups NULL
#define nhd_oled_alloc(dev, driver) devm_drm_dev_alloc(dev, driver, struct nhd_oled, drm)
static inline int nhd_oled_extras_init(struct nhd_oled *oled) { return 0; }
static inline void nhd_oled_extras_start(struct nhd_oled *oled) { }
static inline bool nhd_oled_extras_stay_lit(struct nhd_oled *oled) { return false; }
static inline void nhd_oled_extras_wake(struct nhd_oled_update *update) { }

static inline bool nhd_oled_extras_unless_idle(struct nhd_oled_update *update, bool on)
{
	return on;
}

static inline u64 nhd_oled_extras_convert(struct nhd_oled_update *update,
					  const struct nhd_oled_source *source)
{
	return nhd_oled_convert(&update->panel->geo, update->picture, source);
}

/* Returns a pin that no other panel has, NULL if there is none, or a logged error. */
static inline struct nhd_oled_pin *nhd_oled_pin_get(struct device *dev, const char *name,
						    unsigned int index, enum gpiod_flags flags)
{
	struct nhd_oled_pin *pin = devm_kzalloc(dev, sizeof(*pin), GFP_KERNEL);

	if (!pin || devm_mutex_init(dev, &pin->lock))
		return ERR_PTR(-ENOMEM);

	pin->level = flags == GPIOD_OUT_HIGH;
	pin->gpio = devm_gpiod_get_index_optional(dev, name, index, flags);
	if (IS_ERR(pin->gpio))
		return dev_err_cast_probe(dev, pin->gpio, "cannot get %s-gpios: give a free pin\n",
					  name);

	return pin->gpio ? pin : NULL;
}
#endif

#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS) && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
int nhd_oled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
void nhd_oled_fbdev_commit_begins(struct drm_plane *plane, struct drm_plane_state *state);
void nhd_oled_fbdev_commit_ends(struct drm_plane *plane, struct drm_plane_state *state);
#define NHD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_DRIVER_OPS(nhd_oled_fbdev_probe)
#else
#include <drm/drm_fbdev_shmem.h>
static inline void nhd_oled_fbdev_commit_begins(struct drm_plane *p, struct drm_plane_state *s) { }
static inline void nhd_oled_fbdev_commit_ends(struct drm_plane *p, struct drm_plane_state *s) { }
#define NHD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#endif

/* A build for a kernel that takes this hook in another way defines the macro first. */
#ifndef DRM_FBDEV_DRIVER_OPS
#define DRM_FBDEV_DRIVER_OPS(probe)	.fbdev_probe = (probe)
#endif

#endif
