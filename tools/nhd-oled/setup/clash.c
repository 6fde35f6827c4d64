// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "claim.h"
#include "clash.h"
#include "words.h"

static bool clashes(const struct claim *one, const struct claim *other)
{
	return one->kind == TAKES && other->kind == TAKES && !strcmp(one->what, other->what) &&
	       !(one->shared && other->shared && !strcmp(one->use, other->use));
}

static char *describe_own(const struct wiring *wiring, const struct claim *first,
			  const struct claim *second)
{
	char *controller __autofree = wiring_controller(wiring);
	char *text = xprintf("%s is both %s and %s: ", first->what, first->use, second->use);

	if (!parameter_find(second->use))
		append(&text, "choose another bus");
	else
		append(&text, "give %s another", second->use);
	if (!strcmp(first->use, "SPI0's CE1") && !strcmp(controller, "spi0-0") &&
	    !wiring_model(wiring)->has_font_rom)
		append(&text, ", or free the pin with a line dtoverlay=spi0-1cs");
	return text;
}

char *clash_within(const struct config *config, const struct wiring *wiring)
{
	char *controller __autofree = wiring_controller(wiring);
	struct bus_pins bus = bus_pins(config, controller);
	struct claims claims __autoclaims = {};

	if (config->board && bus.filter && !board_is(config->board, bus.filter))
		return xprintf("the %s has no %s: choose another bus", config->board, bus.title);

	claim_panel(&claims, config, wiring);
	for (int second = 0; second < claims.count; second++)
		for (int first = 0; first < second; first++)
			if (clashes(&claims.list[first], &claims.list[second]))
				return describe_own(wiring, &claims.list[first],
						    &claims.list[second]);
	return NULL;
}

/* A line for each of @theirs that a panel needs, unless it is among @known. */
static char *describe(const struct config *config, const struct wiring *wiring, const char *who,
		      const struct claims *theirs, const struct claims *known)
{
	struct claims ours __autoclaims = {};
	char *text = NULL;

	claim_panel(&ours, config, wiring);
	for (struct claim *our = ours.list; our < ours.list + ours.count; our++) {
		for (int i = 0; i < theirs->count; i++) {
			const struct claim *their = &theirs->list[i];

			if (clashes(our, their) && !(known && claims_find(known, TAKES, our->what)))
				append(&text, "%s uses %s%s%s, and %s needs it for %s\n", who,
				       our->what, *their->use ? " for " : "", their->use,
				       wiring_model(wiring)->parameter, our->use);
		}
	}
	return text;
}

char *clash_with(const struct config *config, const struct wiring *wiring,
		 const struct config_line *line)
{
	struct wiring other __autowiring = wiring_of(line);
	struct claims theirs __autoclaims = {};
	char *fault __autofree = other.bus < BUS_COUNT ? wiring_fault(&other) : NULL;
	const char *name = other.bus < BUS_COUNT ? wiring_model(&other)->parameter : line->name;

	char *who __autofree = xprintf("%s: %s%s%s", line->where, name,
				       line->section ? " under " : "", line->section ?: "");

	if (other.bus == BUS_COUNT)
		claim_other(&theirs, config, line);
	else if (!fault)
		claim_panel(&theirs, config, &other);
	if (theirs.unknown)
		return xprintf("%s may use the same pins: %s\n", who, theirs.unknown);
	return describe(config, wiring, who, &theirs, NULL);
}

char *clash_running(const struct config *config, const struct wiring *wiring)
{
	struct claims running __autoclaims = {};
	struct claims known __autoclaims = {};

	claim_running(&running, config);
	for (const struct config_line *line = config->lines; line && running.count;
	     line = line->next)
		if (!line->in_block && !starts_with(line->name, OVERLAY_PREFIX))
			claim_other(&known, config, line);
	return describe(config, wiring, "this Pi", &running, &known);
}

const struct config_line *clash_switch(const struct config *config, const char *controller)
{
	char *bus __autofree = xprintf("%.*s", (int)strcspn(controller, "-"), controller);
	const struct config_line *found = NULL;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct claims claims __autoclaims = {};

		if (!starts_with(line->name, OVERLAY_PREFIX))
			claim_other(&claims, config, line);
		if (claims_find(&claims, SWITCHES_OFF, bus))
			found = line;
	}
	return found;
}
