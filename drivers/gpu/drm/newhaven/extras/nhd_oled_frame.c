// SPDX-License-Identifier: GPL-2.0
/*
 * The frame on the plane. Its buffer stays mapped, so it can be drawn again without a commit: when
 * the style changes, or when it is the framebuffer and has been drawn on. A commit allocates, and
 * waits behind any other that has a fence. Drawing again does neither.
 */

#include <linux/cleanup.h>
#include <linux/dma-resv.h>

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_plane.h>
#include <drm/drm_print.h>

#include "nhd_oled_parts.h"

struct nhd_oled_styled_source {
	struct nhd_oled_source source;
	const struct nhd_oled_style *style;
};

static u64 nhd_oled_frame_convert(const struct nhd_oled_geometry *geo, u8 *picture,
				  const struct nhd_oled_source *source)
{
	const struct nhd_oled_styled_source *styled =
		container_of(source, struct nhd_oled_styled_source, source);

	return nhd_oled_convert_styled(geo, picture, source, styled->style);
}

/* As nhd_oled_draw(), in the panel's style. */
bool nhd_oled_frame_draw(struct nhd_oled_extras *extras, const struct nhd_oled_source *source)
{
	struct nhd_oled_styled_source styled = { *source, &extras->style };

	styled.source.convert = nhd_oled_frame_convert;

	return nhd_oled_draw(&extras->oled.update, &styled.source);
}

static void nhd_oled_damage_all(struct nhd_oled_extras *extras)
{
	const struct nhd_oled_geometry *geo = &extras->oled.panel->geo;

	drm_rect_init(&extras->shown.damage, 0, 0, geo->width, geo->height);
}

/* Draws all of the frame again, after a change of the style. That does not wake the glass. */
void nhd_oled_frame_restyle(struct nhd_oled_extras *extras)
{
	if (!extras->shown.origin)
		return;

	nhd_oled_damage_all(extras);
	nhd_oled_frame_draw(extras, &extras->shown);
}

/* The core's hook for the frame of a commit. */
void nhd_oled_frame_committed(struct nhd_oled *oled, const struct nhd_oled_source *source)
{
	struct nhd_oled_extras *extras = to_nhd_oled_extras(oled);
	bool had_frame, changed;

	guard(mutex)(&extras->lock);

	had_frame = extras->shown.origin;
	extras->shown = *source;
	extras->drawn = true;
	if (!had_frame)
		nhd_oled_damage_all(extras);

	changed = nhd_oled_frame_draw(extras, &extras->shown);
	nhd_oled_timers_frame(extras->timers, nhd_oled_fbdev_shows_text(extras->fbdev), changed);
}

static void nhd_oled_frame_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct nhd_oled_extras *extras = drm_to_nhd_oled_extras(plane->dev);

	extras->core_plane->atomic_update(plane, state);

	guard(mutex)(&extras->lock);

	/* The old buffer is about to be unmapped, even if the new one could not be read. */
	if (!extras->drawn)
		extras->shown.origin = NULL;
	extras->drawn = false;
}

/*
 * Maps a buffer for as long as it is on the plane. The shadow plane helpers map it
 * for one commit, which also costs more than the rest of a small update.
 */
static int nhd_oled_frame_prepare(struct drm_plane *plane, struct drm_plane_state *state)
{
	int ret;

	ret = drm_gem_plane_helper_prepare_fb(plane, state);
	if (ret)
		return ret;

	return drm_gem_begin_shadow_fb_access(plane, state);
}

static int nhd_oled_frame_try_reading(struct drm_plane_state *state)
{
	struct drm_framebuffer *fb = state->fb;
	int ret;

	if (to_drm_shadow_plane_state(state)->data[0].is_iomem)
		return -EINVAL;

	/* Asking the exporter waits for the buffer's writers, and a nonblocking commit must not. */
	if (!fb || !dma_resv_test_signaled(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE))
		return 0;

	ret = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (!ret)
		drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);

	return ret;
}

/* Finds out whether an imported buffer can be read, while the commit can still fail. */
static int nhd_oled_frame_begin_access(struct drm_plane *plane, struct drm_plane_state *state)
{
	int ret = nhd_oled_frame_try_reading(state);

	if (ret)
		drm_dbg_kms(plane->dev, "cannot read the imported buffer: use a dumb one\n");

	return ret;
}

void nhd_oled_frame_init(struct nhd_oled_extras *extras)
{
	struct drm_plane *plane = drm_plane_from_index(&extras->oled.drm, 0);

	extras->core_plane = plane->helper_private;
	extras->plane = (struct drm_plane_helper_funcs){
		.prepare_fb = nhd_oled_frame_prepare,
		.cleanup_fb = drm_gem_end_shadow_fb_access,
		.begin_fb_access = nhd_oled_frame_begin_access,
		.atomic_check = extras->core_plane->atomic_check,
		.atomic_update = nhd_oled_frame_update,
	};
	drm_plane_helper_add(plane, &extras->plane);
}
