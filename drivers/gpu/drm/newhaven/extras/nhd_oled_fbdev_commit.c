// SPDX-License-Identifier: GPL-2.0
/*
 * From the framebuffer to the glass. What has been drawn is converted into a grey DRM buffer. While
 * that buffer is on the plane, its changes go straight into the picture, and one work sends them.
 * The same work makes the commits that put the buffer on the plane, or switch the glass off.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/minmax.h>
#include <linux/unaligned.h>

#include <drm/drm_client.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>

#include "nhd_oled_fbdev.h"

/* Damage is kept in bands of this many rows: a turned panel has 32 of them. */
#define NHD_OLED_BAND		8

/* A picture that is drawn on without a pause is sent after so many times NHD_OLED_QUIET_US. */
#define NHD_OLED_MAX_WAITS	8

/* The pause before a commit that has run out of memory is tried again */
#define NHD_OLED_RETRY_MS	100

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

/* Converts rows of the page in view into the grey buffer. */
static void nhd_oled_fbdev_convert(struct nhd_oled_fbdev *fbdev, const struct drm_framebuffer *fb,
				   u32 y, u32 end)
{
	u32 bpp = fbdev->depth->bpp;

	for (; y < end; y++) {
		const u8 *row = fbdev->map.memory + (fbdev->top + y) * (fb->width * bpp / 8);
		u8 *grey = fbdev->grey.vaddr + y * fb->pitches[0];

		if (bpp == 1)
			nhd_oled_bits_to_grey(grey, row, fb->width);
		else
			nhd_oled_to_grey(grey, row, bpp / 8, fb->width, fbdev->depth->format,
					 fbdev->extras->style.luma);
	}
}

/* Whether the last frame that was committed is the grey buffer. The extras are locked. */
static bool nhd_oled_fbdev_is_shown(const struct nhd_oled_fbdev *fbdev)
{
	const u8 *grey = fbdev->grey.vaddr, *shown = fbdev->extras->shown.origin;

	return shown >= grey && shown < grey + fbdev->grey_size;
}

/* Whether that frame is the console's or the log's. The extras are locked. */
bool nhd_oled_fbdev_shows_text(struct nhd_oled_fbdev *fbdev)
{
	return nhd_oled_fbdev_is_shown(fbdev) && READ_ONCE(fbdev->is_text);
}

/* Takes the damage into the grey buffer, and from there into the picture if it is shown. */
void nhd_oled_fbdev_take(struct nhd_oled_fbdev *fbdev)
{
	struct nhd_oled_extras *extras = fbdev->extras;
	struct drm_fb_helper *helper = fbdev->info->par;
	u32 bands = atomic_xchg(&fbdev->damage, 0);
	struct nhd_oled_source source;
	struct drm_rect view, clip;
	bool has_news, changed;

	/* After taking the damage: a page that stays mapped must keep its bit. */
	nhd_oled_mmap_rearm(&fbdev->map);
	if (!bands)
		return;

	has_news = atomic_xchg(&fbdev->has_news, false);
	drm_rect_init(&view, 0, 0, helper->fb->width, helper->fb->height);
	clip = view;
	clip.y1 = NHD_OLED_BAND * __ffs(bands);
	clip.y2 = min(NHD_OLED_BAND * fls(bands), view.y2);
	nhd_oled_fbdev_convert(fbdev, helper->fb, clip.y1, clip.y2);
	fbdev->has_frame = true;
	if (!nhd_oled_fbdev_is_shown(fbdev))
		return;

	nhd_oled_source_init(&source, helper->fb, fbdev->grey.vaddr, &view, clip,
			     extras->oled.rotation);
	changed = nhd_oled_frame_draw(extras, &source);
	nhd_oled_timers_frame(extras->timers, READ_ONCE(fbdev->is_text), changed && has_news);
}

static void nhd_oled_fbdev_queue(struct irq_work *work)
{
	struct nhd_oled_fbdev *fbdev = container_of(work, struct nhd_oled_fbdev, queue_safely);

	/* This queue freezes, which keeps the work out of a suspend and a resume. */
	queue_delayed_work(system_freezable_wq, &fbdev->work, 0);
}

/**
 * nhd_oled_fbdev_damage() - note rows that have been drawn on, from any context
 * @info: the framebuffer
 * @y: the first row, counted over all pages
 * @height: how many
 * @author: who has drawn
 * @quiet_us: for how long to wait for more drawing
 */
void nhd_oled_fbdev_damage(struct fb_info *info, u32 y, u32 height, enum nhd_oled_author author,
			   u32 quiet_us)
{
	struct nhd_oled_fbdev *fbdev = to_nhd_oled_fbdev(info);
	u32 top = READ_ONCE(fbdev->top), first = max(y, top);
	u32 end = min(y + height, top + info->var.yres);

	if (author != NHD_OLED_BY_CURSOR) {
		WRITE_ONCE(fbdev->is_text, author == NHD_OLED_BY_CONSOLE);
		atomic_set(&fbdev->has_news, true);
	}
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

/* Has the next nhd_oled_fbdev_take() take the whole page. */
void nhd_oled_fbdev_damage_all(struct nhd_oled_fbdev *fbdev)
{
	atomic_set(&fbdev->has_news, true);
	atomic_set(&fbdev->damage, -1);
}

/**
 * nhd_oled_fbdev_request() - decide whether the framebuffer may have the glass, and ask the work
 * @fbdev: the framebuffer
 * @request: what to commit
 * @despite_master: take the glass even from a DRM master
 *
 * Return: false if a DRM master has the glass. Nothing is done then, now or later.
 */
bool nhd_oled_fbdev_request(struct nhd_oled_fbdev *fbdev, enum nhd_oled_request request,
			    bool despite_master)
{
	if (READ_ONCE(fbdev->extras->oled.drm.master) && !despite_master)
		return false;

	WRITE_ONCE(fbdev->request, request);
	nhd_oled_fbdev_queue(&fbdev->queue_safely);

	return true;
}

/* What a new master commits is newer than a request that still waits, and must not be covered. */
void nhd_oled_fbdev_master_set(struct drm_device *drm, struct drm_file *file, bool from_open)
{
	struct nhd_oled_extras *extras = drm_to_nhd_oled_extras(drm);

	guard(mutex)(&extras->lock);

	WRITE_ONCE(extras->fbdev->request, NHD_OLED_NO_REQUEST);
}

/* Puts the grey buffer on the plane of a lit glass, unless the last commit has done just that. */
static int nhd_oled_fbdev_show(struct drm_fb_helper *helper)
{
	struct drm_plane *plane = drm_plane_from_index(helper->dev, 0);
	struct drm_crtc *crtc = drm_crtc_from_index(helper->dev, 0);
	bool is_there, is_lit;

	drm_modeset_lock(&plane->mutex, NULL);
	is_there = plane->state->fb == helper->fb;
	drm_modeset_unlock(&plane->mutex);

	drm_modeset_lock(&crtc->mutex, NULL);
	is_lit = crtc->state->active;
	drm_modeset_unlock(&crtc->mutex);

	return is_there && is_lit ? 0 : drm_client_modeset_commit_locked(&helper->client);
}

/* Puts a request back, unless there is a newer one. */
static void nhd_oled_fbdev_retry(struct nhd_oled_fbdev *fbdev, enum nhd_oled_request request)
{
	guard(mutex)(&fbdev->extras->lock);

	if (!fbdev->request)
		WRITE_ONCE(fbdev->request, request);
	queue_delayed_work(system_freezable_wq, &fbdev->work, msecs_to_jiffies(NHD_OLED_RETRY_MS));
}

/* This may wait for any time, behind a program's commit that waits for a fence. */
static void nhd_oled_fbdev_commit(struct nhd_oled_fbdev *fbdev)
{
	struct drm_fb_helper *helper = fbdev->info->par;
	enum nhd_oled_request request;
	int ret = 0, idx;

	if (!drm_dev_enter(helper->dev, &idx))
		return;

	/* No program can become the master, and commit, between the request and its commit. */
	mutex_lock(&helper->dev->master_mutex);
	mutex_lock(&fbdev->extras->lock);
	request = fbdev->request;
	WRITE_ONCE(fbdev->request, NHD_OLED_NO_REQUEST);
	mutex_unlock(&fbdev->extras->lock);

	if (request == NHD_OLED_SHOW)
		ret = nhd_oled_fbdev_show(helper);
	if (ret == -ENOMEM)
		nhd_oled_fbdev_retry(fbdev, request);
	mutex_unlock(&helper->dev->master_mutex);

	/* This takes the master's lock by itself. */
	if (request == NHD_OLED_BLANK &&
	    drm_client_modeset_dpms(&helper->client, DRM_MODE_DPMS_OFF) == -ENOMEM)
		nhd_oled_fbdev_retry(fbdev, request);

	drm_dev_exit(idx);
}

void nhd_oled_sleep_until(ktime_t end)
{
	s64 us = ktime_us_delta(end, ktime_get());

	if (us > 0)
		usleep_range(us, us + 10);
}

/* Waits until the drawing is finished, but sends no more frames than the glass can show. */
static void nhd_oled_fbdev_await_frame(struct nhd_oled_fbdev *fbdev)
{
	u32 period_ns = nhd_oled_refresh_ns(fbdev);
	unsigned int i;
	ktime_t now;

	nhd_oled_sleep_until(fbdev->next_refresh);
	for (i = 0; i < NHD_OLED_MAX_WAITS && atomic_read(&fbdev->damage); i++)
		nhd_oled_sleep_until(atomic64_read(&fbdev->quiet_at));

	/* An animation keeps its beat. After a pause, a new one begins. */
	now = ktime_get();
	if (now - fbdev->next_refresh >= period_ns)
		fbdev->next_refresh = now;
	fbdev->next_refresh += period_ns;
}

static void nhd_oled_fbdev_work(struct work_struct *work)
{
	struct nhd_oled_fbdev *fbdev = container_of(work, struct nhd_oled_fbdev, work.work);

	/* A request, such as a pan's, says that the picture is finished. */
	if (!READ_ONCE(fbdev->request) && atomic_read(&fbdev->damage))
		nhd_oled_fbdev_await_frame(fbdev);

	scoped_guard(mutex, &fbdev->extras->lock)
		nhd_oled_fbdev_take(fbdev);
	if (READ_ONCE(fbdev->request))
		nhd_oled_fbdev_commit(fbdev);
	nhd_oled_send(&fbdev->extras->oled.update);
}

void nhd_oled_fbdev_init_work(struct nhd_oled_fbdev *fbdev)
{
	INIT_DELAYED_WORK(&fbdev->work, nhd_oled_fbdev_work);
	init_irq_work(&fbdev->queue_safely, nhd_oled_fbdev_queue);
}

void nhd_oled_fbdev_stop_work(struct nhd_oled_fbdev *fbdev)
{
	irq_work_sync(&fbdev->queue_safely);
	cancel_delayed_work_sync(&fbdev->work);
}
