// SPDX-License-Identifier: GPL-2.0
/* The life of the framebuffer, and how programs draw on it. nhd_oled_fbdev.h lists the rest. */

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/vmalloc.h>

#include <drm/drm_client.h>
#include <drm/drm_connector.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_managed.h>

#include "nhd_oled_fbdev.h"
#include "nhd_oled_ioctl.h"

static void nhd_oled_fbdev_damage_bytes(struct fb_info *info, u32 offset, u32 len, u32 quiet_us)
{
	u32 pitch = READ_ONCE(info->fix.line_length), y = offset / pitch;

	nhd_oled_fbdev_damage(info, y, DIV_ROUND_UP(offset + len, pitch) - y, NHD_OLED_BY_PROGRAM,
			      quiet_us);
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
 * A program that waits has finished drawing, so send its frame now. The wait ends a refresh after
 * the last one. If that time is past, a frame since then counts as the refresh. This goes by the
 * clock, since DRM has no vblanks for a blanked glass or beside a master.
 */
static void nhd_oled_fbdev_wait_for_vsync(struct nhd_oled_fbdev *fbdev)
{
	struct nhd_oled_extras *extras = fbdev->extras;
	u32 period_ns = nhd_oled_refresh_ns(fbdev);
	ktime_t now, end;

	scoped_guard(mutex, &extras->lock)
		nhd_oled_fbdev_take(fbdev);
	nhd_oled_send(&extras->oled.update);

	mutex_lock(&extras->lock);
	now = ktime_get();
	end = ktime_add_ns(fbdev->vsync_at, period_ns);
	if (end < now)
		end = ktime_add_ns(now, fbdev->has_frame ? 0 : period_ns);
	fbdev->vsync_at = end;
	fbdev->has_frame = false;
	mutex_unlock(&extras->lock);

	nhd_oled_sleep_until(end);
}

static int nhd_oled_fb_unlocked_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);

	switch (cmd) {
	case FBIO_WAITFORVSYNC:
		nhd_oled_fbdev_wait_for_vsync(fbdev);
		return 0;
	case NHD_OLED_FBIO_MARK_TEXT:
		nhd_oled_fbdev_damage(info, READ_ONCE(fbdev->top), 1, NHD_OLED_BY_CONSOLE, 0);
		return 0;
	default:
		return -ENOTTY;
	}
}

/* Others wait for the framebuffer's lock while they hold the console's, so do not sleep with it. */
static int nhd_oled_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	int ret;

	unlock_fb_info(info);
	ret = nhd_oled_fb_unlocked_ioctl(info, cmd, arg);
	lock_fb_info(info);

	return ret;
}

static void nhd_oled_fb_destroy(struct fb_info *info)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	struct drm_fb_helper *helper = info->par;

	nhd_oled_fbdev_stop_work(fbdev);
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
	.fb_compat_ioctl = nhd_oled_fb_unlocked_ioctl,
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
	struct nhd_oled_fbdev *fbdev = drm_to_nhd_oled_extras(helper->dev)->fbdev;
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
	scoped_guard(mutex, &fbdev->extras->lock)
		nhd_oled_fbdev_set_layout(fbdev);

	return 0;
}

/* The kernel may use another client or none, or may have failed to register the framebuffer. */
static bool nhd_oled_fbdev_exists(const struct nhd_oled_fbdev *fbdev)
{
	const struct drm_fb_helper *helper = fbdev->extras->oled.drm.fb_helper;

	return helper && helper->info;
}

/**
 * nhd_oled_fbdev_activate() - put the framebuffer on the glass, even if no console has done so
 * @fbdev: the framebuffer, after drm_client_setup()
 */
void nhd_oled_fbdev_activate(struct nhd_oled_fbdev *fbdev)
{
	if (!nhd_oled_fbdev_exists(fbdev))
		return;

	scoped_guard(mutex, &fbdev->extras->lock)
		nhd_oled_fbdev_request(fbdev, NHD_OLED_SHOW, false);
	flush_delayed_work(&fbdev->work);
}

/**
 * nhd_oled_fbdev_redraw() - take the whole page now, for the next nhd_oled_send()
 * @fbdev: the framebuffer, whose device is bound
 */
void nhd_oled_fbdev_redraw(struct nhd_oled_fbdev *fbdev)
{
	if (!nhd_oled_fbdev_exists(fbdev))
		return;

	guard(mutex)(&fbdev->extras->lock);

	nhd_oled_fbdev_damage_all(fbdev);
	nhd_oled_fbdev_take(fbdev);
}

/**
 * nhd_oled_fbdev_init() - allocate the state that nhd_oled_fbdev_probe() fills in
 * @extras: the panel
 *
 * Return: 0 or an error.
 */
int nhd_oled_fbdev_init(struct nhd_oled_extras *extras)
{
	static const char name[] = "newhaven,bits-per-pixel";
	struct drm_device *drm = &extras->oled.drm;
	struct nhd_oled_fbdev *fbdev;
	int ret;

	fbdev = drmm_kzalloc(drm, sizeof(*fbdev), GFP_KERNEL);
	if (!fbdev)
		return -ENOMEM;

	fbdev->first_bpp = 32;
	ret = nhd_oled_read_number(drm->dev, name, U32_MAX, &fbdev->first_bpp);
	if (ret)
		return ret;
	if (!nhd_oled_find_depth(fbdev->first_bpp))
		return dev_err_probe(drm->dev, -EINVAL,
				     "%s %u is not possible: use 1, 8, 16, 24 or 32\n", name,
				     fbdev->first_bpp);

	extras->fbdev = fbdev;
	fbdev->extras = extras;
	fbdev->map.touched = nhd_oled_fbdev_touched;
	nhd_oled_fbdev_init_work(fbdev);

	return drmm_mutex_init(drm, &fbdev->map.lock);
}
