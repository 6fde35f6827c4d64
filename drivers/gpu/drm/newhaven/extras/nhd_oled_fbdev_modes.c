// SPDX-License-Identifier: GPL-2.0
/* The framebuffer's depth and pages, and blanking. fbdev calls these under the console lock. */

#include <linux/anon_inodes.h>
#include <linux/cleanup.h>
#include <linux/file.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/sched.h>

#include <drm/drm_fourcc.h>

#include "nhd_oled_fbdev.h"

static const struct nhd_oled_depth nhd_oled_depths[] = {
	/* As ssd1307fb has it, the lowest bit is the leftmost pixel. DRM has no such format. */
	{  1, DRM_FORMAT_INVALID,  {  0, 1 }, { 0, 1 }, { 0, 1 } },
	{  8, DRM_FORMAT_R8,       {  0, 8 }, { 0, 8 }, { 0, 8 } },
	{ 16, DRM_FORMAT_RGB565,   { 11, 5 }, { 5, 6 }, { 0, 5 } },
	{ 24, DRM_FORMAT_RGB888,   { 16, 8 }, { 8, 8 }, { 0, 8 } },
	{ 32, DRM_FORMAT_XRGB8888, { 16, 8 }, { 8, 8 }, { 0, 8 } },
};

const struct nhd_oled_depth *nhd_oled_find_depth(u32 bpp)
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

int nhd_oled_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info)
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

/* Follows info->var, which nhd_oled_fb_check_var() has passed. The extras are locked. */
void nhd_oled_fbdev_set_layout(struct nhd_oled_fbdev *fbdev)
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
	WRITE_ONCE(fbdev->top, info->var.yoffset);
	nhd_oled_fbdev_damage_all(fbdev);
}

int nhd_oled_fb_set_par(struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	if (oops_in_progress)
		return -EBUSY;

	guard(mutex)(&fbdev->extras->lock);

	nhd_oled_fbdev_set_layout(fbdev);

	/* Xorg returns its terminal to text mode while it is still DRM master. */
	nhd_oled_fbdev_request(fbdev, NHD_OLED_SHOW, info->var.activate & FB_ACTIVATE_KD_TEXT);

	return 0;
}

int nhd_oled_fb_blank(int blank, struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	if (oops_in_progress)
		return -EBUSY;

	guard(mutex)(&fbdev->extras->lock);

	nhd_oled_fbdev_request(fbdev, blank ? NHD_OLED_BLANK : NHD_OLED_SHOW, false);

	return 0;
}

static int nhd_oled_pause_release(struct inode *inode, struct file *file)
{
	nhd_oled_sleep_until(file->f_pos);

	return 0;
}

static const struct file_operations nhd_oled_pause_fops = {
	.owner = THIS_MODULE,
	.release = nhd_oled_pause_release,
};

/*
 * Makes the calling program sleep on its way back to user space, when it no longer holds the
 * console lock. That is where the kernel releases a file whose last reference has been dropped.
 * Unlike task_work_add(), a file is open to modules in every kernel, and keeps this one loaded.
 */
static void nhd_oled_pause_caller(ktime_t end)
{
	struct file *file = anon_inode_getfile("[nhd-oled]", &nhd_oled_pause_fops, NULL, 0);

	if (IS_ERR(file))
		return;

	file->f_pos = end;
	fput(file);
}

/* Lets a program pan once a refresh at most. */
static void nhd_oled_pace_pan(struct nhd_oled_fbdev *fbdev)
{
	ktime_t now = ktime_get();

	if (current->flags & PF_KTHREAD)
		return;

	fbdev->panned_at = max(ktime_add_ns(fbdev->panned_at, nhd_oled_refresh_ns(fbdev)), now);
	if (fbdev->panned_at > now)
		nhd_oled_pause_caller(fbdev->panned_at);
}

int nhd_oled_fb_pan_display(struct fb_var_screeninfo *var, struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	if (oops_in_progress)
		return -EBUSY;

	scoped_guard(mutex, &fbdev->extras->lock) {
		if (!nhd_oled_fbdev_request(fbdev, NHD_OLED_SHOW, false))
			return -EBUSY;

		/* Take the page's pixels now. The program may draw on it before they are sent. */
		WRITE_ONCE(fbdev->top, var->yoffset);
		nhd_oled_fbdev_damage_all(fbdev);
		nhd_oled_fbdev_take(fbdev);
	}
	nhd_oled_pace_pan(fbdev);

	return 0;
}
