// SPDX-License-Identifier: GPL-2.0
/*
 * The modules that the driver knows. Newhaven's values are from its datasheets,
 * unless noted. The refresh rate of a mono panel is worked out from the chip's:
 * oscillator / (clocks per row * rows).
 */

#include <linux/export.h>

#include "nhd_oled_commands.h"
#include "nhd_oled_panels.h"

/* As u8g2 and luma.oled drive it. */
static const struct nhd_oled_register nhd_oled_2_7_registers[] = {
	{ SSD1322_REMAP,		2, { 0x16, 0x11 } },	/* columns reversed */
	{ SSD1322_PHASE_LENGTHS,	1, { 0xf2 } },
	{ SSD1322_VCOMH,		1, { 0x04 } },
	{ }
};

/* As Adafruit's libraries drive it. */
static const struct nhd_oled_register nhd_oled_128x64_registers[] = {
	{ SSD1305_MULTIPLEX,		1, { 64 - 1 } },
	{ SSD1305_CLOCK,		1, { 0x80 } },
	{ SSD1305_VCOMH,		1, { 0x34 } },
	{ }
};

const struct nhd_oled_panel nhd_oled_panels[NHD_OLED_NUM_MODELS] = {
	[NHD_OLED_2_23] = {
		.chip = &nhd_oled_ssd1305,
		.geo = { .width = 128, .height = 32, .ram_rows = 64, .bpp = 1 },
		.col_offset = 4,
		.width_mm = 55, .height_mm = 13,
		.refresh_hz = 114,	/* 288 kHz / (79 * 32) */
	},
	[NHD_OLED_2_7] = {
		.chip = &nhd_oled_ssd1322,
		.geo = { .width = 128, .height = 64, .ram_rows = 128, .bpp = 8 },
		.col_offset = 0x1c,
		.width_mm = 61, .height_mm = 31,
		.refresh_hz = 80,
		.registers = nhd_oled_2_7_registers,
	},
	[NHD_OLED_2_8] = {
		.chip = &nhd_oled_ssd1322,
		.geo = { .width = 256, .height = 64, .ram_rows = 128, .bpp = 4 },
		.col_offset = 0x1c,
		.width_mm = 69, .height_mm = 17,
		.refresh_hz = 80,
	},
	[NHD_OLED_3_12] = {
		.chip = &nhd_oled_ssd1322,
		.geo = { .width = 256, .height = 64, .ram_rows = 128, .bpp = 4 },
		.col_offset = 0x1c,
		.width_mm = 77, .height_mm = 19,
		.refresh_hz = 80,
	},
	/* With the clock and pre-charge of the NHD-3.12, as u8g2 drives it. */
	[NHD_OLED_5_5] = {
		.chip = &nhd_oled_ssd1322,
		.geo = { .width = 256, .height = 64, .ram_rows = 128, .bpp = 4 },
		.col_offset = 0x1c,
		.width_mm = 136, .height_mm = 34,
		.refresh_hz = 80,
	},
	[NHD_OLED_SSD1305_128X64] = {
		.chip = &nhd_oled_ssd1305,
		.geo = { .width = 128, .height = 64, .ram_rows = 64, .bpp = 1 },
		.width_mm = 55, .height_mm = 27,
		.refresh_hz = 75,	/* 377 kHz / (79 * 64) */
		.registers = nhd_oled_128x64_registers,
	},
	[NHD_OLED_SSD1309_128X64] = {
		.chip = &nhd_oled_ssd1309,
		.geo = { .width = 128, .height = 64, .ram_rows = 64, .bpp = 1 },
		.width_mm = 55, .height_mm = 27,
		.refresh_hz = 102,	/* 450 kHz / (69 * 64) */
	},
};
EXPORT_SYMBOL_NS_GPL(nhd_oled_panels, "NHD_OLED");
