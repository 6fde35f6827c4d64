// SPDX-License-Identifier: GPL-2.0

#include "base/pool.h"
#include "base/report.h"
#include "model.h"

/* A shorter part of a name could be anything. */
#define MIN_PART	3

static const struct chip ssd1305 = {
	.name = "SSD1305",
	.levels = 2,
	.has_i2c = true,
	.spi_max_hz = 4000000,
	.column_pixels = 1,
	.segments = 132,
};

static const struct chip ssd1309 = {
	.name = "SSD1309",
	.levels = 2,
	.has_i2c = true,
	.spi_max_hz = 10000000,
	.column_pixels = 1,
	.segments = 128,
};

static const struct chip ssd1322 = {
	.name = "SSD1322",
	.levels = 16,
	.has_3wire = true,
	.spi_max_hz = 10000000,
	.column_pixels = 4,
	.segments = 480,
};

#define MODULE(name, title, fields)	{ .parameter = #name, .product = title, fields },
#define COMPATIBLE(...)			.compatible = #__VA_ARGS__,
#define CHIP(name)			.chip = &(name),
#define GLASS(w, h, first, each)	.width = w, .height = h, .offset = first, \
					.pixel_segments = each,
#define FONT_ROM			.has_font_rom = true,
#define CONNECTOR(signals)		.connector = signals,
#define CURRENT(most)			.milliamps = most,
#define BOARD(buses)			.board = buses,
#define PRESETS(words)			.presets = words,
#define DC_PIN(gpio)			",dc_pin=" #gpio
#define RESET_PIN(gpio)			",reset_pin=" #gpio
#define ROTATE(degrees)			",rotate=" #degrees
#define OFFSET(column)			",offset=" #column
#define REGISTERS(bytes)		",registers=" #bytes

const struct model models[] = {
#include "../../../overlays/modules.def"
	{ }
};

char *plain_name(const char *name)
{
	char *plain = pool_alloc(strlen(name) + 1);

	for (char *end = plain; *name; name++)
		if (isalnum((unsigned char)*name))
			*end++ = tolower(*name);
	return plain;
}

const struct model *model_find(const char *name)
{
	for (const struct model *model = models; model->parameter; model++)
		if (!strcmp(name, model->parameter) || !strcmp(name, model->compatible))
			return model;
	return NULL;
}

enum likeness { UNLIKE, PART, LONGER, SAME };

static enum likeness likeness(const struct model *model, const char *plain)
{
	const char *parameter = plain_name(model->parameter), *product = plain_name(model->product);
	/* Of a product such as "ER-OLEDM032, unbranded", the first name counts. */
	const char *stem = plain_name(*pool_split(model->product, ","));
	const char *chip = plain_name(model->chip->name);

	if (!strcmp(plain, parameter) || !strcmp(plain, product))
		return SAME;
	/* A part number goes on with the colour and the voltage: NHD-3.12-25664UCY2. */
	if (starts_with(plain, stem) && strpbrk(stem, "0123456789"))
		return LONGER;
	if (strlen(plain) >= MIN_PART &&
	    (strstr(parameter, plain) || strstr(product, plain) || !strcmp(chip, plain)))
		return PART;
	return UNLIKE;
}

const struct model *model_choose(const char *name)
{
	const struct model *found = model_find(name);
	const char *plain = plain_name(name);
	struct strings names = {};
	enum likeness best = UNLIKE;

	if (found)
		return found;
	for (const struct model *model = models; model->parameter; model++)
		best = MAX(best, likeness(model, plain));
	for (const struct model *model = models; model->parameter; model++) {
		if (likeness(model, plain) == best) {
			strings_add(&names, model->parameter);
			found = model;
		}
	}
	if (names.count == 1)
		return found;
	note(best == UNLIKE ? "there is no module \"%s\": choose from %s" :
			      "\"%s\" fits several modules: choose from %s",
	     name, strings_join(&names, ", "));
	return NULL;
}

int model_max_offset(const struct model *model)
{
	const struct chip *chip = model->chip;

	return (chip->segments - model->width * model->pixel_segments) / chip->column_pixels;
}
