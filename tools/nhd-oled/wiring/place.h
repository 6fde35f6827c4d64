/* SPDX-License-Identifier: GPL-2.0 */
/* Where a device is: on which controller, and at which chip select or address. */
#ifndef WIRING_PLACE_H
#define WIRING_PLACE_H

#include "model.h"

/* In place of a number: the I2C bus that is made of GPIOs, and one that only a path names. */
#define I2C_GPIO	(-1)
#define I2C_PATH	(-2)

struct place {
	enum bus bus;
	int number;		/* N of spiN or i2cN */
	int index;		/* the chip select, the I2C address, or cs_pin of a parallel bus */
	const char *path;	/* with I2C_PATH */
};

/* Read a Pi's name for a controller or a chip select: "spi1", "spi1-2", "i2c_arm", "i2c_gpio". */
bool place_parse(const char *name, struct place *place);

bool same_controller(struct place one, struct place other);
bool same_place(struct place one, struct place other);

/* Whether it is on one of the Pi's own I2C controllers, whose clock the panel's overlay sets. */
static inline bool is_numbered_i2c(struct place place)
{
	return place.bus == BUS_I2C && place.number >= 0;
}

/* The parameter that chooses it, such as "spi0-0" or "i2c1"; "parallel" if there is none. */
const char *place_word(struct place place);

/* For messages: "spi0-0", "i2c1 at 0x3c" or "parallel with cs_pin=26". */
const char *place_title(struct place place);

/* The name that the kernel gives the device, as far as config.txt tells it: "spi0.0", "1-003c". */
const char *place_kernel_name(struct place place);

#endif
