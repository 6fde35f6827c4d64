// SPDX-License-Identifier: GPL-2.0

#include "bootfiles/block.h"
#include "checks.h"
#include "pins/check.h"

#define SETUP	"sudo nhd-oled setup MODULE BUS (see its --help), and reboot"

/* Overlays of other drivers that people use for these modules. */
static bool is_rival(const struct config_line *line)
{
	return starts_with(line->name, "ssd13") || starts_with(line->name, "sh1106") ||
	       !strcmp(line->name, "fbtft");
}

/* Return whether the firmware can load it. */
static bool check_overlay(const struct claims *all, const struct config_line *line)
{
	struct findings findings = check_panel(all, line);

	if (findings.worst == WARNING)
		good("%s loads %s on %s", line->where, line->panel->model->parameter,
		     place_title(*line->panel->places));
	for (int i = 0; i < findings.count; i++) {
		say(findings.list[i].severity == WARNING ? DOUBTFUL : BAD, "%s",
		    findings.list[i].text);
		cure("%s, and reboot", findings.list[i].cure ?: "change that line");
	}
	return findings.worst == WARNING;
}

/* Format 1 did not note a --no-console, but it gave every panel a number. */
static bool has_unnumbered_panel(const struct config *config)
{
	for (const struct config_line *line = config->lines; line; line = line->next)
		if (line->in_block && line->panel && line->panel->fb < 0)
			return true;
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
	const struct claims *all = claims_of_all(config);
	const struct config_line *in_section = NULL;
	int panels = 0, loadable = 0;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		if (line->panel) {
			panels++;
			if (!check_overlay(all, line))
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

static const struct config *read_config(const char *folder)
{
	const struct config *config = config_read(folder, false);

	if (!config || !config_is_stub(config))
		return config;
	folder = config_follow_stub(config);
	return folder ? config_read(folder, false) : NULL;
}

void check_boot(const char *folder, int nodes)
{
	const struct config *config;

	heading("Boot");
	config = folder ? read_config(folder) : NULL;
	if (folder && !config) {
		problem("config.txt cannot be read");
		cure("see the message above");
	} else if (folder) {
		check_config(config, nodes);
		check_cmdline(config);
	} else if (nodes) {
		skipped("there is no config.txt, but the device tree has a panel");
	} else {
		problem("the device tree has no panel, and there is no config.txt");
		cure("name its folder with --boot; " OTHER_BOARDS);
	}
}
