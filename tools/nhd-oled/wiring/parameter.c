// SPDX-License-Identifier: GPL-2.0

#include "parameter.h"

#define ALL		(SPI | I2C | PARALLEL)

#define ON(name, bus)	{ name, PLACE, .buses = (bus) }

#define DAY		86400
#define MAX_REGISTERS	32
#define MAX_NAME	32

const char * const bus_names[BUS_COUNT] = { "spi", "i2c", "parallel" };

static bool is_angle(const char *value)
{
	return matches("@(0|90|180|270)", value);
}

static bool is_depth(const char *value)
{
	return matches("@(1|8|16|24|32)", value);
}

static bool is_address(const char *value)
{
	return matches("0x3[cdCD]", value);
}

static bool is_chip_select(const char *value)
{
	return matches("spi@([03-6]-[01]|[12]-[012])", value);
}

static bool is_bytes(const char *value)
{
	return strlen(value) < 3 * MAX_REGISTERS &&
	       matches("[[:xdigit:]][[:xdigit:]]*(:[[:xdigit:]][[:xdigit:]])", value);
}

static bool is_path(const char *value)
{
	return *value && !matches("*[![:alnum:]/@_.-]*", value);
}

const struct parameter parameters[] = {
	{ "font_cs", TEXT, ALL, .accepts = is_chip_select, CHIP_SELECTS },
	{ "reset_pin", PIN, ALL, 25, .max = LAST_GPIO },
	{ "no_reset", FLAG, .buses = ALL },
	{ "rotate", TEXT, ALL, .accepts = is_angle, "0, 90, 180 or 270" },
	{ "mirror_x", SWITCH, .buses = ALL },
	{ "mirror_y", SWITCH, .buses = ALL },
	{ "offset", NUMBER, ALL, .max = 56 },
	{ "registers", TEXT, ALL, .accepts = is_bytes, "up to 32 hex bytes, such as 81:80:db:3c" },
	{ "bpp", TEXT, ALL, .accepts = is_depth, "1, 8, 16, 24 or 32" },
	{ "invert", SWITCH, .buses = ALL },
	{ "luma", SWITCH, .buses = ALL },
	{ "stay_lit", SWITCH, .buses = ALL },
	{ "desktop", SWITCH, .buses = ALL },
	{ "dither", SWITCH, .buses = ALL },
	{ "idle_timeout", NUMBER, ALL, .max = DAY },
	{ "shift_interval", NUMBER, ALL, .max = DAY },
	{ "scrub_interval", NUMBER, ALL, .max = DAY },
	{ "no_hw_scroll", SWITCH, .buses = ALL },
	{ "fb0", FLAG, .buses = ALL },
	{ "fb1", FLAG, .buses = ALL },
	{ "fb2", FLAG, .buses = ALL },
	{ "speed", NUMBER, SPI | I2C, .min = 1000, .max = 125000000 },
	{ "dc_pin", PIN, SPI | PARALLEL, 24, .max = LAST_GPIO },
	/* On SPI, this goes to the overlay of the bus. The default is that of a parallel bus. */
	{ "cs_pin", PIN, SPI | PARALLEL, 26, .max = 27 },

	ON("spi0-0", SPI), ON("spi0-1", SPI), ON("spi1-0", SPI), ON("spi1-1", SPI),
	ON("spi1-2", SPI), ON("spi2-0", SPI), ON("spi2-1", SPI), ON("spi2-2", SPI),
	ON("spi3-0", SPI), ON("spi3-1", SPI), ON("spi4-0", SPI), ON("spi4-1", SPI),
	ON("spi5-0", SPI), ON("spi5-1", SPI), ON("spi6-0", SPI), ON("spi6-1", SPI),
	{ "3wire", FLAG, .buses = SPI },

	ON("i2c0", I2C), ON("i2c1", I2C), ON("i2c2", I2C), ON("i2c3", I2C),
	ON("i2c4", I2C), ON("i2c5", I2C), ON("i2c6", I2C), ON("i2c_gpio", I2C),
	{ "i2c-path", TEXT, I2C, .accepts = is_path, "a device-tree path or alias" },
	{ "address", TEXT, I2C, .accepts = is_address,
	  "0x3c or 0x3d (which some modules print as 0x78 and 0x7a)" },
	{ "no_ack", SWITCH, .buses = I2C },

	{ "d0_pin", PIN, PARALLEL, 16, .max = LAST_GPIO },
	{ "d1_pin", PIN, PARALLEL, 17, .max = LAST_GPIO },
	{ "d2_pin", PIN, PARALLEL, 18, .max = LAST_GPIO },
	{ "d3_pin", PIN, PARALLEL, 19, .max = LAST_GPIO },
	{ "d4_pin", PIN, PARALLEL, 20, .max = LAST_GPIO },
	{ "d5_pin", PIN, PARALLEL, 21, .max = LAST_GPIO },
	{ "d6_pin", PIN, PARALLEL, 22, .max = LAST_GPIO },
	{ "d7_pin", PIN, PARALLEL, 23, .max = LAST_GPIO },
	{ "no_cs", FLAG, .buses = PARALLEL },
	{ "wr_pin", PIN, PARALLEL, 12, .max = LAST_GPIO },
	{ "rd_pin", PIN, PARALLEL, 13, .max = LAST_GPIO },
	{ "no_rd", FLAG, .buses = PARALLEL },
	{ "6800", FLAG, .buses = PARALLEL },
	{ "rw_pin", PIN, PARALLEL, 12, .max = LAST_GPIO },
	{ "e_pin", PIN, PARALLEL, 13, .max = LAST_GPIO },
	{ "no_rw", FLAG, .buses = PARALLEL },
	{ }
};

const struct parameter *parameter_find(const char *name)
{
	for (const struct parameter *parameter = parameters; parameter->name; parameter++)
		if (!strcmp(parameter->name, name))
			return parameter;
	return NULL;
}

bool parameter_is_place(const struct parameter *parameter)
{
	return parameter->kind == PLACE || parameter->accepts == is_path;
}

static const char *value_fault(const struct parameter *parameter, const char *value)
{
	const char *name = parameter->name;
	long number;

	switch (parameter->kind) {
	case NUMBER:
	case PIN:
		/* The firmware would read a leading 0 as octal. */
		if (value && parse_number(value, &number) && !matches("0[0-9]*", value) &&
		    number >= parameter->min && number <= parameter->max)
			return NULL;
		return pool_printf("%s takes a %snumber from %ld to %ld, not \"%s\"", name,
				   parameter->kind == PIN ? "GPIO " : "", parameter->min,
				   parameter->max, value ?: "");
	case TEXT:
		if (value && parameter->accepts(value))
			return NULL;
		return pool_printf("%s takes %s, not \"%s\"", name, parameter->wanted, value ?: "");
	default:
		if (!value || matches("@(1|y|yes|on|true)", value))
			return NULL;
		if (parameter->kind != SWITCH)
			return pool_printf("%s takes no value: give it alone or leave it out",
					   name);
		if (is_off(value))
			return NULL;
		return pool_printf("%s takes on or off, not \"%s\"", name, value);
	}
}

/* The number of letters to add, drop, change or swap to get from one name to the other. */
static int distance(const char *a, int a_length, const char *b, int b_length)
{
	int cost[MAX_NAME + 1][MAX_NAME + 1];

	for (int i = 0; i <= a_length; i++) {
		for (int j = 0; j <= b_length; j++) {
			cost[i][j] = i + j;
			if (i && j)
				cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
						 cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
			if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
				cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
		}
	}
	return cost[a_length][b_length];
}

/* Name the parameters that @name is a slip away from, or the start of; or else all. */
static const char *suggest(const char *name, enum bus bus)
{
	int length = MIN(strlen(name), MAX_NAME), best = length > 4 ? 2 : 1;
	struct strings all = {}, nearest = {};

	for (const struct parameter *parameter = parameters; parameter->name; parameter++) {
		int cost = distance(name, length, parameter->name, strlen(parameter->name));

		if (!(parameter->buses & BIT(bus)))
			continue;
		strings_add(&all, parameter->name);
		if (length > 1 && starts_with(parameter->name, name))
			cost = 1;
		if (cost < best)
			nearest.count = 0;
		if (cost <= best)
			strings_add(&nearest, parameter->name);
		best = MIN(best, cost);
	}
	if (nearest.count && !parameter_find(name))
		return pool_printf("did you mean %s?", strings_join(&nearest, " or "));
	return pool_printf("it has %s", strings_join(&all, " "));
}

const char *parameter_fault(struct word word, enum bus bus)
{
	const struct parameter *parameter = parameter_find(word.name);

	if (parameter && parameter->buses & BIT(bus))
		return value_fault(parameter, word.value);
	return pool_printf(OVERLAY_PREFIX "%s has no parameter \"%s\": %s", bus_names[bus],
			   word_text(word), suggest(word.name, bus));
}
