// SPDX-License-Identifier: GPL-2.0
/*
 * The SSD1305, with 132x64 bits of RAM, and the SSD1309, with 128x64 and fewer
 * commands. On both, D/C is high for pixels only.
 */

#include <linux/array_size.h>
#include <linux/build_bug.h>

#include "nhd_oled_chip.h"
#include "nhd_oled_commands.h"

/* No command of either chip waits for more parameters than this. */
#define SSD1305_MAX_PARAMS	7

#define SSD1309_UNLOCK		0x12

/*
 * The values of the NHD-2.23-12832. The scroll area, A3, lets the start line move all rows. No
 * driver that is known to run on real panels sends it. So send A3 only without a hardware reset,
 * or after a bus error.
 */
static const struct nhd_oled_register ssd1305_registers[] = {
	{ SSD1305_CLOCK,		1, { 0x10 } },
	{ SSD1305_MULTIPLEX,		1, { 32 - 1 } },
	{ SSD1305_DISPLAY_OFFSET,	1, { 0 } },
	{ SSD1305_MASTER_CONFIG,	1, { 0x8e } },		/* external VCC */
	{ SSD1305_COLOUR_AND_POWER,	1, { 0x05 } },		/* mono, low power */
	{ SSD1305_ADDRESSING_MODE,	1, { 0x00 } },		/* horizontal */
	{ SSD1305_SEGMENTS_REVERSED },
	{ SSD1305_COMS_REVERSED },
	{ SSD1305_COM_PINS,		1, { 0x12 } },		/* alternating */
	{ SSD1305_PULSE_WIDTHS,		4, { 0x3f, 0x3f, 0x3f, 0x3f } },
	{ SSD1305_SCROLL_AREA,		2, { 0, 64 }, .set_by_reset = true },
	{ SSD1305_CONTRAST,		1, { 0xbf } },
	{ SSD1305_AREA_BRIGHTNESS,	1, { 0xbf } },
	{ SSD1305_PRECHARGE_PERIOD,	1, { 0xd2 } },
	{ SSD1305_VCOMH,		1, { 0x08 } },
	{ SSD1305_SHOW_RAM },
	{ SSD1305_NOT_INVERTED },
};

static_assert(ARRAY_SIZE(ssd1305_registers) <= NHD_OLED_MAX_REGISTERS);

/* The chip's own values after a reset, but for the addressing mode and the orientation. */
static const struct nhd_oled_register ssd1309_registers[] = {
	{ SSD1305_CLOCK,		1, { 0x70 } },
	{ SSD1305_MULTIPLEX,		1, { 64 - 1 } },
	{ SSD1305_DISPLAY_OFFSET,	1, { 0 } },
	{ SSD1305_ADDRESSING_MODE,	1, { 0x00 } },		/* horizontal */
	{ SSD1305_SEGMENTS_REVERSED },
	{ SSD1305_COMS_REVERSED },
	{ SSD1305_COM_PINS,		1, { 0x12 } },		/* alternating */
	{ SSD1305_SCROLL_AREA,		2, { 0, 64 }, .set_by_reset = true },
	{ SSD1305_CONTRAST,		1, { 0x7f } },
	{ SSD1305_PRECHARGE_PERIOD,	1, { 0x22 } },
	{ SSD1305_VCOMH,		1, { 0x34 } },
	{ SSD1305_SHOW_RAM },
	{ SSD1305_NOT_INVERTED },
};

/* A command that was cut short takes the next bytes as its parameters: feed it no-ops. */
static void ssd1305_end_command(struct nhd_oled_chip *chip)
{
	unsigned int i;

	for (i = 0; i < SSD1305_MAX_PARAMS; i++)
		nhd_oled_chip_queue(chip, SSD1305_NOP, NULL, 0);
}

static void ssd1305_resync(struct nhd_oled_chip *chip)
{
	ssd1305_end_command(chip);
	nhd_oled_chip_queue(chip, SSD1305_STOP_SCROLLING, NULL, 0);
	nhd_oled_chip_queue(chip, SSD1305_END_READ_MODIFY_WRITE, NULL, 0);
}

static void ssd1309_resync(struct nhd_oled_chip *chip)
{
	static const u8 unlock = SSD1309_UNLOCK;

	ssd1305_end_command(chip);
	nhd_oled_chip_queue(chip, SSD1309_COMMAND_LOCK, &unlock, 1);
	nhd_oled_chip_queue(chip, SSD1305_STOP_SCROLLING, NULL, 0);
}

const struct nhd_oled_chip_type nhd_oled_ssd1305 = {
	.name = "SSD1305",
	.has_i2c = true,
	.max_spi_hz = 4000000,
	.ram_columns = 132,
	.set_columns = SSD1305_COLUMNS,
	.set_pages = SSD1305_PAGES,
	.start_line = SSD1305_START_LINE,
	.contrast = SSD1305_CONTRAST,
	.registers = ssd1305_registers,
	.num_registers = ARRAY_SIZE(ssd1305_registers),
	.resync = ssd1305_resync,
};

const struct nhd_oled_chip_type nhd_oled_ssd1309 = {
	.name = "SSD1309",
	.has_i2c = true,
	.max_spi_hz = 10000000,
	.ram_columns = 128,
	.set_columns = SSD1305_COLUMNS,
	.set_pages = SSD1305_PAGES,
	.start_line = SSD1305_START_LINE,
	.contrast = SSD1305_CONTRAST,
	.registers = ssd1309_registers,
	.num_registers = ARRAY_SIZE(ssd1309_registers),
	.resync = ssd1309_resync,
};
