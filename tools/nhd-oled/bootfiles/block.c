// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "block.h"
#include "buses.h"
#include "config.h"
#include "edit.h"
#include "owner.h"

/* The framebuffers' numbers, as the panels in the block and outside it have them. */
struct numbers {
	unsigned int taken;	/* a bit for each */
	bool has_others;	/* there is another panel than the new one */
	bool hdmi_first;	/* the block needs HDMI_FIRST */
	bool user_has_fb0;	/* a line of the user's gives fb0 to some display */
};

void block_mark_leaving(const struct block *block, struct config *config)
{
	bool keeps_others = block->add || block->amended;

	for (struct config_line *line = config->lines; line; line = line->next)
		line->leaves = line->in_block &&
			       (!line->panel || !keeps_others || line == block->amended ||
				same_place(*line->panel->places, *block->wiring->places));
}

/* Name an @old panel that goes, or those of its parameters that the new one does not mention. */
static void note_loss(struct block *block, const struct wiring *old)
{
	bool replaced = same_place(*old->places, *block->wiring->places);
	struct strings lost = {};

	for (int i = 0; i < old->words.count; i++) {
		struct word word = old->words.list[i];
		const struct parameter *parameter = parameter_find(word.name);

		if (!replaced ||
		    (parameter && !parameter_is_place(parameter) &&
		     !matches("@(fb?|address)", word.name) &&
		     !words_value(&block->wiring->words, word.name)))
			strings_add(&lost, word_text(word));
	}
	if (!replaced)
		strings_add(&block->losses,
			    pool_printf("this drops the panel %s on %s: --add keeps it",
					strings_join(&lost, ","), place_title(*old->places)));
	else if (lost.count)
		strings_add(&block->losses,
			    pool_printf("this drops %s: --set keeps what it does not name",
					strings_join(&lost, " ")));
}

/* Deal with a panel of the old files. */
static int take_panel(struct block *block, struct numbers *numbers, const struct config_line *line)
{
	const struct wiring *old = line->panel;

	if (line == block->amended) {
		wirings_add(&block->panels, block->wiring);
		return 0;
	}
	if (same_place(*old->places, *block->wiring->places) && (!line->in_block || block->amended))
		return fail("%s already has a panel on %s: edit or remove that line", line->where,
			    place_title(*old->places));
	if (line->leaves) {
		note_loss(block, old);
		return 0;
	}

	numbers->has_others = true;
	/* A panel that was alone has no number yet, but the map in cmdline.txt implies one. */
	if (line->in_block && old->fb < 0 && !block->panels.count && block->add)
		old = wiring_with(old, pool_printf("fb%d", USUAL_FB));
	if (line->in_block)
		wirings_add(&block->panels, old);
	if (old->fb < 0)
		return 0;
	if ((line->in_block ? numbers->taken : block->kept_fbs) & BIT(old->fb))
		return fail("%s: two panels would be fb%d: renumber the hand-written one",
			    line->where, old->fb);
	numbers->taken |= BIT(old->fb);
	block->kept_fbs |= line->in_block ? BIT(old->fb) : 0;
	return 0;
}

/*
 * A fixed number pushes every display without one above it, where the kernel puts no terminal. It
 * is needed only to tell the console's panel from the others, and to keep a panel that is to have
 * no console from becoming fb0 on a Pi without a monitor.
 */
static int add_new_panel(struct block *block, struct numbers *numbers)
{
	const struct wiring *new = block->wiring;
	bool numbered = new->fb >= 0 || numbers->has_others || block->no_console;

	if (new->fb >= 0 && numbers->taken & BIT(new->fb))
		return fail("another panel is fb%d already: leave that out", new->fb);
	for (int fb = USUAL_FB; numbered && new->fb < 0 && fb < FB_NUMBERS; fb++)
		if (!(numbers->taken & BIT(fb)))
			new = wiring_with(new, pool_printf("fb%d", fb));
	block->fb = numbered ? new->fb : USUAL_FB;
	numbers->hdmi_first = numbered && block->fb && !(numbers->taken & BIT(0)) &&
			      !numbers->user_has_fb0;
	wirings_add(&block->panels, new);
	return 0;
}

int block_follow(struct block *block, const struct config *config, const struct config_line *line)
{
	const struct config_file *file = locate_user_file(config);

	if (line && line->order > file->end_order)
		return fail("%s: %s has to come before the panel, in %s: move it", line->where,
			    line->name, file->path);
	block->to_end |= line && line->order > file->block_order;
	return 0;
}

/* The overlay for the highest chip select of an SPI bus serves the lower ones too. */
static bool has_higher_select(const struct wirings *panels, struct place place)
{
	for (int i = 0; i < panels->count; i++) {
		for (int j = 0; j < panels->list[i]->place_count; j++) {
			struct place other = panels->list[i]->places[j];

			if (same_controller(place, other) && other.index > place.index)
				return place.bus == BUS_SPI;
		}
	}
	return false;
}

/* Load the bus of a @place, or follow the line of the user's that does. */
static int write_bus(struct block *block, const struct config *config, struct place place)
{
	const struct config_line *own = buses_line(config, place, false);
	const char *name = buses_needed_overlay(place, &block->panels), *line;

	/* A path may lead to a bus that any of the user's lines makes. */
	block->to_end |= place.number == I2C_PATH;
	if (!name || has_higher_select(&block->panels, place))
		return 0;
	if (own)
		return block_follow(block, config, own);

	/* The card may be meant for another board than this one: the firmware chooses. */
	if (!strcmp(name, "i2c3"))
		line = I2C3_LINES;
	else
		line = pool_printf("dtoverlay=%s%s", name, strcmp(name, "i2c2") ? "" : "-pi5");
	if (!strings_have(&block->lines, line))
		strings_add(&block->lines, line);
	return 0;
}

static int write_panel(struct block *block, const struct wiring *panel)
{
	char *line = pool_printf("dtoverlay=" OVERLAY_PREFIX "%s", bus_names[panel->places->bus]);

	for (int i = 0; i < panel->words.count; i++) {
		const char *word = word_text(panel->words.list[i]);

		if (panel->select_gpio != NO_GPIO && starts_with(word, "cs_pin="))
			continue;
		if (strlen(line) + strlen(",") + strlen(word) <= CONFIG_LINE_MAX) {
			line = pool_printf("%s,%s", line, word);
			continue;
		}
		strings_add(&block->lines, line);
		line = pool_printf("dtparam=%s", word);
		if (strlen(line) > CONFIG_LINE_MAX)
			return fail("%s does not fit the %d characters of a line in config.txt",
				    word, CONFIG_LINE_MAX);
	}
	strings_add(&block->lines, line);
	if (panel->select_gpio != NO_GPIO)
		strings_add(&block->lines, pool_printf(BLOCK_WORD "cs_pin=%d", panel->select_gpio));
	return 0;
}

int block_compose(struct block *block, const struct config *config)
{
	const struct wirings *panels = &block->panels;
	struct numbers numbers = {};

	for (const struct config_line *line = config->lines; line; line = line->next) {
		numbers.hdmi_first |= line->in_block && words_have(&line->words, HDMI_FIRST);
		for (int i = 0; i < line->words.count && !line->in_block; i++)
			numbers.user_has_fb0 |= !line->is_overlay &&
						starts_with(line->words.list[i].name, "drm_fb0_");
		if (line->panel && take_panel(block, &numbers, line))
			return FAILED;
	}
	if (!block->amended && add_new_panel(block, &numbers))
		return FAILED;

	for (int i = 0; i < panels->count; i++)
		for (int j = 0; j < panels->list[i]->place_count; j++)
			if (write_bus(block, config, panels->list[i]->places[j]))
				return FAILED;
	for (int i = 0; i < panels->count; i++)
		if (write_panel(block, panels->list[i]))
			return FAILED;
	/* An empty dtoverlay keeps the dtparam lines below from going to the panel. */
	strings_add(&block->lines, "dtoverlay=");
	if (numbers.hdmi_first)
		strings_add(&block->lines, "dtparam=" HDMI_FIRST);
	return 0;
}

static void change_file(struct changes *changes, const struct config *config,
			const struct config_file *file, const char *lines, bool to_end)
{
	struct change *change = changes_add(changes, file->path, file->text);

	change->is_original = !file->block_order;
	change->may_vanish = file != config->files;
	change->new = edit_config(file, lines, to_end);
}

void block_change(const struct block *block, const struct config *config, struct changes *changes)
{
	const struct config_file *home = locate_user_file(config);
	const char *lines = block->wiring ? strings_join(&block->lines, "\n") : NULL;

	for (const struct config_file *file = config->files; file; file = file->next)
		if (file != home)
			change_file(changes, config, file, NULL, false);
	change_file(changes, config, home, lines, block->to_end);
}
