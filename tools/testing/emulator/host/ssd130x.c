// SPDX-License-Identifier: GPL-2.0
/*
 * The SSD1305 and SSD1309: 132 or 128 columns by 8 pages of one-bit pixels. Parameters come with
 * D/C low.
 */

#include <string.h>

#include "chip.h"
#include "glass.h"
#include "rules.h"
#include "ssd130x.h"

#define ROWS	64

enum {
	LOW_COLUMN = 0x00,
	HIGH_COLUMN = 0x10,
	ADDRESSING = 0x20,
	COLUMN_RANGE = 0x21,
	PAGE_RANGE = 0x22,
	SCROLLING = 0x2e,
	START_LINE = 0x40,
	CONTRAST = 0x81,
	LOOK_UP_TABLE = 0x91,
	SEGMENT_REMAP = 0xa0,
	SCROLL_AREA = 0xa3,
	ALL_ON = 0xa4,
	INVERSE = 0xa6,
	MULTIPLEX = 0xa8,
	DIM_SETTING = 0xab,
	DIM_ON = 0xac,
	MASTER_CONFIG = 0xad,
	DISPLAY = 0xae,
	PAGE = 0xb0,
	SCAN_DIRECTION = 0xc0,
	OFFSET = 0xd3,
	PRECHARGE = 0xd9,
	COM_PINS = 0xda,
	MODIFY_BEGIN = 0xe0,
	MODIFY_END = 0xee,
	LOCK = 0xfd,
};

enum { HORIZONTAL, VERTICAL, PAGED };
enum { OFF, ON, DIMMED };

static const struct command shared_commands[] = {
	{ LOW_COLUMN, 0x0f, 0, {} },
	{ HIGH_COLUMN, 0x1f, 0, {} },
	{ ADDRESSING, ADDRESSING, 1, { PAGED } },
	{ PAGE_RANGE, PAGE_RANGE, 2, { 0, 7 } },
	{ SCROLLING, 0x2f, 0, {} },
	{ START_LINE, 0x7f, 0, {} },
	{ SEGMENT_REMAP, 0xa1, 0, {} },
	{ SCROLL_AREA, SCROLL_AREA, 2, { 0, ROWS } },
	{ ALL_ON, 0xa5, 0, {} },
	{ INVERSE, 0xa7, 0, {} },
	{ MULTIPLEX, MULTIPLEX, 1, { ROWS - 1 } },
	{ DISPLAY, 0xaf, 0, {} },
	{ PAGE, 0xb7, 0, {} },
	{ SCAN_DIRECTION, 0xcf, 0, {} },	/* Only bit 3 counts. */
	{ OFFSET, OFFSET, 1, {} },
	{ 0xd5, 0xd5, 1, { 0x70 } },		/* Clock */
	{ PRECHARGE, PRECHARGE, 1, { 0x22 } },
	{ COM_PINS, COM_PINS, 1, { 0x12 } },
	{ 0xdb, 0xdb, 1, { 0x34 } },		/* VCOMH */
	{ 0xe3, 0xe3, 0, {} },			/* No operation */
	{ END_OF_TABLE },
};

static const struct command ssd1305_commands[] = {
	{ COLUMN_RANGE, COLUMN_RANGE, 2, { 0, 131 } },
	{ 0x26, 0x27, 4, {} },			/* Horizontal scroll setup */
	{ 0x29, 0x2a, 5, {} },			/* Diagonal scroll setup */
	{ CONTRAST, CONTRAST, 1, { 0x80 } },
	{ 0x82, 0x82, 1, { 0x80 } },		/* Brightness of the colour banks */
	{ LOOK_UP_TABLE, LOOK_UP_TABLE, 4, { 0x31, 0x3f, 0x3f, 0x3f } },
	{ 0x92, 0x92, 4, {} },			/* Colours of banks 1 to 16 */
	{ 0x93, 0x93, 4, {} },			/* Colours of banks 17 to 32 */
	{ DIM_SETTING, DIM_SETTING, 3, {} },
	{ DIM_ON, DIM_ON, 0, {} },
	{ MASTER_CONFIG, MASTER_CONFIG, 1, { 0x8e } },
	{ 0xd8, 0xd8, 1, {} },			/* Area colour and low power */
	{ MODIFY_BEGIN, MODIFY_BEGIN, 0, {} },
	{ MODIFY_END, MODIFY_END, 0, {} },
	{ END_OF_TABLE },
};

static const struct command ssd1309_commands[] = {
	{ COLUMN_RANGE, COLUMN_RANGE, 2, { 0, 127 } },
	{ 0x26, 0x27, 7, {} },			/* Horizontal scroll setup */
	{ 0x29, 0x2a, 7, {} },			/* Diagonal scroll setup */
	{ 0x2c, 0x2d, 7, {} },			/* Scroll by one column (not modelled) */
	{ CONTRAST, CONTRAST, 1, { 0x7f } },
	{ 0xdc, 0xdc, 1, { 0x02 } },		/* GPIO */
	{ LOCK, LOCK, 1, { 0x12 } },
	{ END_OF_TABLE },
};

static unsigned int columns(const struct panel *panel)
{
	return panel->controller->segments;
}

static int multiplex(const struct chip *chip)
{
	return chip->reg[MULTIPLEX][0] % ROWS + 1;
}

static void reset(struct panel *panel)
{
	panel->chip.modifying = false;
}

static void check_parameters(struct panel *panel, __u8 opcode, const __u8 *value)
{
	switch (opcode) {
	case ADDRESSING:
		chip_require(panel, value[0] <= PAGED, "a mode of 0, 1 or 2");
		break;
	case COLUMN_RANGE:
	case PAGE_RANGE:
		if (value[0] > value[1] || value[1] >= (opcode == PAGE_RANGE ? 8 : columns(panel)))
			protocol_violation(panel, "outside", "window %02X %02X %02X is not in RAM",
					   opcode, value[0], value[1]);
		break;
	case LOOK_UP_TABLE:
		for (int i = 0; i < 4; i++)
			chip_require(panel, value[i] >= 31 && value[i] <= 63, "widths of 31 to 63");
		break;
	case SCROLL_AREA:
		/* The reset value, 00 40, is known to work with any multiplex ratio. */
		if (value[0] || value[1] != ROWS)
			chip_require(panel, value[0] + value[1] <= multiplex(&panel->chip),
				     "00 40, or an area within the multiplex ratio");
		break;
	case LOCK:
		chip_require(panel, (value[0] & ~4) == 0x12, "12 or 16");
		break;
	case MULTIPLEX:
		chip_require(panel, value[0] >= 15 && value[0] < ROWS, "a ratio of 15 to 63");
		break;
	case MASTER_CONFIG:
		chip_require(panel, value[0] == 0x8e, "8E, for the module's own converter");
		break;
	case OFFSET:
		/* u8g2 sends 40 to 64-row glass, which takes it for 0. */
		if (panel->config.cautious)
			chip_require(panel, value[0] < ROWS, "an offset below 64");
		break;
	case PRECHARGE:
		chip_require(panel, value[0] & 0x0f && value[0] & 0xf0, "two periods above 0");
		break;
	case COM_PINS:
		chip_require(panel, (value[0] & ~0x30) == 0x02, "02, 12, 22 or 32");
		break;
	}
}

static void parameter(struct panel *panel, __u8 byte)
{
	struct chip *chip = &panel->chip;
	__u8 opcode = chip->command->first;

	if (opcode == COLUMN_RANGE && !chip->received)
		chip->column = byte;
	if (opcode == PAGE_RANGE && !chip->received)
		chip->row = byte & 7;
	if (chip_parameter(panel, byte))
		check_parameters(panel, opcode, chip->reg[opcode]);
}

static void page_mode_command(struct panel *panel, __u8 first, __u8 opcode)
{
	struct chip *chip = &panel->chip;

	/* The datasheet has these for page mode only, but u8g2 uses them in horizontal mode. */
	if (panel->config.cautious && (chip->reg[ADDRESSING][0] & 3) != PAGED)
		protocol_violation(panel, "mode", "command %02X is for page mode", opcode);

	if (first == PAGE)
		chip->row = opcode & 7;
	else if (first == LOW_COLUMN)
		chip->column = (chip->column & 0xf0) | opcode;
	else
		chip->column = (chip->column & 0x0f) | (opcode & 0x0f) << 4;
}

static void command(struct panel *panel, __u8 opcode)
{
	struct chip *chip = &panel->chip;
	bool was_scrolling = chip->reg[SCROLLING][0];

	if (!chip_command(panel, opcode))
		return;

	switch (chip->command->first) {
	case LOW_COLUMN:
	case HIGH_COLUMN:
	case PAGE:
		page_mode_command(panel, chip->command->first, opcode);
		break;
	case SCROLLING:
		/* Scrolling moves the RAM itself, which has to be written anew afterwards. */
		if (was_scrolling)
			chip_forget_ram(panel);
		break;
	case START_LINE:
		if (opcode != START_LINE)
			chip_require(panel, opcode - START_LINE < chip->reg[SCROLL_AREA][1] % 128,
				     "a start line within the scroll area of A3");
		break;
	case DIM_ON:
		chip->reg[DISPLAY][0] = DIMMED;
		break;
	case DISPLAY:
		panel->upset &= chip->reg[DISPLAY][0] != ON;
		break;
	case MODIFY_BEGIN:
		chip->modifying = true;
		chip->saved_column = chip->column;
		break;
	case MODIFY_END:
		if (chip->modifying)
			chip->column = chip->saved_column;
		chip->modifying = false;
		break;
	}
}

static void pixels(struct panel *panel, __u8 byte)
{
	struct chip *chip = &panel->chip;
	const __u8 pages[] = { chip->reg[PAGE_RANGE][0] & 7, chip->reg[PAGE_RANGE][1] & 7 };
	unsigned int mode = chip->reg[ADDRESSING][0] & 3;

	panel->status.pixel_bytes++;
	if (chip_waiting(chip))
		protocol_violation(panel, "dc", "D/C is high for a parameter of command %02X",
				   chip->command->first);

	if (chip->column >= columns(panel)) {
		protocol_violation(panel, "outside", "a write beyond the last column");
	} else {
		/* The remap acts on writes only. What is already in RAM stays where it is. */
		bool remap = chip->reg[SEGMENT_REMAP][0];
		unsigned int segment = remap ? columns(panel) - 1 - chip->column : chip->column;
		__u8 levels[8];

		for (int bit = 0; bit < 8; bit++)
			levels[bit] = byte >> bit & 1;
		chip_store(panel, chip->row % 8 * 8, segment, 8, 1, levels);
	}

	if (mode >= PAGED)
		chip->column = chip->column == columns(panel) - 1 ? 0 : (chip->column + 1) % 256;
	else
		chip_advance(chip, chip->reg[COLUMN_RANGE], pages, mode == VERTICAL);
	chip->row %= 8;
}

static void receive(struct panel *panel, bool dc, __u8 byte)
{
	struct chip *chip = &panel->chip;
	bool unlocking = !dc && (chip_waiting(chip) ? chip->command->first == LOCK : byte == LOCK);

	if (chip->reg[LOCK][0] & 4 && !unlocking) {
		protocol_violation(panel, "mode", "bytes sent to a locked controller");
		return;
	}
	if (dc) {
		pixels(panel, byte);
		return;
	}

	if (chip_waiting(chip))
		parameter(panel, byte);
	else
		command(panel, byte);
	glass_observe(panel);
}

static void light(const struct panel *panel, struct panel_status *status)
{
	const struct chip *chip = &panel->chip;
	__u8 display = chip->reg[DISPLAY][0];

	status->lit = display != OFF;
	status->drive = display == DIMMED ? chip->reg[DIM_SETTING][1] : chip->reg[CONTRAST][0];
	status->drive *= 16;
	/* The SSD1309 has no look-up table, and a fixed pulse. */
	status->pulses[15] = panel->controller == &ssd1309 ? 65 :
			     (chip->reg[LOOK_UP_TABLE][0] & 0x3f) + 1;
}

/* Returns the pad that carries a COM line. @layout is the parameter of COM_PINS. */
static int com_pad(int com, __u8 layout)
{
	int pad = layout & 0x10 ? com / 2 + com % 2 * ROWS / 2 : com;

	return layout & 0x20 ? pad ^ ROWS / 2 : pad;
}

/* The start line turns only the rows of the scroll area, which lies below some fixed rows. */
static int ram_row(const struct chip *chip, int scan_row)
{
	int fixed = chip->reg[SCROLL_AREA][0] % ROWS, area = chip->reg[SCROLL_AREA][1] % 128;

	if (scan_row < fixed || scan_row >= fixed + area)
		return scan_row;
	return (fixed + (scan_row - fixed + chip->reg[START_LINE][0]) % area) % ROWS;
}

static int scan(const struct panel *panel, int y, __u8 *levels)
{
	const struct panel_config *glass = &panel->config;
	const struct chip *chip = &panel->chip;
	int pad = com_pad(glass->height - 1 - y, glass->com_layout);
	int com = 0, row;

	while (com_pad(com, chip->reg[COM_PINS][0]) != pad)
		com++;
	row = chip_scan_row(com, ROWS, multiplex(chip), chip->reg[OFFSET][0] % ROWS,
			    chip->reg[SCAN_DIRECTION][0] & 8);
	if (row < 0 || chip->reg[ALL_ON][0]) {
		memset(levels, row < 0 ? 0 : 15, glass->width);
		return -1;
	}

	row = ram_row(chip, row);
	for (int x = 0; x < glass->width; x++) {
		/* A running horizontal scroll is shown as a fixed shift of 17 columns. */
		int column = glass->first_column + x + 17 * chip->reg[SCROLLING][0];
		__u8 pixel;

		column %= columns(panel);
		pixel = chip->ram[row][glass->remapped ? (int)columns(panel) - 1 - column : column];
		levels[x] = (pixel & UNWRITTEN) | 15 * ((pixel ^ chip->reg[INVERSE][0]) & 1);
	}
	return row;
}

const struct controller ssd1305 = {
	.name = "SSD1305",
	.tables = { shared_commands, ssd1305_commands },
	.segments = 132,
	.column_segments = 1,
	.max_spi_hz = 4000000,
	.reset_ns = 3000,
	.reset = reset,
	.byte = receive,
	.light = light,
	.scan = scan,
};

const struct controller ssd1309 = {
	.name = "SSD1309",
	.tables = { shared_commands, ssd1309_commands },
	.segments = 128,
	.column_segments = 1,
	.max_spi_hz = 10000000,
	.reset_ns = 3000,
	.reset = reset,
	.byte = receive,
	.light = light,
	.scan = scan,
};
