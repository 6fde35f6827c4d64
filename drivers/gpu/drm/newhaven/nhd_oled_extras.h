/* SPDX-License-Identifier: GPL-2.0 */
/* What the probe and the shutdown call in the folder extras/, which the driver works without. */

#ifndef NHD_OLED_EXTRAS_H
#define NHD_OLED_EXTRAS_H

#include "nhd_oled_device.h"

struct drm_driver;
struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct drm_file;

#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS)
struct nhd_oled *nhd_oled_alloc(struct device *dev, const struct drm_driver *driver);
int nhd_oled_extras_init(struct nhd_oled *oled);
int nhd_oled_extras_start(struct nhd_oled *oled);
bool nhd_oled_extras_stay_lit(struct nhd_oled *oled);
#else
#define nhd_oled_alloc(dev, driver)	devm_drm_dev_alloc(dev, driver, struct nhd_oled, drm)
static inline int nhd_oled_extras_init(struct nhd_oled *oled) { return 0; }
static inline int nhd_oled_extras_start(struct nhd_oled *oled) { return 0; }
static inline bool nhd_oled_extras_stay_lit(struct nhd_oled *oled) { return false; }
#endif

#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS) && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
int nhd_oled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
void nhd_oled_fbdev_master_set(struct drm_device *drm, struct drm_file *file, bool from_open);
#define NHD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_DRIVER_OPS(nhd_oled_fbdev_probe), \
					.master_set = nhd_oled_fbdev_master_set
#else
#include <drm/drm_fbdev_shmem.h>
#define NHD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#endif

/* A build for a kernel that takes this hook in another way defines the macro first. */
#ifndef DRM_FBDEV_DRIVER_OPS
#define DRM_FBDEV_DRIVER_OPS(probe)	.fbdev_probe = (probe)
#endif

#endif
