/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_CONVERT_H
#define NHD_OLED_CONVERT_H

#include <drm/drm_rect.h>

#include "nhd_oled_geometry.h"

struct drm_framebuffer;

/**
 * struct nhd_oled_source - a framebuffer, and how to walk it in the order of the glass
 * @origin: the pixel that belongs in the top left corner of the glass
 * @step_x: bytes from a pixel to its neighbour to the right on the glass
 * @step_y: bytes from a pixel to its neighbour below on the glass
 * @format: a DRM_FORMAT value of the plane's list
 * @damage: the part of the glass that may have changed
 * @luma: a colour's grey is its luma, and not its brightest channel
 * @convert: if set, nhd_oled_draw() calls this in place of nhd_oled_convert()
 */
struct nhd_oled_source {
	const u8 *origin;
	long step_x;
	long step_y;
	u32 format;
	struct drm_rect damage;
	bool luma;
	u64 (*convert)(const struct nhd_oled_geometry *geo, u8 *picture,
		       const struct nhd_oled_source *source);
};

/* ITU-R BT.601. The weights add up to 1 << 16, so a grey keeps its value. */
static inline u8 nhd_oled_luma(u32 red, u32 green, u32 blue)
{
	return (19595 * red + 38470 * green + 7471 * blue + 0x8000) >> 16;
}

/* Luma keeps colours apart. On a mono panel it would turn red and blue on black invisible. */
static inline bool nhd_oled_prefers_luma(const struct nhd_oled_geometry *geo)
{
	return geo->bpp > 1;
}

void nhd_oled_source_init(struct nhd_oled_source *source, const struct drm_framebuffer *fb,
			  const void *vaddr, const struct drm_rect *view, struct drm_rect clip,
			  unsigned int rotation);
void nhd_oled_to_grey(u8 *grey, const u8 *pixel, long step, unsigned int count, u32 format,
		      bool luma);
u64 nhd_oled_convert(const struct nhd_oled_geometry *geo, u8 *picture,
		     const struct nhd_oled_source *source);
void nhd_oled_to_cells(const struct nhd_oled_geometry *geo, u8 *cells, const u8 *ram,
		       struct nhd_oled_window window);

#endif
