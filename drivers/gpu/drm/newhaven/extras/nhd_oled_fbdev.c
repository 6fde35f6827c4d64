// SPDX-License-Identifier: GPL-2.0
/*
 * The fbdev framebuffer, for the console and for programs.
 *
 * DRM's generic one has a fixed depth and size. This one is plain memory, whose
 * depth and number of pages a program can change. What is drawn there is converted
 * into a grey DRM buffer, and committed like any other client's frame.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/fb.h>
#include <linux/irq_work.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>
#include <linux/vmalloc.h>

#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_managed.h>

#include "nhd_oled_ioctl.h"
#include "nhd_oled_mmap.h"
#include "nhd_oled_parts.h"

/* Damage is kept in bands of this many rows: a turned panel has 32 of them. */
#define NHD_OLED_BAND		8

/*
 * Neither the console nor a mapping says when a picture is finished. It is sent
 * once nothing has been drawn for a moment, or after several such moments.
 */
#define NHD_OLED_QUIET_US	2000
#define NHD_OLED_MAX_WAITS	8

#define NHD_OLED_COLOURS	16

/* What a commit is to do. Several of these can be waiting at once. */
#define NHD_OLED_SEND		BIT(0)	/* send the damage, if the framebuffer is on the plane */
#define NHD_OLED_SHOW		BIT(1)	/* put it on the plane, unless there is a DRM master */
#define NHD_OLED_BLANK		BIT(2)	/* the same, with the glass dark */
#define NHD_OLED_FORCE		BIT(3)	/* show it even if there is a master */
#define NHD_OLED_TAKEN		BIT(4)	/* the request work is busy with earlier ones */

struct nhd_oled_depth {
	u32 bpp;
	u32 format;
	struct fb_bitfield red, green, blue;
};

static const struct nhd_oled_depth nhd_oled_depths[] = {
	/* As ssd1307fb has it, the lowest bit is the leftmost pixel. DRM has no such format. */
	{  1, DRM_FORMAT_INVALID,  {  0, 1 }, { 0, 1 }, { 0, 1 } },
	{  8, DRM_FORMAT_R8,       {  0, 8 }, { 0, 8 }, { 0, 8 } },
	{ 16, DRM_FORMAT_RGB565,   { 11, 5 }, { 5, 6 }, { 0, 5 } },
	{ 24, DRM_FORMAT_RGB888,   { 16, 8 }, { 8, 8 }, { 0, 8 } },
	{ 32, DRM_FORMAT_XRGB8888, { 16, 8 }, { 8, 8 }, { 0, 8 } },
};

struct nhd_oled_fbdev {
	struct nhd_oled *oled;
	u32 first_bpp;
	struct fb_info *info;
	struct nhd_oled_mmap map;		/* the memory of the framebuffer */
	struct iosys_map grey;			/* the memory of the DRM buffer */
	size_t grey_size;
	u32 colours[NHD_OLED_COLOURS];		/* the console's palette */

	/* The console cannot sleep and may draw during an oops, so these need no lock. */
	atomic_t damage;			/* a bit for each band that has been drawn in */
	atomic64_t quiet_at;			/* when the drawing counts as finished */
	atomic_t only_cursor;			/* nothing else has been drawn in them */
	bool is_text;				/* the console or the log drew last */
	bool cursor_follows;			/* the next image is the cursor */
	struct work_struct work;		/* commits the damage */
	struct irq_work queue_safely;		/* queues that work, from any context */

	/* See nhd_oled_fbdev_request(). */
	struct work_struct request_work;
	wait_queue_head_t request_wait;
	atomic_t requests;
	int result;				/* of the last request */
	atomic_t commits;			/* of any client, that are under way */
	bool fenced;				/* one of those may wait for a fence */

	struct mutex commit_lock;		/* held for each commit, and only by works */
	struct mutex layout_lock;		/* guards the next three, and the grey buffer */
	const struct nhd_oled_depth *depth;
	u32 top;				/* the first visible row */
	struct nhd_oled_author author;		/* of what has been converted */

	atomic_t committed;			/* since the last FBIO_WAITFORVSYNC */
	atomic64_t vsync_at;			/* when that one ended */
};

static struct nhd_oled_fbdev *to_nhd_oled_fbdev(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;

	return to_nhd_oled(helper->dev)->extras->fbdev;
}

/* Turns each bit into a byte of 0 or 255, the lowest bit first and eight at a time. */
static void nhd_oled_bits_to_grey(u8 *grey, const u8 *bits, unsigned int count)
{
	const u64 ones = 0x0101010101010101ULL, bit_n_of_byte_n = 0x8040201008040201ULL;

	for (; count; count -= 8, grey += 8) {
		/* Copy the bits into all eight bytes, and keep a different one in each. */
		u64 kept = *bits++ * ones & bit_n_of_byte_n;
		/* Adding 0x7f carries any bit that is set into the top one of its byte. */
		u64 zero_or_one = (kept + 0x7f * ones) >> 7 & ones;

		put_unaligned_le64(zero_or_one * 0xff, grey);
	}
}

/* Converts the damaged rows into the grey buffer, and returns them. */
static struct drm_clip_rect nhd_oled_fbdev_convert(struct nhd_oled_fbdev *fbdev)
{
	struct drm_fb_helper *helper = fbdev->info->par;
	bool luma = READ_ONCE(fbdev->oled->extras->style.luma);
	u32 bands = atomic_xchg(&fbdev->damage, 0), bpp = fbdev->depth->bpp, y;
	struct drm_clip_rect clip = { .x2 = helper->fb->width };

	/* After taking the damage: a page that stays mapped must keep its bit. */
	nhd_oled_mmap_rearm(&fbdev->map);
	if (!bands)
		return clip;

	fbdev->author.only_cursor &= atomic_xchg(&fbdev->only_cursor, true);
	fbdev->author.is_text = READ_ONCE(fbdev->is_text);

	clip.y1 = NHD_OLED_BAND * __ffs(bands);
	clip.y2 = umin(NHD_OLED_BAND * fls(bands), helper->fb->height);
	for (y = clip.y1; y < clip.y2; y++) {
		const u8 *row = fbdev->map.memory + (fbdev->top + y) * (clip.x2 * bpp / 8);
		u8 *grey = fbdev->grey.vaddr + y * helper->fb->pitches[0];

		if (bpp == 1)
			nhd_oled_bits_to_grey(grey, row, clip.x2);
		else
			nhd_oled_to_grey(grey, row, bpp / 8, clip.x2, fbdev->depth->format, luma);
	}

	return clip;
}

/* Tells who has drawn the frame that is being committed, by any pixel of it. */
struct nhd_oled_author nhd_oled_fbdev_author(struct nhd_oled_fbdev *fbdev, const u8 *pixel)
{
	const u8 *grey = fbdev->grey.vaddr;
	struct nhd_oled_author author = {};
	bool is_ours = pixel >= grey && pixel < grey + fbdev->grey_size;

	guard(mutex)(&fbdev->layout_lock);

	if (is_ours)
		author = fbdev->author;

	/* After another client's frame, all of ours is new. */
	fbdev->author.only_cursor = is_ours;

	return author;
}

/* Converts the damage, and returns when what is requested is on the glass. */
static int nhd_oled_fbdev_commit(struct nhd_oled_fbdev *fbdev, int requests)
{
	int dpms = requests & NHD_OLED_BLANK ? DRM_MODE_DPMS_OFF : DRM_MODE_DPMS_ON, ret = 0, idx;
	struct drm_fb_helper *helper = fbdev->info->par;
	struct drm_clip_rect clip = {};

	guard(mutex)(&fbdev->commit_lock);

	scoped_guard(mutex, &fbdev->layout_lock)
		clip = nhd_oled_fbdev_convert(fbdev);
	if ((requests == NHD_OLED_SEND && !clip.y2) || !drm_dev_enter(helper->dev, &idx))
		return 0;

	if (requests == NHD_OLED_SEND)
		ret = drm_atomic_helper_dirtyfb(helper->fb, NULL, 0, 0, &clip, 1);
	if (requests & NHD_OLED_FORCE)
		ret = drm_client_modeset_commit_locked(&helper->client);
	if (requests & (NHD_OLED_SHOW | NHD_OLED_BLANK))
		ret = drm_client_modeset_dpms(&helper->client, dpms);
	drm_dev_exit(idx);

	/* What cannot be committed now goes with the next change. */
	if (ret)
		atomic_set(&fbdev->damage, -1);
	atomic_set(&fbdev->committed, !ret);

	return ret;
}

static void nhd_oled_fbdev_request_work(struct work_struct *work)
{
	struct nhd_oled_fbdev *fbdev = container_of(work, struct nhd_oled_fbdev, request_work);
	int requests = atomic_xchg(&fbdev->requests, NHD_OLED_TAKEN);

	if (requests)
		fbdev->result = nhd_oled_fbdev_commit(fbdev, requests);
	atomic_fetch_andnot_release(NHD_OLED_TAKEN, &fbdev->requests);
	wake_up(&fbdev->request_wait);
}

/* Only a hint, for a caller that must not wait behind the master's commits. */
static bool nhd_oled_has_master(const struct nhd_oled_fbdev *fbdev)
{
	return READ_ONCE(fbdev->oled->drm.master);
}

static bool nhd_oled_fbdev_is_fenced(const struct nhd_oled_fbdev *fbdev)
{
	return atomic_read_acquire(&fbdev->commits) && READ_ONCE(fbdev->fenced);
}

/*
 * Commits for a caller that holds the console lock, or a lock that the console waits for.
 * A program's commit can wait for a fence for any time, and all later ones wait behind it.
 * So a work commits, and while there is such a fence this returns -EBUSY without waiting.
 * It does the same for a request that a DRM master is going to overrule.
 */
static int nhd_oled_fbdev_request(struct nhd_oled_fbdev *fbdev, int request)
{
	if (request != NHD_OLED_SEND)
		atomic_andnot(NHD_OLED_BLANK, &fbdev->requests);
	atomic_or(request, &fbdev->requests);

	/* This queue does not freeze, since the console commits during a resume. */
	queue_work(system_highpri_wq, &fbdev->request_work);
	if (request & (NHD_OLED_SHOW | NHD_OLED_BLANK) && nhd_oled_has_master(fbdev))
		return -EBUSY;

	wait_event(fbdev->request_wait,
		   !atomic_read(&fbdev->requests) || nhd_oled_fbdev_is_fenced(fbdev));

	return atomic_read_acquire(&fbdev->requests) ? -EBUSY : fbdev->result;
}

/* Reading an imported buffer waits for its fences too. The caller holds the plane's lock. */
void nhd_oled_fbdev_commit_begins(struct drm_plane *plane, struct drm_plane_state *state)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled(plane->dev)->extras->fbdev;
	bool imported = state->fb && state->fb->obj[0]->import_attach;

	WRITE_ONCE(fbdev->fenced, state->fence || imported || nhd_oled_fbdev_is_fenced(fbdev));
	atomic_inc_return_release(&fbdev->commits);
	if (fbdev->fenced)
		wake_up(&fbdev->request_wait);
}

void nhd_oled_fbdev_commit_ends(struct drm_plane *plane, struct drm_plane_state *state)
{
	atomic_dec(&to_nhd_oled(plane->dev)->extras->fbdev->commits);
}

static void nhd_oled_fbdev_work(struct work_struct *work)
{
	struct nhd_oled_fbdev *fbdev = container_of(work, struct nhd_oled_fbdev, work);
	unsigned int i;
	s64 us;

	for (i = 0; i < NHD_OLED_MAX_WAITS && atomic_read(&fbdev->damage); i++) {
		us = ktime_us_delta(atomic64_read(&fbdev->quiet_at), ktime_get());
		if (us <= 0)
			break;
		usleep_range(us, us + NHD_OLED_QUIET_US / 8);
	}

	nhd_oled_fbdev_commit(fbdev, NHD_OLED_SEND);
}

static void nhd_oled_fbdev_queue(struct irq_work *work)
{
	struct nhd_oled_fbdev *fbdev = container_of(work, struct nhd_oled_fbdev, queue_safely);

	/* This queue freezes, which keeps commits out of a suspend and a resume. */
	queue_work(system_freezable_wq, &fbdev->work);
}

static void nhd_oled_fbdev_damage(struct fb_info *info, u32 y, u32 height, u32 quiet_us)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	u32 top = READ_ONCE(fbdev->top), first = max(y, top);
	u32 end = min(y + height, top + info->var.yres);

	if (first >= end)
		return;

	atomic64_set(&fbdev->quiet_at, ktime_get_mono_fast_ns() + quiet_us * NSEC_PER_USEC);
	atomic_or(GENMASK((end - top - 1) / NHD_OLED_BAND, (first - top) / NHD_OLED_BAND),
		  &fbdev->damage);

	/* The code that crashed may hold a lock of the workqueue. */
	if (oops_in_progress)
		irq_work_queue(&fbdev->queue_safely);
	else
		nhd_oled_fbdev_queue(&fbdev->queue_safely);
}

/* Notes who draws, before the damage is noted. */
static void nhd_oled_fbdev_set_author(struct fb_info *info, bool is_text)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	WRITE_ONCE(fbdev->is_text, is_text);
	atomic_set(&fbdev->only_cursor, false);
}

static void nhd_oled_fbdev_damage_text(struct fb_info *info, u32 y, u32 height)
{
	nhd_oled_fbdev_set_author(info, true);
	nhd_oled_fbdev_damage(info, y, height, NHD_OLED_QUIET_US);
}

static void nhd_oled_fbdev_damage_bytes(struct fb_info *info, u32 offset, u32 len, u32 quiet_us)
{
	u32 pitch = READ_ONCE(info->fix.line_length), y = offset / pitch;

	nhd_oled_fbdev_set_author(info, false);
	nhd_oled_fbdev_damage(info, y, DIV_ROUND_UP(offset + len, pitch) - y, quiet_us);
}

static void nhd_oled_fbdev_touched(struct nhd_oled_mmap *map, size_t offset)
{
	nhd_oled_fbdev_damage_bytes(container_of(map, struct nhd_oled_fbdev, map)->info, offset,
				    PAGE_SIZE, NHD_OLED_QUIET_US);
}

static int nhd_oled_fb_mmap(struct fb_info *info, struct vm_area_struct *vma)
{
	return nhd_oled_mmap(&to_nhd_oled_fbdev(info)->map, vma);
}

static ssize_t nhd_oled_fb_write(struct fb_info *info, const char __user *buf, size_t count,
				 loff_t *ppos)
{
	ssize_t len = fb_sys_write(info, buf, count, ppos);

	if (len > 0)
		nhd_oled_fbdev_damage_bytes(info, *ppos - len, len, 0);

	return len;
}

/*
 * Turns the console's number for a colour on a background into a grey, which is what the
 * pseudo palette holds. At 1 bpp there is no palette, and the console uses no colours.
 */
static u32 nhd_oled_fbdev_grey(struct fb_info *info, u32 ink, u32 paper)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	if (info->var.bits_per_pixel == 1)
		return ink;

	return nhd_oled_grey_on(fbdev->colours[ink % NHD_OLED_COLOURS],
				fbdev->colours[paper % NHD_OLED_COLOURS],
				fbdev->oled->panel->geo.bpp == 1);
}

/*
 * A terminal whose font is larger than the glass keeps the size that it had on another
 * screen, and the console then draws outside the framebuffer. Nothing else checks that.
 */
static bool nhd_oled_fbdev_holds(struct fb_info *info, u64 x, u64 y, u32 width, u32 height)
{
	return (x + width) * info->var.bits_per_pixel <= info->fix.line_length * BITS_PER_BYTE &&
	       y + height <= info->screen_size / info->fix.line_length;
}

/* Declining makes the console draw the cursor itself, as its next image. */
static int nhd_oled_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	to_nhd_oled_fbdev(info)->cursor_follows = true;

	return -ENXIO;
}

static void nhd_oled_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	bool is_cursor = fbdev->cursor_follows;
	struct fb_image text = *image;

	fbdev->cursor_follows = false;
	if (!nhd_oled_fbdev_holds(info, image->dx, image->dy, image->width, image->height))
		return;

	if (image->depth == 1) {
		text.fg_color = nhd_oled_fbdev_grey(info, image->fg_color, image->bg_color);
		text.bg_color = nhd_oled_fbdev_grey(info, image->bg_color, image->bg_color);
	}
	sys_imageblit(info, &text);
	if (is_cursor)
		nhd_oled_fbdev_damage(info, image->dy, image->height, NHD_OLED_QUIET_US);
	else
		nhd_oled_fbdev_damage_text(info, image->dy, image->height);
}

static void nhd_oled_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect paper = *rect;

	paper.width = min(rect->width, info->var.xres - rect->dx);
	paper.height = min(rect->height, info->var.yres_virtual - rect->dy);
	if (!nhd_oled_fbdev_holds(info, paper.dx, paper.dy, paper.width, paper.height))
		return;

	paper.color = nhd_oled_fbdev_grey(info, rect->color, rect->color);
	sys_fillrect(info, &paper);
	nhd_oled_fbdev_damage_text(info, paper.dy, paper.height);
}

static void nhd_oled_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (!nhd_oled_fbdev_holds(info, max(area->sx, area->dx), max(area->sy, area->dy),
				  area->width, area->height))
		return;

	sys_copyarea(info, area);
	nhd_oled_fbdev_damage_text(info, area->dy, area->height);
}

static int nhd_oled_fb_setcolreg(u32 regno, u32 red, u32 green, u32 blue, u32 transp,
				 struct fb_info *info)
{
	if (regno >= NHD_OLED_COLOURS)
		return -EINVAL;

	to_nhd_oled_fbdev(info)->colours[regno] = red >> 8 << 16 | green >> 8 << 8 | blue >> 8;

	return 0;
}

static const struct nhd_oled_depth *nhd_oled_find_depth(u32 bpp)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(nhd_oled_depths); i++)
		if (nhd_oled_depths[i].bpp == bpp)
			return &nhd_oled_depths[i];

	return NULL;
}

/* Programs often change the depth alone, and leave the channels empty or as they were. */
static bool nhd_oled_knows_channels(const struct fb_var_screeninfo *var)
{
	const struct nhd_oled_depth *depth = nhd_oled_depths;

	for (; depth < nhd_oled_depths + ARRAY_SIZE(nhd_oled_depths); depth++)
		if (!memcmp(&var->red, &depth->red, sizeof(var->red)) &&
		    !memcmp(&var->green, &depth->green, sizeof(var->green)) &&
		    !memcmp(&var->blue, &depth->blue, sizeof(var->blue)))
			return true;

	return !var->red.length && !var->green.length && !var->blue.length;
}

static int nhd_oled_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
{
	const struct nhd_oled_depth *depth = nhd_oled_find_depth(var->bits_per_pixel);
	u32 width = info->var.xres, height = info->var.yres, rows = max(var->yres_virtual, height);

	if (!depth || !nhd_oled_knows_channels(var) || var->grayscale > 1 || var->nonstd ||
	    var->rotate || var->xres != width || var->yres != height || var->xres_virtual > width ||
	    rows > to_nhd_oled_fbdev(info)->map.size / (width * depth->bpp / 8) ||
	    var->xoffset || var->yoffset > rows - height)
		return -EINVAL;

	*var = (struct fb_var_screeninfo){
		.xres = width, .yres = height,
		.xres_virtual = width, .yres_virtual = rows, .yoffset = var->yoffset,
		.bits_per_pixel = depth->bpp, .grayscale = depth->bpp == 8,
		.red = depth->red, .green = depth->green, .blue = depth->blue,
		.width = info->var.width, .height = info->var.height,
		.activate = var->activate,
	};

	return 0;
}

/* The view begins at this row from the next commit on. */
static void nhd_oled_fbdev_set_top(struct nhd_oled_fbdev *fbdev, u32 top)
{
	WRITE_ONCE(fbdev->top, top);
	atomic_set(&fbdev->only_cursor, false);
	atomic_set(&fbdev->damage, -1);
}

/* Follows info->var, which nhd_oled_fb_check_var() has passed. */
static void nhd_oled_fbdev_set_layout(struct nhd_oled_fbdev *fbdev)
{
	struct fb_info *info = fbdev->info;
	const struct nhd_oled_depth *depth = nhd_oled_find_depth(info->var.bits_per_pixel);
	u32 *palette = info->pseudo_palette, i;

	WRITE_ONCE(info->fix.line_length, info->var.xres * depth->bpp / 8);
	info->fix.visual = depth->bpp == 1 ? FB_VISUAL_MONO10 : FB_VISUAL_TRUECOLOR;
	info->fix.smem_len = info->var.yres_virtual * info->fix.line_length;
	info->screen_size = info->fix.smem_len;

	/* Entry i is the grey 0x11 * i, from black to white, in the channels of this depth. */
	for (i = 0; i < NHD_OLED_COLOURS; i++)
		palette[i] = 0x11 * i >> (8 - depth->red.length) << depth->red.offset |
			     0x11 * i >> (8 - depth->green.length) << depth->green.offset |
			     0x11 * i >> (8 - depth->blue.length) << depth->blue.offset;

	/* The old picture would be noise at another depth. */
	if (depth != fbdev->depth)
		memset(fbdev->map.memory, 0, fbdev->map.size);
	fbdev->depth = depth;
	nhd_oled_fbdev_set_top(fbdev, info->var.yoffset);
}

static int nhd_oled_fb_set_par(struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	if (oops_in_progress)
		return -EBUSY;

	scoped_guard(mutex, &fbdev->layout_lock)
		nhd_oled_fbdev_set_layout(fbdev);

	/* Xorg returns its terminal to text mode while it is still DRM master. */
	nhd_oled_fbdev_request(fbdev, info->var.activate & FB_ACTIVATE_KD_TEXT ? NHD_OLED_FORCE :
										 NHD_OLED_SHOW);

	return 0;
}

static int nhd_oled_fb_blank(int blank, struct fb_info *info)
{
	if (oops_in_progress)
		return -EBUSY;

	nhd_oled_fbdev_request(to_nhd_oled_fbdev(info), blank ? NHD_OLED_BLANK : NHD_OLED_SHOW);

	return 0;
}

static int nhd_oled_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	int ret;

	if (oops_in_progress || nhd_oled_has_master(fbdev))
		return -EBUSY;

	scoped_guard(mutex, &fbdev->layout_lock)
		nhd_oled_fbdev_set_top(fbdev, var->yoffset);

	/* The grey buffer has one page, so it is committed where it is. */
	ret = nhd_oled_fbdev_request(fbdev, NHD_OLED_SHOW);
	if (ret) {
		guard(mutex)(&fbdev->layout_lock);

		nhd_oled_fbdev_set_top(fbdev, info->var.yoffset);
		nhd_oled_fbdev_convert(fbdev);
	}

	return ret;
}

/*
 * A program that waits has finished drawing, so send its frame now. The wait ends a refresh
 * after the last one. If that time is past, a commit since then counts as the refresh.
 * This goes by the clock, since DRM has no vblanks for a blanked glass or beside a master.
 */
static int nhd_oled_fb_wait_for_vsync(struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	u32 period_ns = NSEC_PER_SEC / fbdev->oled->panel->refresh_hz;
	ktime_t now, end;
	bool committed;
	s64 us;

	if (!nhd_oled_has_master(fbdev))
		nhd_oled_fbdev_request(fbdev, NHD_OLED_SEND);

	committed = atomic_xchg(&fbdev->committed, false);
	now = ktime_get();
	end = ktime_add_ns(atomic64_read(&fbdev->vsync_at), period_ns);
	if (end < now)
		end = ktime_add_ns(now, committed ? 0 : period_ns);
	atomic64_set(&fbdev->vsync_at, end);

	us = ktime_us_delta(end, now);
	if (us)
		usleep_range(us, us + 10);

	return 0;
}

static int nhd_oled_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	switch (cmd) {
	case FBIO_WAITFORVSYNC:
		return nhd_oled_fb_wait_for_vsync(info);
	case NHD_OLED_FBIO_MARK_TEXT:
		nhd_oled_fbdev_damage_text(info, info->var.yoffset, 1);
		return 0;
	default:
		return -ENOTTY;
	}
}

static void nhd_oled_fb_destroy(struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	struct drm_fb_helper *helper = info->par;

	irq_work_sync(&fbdev->queue_safely);
	cancel_work_sync(&fbdev->work);
	cancel_work_sync(&fbdev->request_work);
	vfree(fbdev->map.memory);

	drm_fb_helper_fini(helper);
	drm_client_buffer_vunmap(helper->buffer);
	drm_client_buffer_delete(helper->buffer);
	drm_client_release(&helper->client);
}

static const struct fb_ops nhd_oled_fb_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = nhd_oled_fb_write,
	.fb_mmap = nhd_oled_fb_mmap,
	.fb_imageblit = nhd_oled_fb_imageblit,
	.fb_fillrect = nhd_oled_fb_fillrect,
	.fb_copyarea = nhd_oled_fb_copyarea,
	.fb_cursor = nhd_oled_fb_cursor,
	.fb_setcolreg = nhd_oled_fb_setcolreg,
	.fb_check_var = nhd_oled_fb_check_var,
	.fb_set_par = nhd_oled_fb_set_par,
	.fb_pan_display = nhd_oled_fb_pan_display,
	.fb_blank = nhd_oled_fb_blank,
	.fb_ioctl = nhd_oled_fb_ioctl,
	.fb_compat_ioctl = nhd_oled_fb_ioctl,
	.fb_destroy = nhd_oled_fb_destroy,
};

/* Empty, because none of the helper's own damage tracking is used. */
static const struct drm_fb_helper_funcs nhd_oled_fb_helper_funcs;

/**
 * nhd_oled_fbdev_probe() - set the framebuffer up, before DRM registers it
 * @helper: DRM's side of it
 * @sizes: the visible size, and the height that drm_fbdev_overalloc asks for
 *
 * Return: 0 or an error.
 */
int nhd_oled_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct drm_connector *connector = helper->client.modesets[0].connectors[0];
	const struct drm_cmdline_mode *video = &connector->cmdline_mode;
	struct nhd_oled_fbdev *fbdev = to_nhd_oled(helper->dev)->extras->fbdev;
	struct nhd_oled_update *update = &fbdev->oled->update;
	u32 rows = max(2 * sizes->fb_height, sizes->surface_height);
	struct fb_info *info = helper->info;
	struct drm_client_buffer *buffer;
	int ret;

	buffer = drm_client_buffer_create_dumb(&helper->client, sizes->fb_width, sizes->fb_height,
					       DRM_FORMAT_R8);
	if (IS_ERR(buffer))
		return PTR_ERR(buffer);

	fbdev->map.size = PAGE_ALIGN(rows * sizes->fb_width * sizeof(u32));
	fbdev->map.memory = __vmalloc(fbdev->map.size, GFP_KERNEL | __GFP_ZERO | __GFP_NOWARN);
	ret = fbdev->map.memory ? drm_client_buffer_vmap(buffer, &fbdev->grey) : -ENOMEM;
	if (ret) {
		vfree(fbdev->map.memory);
		drm_client_buffer_delete(buffer);
		return ret;
	}

	fbdev->info = info;
	fbdev->grey_size = buffer->fb->pitches[0] * buffer->fb->height;
	helper->funcs = &nhd_oled_fb_helper_funcs;
	helper->buffer = buffer;
	helper->fb = buffer->fb;
	drm_fb_helper_fill_info(info, helper, sizes);

	info->fbops = &nhd_oled_fb_ops;
	info->flags |= FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->screen_buffer = fbdev->map.memory;
	info->fix.xpanstep = 0;
	info->var.yres_virtual = sizes->surface_height;
	info->var.bits_per_pixel = video->bpp_specified && nhd_oled_find_depth(video->bpp) ?
				   video->bpp : fbdev->first_bpp;
	nhd_oled_fb_check_var(&info->var, info);
	nhd_oled_fbdev_set_layout(fbdev);

	/* The console's first commit holds the console lock, so do the slow power-up before it. */
	scoped_guard(mutex, &update->lock)
		update->settings.crtc_on = true;
	nhd_oled_send(update);

	return 0;
}

/* The kernel may use another client or none, or may have failed to register the framebuffer. */
static bool nhd_oled_has_fbdev(const struct nhd_oled *oled)
{
	return oled->drm.fb_helper && oled->drm.fb_helper->info;
}

/**
 * nhd_oled_fbdev_activate() - put the framebuffer on the glass, even if no console has done so
 * @oled: the device, after drm_client_setup()
 */
void nhd_oled_fbdev_activate(struct nhd_oled *oled)
{
	if (nhd_oled_has_fbdev(oled))
		nhd_oled_fbdev_request(oled->extras->fbdev, NHD_OLED_SHOW);
}

/**
 * nhd_oled_fbdev_redraw() - convert and commit the whole framebuffer now, if there is one
 * @oled: the device, which is bound
 */
void nhd_oled_fbdev_redraw(struct nhd_oled *oled)
{
	struct nhd_oled_fbdev *fbdev = oled->extras->fbdev;

	if (!nhd_oled_has_fbdev(oled))
		return;

	atomic_set(&fbdev->damage, -1);
	nhd_oled_fbdev_request(fbdev, NHD_OLED_SEND);
}

/**
 * nhd_oled_fbdev_init() - allocate the state that nhd_oled_fbdev_probe() fills in
 * @oled: the device
 *
 * Return: 0 or an error.
 */
int nhd_oled_fbdev_init(struct nhd_oled *oled)
{
	struct nhd_oled_fbdev *fbdev = drmm_kzalloc(&oled->drm, sizeof(*fbdev), GFP_KERNEL);
	static const char name[] = "newhaven,bits-per-pixel";
	int ret;

	if (!fbdev)
		return -ENOMEM;

	fbdev->first_bpp = 32;
	ret = nhd_oled_read_number(oled->drm.dev, name, U32_MAX, &fbdev->first_bpp);
	if (ret)
		return ret;
	if (!nhd_oled_find_depth(fbdev->first_bpp))
		return dev_err_probe(oled->drm.dev, -EINVAL,
				     "%s %u is not possible: use 1, 8, 16, 24 or 32\n", name,
				     fbdev->first_bpp);

	oled->extras->fbdev = fbdev;
	fbdev->oled = oled;
	fbdev->map.touched = nhd_oled_fbdev_touched;
	INIT_WORK(&fbdev->work, nhd_oled_fbdev_work);
	INIT_WORK(&fbdev->request_work, nhd_oled_fbdev_request_work);
	init_waitqueue_head(&fbdev->request_wait);
	init_irq_work(&fbdev->queue_safely, nhd_oled_fbdev_queue);

	return drmm_mutex_init(&oled->drm, &fbdev->commit_lock) ?:
	       drmm_mutex_init(&oled->drm, &fbdev->layout_lock) ?:
	       drmm_mutex_init(&oled->drm, &fbdev->map.lock);
}
