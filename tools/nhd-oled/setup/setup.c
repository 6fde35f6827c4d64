// SPDX-License-Identifier: GPL-2.0

#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "block.h"
#include "buses.h"
#include "clash.h"
#include "clock.h"
#include "cmdline.h"
#include "commands.h"
#include "edit.h"
#include "file.h"
#include "header.h"
#include "locate.h"
#include "report.h"
#include "way_back.h"
#include "wires.h"

#define HELP_COLUMNS	80

static const char help[] =
	"Usage: nhd-oled setup [OPTION...] MODULE BUS [PARAMETER...]\n"
	"       nhd-oled setup [OPTION...] --set PARAMETER...\n"
	"       nhd-oled setup [OPTION...] --undo\n"
	"Write the lines for a panel into config.txt and cmdline.txt, in place of earlier ones,\n"
	"and print its wires.\n\n"
	"  -n, --dry-run       only show the change and the wires\n"
	"  -a, --add           keep the panels that are set up elsewhere on the buses\n"
	"      --set           change these parameters, and keep the rest; NAME= takes one out\n"
	"  -p, --panel NAME    which of several panels --set is for: spi0.0, 1-003c, fb1...\n"
	"      --no-console    keep the boot log and the login off the panel\n"
	"  -u, --undo          take out all that setup has written\n"
	"      --overlay-dirs  only print where the firmware may look for overlays\n"
	BOOT_HELP "\n"
	"BUS is spi, spi0-0 to spi6-1, i2c, i2c0 to i2c6, i2c_gpio, 8080 or 6800.\n"
	"A board that has only one bus needs none.\n"
	"MODULE is the part number, or one of:\n";

static const struct option options[] = {
	{ "dry-run", no_argument, NULL, 'n' },
	{ "add", no_argument, NULL, 'a' },
	{ "set", no_argument, NULL, 'S' },
	{ "panel", required_argument, NULL, 'p' },
	{ "overlay-dirs", no_argument, NULL, 'O' },
	{ "no-console", no_argument, NULL, 'C' },
	{ "undo", no_argument, NULL, 'u' },
	BOOT_OPTION,
	HELP_OPTION,
	{ }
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

static int print_full_help(void)
{
	print_help(help);
	for (const struct model *model = models; model->parameter; model++)
		printf("  %-20s%s: %s, %dx%d\n", model->parameter, model->product,
		       model->chip->name, model->width, model->height);
	print_parameters("A PARAMETER is one of the overlay's, as in rotate=180:", BUS_COUNT);
	print_parameters("On SPI also:", BUS_SPI);
	print_parameters("On I2C also:", BUS_I2C);
	print_parameters("On 8080 or 6800 also:", BUS_PARALLEL);
	return 0;
}

static void change_file(struct changes *changes, const struct config *config,
			const struct config_file *file, const char *lines, bool to_end)
{
	struct change *change = changes_add(changes, file->path, file->text);

	change->is_original = !file->block_order;
	change->may_vanish = file != config->files;
	change_set(change, edit_config(file, lines, to_end));
}

/* Put the block into the user's file, which is written first, and take it out of every other. */
static void change_config(struct changes *changes, const struct config *config,
			  const struct block *block)
{
	const struct config_file *home = locate_user_file(config);

	for (const struct config_file *file = config->files; file; file = file->next)
		if (file != home)
			change_file(changes, config, file, NULL, false);
	change_file(changes, config, home, block->lines, block->to_end);
}

/* A run that moved the block to the user's file, and was cut short, has left the old one too. */
static int finish_move(struct config *config)
{
	const struct config_file *home = locate_user_file(config), *top = config->files;

	char *text __autofree = NULL;

	if (home == top || !home->block_order || !top->block_order)
		return 0;
	text = edit_config(top, NULL, false);
	if (file_write(top->path, text, strlen(text)))
		return FAILED;
	changes_show_text(top->path, top->text, text);
	return config_read_anew(config, config->folder);
}

/* Print each line of @text, which may be NULL. */
static void note_lines(const char *start, const char *text)
{
	char **lines __autofree = split(text, "\n");

	/* Keep them last in a pipe too. */
	fflush(stdout);
	for (char **line = lines; *line; line++)
		note("%s%s", start, *line);
}

static void warn_of_lines(const struct config *config, const struct wiring *wiring)
{
	char *controller __autofree = wiring_controller(wiring);
	char *font __autofree = wiring_font_place(wiring);

	for (const struct config_line *line = config->lines; line; line = line->next) {
		char *clashes __autofree = line->in_block ? NULL : clash_with(config, wiring, line);

		note_lines("warning: ", clashes);
	}
	buses_warn(config, controller);
	if (font)
		buses_warn(config, font);
}

/* This comes last, where it is seen. */
static void advise(const struct config *config, const struct request *request,
		   const struct block *block)
{
	const struct wiring *wiring = &request->wiring;
	const struct config_file *home = locate_user_file(config);
	int order = home->block_order && !block->to_end ? home->block_order : INT_MAX;

	char *name __autofree = xprintf(OVERLAY_PREFIX "%s", bus_names[wiring->bus]);
	char *missing __autofree = locate_missing_overlay(config, name);
	char *running __autofree = clash_running(config, wiring);
	char *pin __autofree = header_warning(config, wiring);
	char *speed __autofree = wiring_speed_warning(wiring);
	char *clock __autofree = clock_warning(config, wiring, request->add || request->set, order);

	warn_of_lines(config, wiring);
	note_lines("warning: ", running);
	note_lines("warning: ", pin);
	note_lines("warning: ", speed);
	note_lines("warning: ", clock);
	if (missing)
		note("%s is missing: install the driver, or install it again, before you reboot",
		     missing);
	if (home == config->files && home->says_not_to_edit)
		note("warning: %s says not to edit it, so an update may drop these lines",
		     home->path);
}

static int change_files(const struct request *request, const struct config *config,
			struct block *block)
{
	struct changes changes __autochanges = { .first_run = !config->has_block };
	char *commands __autofree = NULL;

	if (block_compose(block, config, request) ||
	    cmdline_change(&changes, config, block, request))
		return FAILED;
	change_config(&changes, config, block);

	if (request->undo)
		commands = way_back(config);
	if (!request->dry_run)
		changes_sweep(&changes);

	if (!changes_show(&changes))
		puts(request->undo ? "Nothing to undo." : "Nothing to change.");
	else if (request->dry_run)
		puts("\nNothing was written.");
	else if (!request->undo && changes_write(&changes))
		return FAILED;
	/* With nothing to undo, an undo that was cut short may still have left the backups. */
	if (request->undo && !request->dry_run && changes_undo(&changes))
		return FAILED;

	if (commands)
		printf("To bring it back, with the driver installed:\n%s", commands);
	if (request->rewired && (request->dry_run || changes_differ(&changes)))
		wires_print(config, &request->wiring);
	return 0;
}

static int run(struct request *request, struct config *config)
{
	bool is_new = !request->undo && !request->set;

	char *clash __autofree = request->undo ? NULL : clash_within(config, &request->wiring);
	char *clock __autofree = is_new ? clock_choose(config, &request->wiring, request->add) :
					  NULL;
	struct block block = {};
	int ret;

	if (request->doubt && !is_compute_module(config->board))
		return bad_usage("%s. For a Compute Module, put GPIO before the number.",
				 request->doubt);
	if (clash)
		return bad_usage("%s", clash);

	ret = change_files(request, config, &block);
	if (!ret && clock)
		puts(clock);
	if (!ret)
		note_lines("", block.losses);
	/* The warnings name lines, which the block may have moved. */
	if (!ret && !request->undo)
		ret = config_read_anew(config, config->folder);
	if (!ret && !request->undo)
		advise(config, request, &block);
	free(block.lines);
	free(block.losses);
	return ret;
}

static int check_options(const struct request *request, char * const *arguments)
{
	if (request->undo && (arguments[0] || request->add || request->set || request->no_console))
		return bad_usage("--undo takes out all panels, and needs no more words");
	if (request->set && (request->add || request->no_console))
		return bad_usage("--set changes only parameters: leave out --add and --no-console");
	if (request->panel && !request->set)
		return bad_usage("--panel goes with --set");
	return 0;
}

/* Keep other runs out of a boot folder, until @lock is closed. Then read its files. */
static int read_locked(struct config *config, const struct request *request, const char *folder,
		       int *lock)
{
	if (!request->dry_run && (file_refuse_volatile(folder) || file_lock(folder, lock)))
		return FAILED;
	if (config_read_anew(config, folder))
		return FAILED;
	for (const struct config_file *file = config->files; file; file = file->next)
		if (edit_check(file))
			return FAILED;
	return 0;
}

static int set_up(struct request *request, const char *folder, char * const *arguments)
{
	struct config config __autoconfig = {};
	int lock __autoclose = -1;

	int real_lock __autoclose = -1;

	if (check_options(request, arguments) ||
	    (!request->undo && !request->set && request_read(request, arguments)))
		return BAD_USAGE;
	if (request->no_console && wiring_has(&request->wiring, "fb0"))
		return bad_usage("fb0 always gets the console: leave out fb0 or --no-console");

	if (!folder && request->undo)
		return 0;
	if (!folder)
		return fail("no config.txt under /boot: use --boot; " OTHER_BOARDS);
	if (read_locked(&config, request, folder, &lock))
		return FAILED;
	if (config_is_stub(&config)) {
		/* Format 2 took the stub for the real file, so it may have a block. */
		if (request->undo && config.has_block && run(request, &config))
			return FAILED;
		if (config_follow_stub(&config) ||
		    read_locked(&config, request, config.folder, &real_lock))
			return FAILED;
	}
	if (!request->dry_run && finish_move(&config))
		return FAILED;
	if (request->set) {
		int ret = request_amend(request, &config, arguments);

		if (ret)
			return ret;
	}
	return run(request, &config);
}

static int print_overlay_places(const char *folder)
{
	struct config config __autoconfig = {};
	char *places __autofree = NULL;

	/* The card is to work in another board too. */
	config.any_board = true;
	if (config_read(&config, folder ?: "/boot"))
		return FAILED;
	places = locate_overlay_places(&config);
	fputs(places ?: "", stdout);
	return 0;
}

int cmd_setup(int argc, char **argv)
{
	const char *folder = config_folder();
	struct request request = {};
	bool only_places = false;
	int option, ret;

	while ((option = getopt_long(argc, argv, "hnaub:p:", options, NULL)) != -1) {
		if (option == 'n')
			request.dry_run = true;
		else if (option == 'a')
			request.add = true;
		else if (option == 'S')
			request.set = true;
		else if (option == 'p')
			request.panel = optarg;
		else if (option == 'C')
			request.no_console = true;
		else if (option == 'u')
			request.undo = true;
		else if (option == 'O')
			only_places = true;
		else if (option == 'b')
			folder = optarg;
		else
			return option == 'h' ? print_full_help() : BAD_USAGE;
	}
	ret = only_places ? print_overlay_places(folder) : set_up(&request, folder, argv + optind);
	wiring_free(&request.wiring);
	free(request.doubt);
	return ret;
}
