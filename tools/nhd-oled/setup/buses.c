// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "buses.h"
#include "clash.h"
#include "header.h"
#include "locate.h"
#include "owner.h"
#include "report.h"
#include "words.h"

char *buses_overlay_name(const char *controller)
{
	if (matches("spi?-?", controller))
		return xprintf("%.4s-%dcs", controller, chip_select_of(controller) + 1);
	return xprintf("%s", strcmp(controller, "i2c_gpio") ? controller : "i2c-gpio");
}

bool buses_need_overlay(const char *controller)
{
	return matches("@(spi[1-6]-?|i2c[02-6]|i2c_gpio)", controller);
}

bool buses_lack_select(const struct config_line *overlay, const char *controller)
{
	return overlay && matches("spi?-?", controller) &&
	       atoi(overlay->name + strlen("spi0-")) <= chip_select_of(controller);
}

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

/* The overlay for the highest chip select of an SPI bus serves the lower ones too. */
static bool has_higher_select(const char *controllers, const char *controller)
{
	char *higher __autofree = NULL;

	if (!matches("spi?-?", controller))
		return false;
	higher = xprintf("*,%.4s-[%d-9]*", controller, chip_select_of(controller) + 1);
	return matches(higher, controllers);
}

static int prepare(struct block *block, const struct config *config, const char *controller)
{
	const struct config_line *own = bus_overlay(config, controller, false);
	const struct config_line *off = clash_switch(config, controller);

	char *name __autofree = buses_overlay_name(controller);

	if (buses_lack_select(own, controller))
		return fail("%s: %s has too few chip selects: change it to %s", own->where,
			    own->name, name);
	/* The panel's overlay switches its bus on, so it follows a line that switches it off. */
	if (off && !off->in_block && follow(block, config, off))
		return FAILED;
	/* A path may lead to a bus that any of the user's lines makes. */
	block->to_end |= starts_with(controller, "i2c-path=");
	if (!buses_need_overlay(controller))
		return 0;
	if (own)
		return follow(block, config, own);

	/* The card may be meant for another board than this one: the firmware chooses. */
	if (!strcmp(name, "i2c3"))
		append(&block->lines, I2C3_LINES);
	else
		append(&block->lines, "dtoverlay=%s%s\n", name, strcmp(name, "i2c2") ? "" : "-pi5");
	return 0;
}

int buses_prepare(struct block *block, const struct config *config, const char *controllers)
{
	char **list __autofree = split(controllers, ",");

	for (char **each = list; *each; each++)
		if (!has_higher_select(controllers, *each) && prepare(block, config, *each))
			return FAILED;
	return 0;
}

void buses_warn(const struct config *config, const char *controller)
{
	const struct config_line *own = bus_overlay(config, controller, false);
	const struct config_line *off = clash_switch(config, controller);

	if (own && own->section && buses_need_overlay(controller))
		note("warning: %s loads %s only under %s, and the panel needs it", own->where,
		     own->name, own->section);
	if (off && !off->in_block)
		note("warning: %s switches off the bus of %s, and the panel switches it on again",
		     off->where, controller);
}
