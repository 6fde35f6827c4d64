/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The fbdev framebuffer, for the console and for programs. DRM's generic one has a fixed depth and
 * size. This one is plain memory, whose depth and number of pages a program can change.
 *
 *   fbdev          its life, and how programs draw on it
 *   fbdev_console  how the console draws on it
 *   fbdev_modes    depths, pages and blanking
 *   fbdev_commit   the way to the glass, through a grey DRM buffer
 *
 * Most calls come under the console lock, which every terminal needs, also those on a monitor. So
 * none of them waits for the bus or for a commit.
 */

#ifndef NHD_OLED_FBDEV_H
#define NHD_OLED_FBDEV_H

#include <linux/fb.h>
#include <linux/iosys-map.h>
#include <linux/irq_work.h>

#include <drm/drm_fb_helper.h>

#include "nhd_oled_mmap.h"
#include "nhd_oled_parts.h"

#define NHD_OLED_COLOURS	16

/* Neither the console nor a mapping says when a picture is finished, but for a pause this long. */
#define NHD_OLED_QUIET_US	2000

struct nhd_oled_depth {
	u32 bpp;
	u32 format;
	struct fb_bitfield red, green, blue;
};

/* What the work is to commit. A newer request replaces an older one. */
enum nhd_oled_request {
	NHD_OLED_NO_REQUEST,
	NHD_OLED_SHOW,
	NHD_OLED_BLANK,
};

enum nhd_oled_author {
	NHD_OLED_BY_PROGRAM,
	NHD_OLED_BY_CONSOLE,	/* or by the live log */
	NHD_OLED_BY_CURSOR,
};

struct nhd_oled_fbdev {
	struct nhd_oled_extras *extras;
	u32 first_bpp;
	struct fb_info *info;
	struct nhd_oled_mmap map;		/* the memory of the framebuffer */
	struct iosys_map grey;			/* the memory of the DRM buffer */
	size_t grey_size;

	/* The console lock guards these. */
	u32 colours[NHD_OLED_COLOURS];		/* the console's palette */
	bool cursor_follows;			/* the console's next image is its cursor */
	ktime_t panned_at;			/* when the last pan was to return */

	/* The console cannot sleep and may draw during an oops, so these need no lock. */
	atomic_t damage;			/* a bit for each band that has been drawn in */
	atomic_t has_news;			/* more than the cursor has been drawn in them */
	bool is_text;				/* the console or the log drew last */
	atomic64_t quiet_at;			/* when the drawing counts as finished */
	struct irq_work queue_safely;		/* queues the work, from any context */

	struct delayed_work work;		/* sends the damage, and commits the request */
	ktime_t next_refresh;			/* the work's own: it sends no damage before */

	/* The lock of the extras guards these, and the grey buffer's pixels. */
	const struct nhd_oled_depth *depth;
	u32 top;				/* the first visible row */
	enum nhd_oled_request request;
	bool has_frame;				/* since the last FBIO_WAITFORVSYNC */
	ktime_t vsync_at;			/* when that one was to return */
};

static inline struct nhd_oled_fbdev *to_nhd_oled_fbdev(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return drm_to_nhd_oled_extras(helper->dev)->fbdev;
}

static inline u32 nhd_oled_refresh_ns(const struct nhd_oled_fbdev *fbdev)
{
	return NSEC_PER_SEC / fbdev->extras->oled.panel->refresh_hz;
}

/* nhd_oled_fbdev_commit.c. The caller of the first two holds the lock of the extras. */
bool nhd_oled_fbdev_request(struct nhd_oled_fbdev *fbdev, enum nhd_oled_request request,
			    bool despite_master);
void nhd_oled_fbdev_take(struct nhd_oled_fbdev *fbdev);
void nhd_oled_fbdev_damage(struct fb_info *info, u32 y, u32 height, enum nhd_oled_author author,
			   u32 quiet_us);
void nhd_oled_fbdev_damage_all(struct nhd_oled_fbdev *fbdev);
void nhd_oled_fbdev_init_work(struct nhd_oled_fbdev *fbdev);
void nhd_oled_fbdev_stop_work(struct nhd_oled_fbdev *fbdev);
void nhd_oled_sleep_until(ktime_t end);

/* nhd_oled_fbdev_console.c */
void nhd_oled_fb_imageblit(struct fb_info *info, const struct fb_image *image);
void nhd_oled_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect);
void nhd_oled_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area);
int nhd_oled_fb_cursor(struct fb_info *info, struct fb_cursor *cursor);
int nhd_oled_fb_setcolreg(u32 regno, u32 red, u32 green, u32 blue, u32 transp,
			  struct fb_info *info);

/* nhd_oled_fbdev_modes.c */
const struct nhd_oled_depth *nhd_oled_find_depth(u32 bpp);
void nhd_oled_fbdev_set_layout(struct nhd_oled_fbdev *fbdev);
int nhd_oled_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info);
int nhd_oled_fb_set_par(struct fb_info *info);
int nhd_oled_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info);
int nhd_oled_fb_blank(int blank, struct fb_info *info);

/* nhd_oled_ink.c */
u32 nhd_oled_grey_on(u32 ink, u32 paper, bool mono);

#endif
