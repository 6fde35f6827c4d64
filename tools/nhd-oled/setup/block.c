// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "block.h"
#include "clash.h"
#include "header.h"
#include "locate.h"
#include "report.h"
#include "words.h"

#define FB_NUMBERS	3
#define SPI_BUSES	3

/* What the panels of a block ask of the lines above them. */
struct needs {
	int chip_selects[SPI_BUSES];
	char *i2c;		/* the parameters that choose a bus, each after a comma */
	bool fb_taken[FB_NUMBERS];
	int other_panels;	/* in the block or outside it */
};

static void need_bus(struct needs *needs, const char *controller)
{
	if (controller && matches("spi[0-2]-[0-2]", controller)) {
		int *count = &needs->chip_selects[controller[strlen("spi")] - '0'];

		*count = MAX(*count, chip_select_of(controller) + 1);
	} else if (controller && !strchr(controller, '=') && starts_with(controller, "i2c") &&
		   strcmp(controller, "i2c1") && !strstr(needs->i2c ?: "", controller)) {
		append(&needs->i2c, ",%s", controller);
	}
}

static int write_panel(char **lines, struct needs *needs, const struct wiring *wiring)
{
	char *line __autofree = xprintf("dtoverlay=" OVERLAY_PREFIX "%s", bus_names[wiring->bus]);
	char *controller __autofree = wiring_controller(wiring);
	char *font __autofree = wiring_font_place(wiring);
	char **words __autofree = split(wiring->words, ",");

	need_bus(needs, controller);
	need_bus(needs, font);
	for (char **word = words; *word; word++) {
		if (strlen(line) + strlen(",") + strlen(*word) <= CONFIG_LINE_MAX) {
			append(&line, ",%s", *word);
			continue;
		}
		append(lines, "%s\n", line);
		free(line);
		line = xprintf("dtparam=%s", *word);
		if (strlen(line) > CONFIG_LINE_MAX)
			return fail("%s does not fit the %d characters of a line in config.txt",
				    *word, CONFIG_LINE_MAX);
	}
	append(lines, "%s\n", line);
	return 0;
}

/* The user's overlay for a bus must come before the panel's, so the block may have to move. */
static int follow(struct block *block, const struct config *config, const struct config_line *own)
{
	const struct config_file *file = locate_user_file(config);

	if (own->order > file->end_order)
		return fail("%s: %s has to come before the panel: move it into %s", own->where,
			    own->name, file->path);
	if (own->section)
		append(&block->warnings, "%s loads %s only under %s, and the panel needs it\n",
		       own->where, own->name, own->section);
	block->to_end |= own->order > file->block_order;
	return 0;
}

static int write_spi_buses(struct block *block, const struct config *config,
			   const struct needs *needs)
{
	for (int bus = 0; bus < SPI_BUSES; bus++) {
		int count = needs->chip_selects[bus];

		char *name __autofree = xprintf("spi%d-%dcs", bus, count);
		const struct config_line *own = count ? bus_overlay(config, name) : NULL;

		if (own && atoi(own->name + strlen("spi1-")) < count)
			return fail("%s: %s has too few chip selects: change it to %s",
				    own->where, own->name, name);
		/* SPI0 is there without an overlay. */
		if (bus && own && follow(block, config, own))
			return FAILED;
		if (bus && count && !own)
			append(&block->lines, "dtoverlay=%s\n", name);
	}
	return 0;
}

static int write_i2c_buses(struct block *block, const struct config *config,
			   const struct needs *needs)
{
	char **buses __autofree = split(needs->i2c, ",");

	for (char **bus = buses; *bus; bus++) {
		const char *name = strcmp(*bus, "i2c_gpio") ? *bus : "i2c-gpio";
		const struct config_line *own = bus_overlay(config, *bus);

		if (own && follow(block, config, own))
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

/* A clash with a panel that is loaded at every boot is refused, and any other is a warning. */
static int check_line(struct block *block, const struct config *config, const struct wiring *new,
		      const struct config_line *line, bool is_panel)
{
	char *text __autofree = clash_with(config, new, line);
	char **clashes __autofree = split(text, "\n");

	if (!text || !is_panel || line->section) {
		append(&block->warnings, "%s", text ?: "");
		return 0;
	}
	for (char **clash = clashes; *clash; clash++)
		note("%s", *clash);
	return fail("give one of the two panels other pins or another bus");
}

/* Give a panel the first number that is free, and return that; or -1. */
static int give_number(struct wiring *wiring, const struct needs *needs)
{
	for (int fb = USUAL_FB; fb < FB_NUMBERS; fb++) {
		if (!needs->fb_taken[fb]) {
			append(&wiring->words, ",fb%d", fb);
			return fb;
		}
	}
	return -1;
}

/* Check the new panel against every line that stays, and write the block's panels among them. */
static int keep_lines(char **panels, struct block *block, struct needs *needs,
		      const struct config *config, const struct wiring *new, bool add)
{
	char *new_place __autofree = wiring_place(new);

	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring old __autowiring = wiring_of(line);
		char *place __autofree = old.bus < BUS_COUNT ? wiring_place(&old) : NULL;
		bool same = place && !strcmp(place, new_place);
		int fb = place ? wiring_fb(&old) : -1;

		if (same && !line->in_block)
			return fail("%s already has a panel on %s: edit or remove that line",
				    line->where, place);
		if (line->in_block && (!place || same || !add))
			continue;
		if (check_line(block, config, new, line, place))
			return FAILED;
		needs->other_panels += !!place;
		/* A panel that was alone has no number yet. */
		if (line->in_block && fb < 0 && !*panels)
			fb = give_number(&old, needs);
		if (fb >= 0) {
			needs->fb_taken[fb] = true;
			block->kept_fbs |= line->in_block ? BIT(fb) : 0;
		}
		if (line->in_block && write_panel(panels, needs, &old))
			return FAILED;
	}
	return 0;
}

static int compose(struct block *block, struct needs *needs, const struct config *config,
		   const struct wiring *wiring, bool add, bool console)
{
	struct wiring new __autowiring = { wiring->bus, xprintf("%s", wiring->words) };
	char *panels __autofree = NULL;
	bool numbered;

	if (keep_lines(&panels, block, needs, config, wiring, add))
		return FAILED;
	block->alone = !panels;

	block->fb = wiring_fb(wiring);
	if (block->fb >= 0 && needs->fb_taken[block->fb])
		return fail("another panel is fb%d already: leave that out", block->fb);
	/*
	 * A fixed number pushes every display without one above it, where the kernel puts no
	 * terminal. It is needed only to tell the console's panel from the others, and to keep a
	 * panel that is to have no console from becoming fb0 on a Pi without a monitor.
	 */
	numbered = block->fb >= 0 || needs->other_panels || !console;
	if (block->fb < 0)
		block->fb = numbered ? give_number(&new, needs) : USUAL_FB;
	if (write_panel(&panels, needs, &new))
		return FAILED;

	if (write_spi_buses(block, config, needs) || write_i2c_buses(block, config, needs))
		return FAILED;

	/* An empty dtoverlay keeps the dtparam lines below from going to the panel. */
	append(&block->lines, "%sdtoverlay=\n", panels);

	/* Without a number of its own, HDMI would get one above the panel's, and no console. */
	if (numbered && block->fb && !needs->fb_taken[0] &&
	    !strstr(config->words ?: "", ",drm_fb0_"))
		append(&block->lines, "dtparam=drm_fb0_vc4\n");
	return 0;
}

int block_compose(struct block *block, const struct config *config, const struct wiring *wiring,
		  bool add, bool console)
{
	struct needs needs = {};
	int ret = compose(block, &needs, config, wiring, add, console);

	free(needs.i2c);
	return ret;
}
