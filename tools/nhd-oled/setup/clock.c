// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "claim.h"
#include "clock.h"
#include "words.h"

/* What all but one panel ask of its bus. */
struct demands {
	char *bus;
	long hz;				/* the last setting, or 0 */
	const struct config_line *setter;	/* its line */
	char *slow;				/* a slow device, or NULL */
	const char *slow_where;			/* its line, or "this Pi" */
};

static void demands_free(struct demands *demands)
{
	free(demands->bus);
	free(demands->slow);
}

#define __autodemands	__attribute__((cleanup(demands_free)))

static void note_slow(struct demands *demands, const struct claims *claims, const char *where)
{
	const struct claim *slow = claims_find(claims, IS_SLOW, demands->bus);

	if (slow && !demands->slow) {
		demands->slow = xprintf("%s on %s allows only 100 kHz", slow->use, demands->bus);
		demands->slow_where = where;
	}
}

static struct demands demands_on(const struct config *config, const struct wiring *wiring,
				 bool with_block)
{
	struct demands demands = { .bus = wiring_controller(wiring) };
	struct claims running __autoclaims = {};

	char *own_place __autofree = wiring_place(wiring);

	/* Other buses are not I2C, or have no clock that the overlay reaches. */
	if (!matches("i2c[0-9]", demands.bus))
		return demands;
	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring other __autowiring = wiring_of(line);
		struct claims claims __autoclaims = {};
		char *place __autofree = other.bus < BUS_COUNT ? wiring_place(&other) : NULL;
		const struct claim *clock;

		if (!place && !line->in_block)
			claim_other(&claims, config, line);
		else if (place && strcmp(place, own_place) && starts_with(place, demands.bus) &&
			 (with_block || !line->in_block))
			claim_clock(&claims, demands.bus, words_number(other.words, "speed", 0));

		note_slow(&demands, &claims, line->where);
		clock = claims_find(&claims, SETS_CLOCK, demands.bus);
		if (clock) {
			demands.hz = clock->hz;
			demands.setter = line;
		}
	}
	claim_running(&running, config);
	note_slow(&demands, &running, "this Pi");
	return demands;
}

char *clock_choose(const struct config *config, struct wiring *wiring, bool with_block)
{
	struct demands demands __autodemands = demands_on(config, wiring, with_block);
	const struct parameter *speed = parameter_find("speed");
	long hz = demands.hz ?: I2C_STANDARD_HZ;

	if (!matches("i2c[0-9]", demands.bus) || wiring_has(wiring, "speed") || hz == I2C_MAX_HZ)
		return NULL;
	if (!demands.hz && !demands.slow)
		return xprintf("All of %s will run at 400 kHz: a slower device needs speed=100000.",
			       demands.bus);

	hz = MIN(MAX(hz, speed->min), speed->max);
	append(&wiring->words, ",speed=%ld", hz);
	if (!demands.hz)
		return xprintf("The %s, so the panel gets speed=%ld.", demands.slow, hz);
	return xprintf("Another line sets the clock of %s, and speed=%ld keeps it.", demands.bus,
		       hz);
}

char *clock_warning(const struct config *config, const struct wiring *wiring, bool with_block,
		    int order)
{
	struct demands demands __autodemands = demands_on(config, wiring, with_block);
	long hz = words_number(wiring->words, "speed", I2C_MAX_HZ);

	if (demands.hz && demands.setter->order > order)
		hz = demands.hz;
	if (demands.slow && hz > I2C_STANDARD_HZ)
		return xprintf("%s: the %s, and the bus runs at %ld kHz", demands.slow_where,
			       demands.slow, hz / 1000);
	if (demands.hz && hz > demands.hz)
		return xprintf("%s sets %s to %ld Hz, and the panel raises that to %ld",
			       demands.setter->where, demands.bus, demands.hz, hz);
	return NULL;
}
