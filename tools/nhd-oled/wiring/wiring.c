// SPDX-License-Identifier: GPL-2.0

#include "wiring.h"

#define USUAL_ADDRESS	0x3c

const char * const pin_names[PIN_COUNT] = {
	"reset_pin", "dc_pin", "d0_pin", "d1_pin", "d2_pin", "d3_pin", "d4_pin", "d5_pin", "d6_pin",
	"d7_pin", "cs_pin", "wr_pin", "rd_pin", "rw_pin", "e_pin",
};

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

/* Return the model whose parameter is exactly @word, or NULL. */
static const struct model *model_of(struct word word)
{
	return word.value ? NULL : model_find(word.name);
}

enum bus wiring_bus_of(const char *overlay)
{
	enum bus bus = 0;

	while (bus < BUS_COUNT && strcmp(overlay, pool_printf(OVERLAY_PREFIX "%s", bus_names[bus])))
		bus++;
	return bus;
}

bool wiring_takes(enum bus bus, struct word word)
{
	const struct parameter *parameter = parameter_find(word.name);

	return model_of(word) || (parameter && parameter->buses & BIT(bus));
}

/* Return the row of exclusions[] that makes a parameter idle, or -1. */
static int exclusion_of(const struct words *words, const char *name)
{
	for (int i = 0; i < ARRAY_SIZE(exclusions); i++)
		if (!strcmp(name, exclusions[i].name) &&
		    words_have(words, exclusions[i].other) == exclusions[i].with)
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

/* Take a word that chooses the module, the controller or the framebuffer. */
static void take_choice(struct wiring *wiring, struct word word)
{
	const struct parameter *parameter = parameter_find(word.name);
	struct place *place = wiring->places, alias;

	wiring->model = model_of(word) ?: wiring->model;
	if (!parameter || !(parameter->buses & BIT(place->bus)))
		return;
	if (starts_with(word.name, "fb")) {
		wiring->fb = atoi(word.name + strlen("fb"));
	} else if (parameter->kind == PLACE) {
		place_parse(word.name, place);
	} else if (parameter_is_place(parameter) && word.value) {
		/* The path may be the alias of a bus that has a parameter of its own. */
		if (place_parse(word.value, &alias) && alias.bus == BUS_I2C)
			*place = alias;
		else
			*place = (struct place){ BUS_I2C, I2C_PATH, .path = word.value };
	}
}

static void find_gpios(struct wiring *wiring)
{
	const struct words *words = &wiring->words, presets = words_parse(wiring->model->presets);
	struct place *place = wiring->places;

	for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
		const struct parameter *parameter = parameter_find(pin_names[pin]);
		long fallback = words_number(&presets, parameter->name, parameter->fallback);

		wiring->gpios[pin] = words_number(words, parameter->name, fallback);
		if (!(parameter->buses & BIT(place->bus)) ||
		    exclusion_of(words, parameter->name) >= 0)
			wiring->gpios[pin] = NO_GPIO;
	}
	if (place->bus == BUS_PARALLEL)
		place->index = wiring->gpios[PIN_CS];
	wiring->select_gpio = NO_GPIO;
	if (place->bus == BUS_SPI)
		wiring->select_gpio = words_number(words, "cs_pin", NO_GPIO);
	if (place->bus == BUS_SPI || words_have(words, "no_cs"))
		wiring->gpios[PIN_CS] = NO_GPIO;
}

const struct wiring *wiring_new(enum bus bus, struct words words)
{
	struct wiring *wiring = pool_alloc(sizeof(*wiring));
	struct place *place = wiring->places, *font = wiring->places + 1;

	*wiring = (struct wiring){
		.words = words,
		.model = model_find(bus == BUS_I2C ? "nhd223" : "nhd312"),
		.places = { { .bus = bus, .number = bus == BUS_I2C } },
		.fb = -1,
		.speed = words_number(&words, "speed", 0),
		.is_3wire = words_have(&words, "3wire"),
		.is_6800 = words_have(&words, "6800"),
		.no_ack = words_have(&words, "no_ack"),
	};
	for (int i = 0; i < words.count; i++)
		take_choice(wiring, words.list[i]);
	if (bus == BUS_I2C)
		place->index = words_number(&words, "address", USUAL_ADDRESS);
	find_gpios(wiring);

	/* Unless told otherwise, the font ROM has the chip select of SPI0 that the panel leaves. */
	wiring->place_count = 1 + wiring->model->has_font_rom;
	*font = (struct place){ .bus = BUS_SPI, .index = 1 };
	if (same_place(*font, *place))
		font->index = 0;
	place_parse(words_value(&words, "font_cs") ?: "", font);
	return wiring;
}

const struct wiring *wiring_with(const struct wiring *wiring, const char *word)
{
	struct words words = {};

	for (int i = 0; i < wiring->words.count; i++)
		words_add(&words, wiring->words.list[i]);
	words_add(&words, word_parse(word));
	return wiring_new(wiring->places->bus, words);
}

void wirings_add(struct wirings *wirings, const struct wiring *wiring)
{
	wirings->list = pool_grow(wirings->list, wirings->count, sizeof(wiring));
	wirings->list[wirings->count++] = wiring;
}

static const char *model_fault(const struct model *model, enum bus bus)
{
	static const char * const titles[BUS_COUNT] = { "SPI", "I2C", "parallel bus" };
	static const char * const choices[] = {
		[SPI] = "spi", [I2C] = "i2c", [SPI | I2C] = "spi or i2c",
	};

	if (model->board && !(model->board & BIT(bus)))
		return pool_printf("%s has no %s: choose %s", model->parameter, titles[bus],
				   choices[model->board]);
	if (bus == BUS_I2C && !model->chip->has_i2c)
		return pool_printf("the %s of %s has no I2C: wire it to SPI", model->chip->name,
				   model->parameter);
	return NULL;
}

static const char *word_fault(const struct wiring *wiring, struct word word)
{
	int row = exclusion_of(&wiring->words, word.name);
	const char *fault;

	if (model_of(word))
		return model_fault(model_of(word), wiring->places->bus);
	fault = parameter_fault(word, wiring->places->bus);
	if (fault || row < 0)
		return fault;
	return pool_printf("%s does not work %s %s", word.name,
			   exclusions[row].with ? "with" : "without", exclusions[row].other);
}

/* The Pi's own controllers end a transfer at the first missing ACK. */
static bool needs_ack(struct place place)
{
	return is_numbered_i2c(place) || matches("@(i2c|/soc|/axi)*", place.path ?: "");
}

const char *wiring_fault(const struct wiring *wiring)
{
	const struct model *model = wiring->model;
	struct place place = wiring->places[0], font = wiring->places[1];

	for (int i = 0; i < wiring->words.count; i++) {
		const char *fault = word_fault(wiring, wiring->words.list[i]);

		if (fault)
			return fault;
	}
	if (wiring->is_3wire && !model->chip->has_3wire)
		return pool_printf("the %s has no 3-wire mode: wire D/C, and leave out 3wire",
				   model->chip->name);
	if (words_number(&wiring->words, "offset", 0) > model_max_offset(model))
		return pool_printf("offset is at most %d for %s", model_max_offset(model),
				   model->parameter);
	if (wiring->no_ack && needs_ack(place))
		return pool_printf("%s cannot do without an ACK: %s", place_word(place),
				   "use i2c_gpio, or join SDAout to SDAin");
	if (!model->has_font_rom && words_value(&wiring->words, "font_cs"))
		return pool_printf("font_cs does not work without a font ROM, and %s has none",
				   model->parameter);
	if (model->has_font_rom && same_place(font, place))
		return pool_printf("the panel and its font ROM are both on %s: change font_cs",
				   place_word(font));
	return NULL;
}
