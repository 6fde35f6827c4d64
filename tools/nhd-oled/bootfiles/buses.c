// SPDX-License-Identifier: GPL-2.0

#include "buses.h"

#define SPI0_CE1_GPIO	7

#define SPI_BUS(n)	.controller = { .bus = BUS_SPI, .number = (n) }, .title = "SPI" #n
#define I2C_BUS(n)	.controller = { .bus = BUS_I2C, .number = (n) }, .title = "I2C" #n

/*
 * The defaults of the Pi's overlays, whose files leave most pins to the board's tree. Of two rows,
 * the first counts unless the board is known.
 */
static const struct bus_pins buses[] = {
	{ SPI_BUS(0), "spi0-[0-2]cs*", NULL, 11, 10, 9, { 8, 7, NO_GPIO } },
	{ SPI_BUS(1), "spi1-[1-3]cs", NULL, 21, 20, 19, { 18, 17, 16 } },
	{ SPI_BUS(2), "spi2-[1-2]cs?(-pi5)", "pi5", 3, 2, 1, { 0, 24, NO_GPIO } },
	{ SPI_BUS(2), "spi2-[1-3]cs", NULL, 42, 41, 40, { 43, 44, 45 } },
	{ SPI_BUS(3), "spi3-[1-2]cs", "pi4", 3, 2, 1, { 0, 24, NO_GPIO } },
	{ SPI_BUS(3), "spi3-[1-2]cs?(-pi5)", "pi5", 7, 6, 5, { 4, 25, NO_GPIO } },
	{ SPI_BUS(4), "spi4-[1-2]cs", "pi4", 7, 6, 5, { 4, 25, NO_GPIO } },
	{ SPI_BUS(5), "spi5-[1-2]cs", "pi4", 15, 14, 13, { 12, 26, NO_GPIO } },
	{ SPI_BUS(5), "spi5-[1-2]cs*", "pi5", 15, 14, 13, { 12, 26, NO_GPIO } },
	{ SPI_BUS(6), "spi6-[1-2]cs", "pi4", 21, 20, 19, { 18, 27, NO_GPIO } },
	{ I2C_BUS(0), "i2c0?(-pi5)", .clock = 1, .data = 0 },
	{ I2C_BUS(1), "i2c1?(-pi5)", .clock = 3, .data = 2 },
	{ I2C_BUS(2), "i2c2?(-pi5)", "pi5", .clock = 5, .data = 4 },
	{ I2C_BUS(3), "i2c3", "pi4", .clock = 5, .data = 4 },
	{ I2C_BUS(3), "i2c3?(-pi5)", "pi5", .clock = 7, .data = 6 },
	{ I2C_BUS(4), "i2c4", "pi4", .clock = 9, .data = 8 },
	{ I2C_BUS(5), "i2c5", "pi4", .clock = 13, .data = 12 },
	{ I2C_BUS(6), "i2c6", "pi4", .clock = 23, .data = 22 },
	{ { .bus = BUS_I2C, .number = I2C_GPIO }, "i2c-gpio", "i2c-gpio", .clock = 24, .data = 23 },
	{ .clock = NO_GPIO, .data = NO_GPIO }
};

/* Whether a panel has cs_pin, and is on the controller of @place. */
static bool moves_select(const struct wiring *panel, struct place place)
{
	return panel && panel->select_gpio != NO_GPIO && same_controller(*panel->places, place);
}

static const char *spi_overlay(struct place place, const struct wirings *panels)
{
	/* SPI0 keeps both chip selects unless the first takes the pin of the second. */
	int count = place.number ? place.index + 1 : 2;
	const char *pins = "";

	for (int i = 0; i < panels->count; i++) {
		const struct wiring *panel = panels->list[i];

		if (!moves_select(panel, place))
			continue;
		pins = pool_printf("%s,cs%d_pin=%d", pins, panel->places->index,
				   panel->select_gpio);
		if (!place.number && !place.index && !panel->places->index &&
		    panel->select_gpio == SPI0_CE1_GPIO)
			count = 1;
	}
	if (!place.number && !*pins)
		return NULL;
	return pool_printf("spi%d-%dcs%s", place.number, count, pins);
}

const char *buses_needed_overlay(struct place place, const struct wirings *panels)
{
	if (place.bus == BUS_SPI)
		return spi_overlay(place, panels);
	if (place.bus == BUS_I2C && place.number == I2C_GPIO)
		return "i2c-gpio";
	return is_numbered_i2c(place) && place.number != 1 ? place_word(place) : NULL;
}

static bool loads(const struct config_line *line, const struct bus_pins *bus)
{
	return line->is_overlay && matches(bus->overlay, line->name);
}

/* Find the row for a line if there is one, or else for a place. */
static const struct bus_pins *find_bus(const struct config *config,
				       const struct config_line *line, struct place place)
{
	const struct bus_pins *bus, *first = NULL;

	for (bus = buses; bus->title; bus++) {
		if (line ? !loads(line, bus) : !same_controller(place, bus->controller))
			continue;
		if (!config->board || !bus->filter || board_is(config->board, bus->filter))
			return bus;
		first = first ?: bus;
	}
	return first ?: bus;
}

const struct config_line *buses_line(const struct config *config, struct place place,
				     bool with_block)
{
	const struct config_line *found = NULL;

	for (const struct config_line *line = config->lines; line; line = line->next)
		for (const struct bus_pins *bus = buses; bus->title; bus++)
			if (!line->leaves && (with_block || !line->in_block) &&
			    same_controller(place, bus->controller) && loads(line, bus))
				found = line;
	return found;
}

/* Keep the first @count chip selects, and move the pins as an overlay's @words say. */
static struct bus_pins apply_words(struct bus_pins bus, int count, const struct words *words)
{
	for (int i = 0; i < MAX_CHIP_SELECTS; i++) {
		const char *name = pool_printf("cs%d_pin", i);

		bus.selects[i] = i < count ? words_number(words, name, bus.selects[i]) : NO_GPIO;
	}
	for (int i = 0; i < words->count; i++)
		if (sscanf(words->list[i].name, "pins_%2d_%2d", &bus.data, &bus.clock) == 2)
			break;
	bus.data = words_number(words, "i2c_gpio_sda", bus.data);
	bus.clock = words_number(words, "i2c_gpio_scl", bus.clock);
	if (!count || words_have(words, "no_miso"))
		bus.input = NO_GPIO;
	return bus;
}

struct bus_pins buses_pins_of(const struct config *config, const struct config_line *line)
{
	int count = matches("spi?-?cs*", line->name) ? atoi(line->name + strlen("spi0-")) : 0;

	return apply_words(*find_bus(config, line, (struct place){}), count, &line->words);
}

struct bus_pins buses_pins(const struct config *config, struct place place)
{
	const struct config_line *own = buses_line(config, place, false);
	struct bus_pins bus;
	int count = 0;

	if (own)
		return buses_pins_of(config, own);
	/* SPI0 always has both chip selects. The others get as many as it takes to reach ours. */
	if (place.bus == BUS_SPI)
		count = place.number ? place.index + 1 : 2;
	bus = apply_words(*find_bus(config, NULL, place), count, &(struct words){});
	for (const struct config_line *line = config->lines; line; line = line->next)
		if (!line->leaves && moves_select(line->panel, place))
			bus.selects[line->panel->places->index] = line->panel->select_gpio;
	return bus;
}

struct bus_pins buses_pins_for(const struct config *config, const struct wiring *panel,
			       struct place place)
{
	struct bus_pins bus = buses_pins(config, place);

	if (moves_select(panel, place))
		bus.selects[panel->places->index] = panel->select_gpio;
	if (!place.number && !place.index && panel->select_gpio == SPI0_CE1_GPIO &&
	    bus.selects[1] == SPI0_CE1_GPIO)
		bus.selects[1] = NO_GPIO;
	return bus;
}
