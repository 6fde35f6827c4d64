/* SPDX-License-Identifier: GPL-2.0 */
/* Giving an overlay a parameter, as the Raspberry Pi's firmware does. */
#ifndef PINS_OVERRIDE_H
#define PINS_OVERRIDE_H

#include "wiring/words.h"

/*
 * Change a device tree, which must have room to grow, as its __overrides__ say for a @word such
 * as "gpio_pin=17". Only cells, strings, switches and fragments are set, which is all that can
 * name a pin or a bus. A word that the overlay does not know changes nothing.
 */
void override_apply(void *fdt, struct word word);

#endif
