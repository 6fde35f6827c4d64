// SPDX-License-Identifier: GPL-2.0
/* What the other lines of config.txt take. An overlay's own file tells most of it. */

#include <stdio.h>
#include <string.h>

#include "claim.h"
#include "overlay.h"
#include "words.h"

/* Parameters of the board's own tree that put something on a GPIO. */
#define BOARD_PINS	"@(act_led_gpio|pwr_led_gpio|cam?_reg_gpio|cam?_sync?(_inverted))=*"

/* What an overlay cannot tell: the pins of the nodes in the board's tree that it only names. */
static const struct {
	const char *labels;	/* with "-pi5" after them in an overlay for the Pi 5 */
	const char *gpios;
	const char *use;
} board_nodes[] = {
	{ "i2s?(_clk_*)?(-pi5)", "18-21", "I2S sound" },
	{ "@(uart2|uart1-pi5)", "0-1", "a serial port" },
	{ "@(uart3|uart2-pi5)", "4-5", "a serial port" },
	{ "@(uart4|uart3-pi5)", "8-9", "a serial port" },
	{ "@(uart5|uart4-pi5)", "12-13", "a serial port" },
	{ "uart0-pi5", "14-15", "a serial port" },
	{ "rp1_audio_out_12_13*", "12-13", "sound" },
	{ "rp1_audio_out_18_19*", "18-19", "sound" },
	{ "rp1_sdio0_22_27*", "22-27", "SDIO" },
	{ "*dpi_*gpio0*", "0-1", "a DPI display" },
	{ "*dpi_16bit_gpio*", "2-19", "a DPI display" },
	{ "*dpi_18bit_gpio*", "2-21", "a DPI display" },
	{ "*dpi_16bit_cpadhi_gpio*", "2-8,12-17,20-24", "a DPI display" },
	{ "*dpi_18bit_cpadhi_gpio*", "2-9,12-17,20-25", "a DPI display" },
	{ "*dpi_?(24bit_)gpio*", "2-27", "a DPI display" },
};

/* An overlay often names a pin twice, in a device and in a group of pins. The first use counts. */
static void claim_once(struct claims *claims, long gpio, const char *use)
{
	char *what __autofree = xprintf("GPIO %ld", gpio);

	if (!claims_find(claims, TAKES, what))
		claim_gpio(claims, gpio, use, false);
}

/* Claim a list such as "4,17-19". */
static void claim_ranges(struct claims *claims, const char *list, const char *use)
{
	char **ranges __autofree = split(list, ",");

	for (char **range = ranges; *range; range++) {
		int first, last, count = sscanf(*range, "%2d-%2d", &first, &last);

		for (int gpio = first; count > 0 && gpio <= (count > 1 ? last : first); gpio++)
			claim_once(claims, gpio, use);
	}
}

static void claim_board_node(struct claims *claims, const char *label, bool for_pi5)
{
	char *name __autofree = xprintf("%s%s", label, for_pi5 ? "-pi5" : "");

	for (int i = 0; i < ARRAY_SIZE(board_nodes); i++)
		if (matches(board_nodes[i].labels, name))
			claim_ranges(claims, board_nodes[i].gpios, board_nodes[i].use);
}

static bool is_header(const char *label)
{
	return matches("?(rp1_)gpio", label);
}

/* What a property of a bus, or of a device on one, does to that bus. */
static void claim_on_bus(struct claims *claims, const struct config *config,
			 const struct overlay *overlay, const struct property *property)
{
	char **path __autofree = split(property->node, "/");
	const char *bus = path[0] && *property->node != '/' ? bus_name(path[0]) : NULL;
	const struct property *compatible = overlay_find(overlay, property->node, "compatible");
	long value = property_cell(property, 0);

	if (!bus || (path[1] && path[2]))
		return;
	/* Before the Pi 5, that is HDMI's bus, which is not on the header. */
	if (!strcmp(bus, "i2c2") && !overlay->for_pi5 && !board_is(config->board, "pi5"))
		return;
	if (path[1]) {
		if (!strcmp(property->name, "reg") && property->enabled)
			claim_device(claims, config, bus, value,
				     compatible ? compatible->value : "");
	} else if (!strcmp(property->name, "status")) {
		claim_switch(claims, config, bus, property->enabled);
	} else if (!strcmp(property->name, "clock-frequency")) {
		claim_clock(claims, bus, value);
	} else if (!strcmp(property->name, "cs-gpios")) {
		for (int i = 0; i < MAX_CHIP_SELECTS; i++)
			claim_select_pin(claims, bus, i, property_cell(property, 3 * i + 1));
	}
}

/* The GPIOs that a device names, and the nodes of the board's tree that it brings to life. */
static void claim_references(struct claims *claims, const struct overlay *overlay,
			     const struct property *property)
{
	const char *use = matches("*-gpio?(s)", property->name) ? property->name : "";

	if (!strcmp(property->name, "status"))
		claim_board_node(claims, property->node, overlay->for_pi5);
	if (!strcmp(property->name, "gpio-hog") && matches("?(rp1_)gpio/*", property->node))
		claim_once(claims, property_cell(overlay_find(overlay, property->node, "gpios"), 0),
			   "");

	for (int i = 0; i < property->length / sizeof(uint32_t); i++) {
		const char *label = overlay_label(overlay, property_cell(property, i));
		const struct property *lines = overlay_find(overlay, property->node, "interrupts");

		if (!strcmp(property->name, "pinctrl-0"))
			claim_board_node(claims, label, overlay->for_pi5);
		else if (is_header(label) && !strcmp(property->name, "interrupt-parent"))
			claim_once(claims, property_cell(lines, 0), "an interrupt");
		else if (is_header(label))
			claim_once(claims, property_cell(property, i + 1), use);
	}
}

/* A group of pins that the overlay brings does nothing unless an enabled device picks it. */
static bool is_idle_group(const struct overlay *overlay, const char *node)
{
	long phandle = property_cell(overlay_find(overlay, node, "phandle"), 0);

	for (int i = 0; i < overlay->count; i++) {
		const struct property *user = &overlay->list[i];

		if (!user->enabled || !starts_with(user->name, "pinctrl-"))
			continue;
		for (int cell = 0; property_cell(user, cell) >= 0; cell++)
			if (property_cell(user, cell) == phandle)
				return false;
	}
	return phandle >= 0 && strchr(node, '/');
}

static void claim_pin_group(struct claims *claims, const struct overlay *overlay,
			    const struct property *property)
{
	const char *end = property->value + property->length;

	if (!matches("?(brcm,)pins", property->name) ||
	    !matches("@(?(rp1_)gpio/*|*_pins)", property->node) ||
	    is_idle_group(overlay, property->node))
		return;
	/* The Pi 5 lists names, and the others list numbers. */
	for (const char *name = property->value; name < end; name += strlen(name) + 1)
		if (starts_with(name, "gpio"))
			claim_once(claims, atoi(name + strlen("gpio")), "");
	for (int i = 0; property_cell(property, i) >= 0; i++)
		claim_once(claims, property_cell(property, i), "");
}

static void claim_overlay(struct claims *claims, const struct config *config,
			  const struct config_line *line)
{
	struct overlay overlay __autooverlay = {};

	free(claims->unknown);
	claims->unknown = overlay_read(&overlay, config, line);
	/* Buses come first, since their pins can be shared. */
	for (int i = 0; i < overlay.count; i++)
		claim_on_bus(claims, config, &overlay, &overlay.list[i]);
	for (int i = 0; i < overlay.count; i++)
		if (overlay.list[i].enabled)
			claim_references(claims, &overlay, &overlay.list[i]);
	for (int i = 0; i < overlay.count; i++)
		if (overlay.list[i].enabled)
			claim_pin_group(claims, &overlay, &overlay.list[i]);
}

/* Whether a later dtparam line sets @name again, under any of the names of its bus. */
static bool is_overruled(const struct config_line *line, const char *name)
{
	name = bus_name(name) ?: name;
	while ((line = line->next)) {
		char **words __autofree = split(line->words, ",");

		for (char **word = words; *word && !strcmp(line->name, "dtparam"); word++) {
			const char *later = strsep(word, "=");

			if (!line->section && !strcmp(bus_name(later) ?: later, name))
				return true;
		}
	}
	return false;
}

static void claim_dtparam(struct claims *claims, const struct config *config,
			  const struct config_line *line)
{
	char **words __autofree = split(line->words, ",");

	for (char **word = words; *word; word++) {
		bool is_pin = matches(BOARD_PINS, *word);
		char *value = *word, *name = strsep(&value, "=");
		char *suffix = strstr(name, "_baudrate");
		bool on = words_have(line->words, name);

		if (is_overruled(line, name))
			continue;
		if (suffix)
			*suffix = '\0';
		if (is_pin)
			claim_gpio(claims, strtol(value, NULL, 0), name, false);
		else if (suffix && value && bus_name(name))
			claim_clock(claims, bus_name(name), strtol(value, NULL, 0));
		else if (!suffix && bus_name(name))
			claim_switch(claims, config, bus_name(name), on);
		else if (!strcmp(name, "i2s") && on)
			claim_board_node(claims, name, false);
	}
}

void claim_other(struct claims *claims, const struct config *config,
		 const struct config_line *line)
{
	struct bus_pins bus = bus_pins_of(config, line);

	if (bus.name) {
		claim_bus(claims, &bus);
		claim_clock(claims, bus.name, bus.hz);
	} else if (line->is_overlay) {
		claim_overlay(claims, config, line);
	} else if (!strcmp(line->name, "dtparam")) {
		claim_dtparam(claims, config, line);
	} else if (!strcmp(line->name, "gpio") && line->words) {
		/* The pins of "gpio=4,17-19=op,dh" end at its second "=". */
		char **parts __autofree = split(line->words, "=");

		claim_ranges(claims, parts[0], "");
	} else if (!strcmp(line->name, "enable_uart") && words_have(line->words, "1")) {
		claim_ranges(claims, "14-15", "the serial port");
	}
}
