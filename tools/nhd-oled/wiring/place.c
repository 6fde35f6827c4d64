// SPDX-License-Identifier: GPL-2.0

#include "base/pool.h"
#include "place.h"

bool place_parse(const char *name, struct place *place)
{
	struct place found = { .bus = starts_with(name, "spi") ? BUS_SPI : BUS_I2C };

	if (matches("@(spi[0-6]?(-[0-2])|i2c[0-6])", name))
		sscanf(name, "%*3c%d-%d", &found.number, &found.index);
	else if (matches("i2c?(_arm)", name))
		found.number = 1;
	else if (!strcmp(name, "i2c_gpio"))
		found.number = I2C_GPIO;
	else if (!matches("@(spi|i2c_vc)", name))
		return false;
	*place = found;
	return true;
}

bool same_controller(struct place one, struct place other)
{
	return one.bus == other.bus && one.number == other.number &&
	       (one.number != I2C_PATH || !strcmp(one.path, other.path));
}

bool same_place(struct place one, struct place other)
{
	return same_controller(one, other) && one.index == other.index;
}

const char *place_word(struct place place)
{
	if (place.bus == BUS_SPI)
		return pool_printf("spi%d-%d", place.number, place.index);
	if (place.bus == BUS_PARALLEL)
		return "parallel";
	if (place.number == I2C_PATH)
		return pool_printf("i2c-path=%s", place.path);
	return place.number == I2C_GPIO ? "i2c_gpio" : pool_printf("i2c%d", place.number);
}

const char *place_title(struct place place)
{
	if (place.bus == BUS_I2C)
		return pool_printf("%s at %#x", place_word(place), place.index);
	if (place.bus == BUS_PARALLEL)
		return pool_printf("parallel with cs_pin=%d", place.index);
	return place_word(place);
}

const char *place_kernel_name(struct place place)
{
	if (place.bus == BUS_SPI)
		return pool_printf("spi%d.%d", place.number, place.index);
	if (place.bus == BUS_PARALLEL)
		return pool_printf("parallel-%d", place.index);
	if (is_numbered_i2c(place))
		return pool_printf("%d-%04x", place.number, place.index);
	return pool_printf("%s-%04x", place_word(place), place.index);
}
