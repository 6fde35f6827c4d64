// SPDX-License-Identifier: GPL-2.0

#include "parameter.h"

#define MAX_NUMBER	1e12

struct synonym {
	const char *pattern;	/* for a plain_name() */
	const char *word;
};

static const struct synonym bus_synonyms[] = {
	{ "@(spi0|ce0|spi4wire|4wire|4wirespi)", "spi" }, { "ce1", "spi0-1" },
	{ "spi1", "spi1-0" }, { "spi2", "spi2-0" }, { "spi3", "spi3-0" }, { "spi4", "spi4-0" },
	{ "spi5", "spi5-0" }, { "spi6", "spi6-0" }, { "@(spi3wire|3wirespi)", "3wire" },
	{ "@(iic|i2carm)", "i2c" }, { "?(i|intel)8080", "parallel" },
	{ "@(m|motorola)6800", "6800" }, { }
};

static const struct synonym parameter_synonyms[] = {
	{ "@(rst|res)?(pin)", "reset_pin" }, { "@(a0|rs)?(pin)", "dc_pin" },
	{ "rotation", "rotate" }, { "addr", "address" }, { "@(hflip|flipx)", "mirror_x" },
	{ "@(vflip|flipy)", "mirror_y" }, { "@(baudrate|frequency|clock)", "speed" }, { }
};

static const struct unit {
	const char *parameters;
	const char *suffixes;
	long factor;
} units[] = {
	{ "speed", "?(hz)", 1 }, { "speed", "k?(hz)", 1000 }, { "speed", "m?(hz)", 1000000 },
	{ "*_@(timeout|interval)", "?(s|sec)", 1 }, { "*_@(timeout|interval)", "m?(in)", 60 },
	{ "*_@(timeout|interval)", "h", 3600 }, { }
};

static const char *synonym_of(const struct synonym *synonym, const char *plain)
{
	while (synonym->pattern && !matches(synonym->pattern, plain))
		synonym++;
	return synonym->word;
}

/* Find a parameter without regard to case and punctuation: "dc" and "gpio_dc" are dc_pin. */
static const struct parameter *find_loosely(const char *plain)
{
	for (const struct parameter *parameter = parameters; parameter->name; parameter++) {
		const char *name = parameter->name;
		const char *pin = pool_printf("?(gpio|pin)%s?(gpio)", *pool_split(name, "_"));

		if (!strcmp(plain, plain_name(name)) ||
		    (parameter->kind == PIN && matches(pin, plain)))
			return parameter;
	}
	return NULL;
}

const char *spell_bus(const char *name, enum bus *bus)
{
	char *typed = plain_name(starts_with(name, "/dev/") ? basename(name) : name);
	char *dev = starts_with(typed, "spidev") ? strstr(typed, "dev") : NULL;
	const struct parameter *parameter;
	const char *word;

	if (dev)
		memmove(dev, dev + strlen("dev"), strlen(dev + strlen("dev")) + 1);
	word = synonym_of(bus_synonyms, typed) ?: typed;
	parameter = parameter_find(word) ?: find_loosely(word);

	for (*bus = 0; *bus < BUS_COUNT; ++*bus) {
		if (!strcmp(word, bus_names[*bus]))
			return "";
		if (parameter && parameter->buses == BIT(*bus) &&
		    (parameter->kind == PLACE || matches("@(6800|3wire)", parameter->name)))
			return parameter->name;
	}
	return NULL;
}

/* Read a number with a unit, such as 8MHz or 10min. Return NULL if it is not one. */
static const char *spell_amount(const char *name, const char *value)
{
	char *suffix;
	double number = strtod(value, &suffix);

	/* A leading 0 could mean octal. */
	if (!isdigit((unsigned char)*value) || matches("0[0-9x]*", value) || number > MAX_NUMBER)
		return NULL;
	for (const struct unit *unit = units; unit->parameters; unit++) {
		long long whole = number * unit->factor + 0.5;

		if (matches(unit->parameters, name) && matches(unit->suffixes, trim(suffix)) &&
		    (unit->factor > 1 || whole == number))
			return pool_printf("%lld", whole);
	}
	return NULL;
}

/* The overlays compare cs_pin and address as text, so each of these has one spelling. */
static const char *spell_value(const struct parameter *parameter, const char *typed)
{
	char *value = pool_printf("%s", typed);
	const char *digits = value;
	enum bus bus;
	long number;

	for (char *letter = value; *letter; letter++)
		*letter = tolower((unsigned char)*letter);
	if (matches("@(gpio|bcm)?([-_ ])[0-9]*", value))
		digits = strpbrk(value, "0123456789");

	if (parameter->kind == PIN && !matches("0[0-9]*", digits) && parse_number(digits, &number))
		return pool_printf("%ld", number);
	if (parameter->kind == NUMBER)
		return spell_amount(parameter->name, value);
	if (parameter->kind <= PLACE)
		return value;
	if (!strcmp(parameter->name, "address") && matches("@(?(0x)3c?(h)|60)", value))
		return "0x3c";
	if (!strcmp(parameter->name, "address") && matches("@(?(0x)3d?(h)|61)", value))
		return "0x3d";
	if (!strcmp(parameter->name, "font_cs") && matches("*[0-9]?[0-9]", value))
		return spell_bus(value, &bus);
	return NULL;
}

struct word spell_parameter(struct word typed, enum bus bus)
{
	const char *plain = plain_name(typed.name);
	const char *synonym = synonym_of(parameter_synonyms, plain);
	const struct parameter *parameter = synonym ? parameter_find(synonym) : find_loosely(plain);

	if (!parameter || !(parameter->buses & BIT(bus)))
		return typed;
	typed.name = parameter->name;
	if (typed.value)
		typed.value = spell_value(parameter, typed.value) ?: typed.value;
	return typed;
}
