/* SPDX-License-Identifier: GPL-2.0 */
/* What the files of this folder offer to each other. */

#ifndef NHD_OLED_PARTS_H
#define NHD_OLED_PARTS_H

#include <linux/sysfs.h>

#include "../nhd_oled_device.h"
#include "../nhd_oled_extras.h"
#include "nhd_oled_style.h"

/* The settings that are on or off. */
enum nhd_oled_switch {
	NHD_OLED_DITHER,
	NHD_OLED_HW_SCROLL,
	NHD_OLED_INVERT,
	NHD_OLED_LUMA,
	NHD_OLED_STAY_LIT,
};

/* What the timers need to know of a frame */
struct nhd_oled_author {
	bool is_text;		/* the picture is the console's or the log's, and no program's */
	bool only_cursor;	/* nothing else has been drawn since the last frame */
};

/**
 * struct nhd_oled_extras - what this folder adds to a panel
 * @switches: a bit for each &enum nhd_oled_switch
 * @style: for the next frame. The update's lock guards this and the next.
 * @drawn_style: that of the picture
 * @timers: the state of nhd_oled_timers.c
 * @fbdev: the state of nhd_oled_fbdev.c, if the kernel has fbdev emulation
 */
struct nhd_oled_extras {
	unsigned long switches;
	struct nhd_oled_style style;
	struct nhd_oled_style drawn_style;
	struct nhd_oled_timers *timers;
	struct nhd_oled_fbdev *fbdev;
};

static inline struct nhd_oled_extras *nhd_oled_extras_of(struct nhd_oled_update *update)
{
	return container_of(update, struct nhd_oled, update)->extras;
}

/* nhd_oled_switches.c */
extern const struct attribute_group nhd_oled_switches_group;
void nhd_oled_switches_init(struct nhd_oled *oled);
void nhd_oled_redraw(struct nhd_oled *oled);
int nhd_oled_sysfs_parse(const char *buf, unsigned int min, unsigned int max);

/* nhd_oled_timers.c */
extern const struct attribute_group nhd_oled_timers_group;
int nhd_oled_timers_init(struct nhd_oled *oled);
void nhd_oled_timers_frame(struct nhd_oled_timers *timers, struct nhd_oled_author author,
			   bool changed);

/* nhd_oled_tuning.c */
int nhd_oled_tune(struct nhd_oled *oled);

/* nhd_oled_debugfs.c */
void nhd_oled_debugfs_init(struct nhd_oled *oled);

/* nhd_oled_ink.c */
u32 nhd_oled_grey_on(u32 ink, u32 paper, bool mono);

/* nhd_oled_fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
int nhd_oled_fbdev_init(struct nhd_oled *oled);
void nhd_oled_fbdev_activate(struct nhd_oled *oled);
void nhd_oled_fbdev_redraw(struct nhd_oled *oled);
struct nhd_oled_author nhd_oled_fbdev_author(struct nhd_oled_fbdev *fbdev, const u8 *pixel);
#else
static inline struct nhd_oled_author nhd_oled_fbdev_author(struct nhd_oled_fbdev *fbdev,
							   const u8 *pixel)
{
	return (struct nhd_oled_author){};
}

static inline int nhd_oled_fbdev_init(struct nhd_oled *oled) { return 0; }
static inline void nhd_oled_fbdev_activate(struct nhd_oled *oled) { }
static inline void nhd_oled_fbdev_redraw(struct nhd_oled *oled) { }
#endif

#endif
