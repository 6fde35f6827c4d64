// SPDX-License-Identifier: GPL-2.0
/* What the other lines of config.txt take. An overlay's own file tells most of it. */

#include "claim.h"
#include "overlay.h"

/* Parameters of the board's own tree that put something on a GPIO. */
#define BOARD_PINS	"@(act_led_gpio|pwr_led_gpio|cam?_reg_gpio|cam?_sync?(_inverted))"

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
	{ "uart0_ctsrts_pins-pi5", "16-17", "a serial port's CTS and RTS" },
	{ "uart1_ctsrts_pins-pi5", "2-3", "a serial port's CTS and RTS" },
	{ "uart2_ctsrts_pins-pi5", "6-7", "a serial port's CTS and RTS" },
	{ "uart3_ctsrts_pins-pi5", "10-11", "a serial port's CTS and RTS" },
	{ "uart4_ctsrts_pins-pi5", "14-15", "a serial port's CTS and RTS" },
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
	struct claim claim = { TAKES_GPIO, .gpio = gpio };

	if (!claims_cover(claims, &claim))
		claim_gpio(claims, gpio, use, false);
}

/* Claim a list such as "4,17-19". */
static void claim_ranges(struct claims *claims, const char *list, const char *use)
{
	for (char **range = pool_split(list, ","); *range; range++) {
		int first, last, count = sscanf(*range, "%2d-%2d", &first, &last);

		for (int gpio = first; count > 0 && gpio <= (count > 1 ? last : first); gpio++)
			claim_once(claims, gpio, use);
	}
}

static void claim_board_node(struct claims *claims, const char *label, bool for_pi5)
{
	const char *name = pool_printf("%s%s", label, for_pi5 ? "-pi5" : "");

	for (int i = 0; i < ARRAY_SIZE(board_nodes); i++)
		if (matches(board_nodes[i].labels, name))
			claim_ranges(claims, board_nodes[i].gpios, board_nodes[i].use);
}

static bool is_header(const char *label)
{
	return matches("?(rp1_)gpio", label);
}

/* What a property of a bus, or of a device on one, does to that bus. */
static void claim_on_bus(struct claims *claims, const struct overlay *overlay,
			 const struct property *property)
{
	char **path __autofree = split(property->node, "/");
	const struct property *compatible;
	long value = property_cell(property, 0);
	struct place place;

	if (!path[0] || *property->node == '/' || !place_parse(path[0], &place) ||
	    (path[1] && path[2]))
		return;
	/* Before the Pi 5, that is HDMI's bus, which is not on the header. */
	if (place.bus == BUS_I2C && place.number == 2 && !overlay->for_pi5 &&
	    !board_is(claims->config->board, "pi5"))
		return;
	if (path[1]) {
		place.index = value;
		compatible = overlay_find(overlay, property->node, "compatible");
		if (!strcmp(property->name, "reg") && property->enabled)
			claim_device(claims, place, compatible ? compatible->value : "");
	} else if (!strcmp(property->name, "status")) {
		claim_switch(claims, place, property->enabled);
	} else if (!strcmp(property->name, "clock-frequency")) {
		claim_clock(claims, place, value);
	} else if (!strcmp(property->name, "cs-gpios")) {
		for (int i = 0; i < MAX_CHIP_SELECTS; i++)
			claim_select_pin(claims, place.number, i,
					 property_cell(property, 3 * i + 1));
	}
}

/* Each interrupt is a GPIO and its flags. */
static void claim_interrupts(struct claims *claims, const struct overlay *overlay, const char *node)
{
	const struct property *lines = overlay_find(overlay, node, "interrupts");

	for (int cell = 0; property_cell(lines, cell) >= 0; cell += 2)
		claim_once(claims, property_cell(lines, cell), "an interrupt");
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

		if (!strcmp(property->name, "pinctrl-0"))
			claim_board_node(claims, label, overlay->for_pi5);
		else if (is_header(label) && !strcmp(property->name, "interrupt-parent"))
			claim_interrupts(claims, overlay, property->node);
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
	    !matches("@(gpio/*|rp1_*|*_pins)", property->node) ||
	    is_idle_group(overlay, property->node))
		return;
	/* The Pi 5 lists names, and the others list numbers. */
	for (const char *name = property->value; name < end; name += strlen(name) + 1)
		if (starts_with(name, "gpio"))
			claim_once(claims, atoi(name + strlen("gpio")), "");
	for (int i = 0; property_cell(property, i) >= 0; i++)
		claim_once(claims, property_cell(property, i), "");
}

static void claim_overlay(struct claims *claims)
{
	struct overlay overlay __autooverlay = {};

	claims->unknown = overlay_read(&overlay, claims->config, claims->line);
	/* Buses come first, since their pins can be shared. */
	for (int i = 0; i < overlay.count; i++)
		claim_on_bus(claims, &overlay, &overlay.list[i]);
	for (int i = 0; i < overlay.count; i++)
		if (overlay.list[i].enabled)
			claim_references(claims, &overlay, &overlay.list[i]);
	for (int i = 0; i < overlay.count; i++)
		if (overlay.list[i].enabled)
			claim_pin_group(claims, &overlay, &overlay.list[i]);
}

/* Whether two parameters of the board are the same, under any of the names of a bus. */
static bool is_same_parameter(const char *one, const char *other)
{
	struct place first, second;

	return !strcmp(one, other) || (place_parse(one, &first) && place_parse(other, &second) &&
				       same_controller(first, second));
}

/* Whether a later dtparam line sets @name again. */
static bool is_overruled(const struct config_line *line, const char *name)
{
	while ((line = line->next))
		for (int i = 0; i < line->words.count && !strcmp(line->name, "dtparam"); i++)
			if (!line->section && is_same_parameter(line->words.list[i].name, name))
				return true;
	return false;
}

static void claim_dtparam(struct claims *claims, struct word word)
{
	const char *suffix = strstr(word.name, "_baudrate");
	bool on = words_have(&claims->line->words, word.name);
	long value = word.value ? strtol(word.value, NULL, 0) : -1;
	struct place bus;

	if (matches(BOARD_PINS, word.name))
		claim_gpio(claims, value, word.name, false);
	else if (suffix && place_parse(pool_add(strndup(word.name, suffix - word.name)), &bus))
		claim_clock(claims, bus, value);
	else if (place_parse(word.name, &bus) && !strchr(word.name, '-'))
		claim_switch(claims, bus, on);
	else if (!strcmp(word.name, "i2s") && on)
		claim_board_node(claims, word.name, false);
}

static void claim_other(struct claims *claims)
{
	const struct config_line *line = claims->line;
	const struct words *words = &line->words;
	struct bus_pins bus = buses_pins_of(claims->config, line);

	if (bus.title) {
		claim_bus(claims, &bus);
		claim_clock(claims, bus.controller, words_number(words, "baudrate", 0));
	} else if (line->is_overlay) {
		claim_overlay(claims);
	} else if (!strcmp(line->name, "dtparam")) {
		for (int i = 0; i < words->count; i++)
			if (!is_overruled(line, words->list[i].name))
				claim_dtparam(claims, words->list[i]);
	} else if (!strcmp(line->name, "gpio")) {
		/* The pins of "gpio=4,17-19=op,dh" end at its second "=". */
		for (int i = 0; i < words->count && (!i || !words->list[i - 1].value); i++)
			claim_ranges(claims, words->list[i].name, "");
	} else if (!strcmp(line->name, "enable_uart") && words_have(words, "1")) {
		claim_ranges(claims, "14-15", "the serial port");
	}
}

const struct claims *claims_of_all(const struct config *config)
{
	struct claims *first, **tail = &first;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		if (line->leaves)
			continue;
		*tail = pool_alloc(sizeof(**tail));
		**tail = (struct claims){ .config = config, .line = line };
		if (!line->panel)
			claim_other(*tail);
		else if (!wiring_fault(line->panel))
			claim_panel(*tail, line->panel);
		tail = &(*tail)->next;
	}
	*tail = pool_alloc(sizeof(**tail));
	(*tail)->config = config;
	claim_running(*tail);
	return first;
}
