// SPDX-License-Identifier: GPL-2.0

#include "check.h"

/* What all but one panel ask of its bus. */
struct demands {
	long hz;				/* the last setting, or 0 */
	const struct config_line *setter;	/* its line */
	const char *slow;			/* a sentence on a slow device, or NULL */
	const char *slow_where;			/* its line, or "this Pi" */
};

static struct demands demands_on(const struct claims *all, struct place place)
{
	struct demands demands = {};

	for (const struct claims *each = all; each && is_numbered_i2c(place); each = each->next) {
		const struct claim *clock = claims_find(each, SETS_CLOCK, place);
		const struct claim *slow = claims_find(each, IS_SLOW, place);
		const struct config_line *line = each->line;

		if (clock && !(line->panel && same_place(*line->panel->places, place))) {
			demands.hz = clock->hz;
			demands.setter = line;
		}
		if (slow && !demands.slow) {
			demands.slow = pool_printf("%s on i2c%d allows only 100 kHz", slow->use,
						   place.number);
			demands.slow_where = line ? line->where : "this Pi";
		}
	}
	return demands;
}

const char *clock_choose(const struct claims *all, const struct wiring **wiring)
{
	const struct parameter *speed = parameter_find("speed");
	struct place place = *(*wiring)->places;
	struct demands demands = demands_on(all, place);
	long hz = MIN(MAX(demands.hz ?: I2C_STANDARD_HZ, speed->min), speed->max);

	if (!is_numbered_i2c(place) || (*wiring)->speed || hz == I2C_MAX_HZ)
		return NULL;
	if (!demands.hz && !demands.slow)
		return pool_printf("All of i2c%d will run at 400 kHz: %s", place.number,
				   "a slower device needs speed=100000.");

	*wiring = wiring_with(*wiring, pool_printf("speed=%ld", hz));
	if (!demands.hz)
		return pool_printf("The %s, so the panel gets speed=%ld.", demands.slow, hz);
	return pool_printf("Another line sets the clock of i2c%d, and speed=%ld keeps it.",
			   place.number, hz);
}

const char *clock_warning(const struct claims *all, const struct config_line *line)
{
	struct demands demands = demands_on(all, *line->panel->places);
	long hz = line->panel->speed ?: I2C_MAX_HZ;

	if (demands.hz && demands.setter->order > line->order)
		hz = demands.hz;
	if (demands.slow && hz > I2C_STANDARD_HZ)
		return pool_printf("%s: the %s, and the bus runs at %ld kHz", demands.slow_where,
				   demands.slow, hz / 1000);
	if (demands.hz && hz > demands.hz)
		return pool_printf("%s sets i2c%d to %ld Hz, and the panel raises that to %ld",
				   demands.setter->where, line->panel->places->number, demands.hz,
				   hz);
	return NULL;
}
