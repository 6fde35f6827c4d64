// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "buses.h"
#include "clash.h"
#include "header.h"
#include "locate.h"
#include "report.h"
#include "words.h"

#define SPI_BUSES	7

/* A line of the user's has to come before the panel's, so the block may have to move. */
static int follow(struct block *block, const struct config *config, const struct config_line *own)
{
	const struct config_file *file = locate_user_file(config);

	if (own->order > file->end_order)
		return fail("%s: %s has to come before the panel, in %s: move it", own->where,
			    own->name, file->path);
	block->to_end |= own->order > file->block_order;
	return 0;
}

/* The same for the user's overlay for a bus. */
static int use_overlay(struct block *block, const struct config *config,
		       const struct config_line *own)
{
	if (own->section)
		append(&block->warnings, "%s loads %s only under %s, and the panel needs it\n",
		       own->where, own->name, own->section);
	return follow(block, config, own);
}

static int count_chip_selects(const char *controllers, int bus)
{
	for (int count = MAX_CHIP_SELECTS; count; count--) {
		char *place __autofree = xprintf("spi%d-%d", bus, count - 1);

		if (words_have(controllers, place))
			return count;
	}
	return 0;
}

static int write_spi_buses(struct block *block, const struct config *config,
			   const char *controllers)
{
	for (int bus = 0; bus < SPI_BUSES; bus++) {
		int count = count_chip_selects(controllers, bus);

		char *name __autofree = xprintf("spi%d-%dcs", bus, count);
		const struct config_line *own = count ? bus_overlay(config, name, false) : NULL;

		if (own && atoi(own->name + strlen("spi1-")) < count)
			return fail("%s: %s has too few chip selects: change it to %s",
				    own->where, own->name, name);
		/* SPI0 is there without an overlay. */
		if (bus && own && use_overlay(block, config, own))
			return FAILED;
		if (bus && count && !own)
			append(&block->lines, "dtoverlay=%s\n", name);
	}
	return 0;
}

static int write_i2c_buses(struct block *block, const struct config *config,
			   const char *controllers)
{
	char **buses __autofree = split(controllers, ",");

	for (char **bus = buses; *bus; bus++) {
		const char *name = strcmp(*bus, "i2c_gpio") ? *bus : "i2c-gpio";
		const struct config_line *own = bus_overlay(config, *bus, false);

		/* A path may lead to a bus that any of the user's lines makes. */
		block->to_end |= starts_with(*bus, "i2c-path=");
		if (!matches("i2c@([02-6]|_gpio)", *bus))
			continue;
		if (own && use_overlay(block, config, own))
			return FAILED;
		if (own)
			continue;
		/* The card may be meant for another board than this one: the firmware chooses. */
		if (!strcmp(name, "i2c3"))
			append(&block->lines,
			       "[pi4]\ndtoverlay=%s\n[pi5]\ndtoverlay=%s-pi5\n[all]\n",
			       name, name);
		else
			append(&block->lines, "dtoverlay=%s%s\n", name,
			       strcmp(name, "i2c2") ? "" : "-pi5");
	}
	return 0;
}

/* The panel's overlay switches its bus on, so it has to come after a line that switches it off. */
static int follow_switches(struct block *block, const struct config *config,
			   const char *controllers)
{
	char **list __autofree = split(controllers, ",");

	for (char **controller = list; *controller; controller++) {
		const struct config_line *off = clash_switch(config, *controller);

		if (!off || off->in_block)
			continue;
		append(&block->warnings,
		       "%s switches off the bus of %s, and the panel switches it on again\n",
		       off->where, *controller);
		if (follow(block, config, off))
			return FAILED;
	}
	return 0;
}

int buses_prepare(struct block *block, const struct config *config, const char *controllers)
{
	return write_spi_buses(block, config, controllers) ?:
	       write_i2c_buses(block, config, controllers) ?:
	       follow_switches(block, config, controllers);
}
