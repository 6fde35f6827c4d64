// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "bootfiles/block.h"
#include "bootfiles/config.h"
#include "bootfiles/edit.h"
#include "commands.h"
#include "pins/check.h"
#include "wiring/header.h"
#include "wiring/request.h"

#define HELP_COLUMNS	80

/* The boards that come with software for their display */
#define HAS_OWN_SOFTWARE	"@(norns*|evo-sabre)"

static const char help[] =
	"Usage: nhd-oled setup [OPTION...] MODULE BUS [PARAMETER...]\n"
	"       nhd-oled setup [OPTION...] --set PARAMETER...\n"
	"       nhd-oled setup [OPTION...] --undo\n"
	"Write the lines for a panel into config.txt and cmdline.txt, in place of earlier ones,\n"
	"and print its wires.";

struct setup {
	const char *folder;
	const char *panel_name;		/* which panel --set is for, or NULL */
	bool dry_run, set, undo;
	struct request request;
	struct block block;
	struct config *config;
};

/* List the parameters of one overlay alone, or with BUS_COUNT those that all share. */
static void print_parameters(const char *title, enum bus bus)
{
	int column = HELP_COLUMNS;

	printf("%s", title);
	for (const struct parameter *parameter = parameters; parameter->name; parameter++) {
		bool shared = parameter->buses == BIT(BUS_COUNT) - 1;

		if (parameter->kind == PLACE ||
		    (shared ? bus != BUS_COUNT : !(parameter->buses & BIT(bus))))
			continue;
		if (column + strlen(parameter->name) + strlen(" =") >= HELP_COLUMNS)
			column = printf("\n   ");
		column += printf(" %s%s", parameter->name, parameter->kind > PLACE ? "=" : "");
	}
	putchar('\n');
}

static int print_rest_of_help(void)
{
	puts("\nBUS is spi, spi0-0 to spi6-1, i2c, i2c0 to i2c6, i2c_gpio, 8080 or 6800.\n"
	     "A board that has only one bus needs none.\n"
	     "MODULE is the part number, or one of:");
	for (const struct model *model = models; model->parameter; model++)
		printf("  %-20s%s: %s, %dx%d\n", model->parameter, model->product,
		       model->chip->name, model->width, model->height);
	print_parameters("A PARAMETER is one of the overlay's, as in rotate=180:", BUS_COUNT);
	print_parameters("On SPI also:", BUS_SPI);
	print_parameters("On I2C also:", BUS_I2C);
	print_parameters("On 8080 or 6800 also:", BUS_PARALLEL);
	return 0;
}

/* Keep other runs out of a boot folder until this one ends. Then read its files. */
static int read_locked(struct setup *setup, const char *folder)
{
	if (!setup->dry_run && (file_refuse_volatile(folder) || file_lock(folder)))
		return FAILED;
	setup->config = config_read(folder, false);
	if (!setup->config)
		return FAILED;
	for (const struct config_file *file = setup->config->files; file; file = file->next)
		if (edit_check(file))
			return FAILED;
	return 0;
}

static int read_again(struct setup *setup)
{
	setup->config = config_read(setup->config->folder, false);
	return setup->config ? 0 : FAILED;
}

/* A run that moved the block to the user's file, and was cut short, has left the old one too. */
static int finish_move(struct setup *setup)
{
	const struct config_file *top = setup->config->files;
	const struct config_file *home = locate_user_file(setup->config);
	struct changes changes = {};
	const char *text;

	if (setup->dry_run || home == top || !home->block_order || !top->block_order)
		return 0;
	text = edit_config(top, NULL, false);
	if (file_write(top->path, text, strlen(text)))
		return FAILED;
	changes_add(&changes, top->path, top->text)->new = text;
	changes_show(&changes);
	return read_again(setup);
}

/* A panel also goes by its bus, and by any of its parameters: "spi0-1", "nhd223", "fb2". */
static bool is_called(const struct wiring *wiring, const char *name)
{
	struct place place = *wiring->places;

	return !strcmp(name, place_kernel_name(place)) || !strcmp(name, place_word(place)) ||
	       !strcmp(name, bus_names[place.bus]) || words_have(&wiring->words, name);
}

/* Find the line that --set is for. */
static int find_amended(struct setup *setup)
{
	struct strings names = {};
	const char *choices;
	int found = 0;

	for (const struct config_line *line = setup->config->lines; line; line = line->next) {
		if (!line->panel)
			continue;
		strings_add(&names, place_kernel_name(*line->panel->places));
		if (!setup->panel_name || is_called(line->panel, setup->panel_name)) {
			setup->block.amended = line;
			found++;
		}
	}
	choices = strings_join(&names, ", ");
	if (!names.count)
		return fail("no panel is set up: leave out --set, and " NAME_BOTH);
	if (!found)
		return fail("no panel is called \"%s\": choose from %s", setup->panel_name,
			    choices);
	if (found > 1)
		return fail("there are several panels: choose with --panel from %s", choices);
	if (!setup->block.amended->in_block)
		return fail("%s is not a line that setup wrote: edit it",
			    setup->block.amended->where);
	return 0;
}

/* Check the panel as it will stand in the block. */
static struct findings check(const struct setup *setup, const struct claims *all)
{
	const struct config_file *home = locate_user_file(setup->config);
	const struct wiring *wiring = setup->block.wiring;
	struct config_line line = {
		.name = pool_printf(OVERLAY_PREFIX "%s", bus_names[wiring->places->bus]),
		.panel = wiring,
		.order = home->block_order && !setup->block.to_end ? home->block_order : INT_MAX,
	};

	return check_panel(all, &line);
}

static void print_findings(struct findings findings, enum severity least)
{
	for (int i = 0; i < findings.count; i++) {
		const struct finding *finding = &findings.list[i];

		if (finding->severity < least)
			continue;
		if (finding->severity == WARNING)
			note("warning: %s", finding->text);
		else if (!finding->cure)
			note("%s", finding->text);
		else
			note("%s: %s", finding->text, finding->cure);
	}
}

/* Work out the block, and refuse one that cannot work. @clock takes a remark, or NULL. */
static int compose(struct setup *setup, const char **clock)
{
	struct config *config = setup->config;
	struct block *block = &setup->block;
	const struct claims *all;
	struct findings findings;

	if (setup->request.doubt && !is_compute_module(config->board))
		return bad_usage("%s. For a Compute Module, put GPIO before the number.",
				 setup->request.doubt);
	block->wiring = setup->request.wiring;
	block_mark_leaving(block, config);
	all = claims_of_all(config);
	*clock = setup->set ? NULL : clock_choose(all, &block->wiring);
	if (block_compose(block, config))
		return FAILED;

	/* A panel's overlay switches its bus on, so it follows a line that switches it off. */
	for (int i = 0; i < block->panels.count; i++)
		for (int j = 0; j < block->panels.list[i]->place_count; j++)
			if (block_follow(block, config,
					 check_switch(all, block->panels.list[i]->places[j])))
				return FAILED;

	findings = check(setup, all);
	if (findings.worst < CONFLICT)
		return 0;
	print_findings(findings, findings.worst);
	return findings.worst == MISTAKE ? BAD_USAGE : FAILED;
}

/* Work out the changes to all files, and show them. */
static int prepare_changes(struct setup *setup, struct changes *changes)
{
	changes->first_run = !setup->config->has_block;
	if (cmdline_change(changes, setup->config, &setup->block))
		return FAILED;
	block_change(&setup->block, setup->config, changes);
	if (!setup->dry_run)
		changes_sweep(changes);
	changes_show(changes);
	if (!changes_differ(changes))
		puts(setup->undo ? "Nothing to undo." : "Nothing to change.");
	else if (setup->dry_run)
		puts("\nNothing was written.");
	return 0;
}

static int undo(struct setup *setup)
{
	struct changes changes = {};
	const char *commands;

	if (prepare_changes(setup, &changes))
		return FAILED;
	commands = way_back(setup->config);
	/* With nothing to undo, an undo that was cut short may still have left the backups. */
	if (!setup->dry_run && changes_undo(&changes))
		return FAILED;
	if (!setup->dry_run && changes_differ(&changes))
		puts("\nUndone. It takes effect at the next boot.");
	if (commands)
		printf("To bring it back, with the driver installed:\n%s", commands);
	return 0;
}

static void print_wires(const struct config *config, const struct wiring *wiring)
{
	struct hookup hookup = {
		.wiring = wiring,
		.bus = buses_pins_for(config, wiring, wiring->places[0]),
		.font = buses_pins_for(config, wiring, wiring->places[1]),
	};

	wires_print(&hookup);
	if (hookup.bus.filter && !config->board)
		printf("These are the pins of %s on a Raspberry Pi %s.\n", hookup.bus.title,
		       hookup.bus.filter + strlen("pi"));
}

/* This comes last, where it is seen. It names lines, which the block may have moved. */
static int warn(struct setup *setup)
{
	const struct config_file *home;

	for (int i = 0; i < setup->block.losses.count; i++)
		note("%s", setup->block.losses.list[i]);
	if (!setup->dry_run) {
		if (read_again(setup))
			return FAILED;
		block_mark_leaving(&setup->block, setup->config);
	}
	print_findings(check(setup, claims_of_all(setup->config)), WARNING);
	home = locate_user_file(setup->config);
	if (home == setup->config->files && home->says_not_to_edit)
		note("warning: %s says not to edit it, so an update may drop these lines",
		     home->path);
	return 0;
}

static int write_panel(struct setup *setup)
{
	struct changes changes = {};
	const char *clock = NULL;
	int ret = compose(setup, &clock);

	if (ret)
		return ret;
	if (prepare_changes(setup, &changes))
		return FAILED;
	if (!setup->dry_run && changes_differ(&changes)) {
		int backups = changes_write(&changes);

		if (backups < 0)
			return FAILED;
		printf("\nWritten%s. Reboot to start the panel.\n",
		       backups ? ", with the originals kept as *.nhd-oled.bak" : "");
	}
	if (setup->request.rewired && (setup->dry_run || changes_differ(&changes)))
		print_wires(setup->config, setup->block.wiring);
	if (clock)
		puts(clock);
	if (matches(HAS_OWN_SOFTWARE, setup->block.wiring->model->parameter))
		puts("The board's own software drives the display itself, and will lose it.\n"
		     "Run that under \"nhd-oled lend\": see \"man nhd-oled\".");
	return warn(setup);
}

static int check_options(struct setup *setup, char * const *arguments)
{
	const struct block *block = &setup->block;

	if (setup->undo && (*arguments || block->add || setup->set || block->no_console))
		return bad_usage("--undo takes out all panels, and needs no more words");
	if (setup->set && (block->add || block->no_console))
		return bad_usage("--set changes only parameters: leave out --add and --no-console");
	if (setup->panel_name && !setup->set)
		return bad_usage("--panel goes with --set");
	if (setup->undo || setup->set)
		return 0;
	if (request_read(&setup->request, arguments))
		return BAD_USAGE;
	if (block->no_console && setup->request.wiring->fb == 0)
		return bad_usage("fb0 always gets the console: leave out fb0 or --no-console");
	return 0;
}

static int set_up(struct setup *setup, char * const *arguments)
{
	if (check_options(setup, arguments))
		return BAD_USAGE;
	if (!setup->folder && setup->undo)
		return 0;
	if (!setup->folder)
		return fail("no config.txt under /boot: use --boot; " OTHER_BOARDS);
	if (read_locked(setup, setup->folder))
		return FAILED;
	if (config_is_stub(setup->config)) {
		/* Format 2 took the stub for the real file, so it may have a block. */
		if (setup->undo && setup->config->has_block && undo(setup))
			return FAILED;
		setup->folder = config_follow_stub(setup->config);
		if (!setup->folder || read_locked(setup, setup->folder))
			return FAILED;
	}
	if (finish_move(setup))
		return FAILED;
	if (setup->undo)
		return undo(setup);
	if (setup->set && find_amended(setup))
		return FAILED;
	if (setup->set && request_amend(&setup->request, setup->block.amended->panel, arguments))
		return BAD_USAGE;
	return write_panel(setup);
}

static int print_overlay_places(const char *folder)
{
	/* The card is to work in another board too. */
	const struct config *config = config_read(folder ?: "/boot", true);
	struct strings places;

	if (!config)
		return FAILED;
	places = locate_overlay_places(config);
	for (int i = 0; i < places.count; i++)
		puts(places.list[i]);
	return 0;
}

int cmd_setup(int argc, char **argv)
{
	struct setup setup = { .folder = config_folder() };
	bool only_places = false;
	const struct option_row options[] = {
		OPTION('n', "dry-run", &setup.dry_run, "only show the change and the wires"),
		OPTION('a', "add", &setup.block.add,
		       "keep the panels that are set up elsewhere on the buses"),
		OPTION(0, "set", &setup.set,
		       "change these parameters, and keep the rest; NAME= takes one out"),
		OPTION_WITH('p', "panel", "NAME", &setup.panel_name,
			    "which of several panels --set is for: spi0.0, 1-003c, fb1..."),
		OPTION(0, "no-console", &setup.block.no_console,
		       "keep the boot log and the login off the panel"),
		OPTION('u', "undo", &setup.undo, "take out all that setup has written"),
		OPTION(0, "overlay-dirs", &only_places,
		       "only print where the firmware may look for overlays"),
		BOOT_OPTION(&setup.folder),
		{ }
	};
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret == HELPED ? print_rest_of_help() : ret;
	return only_places ? print_overlay_places(setup.folder) : set_up(&setup, argv + optind);
}
