// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>

#include "nhd_oled_rig.h"

const struct nhd_oled_pair nhd_oled_pairs[] = {
	{ "SSD1305 on I2C", NHD_OLED_2_23, { { 28, 83, 83, 110 }, 9, 37 } },
	{ "SSD1305 on SPI", NHD_OLED_2_23, { { 80, 184, 184, 208 }, 8, 88 } },
	{ "SSD1322 on SPI", NHD_OLED_3_12, { { 200, 832, 832, 1256 }, 16, 416 } },
	{ "SSD1305 128x64 on I2C", NHD_OLED_SSD1305_128X64, { { 28, 83, 83, 110 }, 9, 37 } },
	{ "SSD1322 128x64 on 8080", NHD_OLED_2_7, { { 8, 64, 64, 104 }, 16, 32 } },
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
	const struct nhd_oled_geometry *geo = &nhd_oled_panels[pair->model].geo;
	struct nhd_oled_rig *rig = nhd_oled_rig_alloc(test, sizeof(*rig));

	rig->test = test;
	rig->geo = geo;
	rig->prices = &pair->prices;
	rig->mirror.ram = nhd_oled_rig_alloc(test, geo->ram_rows * nhd_oled_pitch(geo));
	rig->picture = nhd_oled_rig_alloc(test, geo->height * nhd_oled_pitch(geo));
	prandom_seed_state(&rig->random, pair - nhd_oled_pairs);

	return rig;
}

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_IMPORT_NS("NHD_OLED");
MODULE_DESCRIPTION("KUnit tests for the Newhaven OLED driver");
MODULE_LICENSE("GPL");
