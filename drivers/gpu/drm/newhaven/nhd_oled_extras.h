/* SPDX-License-Identifier: GPL-2.0 */
/* All that the driver knows of the folder extras/, which it works without. */

#ifndef NHD_OLED_EXTRAS_H
#define NHD_OLED_EXTRAS_H

#include <linux/types.h>

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct nhd_oled;

#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS)
extern const struct attribute_group *nhd_oled_groups[];
int nhd_oled_extras_init(struct nhd_oled *oled);
void nhd_oled_extras_start(struct nhd_oled *oled);
bool nhd_oled_extras_stay_lit(struct nhd_oled *oled);
#else
#define nhd_oled_groups NULL
static inline int nhd_oled_extras_init(struct nhd_oled *oled) { return 0; }
static inline void nhd_oled_extras_start(struct nhd_oled *oled) { }
static inline bool nhd_oled_extras_stay_lit(struct nhd_oled *oled) { return false; }
#endif

#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS) && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
int nhd_oled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
#define NHD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_DRIVER_OPS(nhd_oled_fbdev_probe)
#else
#include <drm/drm_fbdev_shmem.h>
#define NHD_OLED_FBDEV_DRIVER_OPS	DRM_FBDEV_SHMEM_DRIVER_OPS
#endif

/* A build for a kernel that takes this hook in another way defines the macro first. */
#ifndef DRM_FBDEV_DRIVER_OPS
#define DRM_FBDEV_DRIVER_OPS(probe)	.fbdev_probe = (probe)
#endif

#endif
