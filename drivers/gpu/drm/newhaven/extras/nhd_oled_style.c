// SPDX-License-Identifier: GPL-2.0
/* Dither, invert and shift a frame, a row at a time, on its way into nhd_oled_convert(). */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include <drm/drm_fourcc.h>

#include "nhd_oled_style.h"

/* Inverts and dithers row @y. */
static void nhd_oled_apply_style(const struct nhd_oled_geometry *geo, u8 *grey, unsigned int y,
				 const struct nhd_oled_style *style)
{
	static const u8 bayer[4][4] = {
		{  0,  8,  2, 10 },
		{ 12,  4, 14,  6 },
		{  3, 11,  1,  9 },
		{ 15,  7, 13,  5 },
	};
	unsigned int top = geo->bpp == 1 ? 1 : 15, step = 255 / top, width = geo->width, x;

	for (x = 0; style->invert && x < width; x += sizeof(u64))
		*(u64 *)(grey + x) ^= ~0ULL;

	/*
	 * The matrix gives each pixel one of 16 thresholds between two levels of the glass,
	 * from 7/255 to 247/255 of a step. So a value that is a level stays as it is.
	 */
	for (x = 0; style->dither && x < width; x++)
		grey[x] = (grey[x] * top + 16 * bayer[y % 4][x % 4] + 7) / 255 * step;
}

/* As nhd_oled_convert(). After a change of @style, the damage must be the whole glass. */
u64 nhd_oled_convert_styled(const struct nhd_oled_geometry *geo, u8 *picture,
			    const struct nhd_oled_source *source,
			    const struct nhd_oled_style *style)
{
	long y = max(source->damage.y1 - abs(style->shift_y), 0);
	long end = umin(source->damage.y2 + abs(style->shift_y), geo->height);
	bool is_plain = !style->dither && !style->invert && !style->shift_x && !style->shift_y;
	struct nhd_oled_source plain = *source;
	u64 changed = 0;

	plain.luma = style->luma;
	if (is_plain || !drm_rect_visible(&source->damage))
		return nhd_oled_convert(geo, picture, &plain);

	for (; y < end; y++) {
		/* A shift to the side brings in a pixel of these black margins. */
		u8 buffer[8 + NHD_OLED_MAX_WIDTH + 8] __aligned(8) = {}, *grey = buffer + 8;
		const struct nhd_oled_source row = {
			.origin = grey - style->shift_x, .step_x = 1, .format = DRM_FORMAT_R8,
			.damage = DRM_RECT_INIT(0, y, geo->width, 1),
		};
		long from_y = y - style->shift_y;

		if (from_y >= 0 && from_y < geo->height) {
			nhd_oled_to_grey(grey, source->origin + from_y * source->step_y,
					 source->step_x, geo->width, source->format, style->luma);
			nhd_oled_apply_style(geo, grey, from_y, style);
		}
		changed |= nhd_oled_convert(geo, picture, &row);
	}

	return changed;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_convert_styled);
