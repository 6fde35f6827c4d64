// SPDX-License-Identifier: GPL-2.0

#include <drm_fourcc.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/sysfs.h"
#include "card.h"
#include "panel.h"

/* Turn a pixel grey as the driver does: by its brightest channel, or by its @luma. */
static uint8_t grey_at(const uint8_t *row, int x, uint32_t format, bool luma)
{
	int red, green, blue;

	if (format == DRM_FORMAT_R8)
		return row[x];
	if (format == DRM_FORMAT_RGB565) {
		int word = row[2 * x] | row[2 * x + 1] << 8;

		red = (word >> 11) * 33 / 4;
		green = (word >> 5 & 0x3f) * 65 / 16;
		blue = (word & 0x1f) * 33 / 4;
	} else {
		const uint8_t *pixel = row + 4 * x;
		bool red_first = format == DRM_FORMAT_XBGR8888 || format == DRM_FORMAT_ABGR8888;

		red = pixel[red_first ? 0 : 2];
		green = pixel[1];
		blue = pixel[red_first ? 2 : 0];
	}
	/* The weights of ITU-R BT.601. */
	if (luma)
		return (19595 * red + 38470 * green + 7471 * blue + 0x8000) >> 16;
	return MAX(red, MAX(green, blue));
}

static struct picture *copy(const struct panel *panel, int fd, const drmModeCrtc *crtc,
			    const drmModeFB2 *fb)
{
	size_t size = fb->offsets[0] + (size_t)fb->pitches[0] * fb->height;
	bool invert = sysfs_number("%s/invert", panel->sysfs) > 0;
	bool luma = sysfs_number("%s/luma", panel->sysfs) > 0;
	/* With the driver's dithering on, the glass appears to have every grey. */
	int levels = sysfs_number("%s/dither", panel->sysfs) > 0 ? 256 : panel->model->chip->levels;
	struct picture *picture;
	uint8_t *memory;

	/* Only root and the DRM master are given the buffer. */
	errno = EACCES;
	if (!*fb->handles)
		return NULL;
	memory = card_map(fd, *fb->handles, size, PROT_READ);
	if (memory == MAP_FAILED)
		return NULL;

	picture = picture_new(panel->width, panel->height);
	for (int y = 0; y < panel->height; y++) {
		const uint8_t *row = memory + fb->offsets[0] + (crtc->y + y) * fb->pitches[0];

		for (int x = 0; x < panel->width; x++) {
			int grey = grey_at(row, crtc->x + x, fb->pixel_format, luma);
			int level = (invert ? 255 - grey : grey) * levels / 256;

			picture_set(picture, x, y, level * 255 / (levels - 1));
		}
	}
	munmap(memory, size);
	return picture;
}

static struct picture *read_card(const struct panel *panel)
{
	int fd __autoclose = open(panel->card_path, O_RDWR);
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
	/* A blanked panel is dark. Opening and closing its card would light it again. */
	if (panel_is_blanked(panel))
		return picture_new(panel->width, panel->height);
	return read_card(panel);
}
