// SPDX-License-Identifier: GPL-2.0
/* Dither, invert and shift a frame, a row at a time, on its way into nhd_oled_convert(). */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <drm/drm_fourcc.h>

#include "nhd_oled_style.h"

/* As nhd_oled_to_grey(), but with @luma all three channels of a colour count. */
void nhd_oled_mix(u8 *grey, const u8 *pixel, long step, unsigned int count, u32 format, bool luma)
{
	if (!luma || format == DRM_FORMAT_R8) {
		nhd_oled_to_grey(grey, pixel, step, count, format);
	} else if (format == DRM_FORMAT_RGB565) {
		/* The factors stretch 5 and 6 bits to 8, so that 31 and 63 become 255. */
		for (; count--; pixel += step) {
			u32 rgb = get_unaligned_le16(pixel);

			*grey++ = nhd_oled_luma((rgb >> 11) * 33 / 4, (rgb >> 5 & 0x3f) * 65 / 16,
						(rgb & 0x1f) * 33 / 4);
		}
	} else {
		for (; count--; pixel += step)
			*grey++ = nhd_oled_luma(pixel[2], pixel[1], pixel[0]);
	}
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_mix);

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
	u64 changed = 0;

	if (!memchr_inv(style, 0, sizeof(*style)) || !drm_rect_visible(&source->damage))
		return nhd_oled_convert(geo, picture, source);

	for (; y < end; y++) {
		/* A shift to the side brings in a pixel of these black margins. */
		u8 buffer[8 + NHD_OLED_MAX_WIDTH + 8] __aligned(8) = {}, *grey = buffer + 8;
		const struct nhd_oled_source row = {
			.origin = grey - style->shift_x, .step_x = 1, .format = DRM_FORMAT_R8,
			.damage = DRM_RECT_INIT(0, y, geo->width, 1),
		};
		long from_y = y - style->shift_y;

		if (from_y >= 0 && from_y < geo->height) {
			nhd_oled_mix(grey, source->origin + from_y * source->step_y, source->step_x,
				     geo->width, source->format, style->luma);
			nhd_oled_apply_style(geo, grey, from_y, style);
		}
		changed |= nhd_oled_convert(geo, picture, &row);
	}

	return changed;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_convert_styled);
