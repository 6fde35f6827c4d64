// SPDX-License-Identifier: GPL-2.0
/* What goes over the bus. It is written as hex, with the bytes sent as data in brackets. */

#include <kunit/device.h>
#include <linux/seq_buf.h>

#include "../nhd_oled_bus.h"
#include "nhd_oled_rig.h"

/* A controller on a bus that takes notes. It costs what SPI does at 10 MHz. */
struct bench {
	struct nhd_oled_bus bus;
	struct nhd_oled_chip *chip;
	struct seq_buf notes;
	char text[256];
	u32 price;
};

static int take_notes(struct nhd_oled_bus *bus, const struct nhd_oled_packet *packet)
{
	struct bench *bench = container_of(bus, struct bench, bus);

	if (packet->command_len)
		seq_buf_printf(&bench->notes, "%*phN", (int)packet->command_len, packet->command);
	if (packet->data_len > 16)
		seq_buf_printf(&bench->notes, "[%zu bytes]", packet->data_len);
	else if (packet->data_len)
		seq_buf_printf(&bench->notes, "[%*phN]", (int)packet->data_len, packet->data);

	bench->price += packet->command_len + packet->data_len +
			bus->message_cost * (!!packet->command_len + !!packet->data_len);

	return 0;
}

static struct bench *new_bench(struct kunit *test, enum nhd_oled_model model)
{
	const struct nhd_oled_geometry *geo = &nhd_oled_panels[model].geo;
	struct bench *bench = nhd_oled_rig_alloc(test, sizeof(*bench));
	struct device *dev = kunit_device_register(test, nhd_oled_panels[model].chip->name);

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	bench->bus = (struct nhd_oled_bus){ take_notes, .message_cost = 25 };
	bench->chip = nhd_oled_chip_create(dev, &nhd_oled_panels[model], 4, &bench->bus);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, bench->chip);
	seq_buf_init(&bench->notes, bench->text, sizeof(bench->text));
	memset(nhd_oled_chip_mirror(bench->chip)->ram, 0x77, geo->height * nhd_oled_pitch(geo));

	return bench;
}

static void forget(struct bench *bench)
{
	seq_buf_clear(&bench->notes);
	bench->price = 0;
}

static void expect_sent(struct kunit *test, struct bench *bench, const char *wanted)
{
	KUNIT_EXPECT_STREQ(test, seq_buf_str(&bench->notes), wanted);
	forget(bench);
}

/* Sends one window, or none if it is empty, and sets the start line. */
static void send(struct kunit *test, struct bench *bench, struct nhd_oled_window window, u8 start)
{
	struct nhd_oled_plan *plan = nhd_oled_rig_alloc(test, sizeof(*plan));

	plan->windows[0] = window;
	plan->count = !!nhd_oled_area(window);
	nhd_oled_chip_mirror(bench->chip)->start = start;
	KUNIT_ASSERT_EQ(test, nhd_oled_chip_send(bench->chip, plan), 0);
}

static struct bench *started(struct kunit *test, enum nhd_oled_model model)
{
	struct bench *bench = new_bench(test, model);

	KUNIT_ASSERT_EQ(test, nhd_oled_chip_start(bench->chip, false), 0);

	return bench;
}

struct window_case {
	const char *name;
	enum nhd_oled_model model;
	struct nhd_oled_window before;
	bool command_between;
	const char *sent;
};

static const struct window_case window_cases[] = {
	{ "SSD1305, new", NHD_OLED_2_23, { 0, 0, 1, 1 }, false, "210506220203[ffffffff]" },
	{ "SSD1305, other columns", NHD_OLED_2_23, { 0, 2, 1, 4 }, false, "210506[ffffffff]" },
	{ "SSD1305, other pages", NHD_OLED_2_23, { 1, 0, 3, 1 }, false, "220203[ffffffff]" },
	{ "SSD1305, the same", NHD_OLED_2_23, { 1, 2, 3, 4 }, true, "[ffffffff]" },
	{ "SSD1322, new", NHD_OLED_3_12, { 0, 0, 1, 1 }, false,
	  "15[0506]75[0203]5c[7777777777777777]" },
	{ "SSD1322, other rows", NHD_OLED_3_12, { 1, 0, 3, 1 }, false,
	  "75[0203]5c[7777777777777777]" },
	{ "SSD1322, the same after a command", NHD_OLED_3_12, { 1, 2, 3, 4 }, true,
	  "5c[7777777777777777]" },
	{ "SSD1322, the same after pixels", NHD_OLED_3_12, { 1, 2, 3, 4 }, false,
	  "[7777777777777777]" },
};

KUNIT_ARRAY_PARAM_DESC(window, window_cases, name);

static void test_window(struct kunit *test)
{
	const struct nhd_oled_window window = { 1, 2, 3, 4 };
	const struct window_case *c = test->param_value;
	struct bench *bench = started(test, c->model);

	send(test, bench, c->before, 0);
	if (c->command_between) {
		send(test, bench, (struct nhd_oled_window){}, 1);
		send(test, bench, (struct nhd_oled_window){}, 0);
	}
	forget(bench);

	send(test, bench, window, 0);
	expect_sent(test, bench, c->sent);
}

static void test_the_window_is_repeated(struct kunit *test)
{
	struct bench *bench = started(test, NHD_OLED_2_23);
	unsigned int i;

	for (i = 0; i <= 64; i++) {
		forget(bench);
		send(test, bench, (struct nhd_oled_window){ 0, 0, 1, 1 }, 0);
		expect_sent(test, bench, i % 32 ? "[ff]" : "210404220000[ff]");
	}
}

static void test_ssd1305_start_up(struct kunit *test)
{
	struct bench *bench = started(test, NHD_OLED_2_23);

	expect_sent(test, bench,
		    "e3e3e3e3e3e3e32eeeaee3e3e3e3e3e3e32eeed510a81fd300ad8ed8052000a1c8da12913f3f3f3fa3004081bf82bfd9d2db08a4a6210483220007[1024 bytes]40af");

	send(test, bench, (struct nhd_oled_window){}, 63);
	expect_sent(test, bench, "7f");
}

static void test_ssd1322_start_up(struct kunit *test)
{
	struct bench *bench = started(test, NHD_OLED_3_12);

	expect_sent(test, bench,
		    "fd[12]aefd[12]b3[91]ca[3f]a2[00]a0[1411]b5[00]ab[01]b4[a0fd]c1[9f]c7[0f]b8[070f161e252d343c434b525a616970]00b1[e2]d1[a220]bb[1f]b6[08]be[07]a6a915[0443]75[007f]5c[16384 bytes]a1[00]af");

	send(test, bench, (struct nhd_oled_window){}, 127);
	expect_sent(test, bench, "a1[7f]");
}

static void test_any_gamma_is_legal(struct kunit *test)
{
	const struct nhd_oled_chip_type *type = nhd_oled_panels[NHD_OLED_3_12].chip;
	struct bench *bench = new_bench(test, NHD_OLED_3_12);
	const u8 *table = nhd_oled_chip_get(bench->chip, 0xb8)->params;
	unsigned int round, sum, i;
	u16 light[NHD_OLED_GREYS];
	struct rnd_state random;

	prandom_seed_state(&random, 1);
	for (round = 0; round < 400; round++) {
		/* From all black, through every slope, to all white. */
		for (sum = 0, i = 0; i < NHD_OLED_GREYS; i++) {
			sum += prandom_u32_state(&random) % BIT(round % 20);
			light[i] = umin(sum, U16_MAX);
		}
		type->set_gamma(bench->chip, light);

		for (i = 1; i < NHD_OLED_GREYS - 1; i++)
			KUNIT_ASSERT_LT(test, table[i - 1], table[i]);
		KUNIT_ASSERT_LE(test, table[NHD_OLED_GREYS - 2], 180);
	}

	nhd_oled_chip_send(bench->chip, NULL);
	forget(bench);
	type->set_gamma(bench->chip, light);
	nhd_oled_chip_send(bench->chip, NULL);
	expect_sent(test, bench, "");
}

static bool chip_has(const struct nhd_oled_chip_type *type, const struct nhd_oled_register *reg)
{
	unsigned int i;

	for (i = 0; i < type->num_registers; i++)
		if (type->registers[i].command == reg->command)
			return type->registers[i].len == reg->len;

	return false;
}

static void test_panel_rows(struct kunit *test)
{
	const struct nhd_oled_register *reg;
	const struct nhd_oled_panel *panel;

	for (panel = nhd_oled_panels; panel < nhd_oled_panels + NHD_OLED_NUM_MODELS; panel++) {
		const struct nhd_oled_geometry *geo = &panel->geo;

		for (reg = panel->registers; reg && reg->len; reg++)
			KUNIT_EXPECT_TRUE(test, chip_has(panel->chip, reg));
		KUNIT_EXPECT_LE(test, panel->chip->num_registers, NHD_OLED_MAX_REGISTERS);
		KUNIT_EXPECT_LE(test, panel->col_offset + nhd_oled_columns(geo),
				panel->chip->ram_columns);
		KUNIT_EXPECT_LE(test, geo->width, NHD_OLED_MAX_WIDTH);
		KUNIT_EXPECT_LE(test, nhd_oled_pitch(geo), NHD_OLED_MAX_PITCH);
		KUNIT_EXPECT_EQ(test, geo->width * geo->bpp % 64, 0);
		KUNIT_EXPECT_EQ(test, geo->height % 16, 0);
		KUNIT_EXPECT_LE(test, geo->height, NHD_OLED_MAX_HEIGHT);
		KUNIT_EXPECT_GT(test, geo->width * geo->height, 0);
		KUNIT_EXPECT_GT(test, panel->refresh_hz, 0);

		/* The depth and the RAM are the chip's, and only the grey one has a gamma table. */
		if (panel->chip->set_gamma) {
			KUNIT_EXPECT_TRUE(test, geo->bpp == 4 || geo->bpp == 8);
			KUNIT_EXPECT_EQ(test, geo->ram_rows, 128);
		} else {
			KUNIT_EXPECT_EQ(test, geo->bpp, 1);
			KUNIT_EXPECT_EQ(test, geo->ram_rows, 64);
		}
	}
}

static void test_a_row_with_a_register_that_the_chip_lacks(struct kunit *test)
{
	static const struct nhd_oled_register wrong[][2] = {
		{ { 0xbb, 1, { 0x17 } } },		/* the SSD1322's */
		{ { 0xd5, 2, { 0x10, 0x10 } } },	/* its own, but too long */
	};
	struct device *dev = kunit_device_register(test, "wrong-row");
	struct nhd_oled_panel panel = nhd_oled_panels[NHD_OLED_2_23];
	struct nhd_oled_bus bus = {};
	unsigned int i;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	for (i = 0; i < ARRAY_SIZE(wrong); i++) {
		panel.registers = wrong[i];
		KUNIT_EXPECT_EQ(test, PTR_ERR(nhd_oled_chip_create(dev, &panel, 0, &bus)), -EINVAL);
	}
}

static void test_window_cost(struct kunit *test)
{
	static const enum nhd_oled_model models[] = { NHD_OLED_2_23, NHD_OLED_3_12 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(models); i++) {
		struct bench *bench = started(test, models[i]);
		const struct nhd_oled_mirror *mirror = nhd_oled_chip_mirror(bench->chip);
		u32 cell_price = nhd_oled_cell_bytes(mirror->geo);

		forget(bench);
		send(test, bench, (struct nhd_oled_window){ 1, 1, 2, 2 }, 0);
		KUNIT_EXPECT_EQ(test, bench->price / cell_price, mirror->window_cost + 1);
	}
}

static struct kunit_case nhd_oled_chip_cases[] = {
	KUNIT_CASE_PARAM(test_window, window_gen_params),
	KUNIT_CASE(test_the_window_is_repeated),
	KUNIT_CASE(test_ssd1305_start_up),
	KUNIT_CASE(test_ssd1322_start_up),
	KUNIT_CASE(test_any_gamma_is_legal),
	KUNIT_CASE(test_panel_rows),
	KUNIT_CASE(test_a_row_with_a_register_that_the_chip_lacks),
	KUNIT_CASE(test_window_cost),
	{ }
};

static struct kunit_suite nhd_oled_chip_suite = {
	.name = "nhd_oled_chip",
	.test_cases = nhd_oled_chip_cases,
};

kunit_test_suite(nhd_oled_chip_suite);
