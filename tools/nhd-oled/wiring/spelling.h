/* SPDX-License-Identifier: GPL-2.0 */
/* Turning what people type into the one spelling that the firmware takes. */
#ifndef WIRING_SPELLING_H
#define WIRING_SPELLING_H

#include "parameter.h"

/**
 * spell_bus() - read the name of a bus, such as "spi0.1", "I2C1" or "8080"
 * @name: as typed
 * @bus: takes the overlay
 *
 * Return: the parameter that chooses the bus, "" if the overlay needs none, or NULL if there is
 * no such bus.
 */
const char *spell_bus(const char *name, enum bus *bus);

/* Return a word such as "DC=GPIO24" as "dc_pin=24". What is not understood stays as it is. */
struct word spell_parameter(struct word typed, enum bus bus);

#endif
