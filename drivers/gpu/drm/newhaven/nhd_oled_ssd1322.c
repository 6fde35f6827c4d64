// SPDX-License-Identifier: GPL-2.0
/* The SSD1322, with 480x128 nibbles of RAM. D/C is high for parameters and pixels. */

#include <linux/array_size.h>
#include <linux/build_bug.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "nhd_oled_chip.h"
#include "nhd_oled_commands.h"

#define SSD1322_UNLOCK		0x12

/* White's pulse in the built-in grey table. A longer one would lower the refresh rate. */
#define SSD1322_WHITE_PULSE	112

/* The values of the NHD-2.8-25664 and NHD-3.12-25664. */
static const struct nhd_oled_register ssd1322_registers[] = {
	{ SSD1322_CLOCK,		1, { 0x91 } },
	{ SSD1322_MULTIPLEX,		1, { 64 - 1 } },
	{ SSD1322_DISPLAY_OFFSET,	1, { 0 } },
	{ SSD1322_REMAP,		2, { 0x14, 0x11 } },	/* upright, dual COM */
	{ SSD1322_GPIO,			1, { 0x00 } },		/* unused */
	{ SSD1322_FUNCTION,		1, { 0x01 } },		/* internal VDD */
	{ SSD1322_ENHANCEMENT_A,	2, { 0xa0, 0xfd } },
	{ SSD1322_CONTRAST,		1, { 0x9f } },
	{ SSD1322_MASTER_CURRENT,	1, { 0x0f } },
	{ SSD1322_GREY_TABLE,		NHD_OLED_GREYS - 1 },	/* from ssd1322_set_gamma() */
	{ SSD1322_ENABLE_GREY_TABLE },
	{ SSD1322_PHASE_LENGTHS,	1, { 0xe2 } },
	{ SSD1322_ENHANCEMENT_B,	2, { 0xa2, 0x20 } },
	{ SSD1322_PRECHARGE_VOLTAGE,	1, { 0x1f } },
	{ SSD1322_SECOND_PRECHARGE,	1, { 0x08 } },
	{ SSD1322_VCOMH,		1, { 0x07 } },
	{ SSD1322_SHOW_RAM },
	{ SSD1322_END_PARTIAL_DISPLAY },
};

static_assert(ARRAY_SIZE(ssd1322_registers) <= NHD_OLED_MAX_REGISTERS);

/* Any command ends one that was cut short. Only the command lock makes the chip ignore us. */
static void ssd1322_resync(struct nhd_oled_chip *chip)
{
	static const u8 unlock = SSD1322_UNLOCK;

	nhd_oled_chip_queue(chip, SSD1322_COMMAND_LOCK, &unlock, 1);
}

/*
 * The table has a pulse width for each level but black, and must rise strictly.
 * The built-in one is never used: it gives level 1 no pulse.
 */
static void ssd1322_set_gamma(struct nhd_oled_chip *chip, const u16 *light)
{
	u8 pulses[NHD_OLED_GREYS] = {};
	unsigned int i;

	for (i = 1; i < NHD_OLED_GREYS; i++) {
		unsigned int wanted = light ? light[i] : i * U16_MAX / (NHD_OLED_GREYS - 1);

		pulses[i] = umax(DIV_ROUND_CLOSEST(wanted * SSD1322_WHITE_PULSE, U16_MAX),
				 pulses[i - 1] + 1);
	}

	if (nhd_oled_chip_set(chip, SSD1322_GREY_TABLE, pulses + 1))
		nhd_oled_chip_set(chip, SSD1322_ENABLE_GREY_TABLE, NULL);
}

const struct nhd_oled_chip_type nhd_oled_ssd1322 = {
	.name = "SSD1322",
	.has_3wire = true,
	.is_dbi = true,
	.max_spi_hz = 10000000,
	.power_up_ms = 300,
	.ram_columns = 120,
	.set_columns = SSD1322_COLUMNS,
	.set_pages = SSD1322_ROWS,
	.write_ram = SSD1322_WRITE_RAM,
	.start_line = SSD1322_START_LINE,
	.contrast = SSD1322_CONTRAST,
	.precharge = SSD1322_PRECHARGE_VOLTAGE,
	.registers = ssd1322_registers,
	.num_registers = ARRAY_SIZE(ssd1322_registers),
	.resync = ssd1322_resync,
	.set_gamma = ssd1322_set_gamma,
};
