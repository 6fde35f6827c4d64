// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "header.h"
#include "words.h"

/* Each parameter is of no use with the other, or without it. */
static const struct {
	const char *name;
	bool with;
	const char *other;
} exclusions[] = {
	{ "reset_pin", true, "no_reset" }, { "dc_pin", true, "3wire" },
	{ "wr_pin", true, "6800" }, { "rd_pin", true, "6800" }, { "no_rd", true, "6800" },
	{ "rw_pin", false, "6800" }, { "e_pin", false, "6800" }, { "no_rw", false, "6800" },
	{ "rd_pin", true, "no_rd" }, { "rw_pin", true, "no_rw" },
};

/* Return the model whose parameter is exactly @word. */
static const struct model *model_of(const char *word)
{
	const struct model *model = model_find(word);

	return model && !strcmp(model->parameter, word) ? model : NULL;
}

static enum bus bus_of(const struct config_line *line)
{
	if (line->is_overlay && starts_with(line->name, OVERLAY_PREFIX))
		for (enum bus bus = 0; bus < BUS_COUNT; bus++)
			if (!strcmp(line->name + strlen(OVERLAY_PREFIX), bus_names[bus]))
				return bus;
	return BUS_COUNT;
}

struct wiring wiring_of(const struct config_line *line)
{
	char **later __autofree = split(line->later_words, ",");
	struct wiring wiring = { bus_of(line), xprintf("%s", line->words ?: "") };

	/* The firmware gives the others to the board's own device tree. */
	for (char **word = later; *word; word++) {
		const struct parameter *parameter = parameter_find(*word);

		if (model_of(*word) || (parameter && parameter->buses & BIT(wiring.bus)))
			append(&wiring.words, ",%s", *word);
	}
	return wiring;
}

bool wiring_has(const struct wiring *wiring, const char *name)
{
	return words_have(wiring->words, name);
}

const struct model *wiring_model(const struct wiring *wiring)
{
	char **words __autofree = split(wiring->words, ",");
	const struct model *model = model_of(wiring->bus == BUS_I2C ? "nhd223" : "nhd312");

	for (char **word = words; *word; word++)
		model = model_of(*word) ?: model;
	return model;
}

/* Return the row of exclusions[] that makes a parameter idle, or -1. */
static int exclusion_of(const struct wiring *wiring, const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(exclusions); i++)
		if (!strcmp(name, exclusions[i].name) &&
		    wiring_has(wiring, exclusions[i].other) == exclusions[i].with)
			return i;
	return -1;
}

bool wiring_excludes(const char *one, const char *other)
{
	for (int i = 0; i < ARRAY_SIZE(exclusions); i++)
		if (exclusions[i].with &&
		    ((!strcmp(one, exclusions[i].name) && !strcmp(other, exclusions[i].other)) ||
		     (!strcmp(other, exclusions[i].name) && !strcmp(one, exclusions[i].other))))
			return true;
	return false;
}

int wiring_gpio(const struct wiring *wiring, const char *name)
{
	const struct parameter *pin = parameter_find(name);
	long fallback = words_number(wiring_model(wiring)->presets, name, pin->fallback);

	if (!(pin->buses & BIT(wiring->bus)) || exclusion_of(wiring, name) >= 0 ||
	    (!strcmp(name, "cs_pin") && wiring_has(wiring, "no_cs")))
		return NO_GPIO;
	return words_number(wiring->words, name, fallback);
}

int wiring_address(const struct wiring *wiring)
{
	return words_number(wiring->words, "address", 0x3c);
}

int wiring_fb(const struct wiring *wiring)
{
	char **words __autofree = split(wiring->words, ",");
	int fb = -1;

	for (char **word = words; *word; word++)
		if (starts_with(*word, "fb") && parameter_find(*word))
			fb = atoi(*word + strlen("fb"));
	return fb;
}

char *wiring_controller(const struct wiring *wiring)
{
	char **words __autofree = split(wiring->words, ",");
	static const char * const fallbacks[BUS_COUNT] = { "spi0-0", "i2c1", "parallel" };
	const char *controller = fallbacks[wiring->bus];

	for (char **word = words; *word; word++) {
		bool is_path = starts_with(*word, "i2c-path=");
		/* The path may be the alias of a bus that has a parameter of its own. */
		const char *name = is_path ? bus_name(strchr(*word, '=') + 1) : *word;
		const struct parameter *place = parameter_find(name ?: "");

		if (place && place->kind == PLACE && place->buses == BIT(wiring->bus))
			controller = place->name;
		else if (is_path)
			controller = *word;
	}
	return xprintf("%s", controller);
}

char *wiring_place(const struct wiring *wiring)
{
	char *place = wiring_controller(wiring);

	if (wiring->bus == BUS_I2C)
		append(&place, " at %#x", wiring_address(wiring));
	if (wiring->bus == BUS_PARALLEL)
		append(&place, " with cs_pin=%ld",
		       words_number(wiring->words, "cs_pin", parameter_find("cs_pin")->fallback));
	return place;
}

char *wiring_font_place(const struct wiring *wiring)
{
	char *controller __autofree = wiring_controller(wiring);

	if (!wiring_model(wiring)->has_font_rom)
		return NULL;
	return words_value(wiring->words, "font_cs") ?:
	       xprintf("%s", strcmp(controller, "spi0-1") ? "spi0-1" : "spi0-0");
}

static char *model_fault(const struct model *model, enum bus bus)
{
	static const char * const titles[BUS_COUNT] = { "SPI", "I2C", "parallel bus" };

	if (model->board && !(model->board & BIT(bus)))
		return xprintf("%s has no %s: choose %s", model->parameter, titles[bus],
			       model->board == SPI ? "spi" :
			       model->board == I2C ? "i2c" : "spi or i2c");
	if (bus == BUS_I2C && !model->chip->has_i2c)
		return xprintf("the %s of %s has no I2C: wire it to SPI", model->chip->name,
			       model->parameter);
	return NULL;
}

static char *word_fault(const struct wiring *wiring, const char *word)
{
	char *fault;
	int row;

	if (model_of(word))
		return model_fault(model_of(word), wiring->bus);

	fault = parameter_fault(word, wiring->bus);
	row = fault ? -1 : exclusion_of(wiring, parameter_find(word)->name);
	if (row < 0)
		return fault;
	return xprintf("%s does not work %s %s", exclusions[row].name,
		       exclusions[row].with ? "with" : "without", exclusions[row].other);
}

char *wiring_fault(const struct wiring *wiring)
{
	char **words __autofree = split(wiring->words, ",");
	char *controller __autofree = wiring_controller(wiring);
	char *font __autofree = wiring_font_place(wiring);
	const struct model *model = wiring_model(wiring);

	for (char **word = words; *word; word++) {
		char *fault = word_fault(wiring, *word);

		if (fault)
			return fault;
	}
	if (wiring_has(wiring, "3wire") && !model->chip->has_3wire)
		return xprintf("the %s has no 3-wire mode: wire D/C, and leave out 3wire",
			       model->chip->name);
	if (words_number(wiring->words, "offset", 0) > model_max_offset(model))
		return xprintf("offset is at most %d for %s", model_max_offset(model),
			       model->parameter);
	/* The Pi's own controllers end a transfer at the first missing ACK. */
	if (wiring_has(wiring, "no_ack") &&
	    matches("@(i2c[0-9]|i2c-path=@(i2c|/soc|/axi)*)", controller))
		return xprintf("%s cannot do without an ACK: use i2c_gpio, or join SDAout to SDAin",
			       controller);
	if (!font && wiring_has(wiring, "font_cs"))
		return xprintf("font_cs does not work without a font ROM, and %s has none",
			       model->parameter);
	if (font && !strcmp(font, controller))
		return xprintf("the panel and its font ROM are both on %s: change font_cs", font);
	return NULL;
}

char *wiring_speed_warning(const struct wiring *wiring)
{
	const struct chip *chip = wiring_model(wiring)->chip;
	long speed = words_number(wiring->words, "speed", 0);

	if (speed && wiring_has(wiring, "i2c_gpio"))
		return xprintf("speed does not reach i2c_gpio: its overlay has i2c_gpio_delay_us");
	if (wiring->bus == BUS_I2C && speed > I2C_MAX_HZ)
		return xprintf("the %s allows %d kHz on I2C: at speed=%ld it may show noise",
			       chip->name, I2C_MAX_HZ / 1000, speed);
	if (wiring->bus == BUS_SPI && speed > chip->spi_max_hz)
		return xprintf("the %s allows %ld MHz on SPI: the driver lowers speed=%ld to that",
			       chip->name, chip->spi_max_hz / 1000000, speed);
	return NULL;
}
