// SPDX-License-Identifier: GPL-2.0

#include <stdio.h>
#include <string.h>

#include "header.h"
#include "words.h"

/* By GPIO. */
static const uint8_t header_pins[] = {
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
};

/*
 * The defaults of the Pi's overlays, whose files leave most pins to the board's tree. Of two rows,
 * the first counts unless the board is known.
 */
static const struct bus_pins buses[] = {
	{ "spi0", "SPI0", "spi0-[0-2]cs*", NULL, 11, 10, 9, .selects = { 8, 7, NO_GPIO } },
	{ "spi1", "SPI1", "spi1-[1-3]cs", NULL, 21, 20, 19, .selects = { 18, 17, 16 } },
	{ "spi2", "SPI2", "spi2-[1-2]cs?(-pi5)", "pi5", 3, 2, 1, .selects = { 0, 24, NO_GPIO } },
	{ "spi2", "SPI2", "spi2-[1-3]cs", NULL, 42, 41, 40, .selects = { 43, 44, 45 } },
	{ "spi3", "SPI3", "spi3-[1-2]cs", "pi4", 3, 2, 1, .selects = { 0, 24, NO_GPIO } },
	{ "spi3", "SPI3", "spi3-[1-2]cs?(-pi5)", "pi5", 7, 6, 5, .selects = { 4, 25, NO_GPIO } },
	{ "spi4", "SPI4", "spi4-[1-2]cs", "pi4", 7, 6, 5, .selects = { 4, 25, NO_GPIO } },
	{ "spi5", "SPI5", "spi5-[1-2]cs", "pi4", 15, 14, 13, .selects = { 12, 26, NO_GPIO } },
	{ "spi5", "SPI5", "spi5-[1-2]cs*", "pi5", 15, 14, 13, .selects = { 12, 26, NO_GPIO } },
	{ "spi6", "SPI6", "spi6-[1-2]cs", "pi4", 21, 20, 19, .selects = { 18, 27, NO_GPIO } },
	{ "i2c0", "I2C0", "i2c0?(-pi5)", .clock = 1, .data = 0 },
	{ "i2c1", "I2C1", "i2c1?(-pi5)", .clock = 3, .data = 2 },
	{ "i2c2", "I2C2", "i2c2?(-pi5)", "pi5", .clock = 5, .data = 4 },
	{ "i2c3", "I2C3", "i2c3", "pi4", .clock = 5, .data = 4 },
	{ "i2c3", "I2C3", "i2c3?(-pi5)", "pi5", .clock = 7, .data = 6 },
	{ "i2c4", "I2C4", "i2c4", "pi4", .clock = 9, .data = 8 },
	{ "i2c5", "I2C5", "i2c5", "pi4", .clock = 13, .data = 12 },
	{ "i2c6", "I2C6", "i2c6", "pi4", .clock = 23, .data = 22 },
	{ "i2c_gpio", "i2c-gpio", "i2c-gpio", .clock = 24, .data = 23 },
	{ .clock = NO_GPIO, .data = NO_GPIO }
};

int header_pin(int gpio)
{
	return gpio >= 0 && gpio < ARRAY_SIZE(header_pins) ? header_pins[gpio] : 0;
}

char *header_hint(const char *parameter, int number)
{
	char *hint = xprintf("%s takes a GPIO number, and the header has 0 to 27", parameter);

	for (int gpio = 0; header_pin(gpio); gpio++)
		if (header_pin(gpio) == number)
			append(&hint, ". Header pin %d is GPIO %d", number, gpio);
	return hint;
}

char *header_warning(const struct config *config, const struct wiring *wiring)
{
	for (const struct parameter *pin = parameters; pin->name; pin++) {
		int gpio = pin->kind == PIN ? wiring_gpio(wiring, pin->name) : NO_GPIO;

		if (gpio != NO_GPIO && !header_pin(gpio) && !is_compute_module(config->board))
			return header_hint(pin->name, gpio);
	}
	return NULL;
}

const char *bus_name(const char *label)
{
	if (matches("i2c?(_arm)", label))
		return "i2c1";
	if (!strcmp(label, "i2c_vc"))
		return "i2c0";
	if (!strcmp(label, "spi"))
		return "spi0";
	return matches("@(spi[0-6]|i2c[0-6]|i2c_gpio)", label) ? label : NULL;
}

static bool loads(const struct config_line *line, const struct bus_pins *bus)
{
	return line->is_overlay && matches(bus->overlay, line->name);
}

/* Find the row for a line if there is one, or else for a controller. */
static const struct bus_pins *find_bus(const struct config *config,
				       const struct config_line *line, const char *controller)
{
	const struct bus_pins *bus, *first = NULL;

	for (bus = buses; bus->name; bus++) {
		if (line ? !loads(line, bus) : !starts_with(controller, bus->name))
			continue;
		if (!config->board || !bus->filter || board_is(config->board, bus->filter))
			return bus;
		first = first ?: bus;
	}
	return first ?: bus;
}

const struct config_line *bus_overlay(const struct config *config, const char *controller,
				      bool with_block)
{
	const struct config_line *found = NULL;

	for (const struct config_line *line = config->lines; line; line = line->next)
		for (const struct bus_pins *bus = buses; bus->name; bus++)
			if ((with_block || !line->in_block) && loads(line, bus) &&
			    starts_with(controller, bus->name))
				found = line;
	return found;
}

/* Keep the first @count chip selects, and move the pins as an overlay's @words say. */
static struct bus_pins arrange(const struct bus_pins *defaults, int count, const char *words)
{
	char **list __autofree = split(words, ",");
	struct bus_pins bus = *defaults;
	int data, clock;

	for (int i = 0; i < MAX_CHIP_SELECTS; i++) {
		char *name __autofree = xprintf("cs%d_pin", i);

		bus.selects[i] = i < count ? words_number(words, name, bus.selects[i]) : NO_GPIO;
	}
	for (char **word = list; *word; word++) {
		if (sscanf(*word, "pins_%2d_%2d", &data, &clock) == 2) {
			bus.data = data;
			bus.clock = clock;
		}
	}
	bus.data = words_number(words, "i2c_gpio_sda", bus.data);
	bus.clock = words_number(words, "i2c_gpio_scl", bus.clock);
	bus.hz = words_number(words, "baudrate", 0);
	if (!count || words_have(words, "no_miso"))
		bus.input = NO_GPIO;
	return bus;
}

struct bus_pins bus_pins_of(const struct config *config, const struct config_line *line)
{
	char *words __autofree = xprintf("%s%s", line->words ?: "", line->later_words ?: "");
	const struct bus_pins *bus = find_bus(config, line, NULL);
	bool is_spi = bus->name && starts_with(bus->name, "spi");

	return arrange(bus, is_spi ? atoi(line->name + strlen("spi0-")) : 0, words);
}

struct bus_pins bus_pins(const struct config *config, const char *controller)
{
	const struct config_line *own = bus_overlay(config, controller, false);
	int count = 0;

	if (own)
		return bus_pins_of(config, own);
	/* SPI0 always has both chip selects. The others get as many as it takes to reach ours. */
	if (matches("spi?-?", controller))
		count = starts_with(controller, "spi0") ? 2 : chip_select_of(controller) + 1;
	return arrange(find_bus(config, NULL, controller), count, NULL);
}
