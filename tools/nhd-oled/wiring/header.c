// SPDX-License-Identifier: GPL-2.0

#include "header.h"

/* By GPIO. */
static const uint8_t header_pins[] = {
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
};

int header_pin(int gpio)
{
	return gpio >= 0 && gpio < ARRAY_SIZE(header_pins) ? header_pins[gpio] : 0;
}

const char *header_hint(const char *parameter, int number)
{
	char *hint = xprintf("%s takes a GPIO number, and the header has 0 to 27", parameter);

	for (int gpio = 0; header_pin(gpio); gpio++)
		if (header_pin(gpio) == number)
			append(&hint, ". Header pin %d is GPIO %d", number, gpio);
	return pool_add(hint);
}
