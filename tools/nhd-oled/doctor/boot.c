// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "checks.h"
#include "finding.h"
#include "setup/buses.h"
#include "setup/clash.h"
#include "setup/clock.h"
#include "setup/cmdline.h"
#include "setup/header.h"
#include "setup/locate.h"
#include "setup/words.h"

#define SETUP	"sudo nhd-oled setup MODULE BUS (see its --help), and reboot"

/* Overlays of other drivers that people use for these modules. */
static bool is_rival(const struct config_line *line)
{
	return starts_with(line->name, "ssd13") || starts_with(line->name, "sh1106") ||
	       !strcmp(line->name, "fbtft");
}

/* Each pair of panels is reported once, at the later of the two. */
static void check_clashes(const struct config *config, const struct config_line *panel,
			  const struct wiring *wiring)
{
	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring other __autowiring = wiring_of(line);
		char *text __autofree = NULL;
		char **clashes __autofree = NULL;
		bool is_panel = other.bus < BUS_COUNT;

		if ((is_panel && line->order >= panel->order) ||
		    (line->section && panel->section && strcmp(line->section, panel->section)))
			continue;
		text = clash_with(config, wiring, line);
		clashes = split(text, "\n");
		for (char **clash = clashes; *clash; clash++) {
			(is_panel && !line->section ? problem : warning)("%s", *clash);
			cure("remove that line, or move one of the two to other pins; then reboot");
		}
	}
}

/* The lines that the bus of a @controller such as "spi1-0" depends on. */
static void check_bus_lines(const struct config *config, const struct config_line *panel,
			    const char *controller)
{
	const struct config_line *own = bus_overlay(config, controller, true);
	const struct config_line *off = clash_switch(config, controller);

	char *name __autofree = buses_overlay_name(controller);

	if (off && off->order > panel->order) {
		(off->section ? warning : problem)("%s switches off the bus of %s", off->where,
						   controller);
		cure("remove that line, or move it above %s; then reboot", panel->where);
	}
	if (buses_lack_select(own, controller)) {
		problem("%s: %s has no chip select %s", own->where, own->name, controller);
		cure("change it to %s, and reboot", name);
	} else if (buses_need_overlay(controller) && (!own || own->order > panel->order)) {
		/* Some boards give such an I2C bus default pins. */
		(matches("i2c?", name) ? warning : problem)("%s needs dtoverlay=%s above it",
							    panel->where, name);
		cure("put that line there, and reboot");
	}
}

/* What a line that is right in itself needs of the board, and of the other lines. */
static void check_surroundings(const struct config *config, const struct config_line *line,
			       const struct wiring *wiring)
{
	char *controller __autofree = wiring_controller(wiring);
	char *font __autofree = wiring_font_place(wiring);
	char *pin __autofree = header_warning(config, wiring);
	char *clock __autofree = clock_warning(config, wiring, true, line->order);

	if (pin) {
		(config->board ? problem : warning)("%s: %s", line->where, pin);
		cure("change that line, unless the card is for a Compute Module; then reboot");
	}
	check_bus_lines(config, line, controller);
	if (font)
		check_bus_lines(config, line, font);
	if (clock) {
		warning("%s", clock);
		cure("lower the clock to that, with \"sudo nhd-oled setup --set speed=HZ\"");
	}
}

/* Return whether the firmware can load it. */
static bool check_overlay(const struct config *config, const struct config_line *line,
			  const struct wiring *wiring)
{
	char *missing __autofree = locate_missing_overlay(config, line->name);
	char *fault __autofree = wiring_fault(wiring) ?: clash_within(config, wiring);
	char *place __autofree = wiring_place(wiring);
	int before = problem_count();

	if (missing) {
		problem("%s is missing", missing);
		cure("sudo dpkg-reconfigure nhd-oled-dkms, or sudo make install in a clone");
	}
	if (line->too_long) {
		problem("%s: the firmware cuts a line after %d characters", line->where,
			CONFIG_LINE_MAX);
		cure("move the last parameters to a dtparam= line directly below");
	} else if (fault) {
		problem("%s: %s", line->where, fault);
		cure("change that line, and reboot");
	} else {
		check_surroundings(config, line, wiring);
	}
	if (problem_count() > before)
		return false;
	good("%s loads %s on %s", line->where, wiring_model(wiring)->parameter, place);
	check_clashes(config, line, wiring);
	return true;
}

/* Format 1 did not note a --no-console, but it gave every panel a number. */
static bool has_unnumbered_panel(const struct config *config)
{
	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring wiring __autowiring = wiring_of(line);

		if (line->in_block && wiring.bus < BUS_COUNT && wiring_fb(&wiring) < 0)
			return true;
	}
	return false;
}

static void check_cmdline(const struct config *config)
{
	struct console_words words;

	if (cmdline_console(config, &words)) {
		problem("the kernel's command line cannot be read");
		cure("see the message above");
	} else if (words.are_doomed) {
		warning("the first boot deletes the console's words, which follow systemd.run=");
		cure("run the same setup again, which moves them");
	} else if (words.are_owned && !words.fb && has_unnumbered_panel(config)) {
		warning("the kernel's command line has lost the words for the console and the log");
		cure("run the same setup again, with --no-console if you want neither; reboot");
	}
}

static void check_config(const struct config *config, int nodes)
{
	const struct config_line *in_section = NULL;
	int panels = 0, loadable = 0;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring wiring __autowiring = wiring_of(line);

		if (wiring.bus < BUS_COUNT) {
			panels++;
			if (!check_overlay(config, line, &wiring))
				continue;
			if (line->section)
				in_section = line;
			else
				loadable++;
		} else if (starts_with(line->name, "nhd")) {
			panels++;
			problem("%s: there is no overlay \"%s\"", line->where, line->name);
			cure("write nhd-oled-spi, nhd-oled-i2c or nhd-oled-parallel");
		} else if (is_rival(line)) {
			warning("%s loads %s, another display driver", line->where, line->name);
			cure("remove that line if it is for the same panel");
		}
	}

	if (!panels && nodes > 0) {
		warning("%s loads no nhd-oled overlay, so the panel may not come back",
			config->files->path);
		cure(SETUP);
	} else if (!panels) {
		problem("%s loads no nhd-oled overlay", config->files->path);
		cure(SETUP);
	} else if (nodes != NOT_RUNNING && loadable > nodes) {
		problem("the running device tree has %d of the %d panels in config.txt", nodes,
			loadable);
		cure("reboot; if this stays, \"sudo vclog -m\" has the firmware's reason");
	} else if (in_section && !nodes) {
		problem("%s is under %s, and the running device tree has no panel",
			in_section->where, in_section->section);
		cure("put [all] above that line unless the section is this board's, and reboot");
	}
}

void check_boot(const char *folder, int nodes)
{
	struct config config __autoconfig = {};

	heading("Boot");
	if (folder && (config_read(&config, folder) || config_follow_stub(&config))) {
		problem("config.txt cannot be read");
		cure("see the message above");
	} else if (folder) {
		check_config(&config, nodes);
		check_cmdline(&config);
	} else if (nodes) {
		skipped("there is no config.txt, but the device tree has a panel");
	} else {
		problem("the device tree has no panel, and there is no config.txt");
		cure("name its folder with --boot; " OTHER_BOARDS);
	}
}
