// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "block.h"
#include "buses.h"
#include "clash.h"
#include "owner.h"
#include "report.h"
#include "words.h"

/* What the panels of a block ask of the lines above them. */
struct needs {
	char *controllers;	/* of the panels and font ROMs, each after a comma */
	bool fb_taken[FB_NUMBERS];
	int other_panels;	/* in the block or outside it */
	bool hdmi_first;
};

static void need_bus(struct needs *needs, const char *controller)
{
	if (controller && !words_have(needs->controllers, controller))
		append(&needs->controllers, ",%s", controller);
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

static int refuse_clashes(const struct config *config, const struct wiring *new,
			  const struct config_line *panel)
{
	char *text __autofree = clash_with(config, new, panel);
	char **clashes __autofree = split(text, "\n");

	if (!text)
		return 0;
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

/* Name the parameters of an @old panel that the @new one in its place does not mention. */
static void note_lost_words(struct block *block, const struct wiring *old, const struct wiring *new)
{
	char **words __autofree = split(old->words, ",");
	char *lost __autofree = NULL;

	for (char **word = words; *word; word++) {
		const struct parameter *parameter = parameter_find(*word);

		char *value __autofree = NULL;

		if (!parameter || parameter_is_place(parameter) ||
		    matches("@(fb?|address)", parameter->name))
			continue;
		value = words_value(new->words, parameter->name);
		if (!value)
			append(&lost, " %s", *word);
	}
	if (lost)
		append(&block->losses, "this drops%s: --set keeps what it does not name\n", lost);
}

/* Deal with one line of the old files. The block's panels that stay go into @panels. */
static int take_line(char **panels, struct block *block, struct needs *needs,
		     const struct config *config, const struct request *request,
		     const struct config_line *line)
{
	struct wiring old __autowiring = wiring_of(line);
	char *place __autofree = old.bus < BUS_COUNT ? wiring_place(&old) : NULL;
	char *new_place __autofree = wiring_place(&request->wiring);
	bool same = place && !strcmp(place, new_place);
	int fb = wiring_fb(&old);

	if (!place)
		return 0;
	if (line == request->amended)
		return write_panel(panels, needs, &request->wiring);
	if (same && (!line->in_block || request->set))
		return fail("%s already has a panel on %s: edit or remove that line", line->where,
			    place);
	if (same) {
		note_lost_words(block, &old, &request->wiring);
		return 0;
	}
	if (line->in_block && !request->add && !request->set) {
		append(&block->losses, "this drops the panel %s on %s: --add keeps it\n",
		       old.words + !!*old.words, place);
		return 0;
	}

	if ((line->in_block || !line->section) && refuse_clashes(config, &request->wiring, line))
		return FAILED;
	needs->other_panels++;
	/* A panel that was alone has no number yet, but the map in cmdline.txt implies one. */
	if (line->in_block && fb < 0 && !*panels && request->add) {
		fb = USUAL_FB;
		append(&old.words, ",fb%d", fb);
	}
	if (fb >= 0) {
		if (needs->fb_taken[fb] && (line->in_block || block->kept_fbs & BIT(fb)))
			return fail("%s: two panels would be fb%d: renumber the hand-written one",
				    line->where, fb);
		needs->fb_taken[fb] = true;
		block->kept_fbs |= line->in_block ? BIT(fb) : 0;
	}
	return line->in_block ? write_panel(panels, needs, &old) : 0;
}

/*
 * A fixed number pushes every display without one above it, where the kernel puts no terminal. It
 * is needed only to tell the console's panel from the others, and to keep a panel that is to have
 * no console from becoming fb0 on a Pi without a monitor.
 */
static int write_new_panel(char **panels, struct block *block, struct needs *needs,
			   const struct config *config, const struct request *request)
{
	struct wiring new __autowiring = {
		request->wiring.bus, xprintf("%s", request->wiring.words)
	};
	bool numbered = wiring_fb(&new) >= 0 || needs->other_panels || request->no_console;

	block->alone = !*panels;
	block->fb = wiring_fb(&new);
	if (block->fb >= 0 && needs->fb_taken[block->fb])
		return fail("another panel is fb%d already: leave that out", block->fb);
	if (block->fb < 0)
		block->fb = numbered ? give_number(&new, needs) : USUAL_FB;
	needs->hdmi_first = numbered && block->fb && !needs->fb_taken[0] &&
			    !strstr(config->words ?: "", ",drm_fb0_");
	return write_panel(panels, needs, &new);
}

static int compose(struct block *block, struct needs *needs, const struct config *config,
		   const struct request *request)
{
	char *panels __autofree = NULL;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		needs->hdmi_first |= line->in_block && words_have(line->words, HDMI_FIRST);
		if (take_line(&panels, block, needs, config, request, line))
			return FAILED;
	}
	if (!request->set && write_new_panel(&panels, block, needs, config, request))
		return FAILED;
	if (buses_prepare(block, config, needs->controllers))
		return FAILED;

	/* An empty dtoverlay keeps the dtparam lines below from going to the panel. */
	append(&block->lines, "%sdtoverlay=\n", panels);
	if (needs->hdmi_first)
		append(&block->lines, "dtparam=" HDMI_FIRST "\n");
	return 0;
}

int block_compose(struct block *block, const struct config *config, const struct request *request)
{
	struct needs needs = {};
	int ret = request->undo ? 0 : compose(block, &needs, config, request);

	free(needs.controllers);
	return ret;
}
