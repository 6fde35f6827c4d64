// SPDX-License-Identifier: GPL-2.0
/* Conversion, by small examples and against a reference that goes a pixel at a time. */

#include <linux/unaligned.h>

#include <drm/drm_blend.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_rect.h>

#include "../nhd_oled_convert.h"
#include "nhd_oled_rig.h"

KUNIT_ARRAY_PARAM_DESC(pair, nhd_oled_pairs, name);

static const struct nhd_oled_geometry mono = { 64, 8, 8, 1 }, nibbles = { 64, 8, 8, 4 };

struct colour_case {
	const char *name;
	u32 format;
	u32 pixel;
	u8 brightest;
	u8 luma;
};

static const struct colour_case colour_cases[] = {
	{ "grey", DRM_FORMAT_XRGB8888, 0x7f7f7f, 0x7f, 0x7f },
	{ "the unused byte", DRM_FORMAT_XRGB8888, 0xff000000, 0, 0 },
	{ "the console's red", DRM_FORMAT_XRGB8888, 0xaa0000, 0xaa, 51 },
	{ "the console's green", DRM_FORMAT_XRGB8888, 0x00aa00, 0xaa, 100 },
	{ "the console's blue", DRM_FORMAT_XRGB8888, 0x0000aa, 0xaa, 19 },
	{ "24 bits", DRM_FORMAT_RGB888, 0x2196f3, 0xf3, 126 },
	{ "565 white", DRM_FORMAT_RGB565, 0xffff, 0xff, 0xff },
	{ "565 half red", DRM_FORMAT_RGB565, 0x8000, 0x84, 39 },
	{ "565 half green", DRM_FORMAT_RGB565, 0x0400, 0x82, 76 },
	{ "R8", DRM_FORMAT_R8, 0x5a, 0x5a, 0x5a },
};

KUNIT_ARRAY_PARAM_DESC(colour, colour_cases, name);

static void test_colour(struct kunit *test)
{
	const struct colour_case *colour = test->param_value;
	__le32 pixel = cpu_to_le32(colour->pixel);
	u8 grey[16] = {};

	nhd_oled_to_grey(grey + 8, (u8 *)&pixel, 0, 8, colour->format, false);
	KUNIT_EXPECT_EQ(test, grey[8], colour->brightest);
	nhd_oled_to_grey(grey + 8, (u8 *)&pixel, 0, 8, colour->format, true);
	KUNIT_EXPECT_EQ(test, grey[8], colour->luma);
	KUNIT_EXPECT_EQ(test, grey[7], 0);
}

/* Greys take short cuts, which have to notice a colour wherever it is. */
static void test_a_colour_among_greys(struct kunit *test)
{
	u8 pixels[4 * 24], grey[24], row[12];
	const struct nhd_oled_source source = {
		pixels, 4, 0, DRM_FORMAT_XRGB8888, { 0, 0, 24, 1 }
	};
	unsigned int at, x;

	for (at = 0; at < sizeof(pixels); at++) {
		for (x = 0; x < sizeof(pixels); x++)
			pixels[x] = x % 4 == 3 ? 0xa5 : 10 * (x / 4);
		pixels[at] = 255;

		nhd_oled_to_grey(grey, pixels, 4, 24, DRM_FORMAT_XRGB8888, false);
		for (x = 0; x < 24; x++)
			KUNIT_ASSERT_EQ(test, grey[x], x == at / 4 && at % 4 != 3 ? 255 : 10 * x);

		memset(row, 0, sizeof(row));
		KUNIT_ASSERT_EQ(test, nhd_oled_convert(&nibbles, row, &source), 1);
		KUNIT_ASSERT_EQ(test, nhd_oled_convert(&nibbles, row, &source), 0);
		for (x = 0; x < 24; x += 2)
			KUNIT_ASSERT_EQ(test, row[x / 2], (grey[x] & 0xf0) | grey[x + 1] >> 4);
	}
}

static void test_only_damage_is_converted(struct kunit *test)
{
	static const u8 white = 0xff;
	const struct nhd_oled_source source = { &white, 0, 0, DRM_FORMAT_R8, { 9, 2, 15, 3 } };
	u8 picture[8 * 8] = {}, wanted[8 * 8] = { [2 * 8 + 1] = 0xff };

	KUNIT_EXPECT_EQ(test, nhd_oled_convert(&mono, picture, &source), BIT(2));
	KUNIT_EXPECT_MEMEQ(test, picture, wanted, sizeof(wanted));
}

static void test_cell_layout(struct kunit *test)
{
	static const u8 page[] = { 0x01, 0x00, 0x82 }, cell[] = { 0x87, 0x00 };
	u8 *grey = nhd_oled_rig_alloc(test, 64 * 8), *ram = nhd_oled_rig_alloc(test, 32 * 8);
	const struct nhd_oled_source source = { grey, 1, 64, DRM_FORMAT_R8, { 0, 0, 64, 8 } };
	u8 cells[3];

	grey[0] = 128;
	grey[1] = 127;
	grey[1 * 64 + 2] = 255;
	grey[7 * 64 + 2] = 255;

	KUNIT_EXPECT_EQ(test, nhd_oled_convert(&mono, ram, &source), 0x83);
	nhd_oled_to_cells(&mono, cells, ram, (struct nhd_oled_window){ 0, 0, 3, 1 });
	KUNIT_EXPECT_MEMEQ(test, cells, page, sizeof(page));

	nhd_oled_convert(&nibbles, ram, &source);
	nhd_oled_to_cells(&nibbles, cells, ram, (struct nhd_oled_window){ 0, 0, 1, 1 });
	KUNIT_EXPECT_MEMEQ(test, cells, cell, sizeof(cell));
}

static u8 plain_grey(const struct drm_framebuffer *fb, const u8 *vaddr, int x, int y)
{
	const u8 *at = vaddr + y * fb->pitches[0] + x * fb->format->cpp[0];
	unsigned int r, g, b;

	if (fb->format->format == DRM_FORMAT_R8)
		return *at;
	if (fb->format->cpp[0] >= 3)
		return max3(at[0], at[1], at[2]);

	r = at[1] / 8;
	g = at[1] % 8 * 8 + at[0] / 32;
	b = at[0] % 32;

	return max3(r * 33 / 4, g * 65 / 16, b * 33 / 4);
}

/* Where a pixel of a picture lands on the glass: mirrored, then turned a quarter at a time. */
static void plain_place(int *x, int *y, int width, int height, unsigned int rotation)
{
	unsigned int turns = __ffs(rotation);

	if (rotation & DRM_MODE_REFLECT_X)
		*x = width - 1 - *x;
	if (rotation & DRM_MODE_REFLECT_Y)
		*y = height - 1 - *y;

	while (turns--) {
		swap(*x, *y);
		*y = width - 1 - *y;
		swap(width, height);
	}
}

static void check_clip(struct nhd_oled_rig *rig, u8 *vaddr, u32 format, unsigned int rotation)
{
	const struct nhd_oled_geometry *geo = rig->geo;
	bool turned = drm_rotation_90_or_270(rotation);
	int width = turned ? geo->height : geo->width, height = turned ? geo->width : geo->height;
	struct drm_framebuffer fb = { .format = drm_format_info(format) };
	struct nhd_oled_source source = {};
	struct drm_rect view, clip;
	int x, y;
	u64 rows;

	fb.pitches[0] = (width + 8) * fb.format->cpp[0] + nhd_oled_below(rig, 4);
	drm_rect_init(&view, nhd_oled_below(rig, 9), nhd_oled_below(rig, 9), width, height);
	drm_rect_init(&clip, nhd_oled_below(rig, width + 8), nhd_oled_below(rig, height + 8),
		      1 + nhd_oled_below(rig, width), 1 + nhd_oled_below(rig, height));

	nhd_oled_source_init(&source, &fb, vaddr, &view, clip, rotation);
	memset(rig->picture, 0, geo->height * nhd_oled_pitch(geo));
	rows = nhd_oled_convert(geo, rig->picture, &source);
	nhd_oled_rig_cells(rig, rig->mirror.ram);

	if (!drm_rect_intersect(&clip, &view))
		KUNIT_ASSERT_EQ(rig->test, rows, 0);

	for (y = clip.y1; y < clip.y2; y++) {
		for (x = clip.x1; x < clip.x2; x++) {
			u8 level = plain_grey(&fb, vaddr, x, y) >> (geo->bpp == 1 ? 7 : 4);
			int gx = x - view.x1, gy = y - view.y1;

			plain_place(&gx, &gy, width, height, rotation);
			if (nhd_oled_level_at(geo, rig->mirror.ram, gx, gy) != level ||
			    (level && !(rows & BIT_ULL(gy))))
				KUNIT_FAIL_AND_ABORT(rig->test, "%p4cc, rotation %#x, at %d,%d",
						     &format, rotation, x, y);
		}
	}
}

static void test_every_way_up(struct kunit *test)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R8, DRM_FORMAT_ARGB8888,
		DRM_FORMAT_RGB888,
	};
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	size_t size = 4 * (rig->geo->width + 9) * (rig->geo->height + 9);
	u8 *vaddr = nhd_oled_rig_alloc(test, size);
	unsigned int i;

	prandom_bytes_state(&rig->random, vaddr, size);
	for (i = 0; i < 2 * 16 * ARRAY_SIZE(formats); i++)
		check_clip(rig, vaddr, formats[i / 16 % ARRAY_SIZE(formats)],
			   DRM_MODE_ROTATE_0 << i % 4 | DRM_MODE_REFLECT_X * (i / 4 % 4));
}

static struct kunit_case nhd_oled_convert_cases[] = {
	KUNIT_CASE_PARAM(test_colour, colour_gen_params),
	KUNIT_CASE(test_a_colour_among_greys),
	KUNIT_CASE(test_only_damage_is_converted),
	KUNIT_CASE(test_cell_layout),
	KUNIT_CASE_PARAM(test_every_way_up, pair_gen_params),
	{ }
};

static struct kunit_suite nhd_oled_convert_suite = {
	.name = "nhd_oled_convert",
	.test_cases = nhd_oled_convert_cases,
};

kunit_test_suite(nhd_oled_convert_suite);
