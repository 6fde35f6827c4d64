/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_FBDEV_H
#define NHD_OLED_FBDEV_H

#include <linux/types.h>

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct nhd_oled;

#ifdef CONFIG_DRM_FBDEV_EMULATION
int nhd_oled_fbdev_init(struct nhd_oled *oled);
int nhd_oled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
bool nhd_oled_fbdev_activate(struct nhd_oled *oled);
void nhd_oled_fbdev_redraw(struct nhd_oled *oled);
#define NHD_OLED_FBDEV_DRIVER_OPS .fbdev_probe = nhd_oled_fbdev_probe
#else
static inline int nhd_oled_fbdev_init(struct nhd_oled *oled) { return 0; }
static inline bool nhd_oled_fbdev_activate(struct nhd_oled *oled) { return false; }
static inline void nhd_oled_fbdev_redraw(struct nhd_oled *oled) { }
#define NHD_OLED_FBDEV_DRIVER_OPS .fbdev_probe = NULL
#endif

#endif
