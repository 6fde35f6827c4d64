// SPDX-License-Identifier: GPL-2.0
/* The SSD1322: 480 by 128 pixels of four bits. Parameters come with D/C high. */

#include <string.h>

#include "chip.h"
#include "glass.h"
#include "rules.h"
#include "ssd1322.h"

#define COLUMNS		120
#define SEGMENTS	(4 * COLUMNS)
#define ROWS		128

/*
 * Real glass stays lit at contrast 0, because the pre-charge lights it too. No source says by how
 * much. The model takes each of the 32 pre-charge steps to be worth half a step of contrast.
 */
#define GLOW_PER_STEP	8

enum {
	ENABLE_GREYS = 0x00,
	COLUMN_RANGE = 0x15,
	WRITE_RAM = 0x5c,
	ROW_RANGE = 0x75,
	REMAP = 0xa0,
	START_LINE = 0xa1,
	OFFSET = 0xa2,
	MODE = 0xa4,
	PARTIAL = 0xa8,
	PARTIAL_END = 0xa9,
	FUNCTION = 0xab,
	DISPLAY = 0xae,
	PHASES = 0xb1,
	CLOCK = 0xb3,
	GREYS = 0xb8,
	LINEAR_GREYS = 0xb9,
	PRECHARGE_VOLTAGE = 0xbb,
	CONTRAST = 0xc1,
	MASTER_CURRENT = 0xc7,
	MULTIPLEX = 0xca,
	LOCK = 0xfd,
};

enum { ALL_OFF, ALL_ON, NORMAL, INVERSE };

/* The first parameter of REMAP, and the second */
enum { VERTICAL = 1, COLUMN_REMAP = 2, NIBBLE_REMAP = 4, SCAN_REVERSED = 16, COM_SPLIT = 32 };
enum { DUAL_COM = 16 };

static const struct command commands[] = {
	{ ENABLE_GREYS, ENABLE_GREYS, 0, {} },
	{ COLUMN_RANGE, COLUMN_RANGE, 2, { 0, COLUMNS - 1 } },
	{ WRITE_RAM, WRITE_RAM, 0, {} },
	{ 0x5d, 0x5d, 0, {} },			/* Read RAM */
	{ ROW_RANGE, ROW_RANGE, 2, { 0, ROWS - 1 } },
	{ REMAP, REMAP, 2, { 0x00, 0x01 } },
	{ START_LINE, START_LINE, 1, {} },
	{ OFFSET, OFFSET, 1, {} },
	{ MODE, 0xa7, 0, { NORMAL } },
	{ PARTIAL, PARTIAL, 2, { 0, ROWS - 1 } },
	{ PARTIAL_END, PARTIAL_END, 0, {} },
	{ FUNCTION, FUNCTION, 1, { 0x01 } },
	{ DISPLAY, 0xaf, 0, {} },
	{ PHASES, PHASES, 1, { 0x74 } },
	{ CLOCK, CLOCK, 1, { 0xc0 } },
	{ 0xb4, 0xb4, 2, { 0xa2, 0xb5 } },	/* Display enhancement A */
	{ 0xb5, 0xb5, 1, { 0x0a } },		/* GPIO */
	{ 0xb6, 0xb6, 1, { 0x08 } },		/* Second precharge period */
	{ GREYS, GREYS, 15, {} },
	{ LINEAR_GREYS, LINEAR_GREYS, 0, {} },
	{ PRECHARGE_VOLTAGE, PRECHARGE_VOLTAGE, 1, { 0x17 } },
	{ 0xbe, 0xbe, 1, { 0x04 } },		/* VCOMH */
	{ CONTRAST, CONTRAST, 1, { 0x7f } },
	{ MASTER_CURRENT, MASTER_CURRENT, 1, { 0x0f } },
	{ MULTIPLEX, MULTIPLEX, 1, { ROWS - 1 } },
	{ 0xd1, 0xd1, 2, { 0xa2, 0x20 } },	/* Display enhancement B */
	{ LOCK, LOCK, 1, { 0x12 } },
	{ END_OF_TABLE },
};

static void linear_greys(struct chip *chip)
{
	for (int level = 1; level < 16; level++) {
		chip->pulses[level] = 8 * (level - 1);
		chip->reg[GREYS][level - 1] = chip->pulses[level];
	}
}

static void reset(struct panel *panel)
{
	panel->chip.half_column = -1;
	linear_greys(&panel->chip);
}

static void check_parameters(struct panel *panel, __u8 opcode, const __u8 *value)
{
	switch (opcode) {
	case COLUMN_RANGE:
	case ROW_RANGE:
		if (value[0] > value[1] || value[1] >= (opcode == ROW_RANGE ? ROWS : COLUMNS))
			protocol_violation(panel, "outside", "window %02X %02X %02X is not in RAM",
					   opcode, value[0], value[1]);
		break;
	case REMAP:
		chip_require(panel, !(value[0] & COM_SPLIT && value[1] & DUAL_COM),
			     "either the COM split or dual COM");
		break;
	case START_LINE:
	case OFFSET:
		chip_require(panel, value[0] < ROWS, "a row below 128");
		break;
	case FUNCTION:
		/* Newhaven's datasheets have 01. Its example code has also run with 00. */
		if (panel->config.cautious)
			chip_require(panel, value[0] == 1, "01, the chip's own regulator");
		break;
	case PHASES:
		chip_require(panel, (value[0] & 15) >= 2 && value[0] >> 4 >= 3,
			     "phases of at least 5 and 3 clocks");
		break;
	case CLOCK:
		chip_require(panel, (value[0] & 15) <= 10, "a divider of up to 1024");
		break;
	case GREYS:
		for (int i = 1; i < 15; i++)
			chip_require(panel, value[i - 1] < value[i] && value[i] <= 180,
				     "values that rise strictly, up to 180");
		break;
	case PRECHARGE_VOLTAGE:
		chip_require(panel, value[0] <= 0x1f, "a voltage of up to 1F");
		break;
	case MULTIPLEX:
		chip_require(panel, value[0] >= 15 && value[0] < ROWS, "a ratio of 15 to 127");
		break;
	case LOCK:
		chip_require(panel, (value[0] & ~4) == 0x12, "12 or 16");
		break;
	}
}

static void parameter(struct panel *panel, __u8 byte)
{
	struct chip *chip = &panel->chip;
	__u8 opcode = chip->command->first;

	if (opcode == COLUMN_RANGE && !chip->received)
		chip->column = byte % 128;
	if (opcode == ROW_RANGE && !chip->received)
		chip->row = byte % 128;
	if (chip_parameter(panel, byte))
		check_parameters(panel, opcode, chip->reg[opcode]);
}

static void command(struct panel *panel, __u8 opcode)
{
	struct chip *chip = &panel->chip;

	if (chip_waiting(chip))
		protocol_violation(panel, "dc", "D/C is low for a parameter of command %02X",
				   chip->command->first);
	if (chip->half_column >= 0)
		protocol_violation(panel, "word", "pixels end within a column address");
	chip->half_column = -1;

	if (!chip_command(panel, opcode))
		return;

	switch (chip->command->first) {
	case ENABLE_GREYS:
		memcpy(&chip->pulses[1], chip->reg[GREYS], 15);
		break;
	case LINEAR_GREYS:
		linear_greys(chip);
		break;
	case PARTIAL_END:
		chip->reg[PARTIAL][0] = 0;
		chip->reg[PARTIAL][1] = ROWS - 1;
		break;
	case DISPLAY:
		panel->upset &= !chip->reg[DISPLAY][0];
		break;
	}
}

/* Stores the four pixels of one column address. */
static void store(struct panel *panel, unsigned int word)
{
	struct chip *chip = &panel->chip;
	bool column_remap = chip->reg[REMAP][0] & COLUMN_REMAP;
	bool nibble_remap = chip->reg[REMAP][0] & NIBBLE_REMAP;
	unsigned int column = column_remap ? COLUMNS - 1 - chip->column : chip->column;
	__u8 levels[4];

	for (int i = 0; i < 4; i++)
		levels[nibble_remap != column_remap ? i : 3 - i] = word >> (12 - 4 * i) & 15;
	chip_store(panel, chip->row, 4 * column, 1, 4, levels);
}

static void pixels(struct panel *panel, __u8 byte)
{
	struct chip *chip = &panel->chip;
	const __u8 *across = chip->reg[COLUMN_RANGE], *down = chip->reg[ROW_RANGE];
	const __u8 columns[] = { across[0] % 128, across[1] % 128 };
	const __u8 rows[] = { down[0] % ROWS, down[1] % ROWS };
	unsigned int word;

	panel->status.pixel_bytes++;
	if (chip->half_column < 0) {
		chip->half_column = byte;
		return;
	}
	word = chip->half_column << 8 | byte;
	chip->half_column = -1;

	if (chip->column >= COLUMNS)
		protocol_violation(panel, "outside", "a write beyond the last column");
	else
		store(panel, word);

	chip_advance(chip, columns, rows, chip->reg[REMAP][0] & VERTICAL);
	chip->column %= 128;
	chip->row %= ROWS;
}

static void receive(struct panel *panel, bool dc, __u8 byte)
{
	struct chip *chip = &panel->chip;
	bool unlocking = dc ? chip_waiting(chip) && chip->command->first == LOCK : byte == LOCK;

	if (chip->reg[LOCK][0] & 4 && !unlocking) {
		protocol_violation(panel, "mode", "bytes sent to a locked controller");
		chip->command = NULL;
	} else if (!dc) {
		command(panel, byte);
		glass_observe(panel);
	} else if (chip_waiting(chip)) {
		parameter(panel, byte);
		glass_observe(panel);
	} else if (chip->command && chip->command->first == WRITE_RAM) {
		pixels(panel, byte);
	} else {
		protocol_violation(panel, "no-5c", "data that is no parameter, and follows no 5C");
	}
}

static void light(const struct panel *panel, struct panel_status *status)
{
	const struct chip *chip = &panel->chip;

	status->lit = chip->reg[DISPLAY][0] && chip->reg[MODE][0] != ALL_OFF;
	status->drive = chip->reg[CONTRAST][0] * (chip->reg[MASTER_CURRENT][0] % 16 + 1);
	status->glow = GLOW_PER_STEP * (chip->reg[PRECHARGE_VOLTAGE][0] % 32 + 1);
	memcpy(status->pulses, chip->pulses, sizeof(status->pulses));
}

static int scan(const struct panel *panel, int y, __u8 *levels)
{
	const struct panel_config *glass = &panel->config;
	const struct chip *chip = &panel->chip;
	const __u8 *remap = chip->reg[REMAP];
	int layout = (remap[0] & COM_SPLIT) | (remap[1] & DUAL_COM);
	int com = glass->height - 1 - y, row;
	__u8 mode = chip->reg[MODE][0];

	/* No source gives the order of the pads, so a wrong layout is shown as interlaced rows. */
	if (layout != glass->com_layout)
		com = com / 2 + com % 2 * ROWS / 2;
	row = chip_scan_row(com, ROWS, chip->reg[MULTIPLEX][0] % ROWS + 1,
			    chip->reg[OFFSET][0] % ROWS, remap[0] & SCAN_REVERSED);
	if (row < chip->reg[PARTIAL][0] % ROWS || row > chip->reg[PARTIAL][1] % ROWS)
		mode = ALL_OFF;
	if (mode < NORMAL) {
		memset(levels, mode == ALL_ON ? 15 : 0, glass->width);
		return -1;
	}

	row = (row + chip->reg[START_LINE][0]) % ROWS;
	for (int x = 0; x < glass->width; x++) {
		/* A pixel on two segments has the mean of their levels. */
		int left = 4 * glass->first_column + x * glass->segments;
		int right = left + glass->segments - 1;
		__u8 a = chip->ram[row][glass->remapped ? SEGMENTS - 1 - left : left];
		__u8 b = chip->ram[row][glass->remapped ? SEGMENTS - 1 - right : right];
		__u8 level = (a % 16 + b % 16) / 2;

		levels[x] = ((a | b) & UNWRITTEN) | (mode == INVERSE ? 15 - level : level);
	}
	return row;
}

const struct controller ssd1322 = {
	.name = "SSD1322",
	.tables = { commands },
	.segments = SEGMENTS,
	.column_segments = 4,
	.max_spi_hz = 10000000,
	.reset_ns = 100000,
	.power_up_ns = 300000000,
	.reset = reset,
	.byte = receive,
	.light = light,
	.scan = scan,
};
