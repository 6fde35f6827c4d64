/* SPDX-License-Identifier: GPL-2.0 */
/* A panel as an overlay and its parameters describe it. Strings that are returned are new. */
#ifndef WIRING_H
#define WIRING_H

#include "config.h"
#include "parameter.h"

#define NO_GPIO	(-1)

struct wiring {
	enum bus bus;
	char *words;		/* the parameters, each after a comma; may be NULL */
};

static inline void wiring_free(struct wiring *wiring)
{
	free(wiring->words);
}

#define __autowiring	__attribute__((cleanup(wiring_free)))

/* Describe the panel of a line. If it loads none of our overlays, the bus is BUS_COUNT. */
struct wiring wiring_of(const struct config_line *line);

bool wiring_has(const struct wiring *wiring, const char *name);

const struct model *wiring_model(const struct wiring *wiring);

/* Whether two parameters, such as reset_pin and no_reset, cannot be given together. */
bool wiring_excludes(const char *one, const char *other);

/* The GPIO that counts for a parameter such as "dc_pin", or NO_GPIO if that signal has none. */
int wiring_gpio(const struct wiring *wiring, const char *name);

int wiring_address(const struct wiring *wiring);

/* N of the parameter fbN, or -1. */
int wiring_fb(const struct wiring *wiring);

/* The parameter that chooses the bus, such as "spi0-0" or "i2c1"; "parallel" if there is none. */
char *wiring_controller(const struct wiring *wiring);

/* What no two panels can share, such as "spi0-0", "i2c1 at 0x3c" or "parallel with cs_pin=26". */
char *wiring_place(const struct wiring *wiring);

/* The chip select of the font ROM, or NULL if the module has none. */
char *wiring_font_place(const struct wiring *wiring);

/* The first thing that is wrong with the parameters, with its cure; or NULL. */
char *wiring_fault(const struct wiring *wiring);

/* Why the parameter "speed" will not do what it says, or NULL. */
char *wiring_speed_warning(const struct wiring *wiring);

#endif
