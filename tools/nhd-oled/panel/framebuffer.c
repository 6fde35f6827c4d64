// SPDX-License-Identifier: GPL-2.0

#include <linux/fb.h>
#include <sys/ioctl.h>

#include "../../../drivers/gpu/drm/newhaven/extras/nhd_oled_ioctl.h"
#include "base/report.h"
#include "draw.h"

/* The page that is in view, at the depth that the framebuffer has */
struct view {
	int fd;
	struct fb_var_screeninfo var;
	size_t pitch, size;
	off_t start;
	uint8_t *bytes;		/* room for it, zeroed */
};

static void view_close(struct view *view)
{
	close_pointee(&view->fd);
	free(view->bytes);
}

#define __autoview	__attribute__((cleanup(view_close)))

static int view_open(struct view *view, const struct panel *panel)
{
	struct fb_fix_screeninfo fix;

	view->fd = panel_open(panel, O_RDWR);
	if (view->fd < 0)
		return FAILED;
	if (ioctl(view->fd, FBIOGET_VSCREENINFO, &view->var) ||
	    ioctl(view->fd, FBIOGET_FSCREENINFO, &fix))
		return panel_fail_to(panel, "query", panel->fb_path);
	view->pitch = fix.line_length;
	view->size = view->pitch * panel->height;
	view->start = view->pitch * view->var.yoffset;
	view->bytes = xcalloc(view->size, 1);
	return 0;
}

/* Set pixel @x of a row that starts out black. */
static void put_pixel(uint8_t *row, int x, int depth, uint8_t grey)
{
	uint16_t rgb565 = (grey >> 3) << 11 | (grey >> 2) << 5 | grey >> 3;

	if (depth == 1)
		row[x / 8] |= (grey >> 7) << x % 8;
	else if (depth == 16)
		memcpy(row + 2 * x, &rgb565, sizeof(rgb565));
	else
		memset(row + x * depth / 8, grey, depth / 8);
}

int framebuffer_write(const struct panel *panel, const struct picture *picture, bool is_text)
{
	const uint8_t *grey = picture->pixels;
	struct view view __autoview = {};

	if (view_open(&view, panel))
		return FAILED;
	for (int y = 0; y < picture->height; y++)
		for (int x = 0; x < picture->width; x++, grey++)
			if (*grey)
				put_pixel(view.bytes + y * view.pitch, x, view.var.bits_per_pixel,
					  *grey);
	if (pwrite(view.fd, view.bytes, view.size, view.start) != view.size)
		return panel_fail_to(panel, "write to", panel->fb_path);
	if (is_text)
		ioctl(view.fd, NHD_OLED_FBIO_MARK_TEXT);
	return 0;
}

struct picture *framebuffer_read(const struct panel *panel)
{
	struct view view __autoview = {};

	if (view_open(&view, panel))
		return NULL;
	if (pread(view.fd, view.bytes, view.size, view.start) != view.size) {
		panel_fail_to(panel, "read", panel->fb_path);
		return NULL;
	}
	return capture_pixels(panel, view.bytes, view.pitch, view.var.bits_per_pixel, false);
}

int framebuffer_clear(const struct panel *panel)
{
	struct view view __autoview = {};

	if (view_open(&view, panel))
		return FAILED;
	/* Setting the mode, even to what it is, makes a console redraw itself. */
	if (pwrite(view.fd, view.bytes, view.size, view.start) != view.size ||
	    ioctl(view.fd, FBIOPUT_VSCREENINFO, &view.var))
		return panel_fail_to(panel, "clear", panel->fb_path);
	return 0;
}
