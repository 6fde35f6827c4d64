// SPDX-License-Identifier: GPL-2.0
/* How the console draws on the framebuffer. It may call these in any context. */

#include <linux/minmax.h>

#include "nhd_oled_fbdev.h"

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
				fbdev->extras->oled.panel->geo.bpp == 1);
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
int nhd_oled_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	to_nhd_oled_fbdev(info)->cursor_follows = true;

	return -ENXIO;
}

void nhd_oled_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	enum nhd_oled_author author = NHD_OLED_BY_CONSOLE;
	struct fb_image text = *image;

	if (fbdev->cursor_follows)
		author = NHD_OLED_BY_CURSOR;
	fbdev->cursor_follows = false;

	if (!nhd_oled_fbdev_holds(info, image->dx, image->dy, image->width, image->height))
		return;

	if (image->depth == 1) {
		text.fg_color = nhd_oled_fbdev_grey(info, image->fg_color, image->bg_color);
		text.bg_color = nhd_oled_fbdev_grey(info, image->bg_color, image->bg_color);
	}
	sys_imageblit(info, &text);
	nhd_oled_fbdev_damage(info, image->dy, image->height, author, NHD_OLED_QUIET_US);
}

void nhd_oled_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect paper = *rect;

	paper.width = min(rect->width, info->var.xres - rect->dx);
	paper.height = min(rect->height, info->var.yres_virtual - rect->dy);
	if (!nhd_oled_fbdev_holds(info, paper.dx, paper.dy, paper.width, paper.height))
		return;

	paper.color = nhd_oled_fbdev_grey(info, rect->color, rect->color);
	sys_fillrect(info, &paper);
	nhd_oled_fbdev_damage(info, paper.dy, paper.height, NHD_OLED_BY_CONSOLE, NHD_OLED_QUIET_US);
}

void nhd_oled_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	if (!nhd_oled_fbdev_holds(info, max(area->sx, area->dx), max(area->sy, area->dy),
				  area->width, area->height))
		return;

	sys_copyarea(info, area);
	nhd_oled_fbdev_damage(info, area->dy, area->height, NHD_OLED_BY_CONSOLE, NHD_OLED_QUIET_US);
}

int nhd_oled_fb_setcolreg(u32 regno, u32 red, u32 green, u32 blue, u32 transp,
			  struct fb_info *info)
{
	if (regno >= NHD_OLED_COLOURS)
		return -EINVAL;

	to_nhd_oled_fbdev(info)->colours[regno] = red >> 8 << 16 | green >> 8 << 8 | blue >> 8;

	return 0;
}
