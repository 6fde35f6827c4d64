// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "header.h"
#include "parameter.h"
#include "request.h"

/* The parameters that say how a panel is wired, besides those that choose its bus. */
#define WIRED		"@(*_pin|no_@(reset|cs|rd|rw|ack)|3wire|6800|address|font_cs)"

static int no_such_bus(const char *name)
{
	const char *choices = "spi, i2c, 8080 or 6800";

	if (strstr(plain_name(name), "spi"))
		choices = CHIP_SELECTS;
	else if (strstr(plain_name(name), "2c"))
		choices = "i2c0 to i2c6, or i2c_gpio; for any other, i2c with i2c-path=";
	return bad_usage("there is no bus \"%s\": choose %s", name, choices);
}

/* Read the module and the bus, in any order. Return how many words they are, or BAD_USAGE. */
static int read_module(struct words *words, enum bus *bus, char * const *typed)
{
	const char *place = spell_bus(typed[0], bus), *module = place ? typed[1] : typed[0];
	const struct model *model = module ? model_choose(module) : NULL;
	int count = 2;

	if (module && !model)
		return BAD_USAGE;
	if (!place && typed[1])
		place = spell_bus(typed[1], bus);
	if (!place && (model->board == SPI || model->board == I2C)) {
		place = spell_bus(model->board == SPI ? "spi" : "i2c", bus);
		count = 1;
	}
	if (!model || (!place && !typed[1]))
		return bad_usage(NAME_BOTH);
	if (!place)
		return no_such_bus(typed[1]);
	words_add(words, word_parse(model->parameter));
	if (*place)
		words_add(words, word_parse(place));
	return count;
}

/* Commas part words too, as they do in config.txt. A compatible has one of its own. */
static char **split_arguments(char * const *arguments)
{
	struct strings typed = {};

	for (; *arguments; arguments++) {
		const struct model *model = model_find(*arguments);

		strings_add(&typed, model ? model->parameter : *arguments);
	}
	return pool_split(strings_join(&typed, ","), ",");
}

/* Spell a parameter, and note a pin that is given as "37" or "pin18", and not as "GPIO37". */
static struct word spell(struct request *request, enum bus bus, char *text)
{
	struct word typed = word_parse(trim(text)), word = spell_parameter(typed, bus);
	const struct parameter *parameter = parameter_find(word.name);
	const char *value = plain_name(typed.value ?: "");

	if (parameter && parameter->kind == PIN && parameter->buses & BIT(bus) && !request->doubt &&
	    matches("@(2[89]|3[0-9]|40|@(p|pin|board|header)[1-9]?([0-9]))", value))
		request->doubt = header_hint(parameter->name, atoi(strpbrk(value, "123456789")));
	return word;
}

static int finish(struct request *request, enum bus bus, struct words typed)
{
	struct words presets = words_parse(wiring_new(bus, typed)->model->presets), words = {};
	const char *registers = words_value(&presets, "registers"), *fault;

	for (int i = 0; i < typed.count; i++) {
		struct word word = typed.list[i];

		/* The overlay takes one list of registers. In it, the later of two values wins. */
		if (registers && !strcmp(word.name, "registers") &&
		    !starts_with(word.value ?: "", registers))
			word.value = pool_printf("%s:%s", registers, word.value ?: "");
		if (strcmp(word.name, "font_cs"))
			words_add(&words, word);
	}
	/* A chip select of SPI0 moves the font ROM, so font_cs has to come after it. */
	for (int i = 0; i < typed.count; i++)
		if (!strcmp(typed.list[i].name, "font_cs"))
			words_add(&words, typed.list[i]);

	request->wiring = wiring_new(bus, words);
	fault = wiring_fault(request->wiring);
	return fault ? bad_usage("%s", request->doubt ?: fault) : 0;
}

int request_read(struct request *request, char * const *arguments)
{
	char **typed = split_arguments(arguments);
	struct words words = {};
	enum bus bus = BUS_COUNT;
	int count = *typed ? read_module(&words, &bus, typed) : bad_usage(NAME_BOTH);

	if (count < 0)
		return count;
	for (typed += count; *typed; typed++)
		if (*trim(*typed))
			words_add(&words, spell(request, bus, *typed));
	request->rewired = true;
	return finish(request, bus, words);
}

/* Whether a word takes the place of an @old one. */
static bool replaces(const char *name, const char *old)
{
	const struct parameter *ours = parameter_find(name), *theirs = parameter_find(old);

	if (!strcmp(name, old) || (model_find(name) && model_find(old)))
		return true;
	if (ours && theirs && parameter_is_place(ours) && parameter_is_place(theirs))
		return true;
	return wiring_excludes(name, old);
}

/* Put a word where the first one stands that it replaces. "rotate=" and "no_cs=off" only remove. */
static struct words amend(struct words old, struct word word)
{
	const struct parameter *parameter = parameter_find(word.name);
	bool removes = parameter && word.value &&
		       (!*word.value || (parameter->kind == FLAG && is_off(word.value)));
	bool placed = removes;
	struct words words = {};

	for (int i = 0; i < old.count; i++) {
		const char *name = old.list[i].name;

		if (removes ? strcmp(word.name, name) : !replaces(word.name, name)) {
			words_add(&words, old.list[i]);
		} else if (!placed) {
			words_add(&words, word);
			placed = true;
		}
	}
	if (!placed)
		words_add(&words, word);
	return words;
}

/* Read what is typed after --set into @word. Return 0, or BAD_USAGE after a message. */
static int read_change(struct request *request, enum bus bus, char *typed, struct word *word)
{
	enum bus named;
	const char *place = strchr(typed, '=') ? NULL : spell_bus(typed, &named);
	const struct parameter *parameter;

	*word = place ? word_parse(place) : spell(request, bus, typed);
	if (!strncasecmp(word->name, "nhd", strlen("nhd"))) {
		const struct model *model = model_choose(word_text(*word));

		if (!model)
			return BAD_USAGE;
		*word = word_parse(model->parameter);
	}
	if (matches("fb[0-9]", word->name))
		return bad_usage("%s moves the console, which takes a whole setup",
				 word_text(*word));
	if (place && named != bus)
		return bad_usage("--set keeps the kind of bus: leave out \"%s\", or --set", typed);
	if (place && !*place)
		return bad_usage("\"%s\" is no parameter: %s", typed,
				 "give one such as spi0-0 or i2c1, or take one out, as with 6800=");
	parameter = parameter_find(word->name);
	request->rewired |= !parameter || matches(WIRED, parameter->name) ||
			    parameter_is_place(parameter);
	return 0;
}

int request_amend(struct request *request, const struct wiring *old, char * const *arguments)
{
	char **typed = split_arguments(arguments);
	struct words words = old->words;
	struct word word;

	if (!*typed)
		return bad_usage("--set needs a parameter, as in \"--set rotate=180\"");
	for (; *typed; typed++) {
		if (read_change(request, old->places->bus, *typed, &word))
			return BAD_USAGE;
		words = amend(words, word);
	}
	return finish(request, old->places->bus, words);
}
