// SPDX-License-Identifier: GPL-2.0
/* "newhaven,registers": start-up values for a module that the driver does not list. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../nhd_oled_commands.h"
#include "nhd_oled_parts.h"

#define SSD1322_REMAP_VERTICAL	BIT(0)

/* The driver depends on the values of all other registers. No code means two things here. */
static const u8 nhd_oled_tunable[] = {
	SSD1305_CONTRAST, SSD1305_AREA_BRIGHTNESS, SSD1305_PULSE_WIDTHS, SSD1305_DISPLAY_OFFSET,
	SSD1305_CLOCK, SSD1305_COLOUR_AND_POWER, SSD1305_PRECHARGE_PERIOD, SSD1305_COM_PINS,
	SSD1305_VCOMH,
	SSD1322_REMAP, SSD1322_DISPLAY_OFFSET, SSD1322_PHASE_LENGTHS, SSD1322_CLOCK,
	SSD1322_ENHANCEMENT_A, SSD1322_SECOND_PRECHARGE, SSD1322_PRECHARGE_VOLTAGE, SSD1322_VCOMH,
	SSD1322_CONTRAST, SSD1322_MASTER_CURRENT, SSD1322_ENHANCEMENT_B,
};

static const struct nhd_oled_register *nhd_oled_find_register(const struct nhd_oled_chip_type *chip,
							      u8 command)
{
	unsigned int i;

	for (i = 0; i < chip->num_registers; i++)
		if (chip->registers[i].command == command)
			return &chip->registers[i];

	return NULL;
}

/* Returns NULL, or what is wrong with the first command of @list, which has @len bytes. */
static const char *nhd_oled_tuning_problem(const struct nhd_oled_register *reg, const u8 *list,
					   size_t len)
{
	if (!reg || !memchr(nhd_oled_tunable, *list, sizeof(nhd_oled_tunable)))
		return "cannot be set: use those that the binding lists";
	if (len <= reg->len)
		return "is cut short: give all of its parameters";
	if (*list == SSD1322_REMAP && list[1] & SSD1322_REMAP_VERTICAL)
		return "asks for vertical addressing: clear bit 0";

	return NULL;
}

/**
 * nhd_oled_tune() - apply the property: a command, all of its parameters, the next, and so on
 * @oled: the device, whose glass is still off
 *
 * Return: 0 or an error.
 */
int nhd_oled_tune(struct nhd_oled *oled)
{
	static const char name[] = "newhaven,registers";
	struct device *dev = oled->drm.dev;
	int len = device_property_count_u8(dev, name), at, ret;
	const struct nhd_oled_register *reg;
	const char *problem;

	if (len <= 0)
		return 0;

	u8 *list __free(kfree) = kmalloc(len, GFP_KERNEL);
	if (!list)
		return -ENOMEM;

	ret = device_property_read_u8_array(dev, name, list, len);
	if (ret)
		return ret;

	for (at = 0; at < len; at += 1 + reg->len) {
		reg = nhd_oled_find_register(oled->panel->chip, list[at]);
		problem = nhd_oled_tuning_problem(reg, list + at, len - at);
		if (problem)
			return dev_err_probe(dev, -EINVAL, "%s: %s command %02X %s\n", name,
					     oled->panel->chip->name, list[at], problem);

		nhd_oled_set_register(&oled->update, list[at], list + at + 1);
		nhd_oled_backlight_tune(oled, list[at], list[at + 1]);
	}

	return 0;
}
