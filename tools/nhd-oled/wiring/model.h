/* SPDX-License-Identifier: GPL-2.0 */
/* The display modules and boards that have a name. overlays/modules.def lists them. */
#ifndef WIRING_MODEL_H
#define WIRING_MODEL_H

#include "base/util.h"

enum bus { BUS_SPI, BUS_I2C, BUS_PARALLEL, BUS_COUNT };

/* For sets of buses. */
#define SPI		BIT(BUS_SPI)
#define I2C		BIT(BUS_I2C)
#define PARALLEL	BIT(BUS_PARALLEL)

/* The fastest clock of both chips that have I2C. */
#define I2C_MAX_HZ	400000
/* The clock that every I2C device allows. */
#define I2C_STANDARD_HZ	100000

struct chip {
	const char *name;
	int levels;		/* of grey, with dark */
	bool has_i2c;
	bool has_3wire;
	long spi_max_hz;
	int column_pixels;	/* segments to a column address */
	int segments;
};

struct model {
	const char *parameter;	/* of the overlays */
	const char *product;	/* as printed on the module */
	const char *compatible;
	const struct chip *chip;
	int width;
	int height;
	int offset;		/* the driver's default for the compatible */
	int pixel_segments;
	bool has_font_rom;
	int milliamps;		/* the most that it takes from 3.3 V, or 0 if that is not known */
	const char *connector;	/* its signals from pin 1 on, or NULL if they are not known */
	unsigned int board;	/* the buses of a board that is already wired to the header */
	const char *presets;	/* parameters that its name brings, each after a comma; or NULL */
};

/* Ends with a row of zeroes. */
extern const struct model models[];

/* Find a model by its exact parameter or compatible, or return NULL. */
const struct model *model_find(const char *name);

/* Find the model that the user means, or return NULL after a message that names the candidates. */
const struct model *model_choose(const char *name);

/* The largest "offset" that keeps the glass within the chip's RAM. */
int model_max_offset(const struct model *model);

/* Return the letters and digits of a name in lower case: "NHD-3.12" is "nhd312". */
char *plain_name(const char *name);

#endif
