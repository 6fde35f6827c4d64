// SPDX-License-Identifier: GPL-2.0

#include <drm_fourcc.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/sysfs.h"
#include "card.h"
#include "draw.h"

/* Turn a colour grey as the driver does: by its brightest channel, or by its @luma. */
static uint8_t grey_of(const uint8_t *pixel, int bits, bool red_first, bool luma)
{
	int red, green, blue;

	if (bits == 16) {
		int word = pixel[0] | pixel[1] << 8;

		red = (word >> 11) * 33 / 4;
		green = (word >> 5 & 0x3f) * 65 / 16;
		blue = (word & 0x1f) * 33 / 4;
	} else {
		red = pixel[red_first ? 0 : 2];
		green = pixel[1];
		blue = pixel[red_first ? 2 : 0];
	}
	/* The weights of ITU-R BT.601. */
	if (luma)
		return (19595 * red + 38470 * green + 7471 * blue + 0x8000) >> 16;
	return MAX(red, MAX(green, blue));
}

struct picture *capture_pixels(const struct panel *panel, const uint8_t *pixels, size_t pitch,
			       int bits, bool red_first)
{
	bool luma = bits > 8 && sysfs_number("%s/luma", panel->sysfs) > 0;
	struct picture *picture = picture_new(panel->width, panel->height);
	int width = picture->width;

	for (int y = 0; y < picture->height; y++, pixels += pitch) {
		uint8_t *row = picture->pixels + y * width;

		if (bits == 8)
			memcpy(row, pixels, width);
		for (int x = 0; x < width && bits == 1; x++)
			row[x] = pixels[x / 8] & BIT(x % 8) ? 255 : 0;
		for (int x = 0; x < width && bits > 8; x++)
			row[x] = grey_of(pixels + x * (bits / 8), bits, red_first, luma);
	}
	return picture;
}

static struct picture *copy(const struct panel *panel, int fd, const drmModeCrtc *crtc,
			    const drmModeFB2 *fb)
{
	uint32_t format = fb->pixel_format;
	size_t pitch = *fb->pitches, size = *fb->offsets + pitch * fb->height;
	bool red_first = format == DRM_FORMAT_XBGR8888 || format == DRM_FORMAT_ABGR8888;
	int bytes = format == DRM_FORMAT_RGB565 ? 2 : 4;
	struct picture *picture;
	uint8_t *memory;

	/* Only root and the DRM master are given the buffer. */
	errno = EACCES;
	if (!*fb->handles)
		return NULL;
	memory = card_map(fd, *fb->handles, size, PROT_READ);
	drmCloseBufferHandle(fd, *fb->handles);
	if (memory == MAP_FAILED)
		return NULL;
	if (format == DRM_FORMAT_R8)
		bytes = 1;
	picture = capture_pixels(panel, memory + *fb->offsets + crtc->y * pitch + crtc->x * bytes,
				 pitch, 8 * bytes, red_first);
	munmap(memory, size);
	return picture;
}

struct picture *capture_card(const struct panel *panel, int fd)
{
	struct picture *picture = NULL;
	uint32_t crtc_id, connector_id;
	drmModeCrtc *crtc;
	drmModeFB2 *fb;

	if (fd < 0 || !card_find_output(fd, &crtc_id, &connector_id))
		return NULL;
	crtc = drmModeGetCrtc(fd, crtc_id);
	fb = crtc && crtc->buffer_id ? drmModeGetFB2(fd, crtc->buffer_id) : NULL;
	if (fb)
		picture = copy(panel, fd, crtc, fb);
	else if (crtc && !crtc->buffer_id)
		picture = picture_new(panel->width, panel->height);
	drmModeFreeFB2(fb);
	drmModeFreeCrtc(crtc);
	return picture;
}

struct picture *capture(const struct panel *panel)
{
	bool invert = sysfs_number("%s/invert", panel->sysfs) > 0;
	/* With the driver's dithering on, the glass appears to have every grey. */
	int levels = sysfs_number("%s/dither", panel->sysfs) > 0 ? 256 : panel->model->chip->levels;
	struct picture *picture;
	int fd;

	/* A blanked panel is dark. Opening and closing its card would light it again. */
	if (panel_is_blanked(panel))
		return picture_new(panel->width, panel->height);
	fd = open(panel->card_path, O_RDWR);
	picture = capture_card(panel, fd);
	close_pointee(&fd);
	for (int i = 0; picture && i < picture->width * picture->height; i++) {
		int grey = invert ? 255 - picture->pixels[i] : picture->pixels[i];

		picture->pixels[i] = grey * levels / 256 * 255 / (levels - 1);
	}
	return picture;
}
