// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "header.h"
#include "report.h"
#include "request.h"
#include "spelling.h"
#include "words.h"

#define NAME_BOTH	"name a module and a bus, as in \"nhd-oled setup nhd312 spi\""
/* The parameters that say how a panel is wired, besides those that choose its bus. */
#define WIRED		"@(*_pin|no_@(reset|cs|rd|rw|ack)|3wire|6800|address|font_cs)"

static int no_such_bus(const char *name)
{
	char *plain __autofree = plain_name(name);
	const char *choices = "spi, i2c, 8080 or 6800";

	if (strstr(plain, "spi"))
		choices = CHIP_SELECTS;
	else if (strstr(plain, "2c"))
		choices = "i2c0 to i2c6, or i2c_gpio; for any other, i2c with i2c-path=";
	return bad_usage("there is no bus \"%s\": choose %s", name, choices);
}

/* Read the module and the bus. Return how many of the words they are, or BAD_USAGE. */
static int read_module(struct wiring *wiring, char * const *words)
{
	char *bus __autofree = spell_bus(words[0], &wiring->bus);
	const char *module = bus ? words[1] : words[0];
	const struct model *model = module ? model_choose(module) : NULL;
	int count = 2;

	if (module && !model)
		return BAD_USAGE;
	if (!bus && words[1])
		bus = spell_bus(words[1], &wiring->bus);
	if (!bus && (model->board == SPI || model->board == I2C)) {
		bus = spell_bus(model->board == SPI ? "spi" : "i2c", &wiring->bus);
		count = 1;
	}
	if (!model || (!bus && !words[1]))
		return bad_usage(NAME_BOTH);
	if (!bus)
		return no_such_bus(words[1]);
	append(&wiring->words, "%s%s%s", model->parameter, *bus ? "," : "", bus);
	return count;
}

/* Commas part words too, as they do in config.txt. A compatible has one of its own. */
static char **split_arguments(char * const *arguments)
{
	char *typed __autofree = NULL;

	for (; *arguments; arguments++)
		append(&typed, ",%s", model_find(*arguments) ? model_find(*arguments)->parameter :
							       *arguments);
	return split(typed, ",");
}

/* Spell a parameter, and note a pin that is given as "37" or "pin18", and not as "GPIO37". */
static char *spell(struct request *request, char *typed)
{
	char *word = spell_parameter(trim(typed), request->wiring.bus);
	const struct parameter *parameter = parameter_find(word);

	char *value __autofree = plain_name(strchrnul(typed, '='));

	if (parameter && parameter->kind == PIN && parameter->buses & BIT(request->wiring.bus) &&
	    !request->doubt &&
	    matches("@(2[89]|3[0-9]|40|@(p|pin|board|header)[1-9]?([0-9]))", value))
		request->doubt = header_hint(parameter->name, atoi(strpbrk(value, "123456789")));
	return word;
}

/* The overlay takes one list of registers, so the user's would displace those of the module. */
static void keep_preset_registers(struct wiring *wiring)
{
	char *preset __autofree = words_value(wiring_model(wiring)->presets, "registers");
	char **words __autofree = split(wiring->words, ",");

	if (!preset)
		return;
	*wiring->words = '\0';
	for (char **word = words; *word; word++) {
		char *own __autofree = words_value(*word, "registers");

		/* Of two values for one register the later counts, so the user's still win. */
		if (own && !starts_with(own, preset))
			append(&wiring->words, ",registers=%s:%s", preset, own);
		else
			append(&wiring->words, ",%s", *word);
	}
}

static int finish(struct request *request)
{
	struct wiring *wiring = &request->wiring;

	char **words __autofree = split(wiring->words, ",");
	char *fault __autofree = NULL;
	char *font __autofree = NULL;

	/* A chip select of SPI0 moves the font ROM, so font_cs has to come after it. */
	*wiring->words = '\0';
	for (char **word = words; *word; word++)
		append(starts_with(*word, "font_cs=") ? &font : &wiring->words, ",%s", *word);
	append(&wiring->words, "%s", font ?: "");

	keep_preset_registers(wiring);
	fault = wiring_fault(wiring);
	return fault ? bad_usage("%s", request->doubt ?: fault) : 0;
}

int request_read(struct request *request, char * const *arguments)
{
	char **words __autofree = split_arguments(arguments);
	int count = *words ? read_module(&request->wiring, words) : bad_usage(NAME_BOTH);

	if (count < 0)
		return count;
	request->rewired = true;
	for (char **word = words + count; *word; word++) {
		char *spelled __autofree = spell(request, *word);

		append(&request->wiring.words, ",%s", spelled);
	}
	return finish(request);
}

/* The name that the kernel gives a panel, as far as config.txt tells it; to be freed. */
static char *kernel_name(const struct wiring *wiring)
{
	char *bus __autofree = wiring_controller(wiring);

	if (wiring->bus == BUS_SPI)
		return xprintf("%.4s.%d", bus, chip_select_of(bus));
	if (wiring->bus == BUS_I2C)
		return xprintf("%s-%04x", bus + (matches("i2c[0-9]", bus) ? strlen("i2c") : 0),
			       wiring_address(wiring));
	return xprintf("parallel-%ld",
		       words_number(wiring->words, "cs_pin", parameter_find("cs_pin")->fallback));
}

/* A panel also goes by its bus, and by any of its parameters: "spi0-1", "nhd223", "fb2". */
static bool is_called(const struct wiring *wiring, const char *name)
{
	char *kernels __autofree = kernel_name(wiring);
	char *controller __autofree = wiring_controller(wiring);

	return !strcmp(name, kernels) || !strcmp(name, controller) ||
	       !strcmp(name, bus_names[wiring->bus]) || wiring_has(wiring, name);
}

static int find_panel(struct request *request, const struct config *config)
{
	char *names __autofree = NULL;
	int found = 0;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring wiring __autowiring = wiring_of(line);
		char *name __autofree = wiring.bus < BUS_COUNT ? kernel_name(&wiring) : NULL;

		if (!name)
			continue;
		append(&names, "%s%s", names ? ", " : "", name);
		if (!request->panel || is_called(&wiring, request->panel)) {
			request->amended = line;
			found++;
		}
	}
	if (!names)
		return fail("no panel is set up: leave out --set, and " NAME_BOTH);
	if (!found)
		return fail("no panel is called \"%s\": choose from %s", request->panel, names);
	if (found > 1)
		return fail("there are several panels: choose with --panel from %s", names);
	if (!request->amended->in_block)
		return fail("%s is not a line that setup wrote: edit it", request->amended->where);
	return 0;
}

/* Whether a word takes the place of an @old one. */
static bool replaces(const char *word, const char *old)
{
	const struct parameter *ours = parameter_find(word), *theirs = parameter_find(old);

	if (!ours || !theirs)
		return (model_find(word) && model_find(old)) ||
		       !strncmp(word, old, strcspn(old, "=") + 1);
	return ours == theirs || (parameter_is_place(ours) && parameter_is_place(theirs)) ||
	       wiring_excludes(ours->name, theirs->name);
}

/* Put a word where the first one stands that it replaces. "rotate=" and "no_cs=off" only remove. */
static void amend(struct wiring *wiring, const char *word)
{
	char **words __autofree = split(wiring->words, ",");
	const struct parameter *parameter = parameter_find(word);
	const char *value = strchr(word, '=');
	bool removes = parameter && value &&
		       (!value[1] || (parameter->kind == FLAG && is_off(value + 1)));
	bool placed = removes;

	*wiring->words = '\0';
	for (char **old = words; *old; old++) {
		if (removes ? parameter_find(*old) != parameter : !replaces(word, *old)) {
			append(&wiring->words, ",%s", *old);
		} else if (!placed) {
			append(&wiring->words, ",%s", word);
			placed = true;
		}
	}
	if (!placed)
		append(&wiring->words, ",%s", word);
}

static int amend_typed(struct request *request, char *typed)
{
	enum bus bus;

	char *place __autofree = strchr(typed, '=') ? NULL : spell_bus(typed, &bus);
	char *word __autofree = place ? xprintf("%s", place) : spell(request, typed);
	const struct parameter *parameter = parameter_find(word);
	bool is_part_number = !strncasecmp(word, "nhd", strlen("nhd"));
	const struct model *model = is_part_number ? model_choose(word) : NULL;

	if (is_part_number && !model)
		return BAD_USAGE;
	if (matches("fb[0-9]?(=*)", word))
		return bad_usage("%s moves the console, which takes a whole setup", word);
	if (place && bus != request->wiring.bus)
		return bad_usage("--set keeps the kind of bus: leave out \"%s\", or --set", typed);
	if (place && !*place)
		return bad_usage("\"%s\" is no parameter: %s", typed,
				 "give one such as spi0-0 or i2c1, or take one out, as with 6800=");
	request->rewired |= !parameter || matches(WIRED, parameter->name) ||
			    parameter_is_place(parameter);
	amend(&request->wiring, model ? model->parameter : word);
	return 0;
}

int request_amend(struct request *request, const struct config *config, char * const *arguments)
{
	char **words __autofree = split_arguments(arguments);

	if (!*words)
		return bad_usage("--set needs a parameter, as in \"--set rotate=180\"");
	if (find_panel(request, config))
		return FAILED;
	request->wiring = wiring_of(request->amended);

	for (char **word = words; *word; word++)
		if (amend_typed(request, *word))
			return BAD_USAGE;
	return finish(request);
}
