// SPDX-License-Identifier: GPL-2.0
/* One plane, CRTC, encoder and connector. */

#include <linux/cleanup.h>
#include <linux/delay.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>
#include <drm/drm_vblank_helper.h>

#include "nhd_oled_device.h"

/* A framebuffer may be larger than the glass, and be panned. */
#define NHD_OLED_MAX_FRAMEBUFFER	4096

struct nhd_oled_kms {
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	ktime_t next_refresh;	/* after the last commit that completed without the timer */
};

static int nhd_oled_plane_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	/* Clips are relative to the last frame, so they need one of the same format. */
	new->ignore_damage_clips = !old->visible || !new->fb || old->fb->format != new->fb->format;

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

static void nhd_oled_plane_draw(struct nhd_oled *oled, const struct nhd_oled_source *source)
{
	if (oled->hooks)
		oled->hooks->draw(oled, source);
	else
		nhd_oled_draw(&oled->update, source);
}

static void nhd_oled_plane_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct nhd_oled *oled = to_nhd_oled(plane->dev);
	const struct iosys_map *pixels = &to_drm_shadow_plane_state(new)->data[0];
	struct nhd_oled_source source;
	struct drm_rect view, clip;

	if (!new->visible) {
		static const u8 black;

		source = (struct nhd_oled_source){ .origin = &black, .format = DRM_FORMAT_R8 };
		drm_rect_init(&source.damage, 0, 0, oled->panel->geo.width,
			      oled->panel->geo.height);
		nhd_oled_plane_draw(oled, &source);
		return;
	}

	if (pixels->is_iomem || drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE)) {
		drm_err_ratelimited(plane->dev, "cannot read the imported buffer: use a dumb one\n");
		return;
	}

	drm_rect_init(&view, new->src.x1 >> 16, new->src.y1 >> 16, drm_rect_width(&new->dst),
		      drm_rect_height(&new->dst));
	if (!drm_atomic_helper_damage_merged(old, new, &clip))
		clip = (struct drm_rect){};
	nhd_oled_source_init(&source, new->fb, pixels->vaddr, &view, clip, oled->rotation);
	source.luma = nhd_oled_prefers_luma(&oled->panel->geo);

	nhd_oled_plane_draw(oled, &source);
	drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs nhd_oled_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = nhd_oled_plane_check,
	.atomic_update = nhd_oled_plane_update,
};

static const struct drm_plane_funcs nhd_oled_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

/* A colour table counts by its brightest channel. */
static void nhd_oled_read_lut(const struct drm_color_lut *lut, u16 light[NHD_OLED_GREYS])
{
	unsigned int i;

	for (i = 0; i < NHD_OLED_GREYS; i++)
		light[i] = max3(lut[i].red, lut[i].green, lut[i].blue);
}

static int nhd_oled_crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_property_blob *gamma = drm_atomic_get_new_crtc_state(state, crtc)->gamma_lut;
	u16 light[NHD_OLED_GREYS];
	unsigned int i;

	if (!gamma)
		return 0;

	if (drm_color_lut_size(gamma) != NHD_OLED_GREYS) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT needs %u entries\n", NHD_OLED_GREYS);
		return -EINVAL;
	}

	nhd_oled_read_lut(gamma->data, light);
	for (i = 1; i < NHD_OLED_GREYS; i++) {
		if (light[i] < light[i - 1]) {
			drm_dbg_kms(crtc->dev, "GAMMA_LUT falls at entry %u\n", i);
			return -EINVAL;
		}
	}

	return 0;
}

/* The modules have no sync pin, so vblanks come from a timer. It stops when nobody waits. */
static void nhd_oled_crtc_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	static const struct drm_vblank_crtc_config config = {
		.offdelay_ms = 1,
		.disable_immediate = true,
	};

	drm_crtc_vblank_on_config(crtc, &config);
}

/*
 * Completes a commit while the timer is off: at once, unless that would be faster
 * than the refresh. So a lone frame or a slow bus needs no timer and never waits.
 */
static void nhd_oled_crtc_complete(struct drm_crtc *crtc, struct drm_crtc_state *new)
{
	struct nhd_oled_kms *kms = container_of(crtc, struct nhd_oled_kms, crtc);
	s64 early_us = ktime_us_delta(kms->next_refresh, ktime_get());

	/* An animation begins. Wait this once, and start the timer to pace the rest. */
	if (early_us > 0) {
		usleep_range(early_us, early_us + 10);
		if (!drm_crtc_vblank_get(crtc))
			drm_crtc_vblank_put(crtc);
	}
	kms->next_refresh = ktime_add_ns(ktime_get(), drm_crtc_vblank_crtc(crtc)->framedur_ns);

	/* This brings the event's count and timestamp up to date. */
	drm_crtc_accurate_vblank_count(crtc);

	guard(spinlock_irq)(&crtc->dev->event_lock);

	drm_crtc_send_vblank_event(crtc, new->event);
	new->event = NULL;
}

static void nhd_oled_crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct nhd_oled_update *update = &to_nhd_oled(crtc->dev)->update;

	scoped_guard(mutex, &update->lock) {
		update->settings.crtc_on = new->active;
		update->settings.has_gamma = new->gamma_lut;
		if (new->gamma_lut)
			nhd_oled_read_lut(new->gamma_lut->data, update->settings.gamma);
	}
	if (new->active && new->active_changed)
		nhd_oled_wake(to_nhd_oled(crtc->dev));
	nhd_oled_send(update);

	/* The frame is on the glass. While the timer runs, its next tick completes the commit. */
	if (new->event && new->active && !READ_ONCE(drm_crtc_vblank_crtc(crtc)->enabled))
		nhd_oled_crtc_complete(crtc, new);
	drm_crtc_vblank_atomic_flush(crtc, state);
}

/* Nothing may differ: programs pace themselves by the rate, and a stereo flag doubles the plane. */
static enum drm_mode_status nhd_oled_crtc_mode_valid(struct drm_crtc *crtc,
						     const struct drm_display_mode *mode)
{
	struct nhd_oled_kms *kms = container_of(crtc, struct nhd_oled_kms, crtc);

	return drm_mode_equal(mode, &kms->mode) ? MODE_OK : MODE_PANEL;
}

static const struct drm_crtc_helper_funcs nhd_oled_crtc_helper_funcs = {
	.mode_valid = nhd_oled_crtc_mode_valid,
	.atomic_check = nhd_oled_crtc_check,
	.atomic_enable = nhd_oled_crtc_enable,
	.atomic_disable = drm_crtc_vblank_atomic_disable,
	.atomic_flush = nhd_oled_crtc_flush,
};

static const struct drm_crtc_funcs nhd_oled_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	DRM_CRTC_VBLANK_TIMER_FUNCS,
};

static int nhd_oled_connector_get_modes(struct drm_connector *connector)
{
	struct nhd_oled_kms *kms = container_of(connector, struct nhd_oled_kms, connector);

	return drm_connector_helper_get_modes_fixed(connector, &kms->mode);
}

static const struct drm_connector_helper_funcs nhd_oled_connector_helper_funcs = {
	.get_modes = nhd_oled_connector_get_modes,
};

static const struct drm_connector_funcs nhd_oled_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * Unlike the helpers' tails, this one ends every commit, on or off, in
 * nhd_oled_crtc_flush(), and waits for no vblank beyond the flip's own.
 */
static void nhd_oled_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs nhd_oled_mode_config_helper_funcs = {
	.atomic_commit_tail = nhd_oled_commit_tail,
};

static const struct drm_mode_config_funcs nhd_oled_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int nhd_oled_crtc_init(struct nhd_oled *oled, struct nhd_oled_kms *kms)
{
	/* Some programs take ARGB8888 for granted, and cameras offer XBGR8888. */
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8, DRM_FORMAT_ARGB8888,
		DRM_FORMAT_XBGR8888, DRM_FORMAT_ABGR8888,
	};
	int ret;

	ret = drm_universal_plane_init(&oled->drm, &kms->plane, 0, &nhd_oled_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	ret = drm_plane_create_blend_mode_property(&kms->plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(&oled->drm, &kms->crtc, &kms->plane, NULL,
					&nhd_oled_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&kms->plane, &nhd_oled_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);
	drm_crtc_helper_add(&kms->crtc, &nhd_oled_crtc_helper_funcs);
	if (!oled->panel->chip->set_gamma)
		return 0;

	drm_crtc_enable_color_mgmt(&kms->crtc, 0, false, NHD_OLED_GREYS);

	return drm_mode_crtc_set_gamma_size(&kms->crtc, NHD_OLED_GREYS);
}

static int nhd_oled_connector_init(struct nhd_oled *oled, struct nhd_oled_kms *kms)
{
	const struct nhd_oled_panel *panel = oled->panel;
	unsigned int width = panel->geo.width, height = panel->geo.height;
	unsigned int width_mm = panel->width_mm, height_mm = panel->height_mm;
	int ret;

	if (drm_rotation_90_or_270(oled->rotation)) {
		swap(width, height);
		swap(width_mm, height_mm);
	}
	kms->mode = (struct drm_display_mode){
		DRM_MODE_INIT(panel->refresh_hz, width, height, width_mm, height_mm)
	};

	ret = drmm_encoder_init(&oled->drm, &kms->encoder, NULL, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	ret = drmm_connector_init(&oled->drm, &kms->connector, &nhd_oled_connector_funcs,
				  oled->bus->connector_type, NULL);
	if (ret)
		return ret;

	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);
	drm_connector_helper_add(&kms->connector, &nhd_oled_connector_helper_funcs);

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

/**
 * nhd_oled_kms_init() - create the DRM objects
 * @oled: the device
 *
 * Return: 0 or an error.
 */
int nhd_oled_kms_init(struct nhd_oled *oled)
{
	struct nhd_oled_kms *kms = drmm_kzalloc(&oled->drm, sizeof(*kms), GFP_KERNEL);
	struct drm_mode_config *config = &oled->drm.mode_config;
	int ret;

	if (!kms)
		return -ENOMEM;

	ret = drmm_mode_config_init(&oled->drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->min_height = 1;
	config->max_width = NHD_OLED_MAX_FRAMEBUFFER;
	config->max_height = NHD_OLED_MAX_FRAMEBUFFER;
	config->preferred_depth = 24;
	config->funcs = &nhd_oled_mode_config_funcs;
	config->helper_private = &nhd_oled_mode_config_helper_funcs;

	ret = nhd_oled_crtc_init(oled, kms);
	if (ret)
		return ret;

	ret = nhd_oled_connector_init(oled, kms);
	if (ret)
		return ret;

	ret = drm_vblank_init(&oled->drm, 1);
	if (ret)
		return ret;

	drm_mode_config_reset(&oled->drm);

	/* The reset helpers have no way to report that they are out of memory. */
	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}
