// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>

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

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_IMPORT_NS("NHD_OLED");
MODULE_DESCRIPTION("KUnit tests for the Newhaven OLED driver");
MODULE_LICENSE("GPL");
