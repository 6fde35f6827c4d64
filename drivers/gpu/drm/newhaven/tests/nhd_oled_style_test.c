// SPDX-License-Identifier: GPL-2.0
/* The styles of extras/: inversion, the pixel shift and dithering. */

#include <drm/drm_fourcc.h>

#include "../extras/nhd_oled_style.h"
#include "nhd_oled_rig.h"

KUNIT_ARRAY_PARAM_DESC(pair, nhd_oled_pairs, name);

/* Converts rows @y1 to @y2 of a grey framebuffer, and returns those that changed. */
static u64 to_glass(struct nhd_oled_rig *rig, u8 *cells, const u8 *grey,
		    const struct nhd_oled_style *style, int y1, int y2)
{
	const struct nhd_oled_source source = {
		grey, 1, rig->geo->width, DRM_FORMAT_R8, { 0, y1, rig->geo->width, y2 }
	};
	u64 changed = nhd_oled_convert_styled(rig->geo, rig->picture, &source, style);

	nhd_oled_rig_cells(rig, cells);

	return changed;
}

static void test_levels_and_shifts(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	int width = rig->geo->width, height = rig->geo->height, i, at;
	u8 *grey = nhd_oled_rig_alloc(test, width * height), *cells = rig->mirror.ram;

	prandom_bytes_state(&rig->random, grey, width * height);

	for (i = 0; i < 9; i++) {
		struct nhd_oled_style style = {
			.invert = i % 2, .shift_x = i % 3 - 1, .shift_y = i / 3 - 1,
		};
		unsigned int row = nhd_oled_below(rig, height);

		to_glass(rig, cells, grey, &style, 0, height);
		prandom_bytes_state(&rig->random, grey + row * width, width);
		to_glass(rig, cells, grey, &style, row, row + 1);

		for (at = 0; at < width * height; at++) {
			unsigned int x = at % width - style.shift_x, y = at / width - style.shift_y;
			u8 value = 0;

			if (x < width && y < height)
				value = grey[y * width + x] ^ -style.invert;
			if (nhd_oled_level_at(rig->geo, cells, at % width, at / width) !=
			    value >> (rig->geo->bpp == 1 ? 7 : 4))
				KUNIT_FAIL_AND_ABORT(test, "shift %d, pixel %d", i, at);
		}
	}
}

static void test_dither_keeps_the_mean(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	u8 *grey = nhd_oled_rig_alloc(test, rig->geo->width * 8), *cells = rig->mirror.ram;
	int step = rig->geo->bpp == 1 ? 255 : 17, value, sum, i;
	struct nhd_oled_style style = { .dither = true };

	for (value = 0; value < 256; value++) {
		memset(grey, value, rig->geo->width * 8);
		to_glass(rig, cells, grey, &style, 0, 8);

		for (sum = 0, i = 0; i < 16; i++) {
			int shown = step * nhd_oled_level_at(rig->geo, cells, i % 4, i / 4);

			/* So a value that the panel has is shown as it is. */
			KUNIT_ASSERT_LT(test, abs(shown - value), step);
			sum += shown;
		}
		KUNIT_ASSERT_LE(test, abs(sum - 16 * value), step);
		KUNIT_ASSERT_FALSE(test, to_glass(rig, cells, grey, &style, 0, 8));
	}
}

static struct kunit_case nhd_oled_style_cases[] = {
	KUNIT_CASE_PARAM(test_levels_and_shifts, pair_gen_params),
	KUNIT_CASE_PARAM(test_dither_keeps_the_mean, pair_gen_params),
	{ }
};

static struct kunit_suite nhd_oled_style_suite = {
	.name = "nhd_oled_style",
	.test_cases = nhd_oled_style_cases,
};

kunit_test_suite(nhd_oled_style_suite);
