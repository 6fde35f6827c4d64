// SPDX-License-Identifier: GPL-2.0
/* What the eye would see: now, at each step since a test began to watch, and as a PNG. */

#include <math.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "glass.h"
#include "rules.h"

/* Gives each pixel its level, and returns whether any shows unwritten RAM. */
static bool render(struct panel *panel, __u8 *levels)
{
	int width = panel->config.width, count = width * panel->config.height;
	__u8 any = 0;

	memset(panel->row_in_view, 0, sizeof(panel->row_in_view));
	if (!panel->status.lit) {
		memset(levels, 0, count);
		return false;
	}

	for (int y = 0; y < panel->config.height; y++) {
		int row = panel->controller->scan(panel, y, &levels[y * width]);

		if (row >= 0)
			panel->row_in_view[row] = true;
	}
	for (int i = 0; i < count; i++) {
		any |= levels[i];
		levels[i] &= ~UNWRITTEN;
	}
	return any & UNWRITTEN;
}

void glass_observe(struct panel *panel)
{
	int count = panel->config.width * panel->config.height;
	struct panel_status *status = &panel->status;
	__u64 was_lit = status->lit, old_drive = status->drive, old_glow = status->glow;
	__u8 levels[MAX_PIXELS];
	bool wrong = false;

	panel->ram_changed = false;
	panel->controller->light(panel, status);
	status->lit &= status->powered;
	if (render(panel, levels) && panel->config.cautious)
		protocol_violation(panel, "unwritten", "the glass shows the noise of power-up");

	status->went_dark += was_lit && !status->lit;
	status->drive_changes += status->drive != old_drive || status->glow != old_glow;
	if (!panel->watching || !memcmp(levels, panel->seen, count))
		return;

	memcpy(panel->seen, levels, count);
	for (int i = 0; i < count; i++)
		wrong |= !(panel->allowed[i] >> levels[i] & 1);
	status->changes++;
	status->wrong_pictures += wrong && status->lit;
}

bool glass_shows(const struct panel *panel, unsigned int row, unsigned int segment)
{
	const struct controller *controller = panel->controller;
	const struct panel_config *glass = &panel->config;
	int x = glass->remapped ? controller->segments - 1 - segment : segment;

	x -= glass->first_column * controller->column_segments;
	return panel->row_in_view[row] && x >= 0 && x < glass->width * glass->segments;
}

void glass_pixels(struct panel *panel, __u8 *pixels)
{
	render(panel, pixels);
	for (int i = 0; i < panel->config.width * panel->config.height; i++)
		pixels[i] *= 17;
}

void glass_watch(struct panel *panel, const __u8 *pictures, int count)
{
	int size = panel->config.width * panel->config.height;

	memset(panel->allowed, 0, sizeof(panel->allowed));
	for (int i = 0; i < count * size; i++)
		panel->allowed[i % size] |= 1 << (pictures[i] >> 4);

	render(panel, panel->seen);
	panel->watching = true;
	panel->status.changes = 0;
	panel->status.went_dark = 0;
	panel->status.wrong_pictures = 0;
	panel->status.drive_changes = 0;
}

/* A pixel's light is in proportion to its pulse width. From a scale of 3, pixels have gaps. */
bool glass_png(struct panel *panel, const char *path, int scale, __u32 rgb)
{
	const __u8 *pulses = panel->status.pulses;
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = panel->config.width * scale,
		.height = panel->config.height * scale,
		.format = PNG_FORMAT_RGB_COLORMAP,
		.colormap_entries = 16,
	};
	__u8 *pixels = malloc(PNG_IMAGE_SIZE(image));
	__u8 levels[MAX_PIXELS], colours[16][3];
	bool written;

	if (!pixels)
		return false;

	for (int level = 0; level < 16; level++) {
		double light = pulses[15] ? fmin(1.0 * pulses[level] / pulses[15], 1) : 0;
		double value = pow(light, 1 / 2.2);

		for (int i = 0; i < 3; i++)
			colours[level][i] = lround((rgb >> (16 - 8 * i) & 255) * value);
	}

	render(panel, levels);
	for (int y = 0; y < (int)image.height; y++) {
		for (int x = 0; x < (int)image.width; x++) {
			bool gap = scale >= 3 && (x % scale == scale - 1 || y % scale == scale - 1);
			__u8 level = levels[y / scale * panel->config.width + x / scale];

			pixels[y * image.width + x] = gap ? 0 : level;
		}
	}

	written = png_image_write_to_file(&image, path, 0, pixels, 0, colours);
	free(pixels);
	return written;
}
