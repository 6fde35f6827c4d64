// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>

#include "../nhd_oled_convert.h"
#include "nhd_oled_rig.h"

const struct nhd_oled_pair nhd_oled_pairs[] = {
	{ "SSD1305 on I2C", { 128, 32, 64, 1 }, 12 },
	{ "SSD1305 on SPI", { 128, 32, 64, 1 }, 26 },
	{ "SSD1322 on SPI", { 256, 64, 128, 4 }, 78 },
	{ "SSD1305 128x64 on I2C", { 128, 64, 64, 1 }, 12 },
	{ "SSD1322 128x64 on 8080", { 128, 64, 128, 8 }, 6 },
	/* No module has these sizes, but a new row of the panel table may. */
	{ "128 pixels at 4 bits", { 128, 64, 128, 4 }, 78 },
	{ "80x48 pixels at 4 bits", { 80, 48, 128, 4 }, 20 },
};

void *nhd_oled_rig_alloc(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

struct nhd_oled_rig *nhd_oled_rig_new(struct kunit *test)
{
	const struct nhd_oled_pair *pair = test->param_value;
	const struct nhd_oled_geometry *geo = &pair->geo;
	struct nhd_oled_rig *rig = nhd_oled_rig_alloc(test, sizeof(*rig));

	rig->test = test;
	rig->geo = geo;
	rig->mirror.geo = geo;
	rig->mirror.window_cost = pair->window_cost;
	rig->mirror.ram = nhd_oled_rig_alloc(test, geo->ram_rows * nhd_oled_pitch(geo));
	rig->ram = nhd_oled_rig_alloc(test, geo->ram_rows * nhd_oled_pitch(geo));
	rig->picture = nhd_oled_rig_alloc(test, geo->height * nhd_oled_pitch(geo));
	prandom_seed_state(&rig->random, pair - nhd_oled_pairs);

	return rig;
}

/* The level of a pixel, read from the cells of the whole glass. */
unsigned int nhd_oled_level_at(const struct nhd_oled_geometry *geo, const u8 *cells, int x, int y)
{
	u8 byte;

	if (geo->bpp == 1)
		return cells[y / 8 * geo->width + x] >> y % 8 & 1;

	byte = cells[y * nhd_oled_pitch(geo) + x * geo->bpp / 8];
	if (geo->bpp == 8)
		return byte % 17 ? UINT_MAX : byte / 17;

	return x % 2 ? byte % 16 : byte / 16;
}

/* Lays the whole picture out as the controller would take it. */
void nhd_oled_rig_cells(struct nhd_oled_rig *rig, u8 *cells)
{
	const struct nhd_oled_geometry *geo = rig->geo;

	nhd_oled_to_cells(geo, cells, rig->picture, (struct nhd_oled_window){
		0, 0, nhd_oled_columns(geo), nhd_oled_pages(geo, geo->height)
	});
}

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_IMPORT_NS("NHD_OLED");
MODULE_DESCRIPTION("KUnit tests for the Newhaven OLED driver");
MODULE_LICENSE("GPL");
