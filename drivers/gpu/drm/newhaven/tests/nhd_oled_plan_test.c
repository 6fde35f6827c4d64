// SPDX-License-Identifier: GPL-2.0
/* Plans are carried out on a plain copy of the RAM, which must then show the picture. */

#include "nhd_oled_rig.h"

/* For the comparison with the optimum */
#define CASES		200
#define MAX_CELLS	7

KUNIT_ARRAY_PARAM_DESC(pair, nhd_oled_pairs, name);

static void copy_cell(const struct nhd_oled_geometry *geo, u8 *to, const u8 *from, int x, int y)
{
	unsigned int pitch = nhd_oled_pitch(geo), at, row;

	if (geo->bpp != 1) {
		memcpy(to + y * pitch + 2 * x, from + y * pitch + 2 * x, 2);
		return;
	}

	for (row = 8 * y; row < 8 * y + 8; row++) {
		at = row * pitch + x / 8;
		to[at] ^= (to[at] ^ from[at]) & BIT(x % 8);
	}
}

/* The cost of one window of whole pages. All costs are in cells. */
static unsigned int pages_cost(struct nhd_oled_rig *rig, unsigned int pages)
{
	return rig->mirror.window_cost + pages * nhd_oled_columns(rig->geo);
}

/* Shows the rig's picture, checks all that holds for any plan, and returns its cost. */
static unsigned int show(struct nhd_oled_rig *rig, bool scroll)
{
	const struct nhd_oled_geometry *geo = rig->geo;
	struct nhd_oled_mirror *mirror = &rig->mirror;
	unsigned int pitch = nhd_oled_pitch(geo), start = mirror->start, cost = 0, pages, i, x, y;
	struct nhd_oled_plan *plan = &rig->plan;
	u64 rows = 0;

	for (y = 0; y < geo->height; y++)
		if (memcmp(rig->ram + (start + y) % geo->ram_rows * pitch,
			   rig->picture + y * pitch, pitch))
			rows |= BIT_ULL(y);

	nhd_oled_plan(plan, mirror, rig->picture, rows, scroll);
	KUNIT_ASSERT_EQ(rig->test, mirror->start, plan->start);

	for (i = 0; i < plan->count; i++) {
		struct nhd_oled_window window = plan->windows[i];

		KUNIT_ASSERT_TRUE(rig->test, window.x1 < window.x2 && window.y1 < window.y2);
		KUNIT_ASSERT_LE(rig->test, window.x2, nhd_oled_columns(geo));
		KUNIT_ASSERT_LE(rig->test, window.y2, nhd_oled_pages(geo, geo->ram_rows));

		for (y = window.y1; y < window.y2; y++)
			for (x = window.x1; x < window.x2; x++)
				copy_cell(geo, rig->ram, mirror->ram, x, y);
		if (memcmp(&window, &mirror->window, sizeof(window)))
			cost += mirror->window_cost;
		cost += nhd_oled_area(window);
		mirror->window = window;
	}

	for (y = 0; y < geo->height; y++)
		KUNIT_ASSERT_MEMEQ(rig->test, rig->ram + (plan->start + y) % geo->ram_rows * pitch,
				   rig->picture + y * pitch, pitch);
	KUNIT_ASSERT_EQ(rig->test, memcmp(rig->ram, mirror->ram, geo->ram_rows * pitch), 0);

	/* At most a whole frame, which may begin inside a page. Across the wrap, a bit more. */
	pages = nhd_oled_pages(geo, geo->height) + (geo->bpp == 1 && plan->start % 8);
	if (plan->start + geo->height > geo->ram_rows)
		KUNIT_ASSERT_LE(rig->test, cost, pages_cost(rig, pages) * 5 / 4);
	else
		KUNIT_ASSERT_LE(rig->test, cost, pages_cost(rig, pages));

	return cost;
}

/* Moves the picture up, or down if @rows is negative, and fills the gap with noise. */
static void scroll_picture(struct nhd_oled_rig *rig, int rows)
{
	unsigned int pitch = nhd_oled_pitch(rig->geo), gap = abs(rows) * pitch;
	unsigned int kept = rig->geo->height * pitch - gap;

	memmove(rig->picture + (rows < 0 ? gap : 0), rig->picture + (rows < 0 ? 0 : gap), kept);
	prandom_bytes_state(&rig->random, rig->picture + (rows < 0 ? 0 : kept), gap);
}

static void draw_something(struct nhd_oled_rig *rig)
{
	unsigned int pitch = nhd_oled_pitch(rig->geo), height = rig->geo->height;
	unsigned int x = nhd_oled_below(rig, pitch), y = nhd_oled_below(rig, height);
	unsigned int width = 1 + nhd_oled_below(rig, pitch - x);
	unsigned int n = 1 + nhd_oled_below(rig, height - y);

	switch (nhd_oled_below(rig, 5)) {
	case 0:
		for (; n--; y++)
			prandom_bytes_state(&rig->random, rig->picture + y * pitch + x, width);
		break;
	case 1:
		for (n *= width; n--;)
			rig->picture[nhd_oled_below(rig, height * pitch)] ^= BIT(n % 8);
		break;
	case 2:
		/* A grid of changes: the most windows that a picture can ask for. */
		for (y = 0; y < height; y += n)
			for (x = y % 2; x < pitch; x += 1 + width % 16)
				rig->picture[y * pitch + x] ^= 1;
		break;
	case 3:
		memset(rig->picture + y * pitch, 0, n * pitch);
		break;
	default:
		scroll_picture(rig, x % 2 ? n : -n);
	}
}

static void test_any_pictures(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	unsigned int i, n;

	for (i = 0; i < 200; i++) {
		bool scroll = i % 50 < 40;

		for (n = 1 + nhd_oled_below(rig, 2); n--;)
			draw_something(rig);
		show(rig, scroll);
		KUNIT_ASSERT_TRUE(test, scroll || !rig->mirror.start);
		KUNIT_ASSERT_EQ(test, show(rig, scroll), 0);
	}
}

static void test_small_changes(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	u8 *last = rig->picture + rig->geo->height * nhd_oled_pitch(rig->geo) - 1;
	unsigned int window_cost = rig->mirror.window_cost;

	rig->picture[0] ^= 0x01;
	KUNIT_EXPECT_EQ(test, show(rig, true), window_cost + 1);

	/* The controller is set to this cell already. */
	rig->picture[0] ^= 0x01;
	KUNIT_EXPECT_EQ(test, show(rig, true), 1);

	*last ^= 0x80;
	KUNIT_EXPECT_EQ(test, show(rig, true), window_cost + 1);

	/* Opposite corners are two windows, and the one that is set goes first. */
	rig->picture[0] ^= 0x01;
	*last ^= 0x80;
	KUNIT_EXPECT_EQ(test, show(rig, true), window_cost + 2);
}

static void test_scrolling(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	const struct nhd_oled_geometry *geo = rig->geo;
	int most = geo->height / 2, rows;

	scroll_picture(rig, geo->height);
	show(rig, true);

	/* These add up to several turns of the RAM in each direction. */
	for (rows = -most; rows <= most; rows++) {
		unsigned int start = (rig->mirror.start + rows) % geo->ram_rows;
		unsigned int pages = geo->bpp == 1 ? (abs(rows) + 14) / 8 : abs(rows);

		scroll_picture(rig, rows);

		/* Across the wrap there are two windows. */
		KUNIT_ASSERT_LE(test, show(rig, true), pages_cost(rig, pages) + pages_cost(rig, 0));
		KUNIT_ASSERT_EQ_MSG(test, rig->mirror.start, start, "by %d rows", rows);
	}
}

static void test_scrolling_beside_a_bar(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	unsigned int pitch = nhd_oled_pitch(rig->geo), turn, y;

	for (turn = 0; turn < 2; turn++) {
		unsigned int start = rig->mirror.start;

		scroll_picture(rig, turn ? 8 : rig->geo->height);
		for (y = 0; y < rig->geo->height; y++)
			rig->picture[y * pitch + pitch - 1] = y;
		show(rig, true);
		KUNIT_EXPECT_EQ(test, rig->mirror.start,
				(start + (turn ? 8 : rig->geo->height)) % rig->geo->ram_rows);
	}
}

static void test_whole_frames_are_written_out_of_view(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	const struct nhd_oled_geometry *geo = rig->geo;
	unsigned int start, turn;

	for (turn = 0; turn < 8; turn++) {
		start = rig->mirror.start;
		scroll_picture(rig, geo->height);
		show(rig, true);
		KUNIT_EXPECT_EQ(test, rig->mirror.start, (start + geo->height) % geo->ram_rows);

		/* Each turn starts three rows further into a page. */
		scroll_picture(rig, geo->ram_rows > geo->height ? 3 : 0);
		show(rig, true);
	}
}

static void test_an_animation_returns_to_whole_pages(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	unsigned int turn;

	for (turn = 0; turn < 4; turn++) {
		scroll_picture(rig, turn == 1 ? 5 : rig->geo->height);
		show(rig, true);
	}

	/* No other panel gains by it. */
	KUNIT_EXPECT_EQ(test, rig->mirror.start % 8, rig->geo->height == 32 ? 0 : 5);
}

/* The least cost of any windows around some cells, by trying every way to group them. */
static unsigned int optimum(struct nhd_oled_rig *rig, const u8 *xs, const u8 *ys,
			    unsigned int cells)
{
	u16 least[BIT(MAX_CELLS)];
	unsigned long set, part, i;

	for (set = 1; set < BIT(cells); set++) {
		struct nhd_oled_window box = { U8_MAX, U8_MAX, 0, 0 };

		for_each_set_bit(i, &set, cells) {
			box.x1 = min(box.x1, xs[i]);
			box.y1 = min(box.y1, ys[i]);
			box.x2 = max(box.x2, xs[i] + 1);
			box.y2 = max(box.y2, ys[i] + 1);
		}
		least[set] = rig->mirror.window_cost + nhd_oled_area(box);
		for (part = (set - 1) & set; part; part = (part - 1) & set)
			least[set] = min(least[set], least[part] + least[set - part]);
	}

	return least[BIT(cells) - 1];
}

/* Changes cells within a box of random size, so that both dense and sparse cases come up. */
static void scatter(struct nhd_oled_rig *rig, u8 *xs, u8 *ys, unsigned int cells)
{
	const struct nhd_oled_geometry *geo = rig->geo;
	unsigned int width = 1 + nhd_oled_below(rig, nhd_oled_columns(geo));
	unsigned int height = 1 + nhd_oled_below(rig, nhd_oled_pages(geo, geo->height));
	unsigned int pitch = nhd_oled_pitch(geo), i;

	for (i = 0; i < cells; i++) {
		xs[i] = nhd_oled_below(rig, width);
		ys[i] = nhd_oled_below(rig, height);
		if (geo->bpp == 1)
			rig->picture[8 * ys[i] * pitch + xs[i] / 8] |= BIT(xs[i] % 8);
		else
			rig->picture[ys[i] * pitch + 2 * xs[i]] = 0xff;
	}
}

static void test_near_the_optimum(struct kunit *test)
{
	struct nhd_oled_rig *rig = nhd_oled_rig_new(test);
	unsigned int sum = 0, worst = 0, i;
	u8 xs[MAX_CELLS], ys[MAX_CELLS];

	for (i = 0; i < CASES; i++) {
		unsigned int cells = 2 + i % (MAX_CELLS - 1), cost, least, excess;

		memset(rig->picture, 0, rig->geo->height * nhd_oled_pitch(rig->geo));
		show(rig, false);
		rig->mirror.window = (struct nhd_oled_window){};

		scatter(rig, xs, ys, cells);
		cost = show(rig, false);
		least = optimum(rig, xs, ys, cells);
		KUNIT_ASSERT_GE(test, cost, least);

		excess = DIV_ROUND_CLOSEST(1000 * (cost - least), least);
		sum += excess;
		worst = max(worst, excess);
	}

	sum = DIV_ROUND_CLOSEST(sum, CASES);
	kunit_info(test, "above the optimum by %u.%u%% on average, %u.%u%% at worst\n",
		   sum / 10, sum % 10, worst / 10, worst % 10);

	/* In thousandths. A tile is never split, which shows where windows are very cheap. */
	KUNIT_EXPECT_LE(test, sum, rig->mirror.window_cost < 8 ? 45 : 15);
}

static struct kunit_case nhd_oled_plan_cases[] = {
	KUNIT_CASE_PARAM(test_any_pictures, pair_gen_params),
	KUNIT_CASE_PARAM(test_small_changes, pair_gen_params),
	KUNIT_CASE_PARAM(test_scrolling, pair_gen_params),
	KUNIT_CASE_PARAM(test_scrolling_beside_a_bar, pair_gen_params),
	KUNIT_CASE_PARAM(test_whole_frames_are_written_out_of_view, pair_gen_params),
	KUNIT_CASE_PARAM(test_an_animation_returns_to_whole_pages, pair_gen_params),
	KUNIT_CASE_PARAM(test_near_the_optimum, pair_gen_params),
	{ }
};

static struct kunit_suite nhd_oled_plan_suite = {
	.name = "nhd_oled_plan",
	.test_cases = nhd_oled_plan_cases,
};

kunit_test_suite(nhd_oled_plan_suite);
