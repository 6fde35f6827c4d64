/* SPDX-License-Identifier: GPL-2.0 */
/* What this folder's files offer to each other. They change the core only through its calls. */

#ifndef NHD_OLED_PARTS_H
#define NHD_OLED_PARTS_H

#include <linux/notifier.h>
#include <linux/sysfs.h>

#include <drm/drm_modeset_helper_vtables.h>

#include "../nhd_oled_extras.h"
#include "nhd_oled_style.h"

/**
 * struct nhd_oled_extras - a panel, and what this folder adds to it
 * @oled: the panel as the core knows it
 * @switches: a bit for each setting of nhd_oled_switches.c
 * @lock: guards the next three, and parts of @timers and @fbdev. Nobody holds it while waiting
 *	for the bus or for DRM, so the console may take it.
 * @style: how frames become the picture
 * @shown: the frame on the plane. Its origin is NULL if that could not be read.
 * @drawn: the commit that is under way has set @shown
 * @core_plane: the core's helpers for the plane ...
 * @plane: ... and those that take their place
 * @core_connector: the same for the connector
 * @connector: see @core_connector
 * @panic: darkens a program's picture at a panic
 * @timers: the state of nhd_oled_timers.c
 * @fbdev: the framebuffer, if the kernel has fbdev emulation
 */
struct nhd_oled_extras {
	struct nhd_oled oled;
	unsigned long switches;
	struct mutex lock; /* see above */
	struct nhd_oled_style style;
	struct nhd_oled_source shown;
	bool drawn;
	const struct drm_plane_helper_funcs *core_plane;
	struct drm_plane_helper_funcs plane;
	const struct drm_connector_helper_funcs *core_connector;
	struct drm_connector_helper_funcs connector;
	struct notifier_block panic;
	struct nhd_oled_timers *timers;
	struct nhd_oled_fbdev *fbdev;
};

static inline struct nhd_oled_extras *to_nhd_oled_extras(struct nhd_oled *oled)
{
	return container_of(oled, struct nhd_oled_extras, oled);
}

static inline struct nhd_oled_extras *drm_to_nhd_oled_extras(struct drm_device *drm)
{
	return to_nhd_oled_extras(to_nhd_oled(drm));
}

/* nhd_oled_frame.c. The caller of the last two holds the lock. */
void nhd_oled_frame_init(struct nhd_oled_extras *extras);
void nhd_oled_frame_committed(struct nhd_oled *oled, const struct nhd_oled_source *source);
bool nhd_oled_frame_draw(struct nhd_oled_extras *extras, const struct nhd_oled_source *source);
void nhd_oled_frame_restyle(struct nhd_oled_extras *extras);

/* nhd_oled_desktop.c */
void nhd_oled_desktop_init(struct nhd_oled_extras *extras);

/* nhd_oled_switches.c */
extern const struct attribute_group nhd_oled_switches_group;
void nhd_oled_switches_init(struct nhd_oled_extras *extras);
bool nhd_oled_stays_lit(struct nhd_oled_extras *extras);
int nhd_oled_sysfs_parse(const char *buf, unsigned int min, unsigned int max);

/* nhd_oled_timers.c */
extern const struct attribute_group nhd_oled_timers_group;
int nhd_oled_timers_init(struct nhd_oled_extras *extras);
void nhd_oled_timers_wake(struct nhd_oled *oled);
void nhd_oled_timers_frame(struct nhd_oled_timers *timers, bool is_text, bool is_news);
bool nhd_oled_shows_text(struct nhd_oled_timers *timers);

/* nhd_oled_tuning.c */
int nhd_oled_tune(struct nhd_oled *oled);

/* nhd_oled_fbdev*.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
int nhd_oled_fbdev_init(struct nhd_oled_extras *extras);
void nhd_oled_fbdev_activate(struct nhd_oled_fbdev *fbdev);
void nhd_oled_fbdev_redraw(struct nhd_oled_fbdev *fbdev);
bool nhd_oled_fbdev_shows_text(struct nhd_oled_fbdev *fbdev);
#else
static inline int nhd_oled_fbdev_init(struct nhd_oled_extras *extras) { return 0; }
static inline void nhd_oled_fbdev_activate(struct nhd_oled_fbdev *fbdev) { }
static inline void nhd_oled_fbdev_redraw(struct nhd_oled_fbdev *fbdev) { }
static inline bool nhd_oled_fbdev_shows_text(struct nhd_oled_fbdev *fbdev) { return false; }
#endif

#endif
