// SPDX-License-Identifier: GPL-2.0
/*
 * Convert a framebuffer to packed rows at the depth of the controller's RAM, and
 * those to the cells of a window. These functions keep no state and do no I/O.
 *
 * DRM's format helpers cannot rotate, and know no 4-bit grey.
 */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "nhd_oled_convert.h"

static long nhd_oled_source_offset(const struct drm_framebuffer *fb, const struct drm_rect *view,
				   unsigned int rotation, int x, int y)
{
	struct drm_rect pixel = DRM_RECT_INIT(x, y, 1, 1);

	drm_rect_rotate_inv(&pixel, drm_rect_width(view), drm_rect_height(view), rotation);

	return (long)(view->y1 + pixel.y1) * fb->pitches[0] +
	       (view->x1 + pixel.x1) * fb->format->cpp[0];
}

/**
 * nhd_oled_source_init() - work out how to walk a framebuffer in the order of the glass
 * @source: the result
 * @fb: the framebuffer
 * @vaddr: its first pixel
 * @view: the part of it that is shown
 * @clip: the part of it that may have changed
 * @rotation: how the picture lies on the glass, in DRM_MODE_ROTATE and DRM_MODE_REFLECT bits
 */
void nhd_oled_source_init(struct nhd_oled_source *source, const struct drm_framebuffer *fb,
			  const void *vaddr, const struct drm_rect *view, struct drm_rect clip,
			  unsigned int rotation)
{
	long origin = nhd_oled_source_offset(fb, view, rotation, 0, 0);

	*source = (struct nhd_oled_source){ .origin = vaddr + origin };
	source->step_x = nhd_oled_source_offset(fb, view, rotation, 1, 0) - origin;
	source->step_y = nhd_oled_source_offset(fb, view, rotation, 0, 1) - origin;
	source->format = fb->format->format;

	source->damage = drm_rect_intersect(&clip, view) ? clip : (struct drm_rect){};
	drm_rect_translate(&source->damage, -view->x1, -view->y1);
	drm_rect_rotate(&source->damage, drm_rect_width(view), drm_rect_height(view), rotation);
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_source_init);

static bool nhd_oled_has_red_first(u32 format)
{
	return format == DRM_FORMAT_XBGR8888 || format == DRM_FORMAT_ABGR8888;
}

static bool nhd_oled_has_32_bits(u32 format)
{
	return format == DRM_FORMAT_XRGB8888 || format == DRM_FORMAT_ARGB8888 ||
	       nhd_oled_has_red_first(format);
}

/*
 * Programs for these panels draw mostly in greys, whose channels need no mixing. Takes the first
 * byte of each 32-bit pixel, at 4 or 8 bits. Returns false for any other source, or a colour.
 */
static __always_inline bool nhd_oled_copy_greys(u8 *to, unsigned int bits, const u8 *pixel,
						long step, size_t count, u32 format)
{
	const u64 firsts = bits == 4 ? 0x000000f0000000f0ULL : 0x000000ff000000ffULL;
	const u8 *end = pixel + 4 * count;

	if (step != 4 || !nhd_oled_has_32_bits(format))
		return false;

#pragma GCC unroll 4
	for (; pixel != end; pixel += 16, to += bits / 2) {
		u64 a = get_unaligned_le64(pixel), b = get_unaligned_le64(pixel + 8);
		/* The low half has pixels 0 and 2. The high half, with 1 and 3, is folded in. */
		u64 four = (a & firsts) | (b & firsts) << 2 * bits;

		/* Compare the first channel with the second, and the second with the third. */
		if (((a ^ a >> 8) | (b ^ b >> 8)) & 0x0000ffff0000ffffULL)
			return false;
		if (bits == 4)
			put_unaligned_le16(four | four >> 36, to);
		else
			put_unaligned_le32(four | four >> 24, to);
	}

	return true;
}

static u8 nhd_oled_mix(u32 red, u32 green, u32 blue, bool luma)
{
	return luma ? nhd_oled_luma(red, green, blue) : max3(red, green, blue);
}

/**
 * nhd_oled_to_grey() - convert a run of pixels to a byte each
 * @grey: the result
 * @pixel: the first pixel
 * @step: bytes from one pixel to the next
 * @count: the number of pixels, a multiple of 4
 * @format: DRM_FORMAT_R8, _RGB565, _RGB888, _XRGB8888, _ARGB8888, _XBGR8888 or _ABGR8888
 * @luma: a colour's grey is its luma, and not its brightest channel
 *
 * Alpha is premultiplied, so it changes nothing.
 */
void nhd_oled_to_grey(u8 *grey, const u8 *pixel, long step, unsigned int count, u32 format,
		      bool luma)
{
	const u8 *end = grey + count;

	if (nhd_oled_copy_greys(grey, 8, pixel, step, count, format))
		return;

	if (format == DRM_FORMAT_R8 && step == 1) {
		memcpy(grey, pixel, count);
	} else if (format == DRM_FORMAT_R8) {
		for (; grey < end; pixel += step)
			*grey++ = *pixel;
	} else if (format == DRM_FORMAT_RGB565) {
		/* The factors stretch 5 and 6 bits to 8, so that 31 and 63 become 255. */
		for (; grey < end; pixel += step) {
			u32 rgb = get_unaligned_le16(pixel), red = (rgb >> 11) * 33 / 4;
			u32 green = (rgb >> 5 & 0x3f) * 65 / 16, blue = (rgb & 0x1f) * 33 / 4;

			*grey++ = nhd_oled_mix(red, green, blue, luma);
		}
	} else if (nhd_oled_has_red_first(format)) {
		for (; grey < end; pixel += step)
			*grey++ = nhd_oled_mix(pixel[0], pixel[1], pixel[2], luma);
	} else {
		for (; grey < end; pixel += step)
			*grey++ = nhd_oled_mix(pixel[2], pixel[1], pixel[0], luma);
	}
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_to_grey);

/* Returns bit 0 of each of eight bytes. The product moves byte n's to bit 56 + n. */
static u8 nhd_oled_gather_bits(u64 bytes)
{
	return (bytes & 0x0101010101010101ULL) * 0x0102040810204080ULL >> 56;
}

/* Keeps the top bits of each grey. The leftmost becomes the lowest bit, or the high nibble. */
static void nhd_oled_pack(u8 *packed, const u8 *grey, size_t count, unsigned int bpp)
{
	const u64 tops = 0xf0f0f0f0f0f0f0f0ULL;
	const u8 *end = grey + count;
	u64 v;

	if (bpp == 1) {
		for (; grey < end; grey += 8)
			*packed++ = nhd_oled_gather_bits(get_unaligned_le64(grey) >> 7);
	} else if (bpp == 4) {
		for (; grey < end; grey += 8, packed += 4) {
			/* Join the nibbles in pairs, and then close the gaps between the pairs. */
			v = get_unaligned_le64(grey) & tops;
			v = (v | v >> 12) & 0x00ff00ff00ff00ffULL;
			v = (v | v >> 8) & 0x0000ffff0000ffffULL;
			put_unaligned_le32(v | v >> 16, packed);
		}
	} else {
		for (; grey < end; grey += 8, packed += 8) {
			v = get_unaligned_le64(grey) & tops;
			put_unaligned_le64(v | v >> 4, packed);
		}
	}
}

/**
 * nhd_oled_convert() - bring a picture up to date with the damaged part of a framebuffer
 * @geo: the panel
 * @picture: the packed rows of the glass
 * @source: the framebuffer
 *
 * Return: a bit for each row of @picture that changed.
 */
u64 nhd_oled_convert(const struct nhd_oled_geometry *geo, u8 *picture,
		     const struct nhd_oled_source *source)
{
	long x = round_down(source->damage.x1, 8), step = source->step_x, y;
	size_t count = round_up(source->damage.x2, 8) - x, len = count * geo->bpp / 8;
	u8 grey[NHD_OLED_MAX_WIDTH], packed[NHD_OLED_MAX_PITCH];
	u64 changed = 0;

	for (y = source->damage.y1; y < source->damage.y2; y++) {
		const u8 *pixel = source->origin + y * source->step_y + x * step;
		u8 *row = picture + y * nhd_oled_pitch(geo) + x * geo->bpp / 8;

		if (geo->bpp != 4 ||
		    !nhd_oled_copy_greys(packed, 4, pixel, step, count, source->format)) {
			nhd_oled_to_grey(grey, pixel, step, count, source->format, source->luma);
			nhd_oled_pack(packed, grey, count, geo->bpp);
		}

		if (memcmp(row, packed, len)) {
			memcpy(row, packed, len);
			changed |= BIT_ULL(y);
		}
	}

	return changed;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_convert);

/**
 * nhd_oled_to_cells() - lay out a window in the order in which the controller takes it
 * @geo: the panel
 * @cells: the result
 * @ram: the packed rows of the RAM
 * @window: the cells that are wanted
 */
void nhd_oled_to_cells(const struct nhd_oled_geometry *geo, u8 *cells, const u8 *ram,
		       struct nhd_oled_window window)
{
	unsigned int len = (window.x2 - window.x1) * nhd_oled_cell_bytes(geo);
	unsigned int pitch = nhd_oled_pitch(geo), x, y, i;
	u8 page[NHD_OLED_MAX_WIDTH];
	u64 block = 0;

	for (y = window.y1; y < window.y2; y++, cells += len) {
		if (geo->bpp != 1) {
			memcpy(cells, ram + y * pitch + 2 * window.x1, len);
			continue;
		}

		/* A block has 8x8 pixels, a row in each byte. Its columns are cells. */
		for (x = window.x1 / 8; 8 * x < window.x2; x++) {
#pragma GCC unroll 8
			for (i = 0; i < 8; i++)
				block = block << 8 | ram[(8 * y + 7 - i) * pitch + x];
#pragma GCC unroll 8
			for (i = 0; i < 8; i++)
				page[8 * x + i] = nhd_oled_gather_bits(block >> i);
		}
		memcpy(cells, page + window.x1, len);
	}
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_to_cells);
