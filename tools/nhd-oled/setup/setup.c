// SPDX-License-Identifier: GPL-2.0

#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "block.h"
#include "clash.h"
#include "cmdline.h"
#include "commands.h"
#include "edit.h"
#include "locate.h"
#include "report.h"
#include "spelling.h"
#include "wires.h"
#include "words.h"

#define HELP_COLUMNS	80
#define NAME_BOTH	"name a module and a bus, as in \"nhd-oled setup nhd312 spi\""

static const char help[] =
	"Usage: nhd-oled setup [OPTION...] MODULE BUS [PARAMETER...]\n"
	"       nhd-oled setup [OPTION...] --undo\n"
	"Write the lines for a panel into config.txt and cmdline.txt, in place of earlier ones,\n"
	"and print its wires.\n\n"
	"  -n, --dry-run       only show the change and the wires\n"
	"  -a, --add           keep the panels that are set up elsewhere on the buses\n"
	"      --no-console    keep the boot log and the login off the panel\n"
	"  -u, --undo          take out all that setup has written\n"
	BOOT_HELP "\n"
	"BUS is spi, spi0-0 to spi2-2, i2c, i2c0 to i2c6, i2c_gpio, 8080 or 6800.\n"
	"A board that has only one bus needs none.\n"
	"MODULE is the part number, or one of:\n";

static const struct option options[] = {
	{ "dry-run", no_argument, NULL, 'n' },
	{ "add", no_argument, NULL, 'a' },
	{ "no-console", no_argument, NULL, 'C' },
	{ "undo", no_argument, NULL, 'u' },
	BOOT_OPTION,
	HELP_OPTION,
	{ }
};

struct request {
	bool dry_run, add, no_console, undo;
	struct wiring wiring;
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

static int no_such_bus(const char *name)
{
	char *plain __autofree = plain_name(name);
	const char *choices = "spi, i2c, 8080 or 6800";

	if (strstr(plain, "spi"))
		choices = "spi0-0, spi0-1, or spi1-0 to spi2-2";
	else if (strstr(plain, "2c"))
		choices = "i2c0 to i2c6, or i2c_gpio; for any other, i2c with i2c-path=";
	return bad_usage("there is no bus \"%s\": choose %s", name, choices);
}

/* Read the module and the bus. Return how many of the words they are, or BAD_USAGE. */
static int read_module(struct wiring *wiring, char * const *words)
{
	char *bus __autofree = spell_bus(words[0], &wiring->bus);
	const char *module = bus ? words[1] : words[0];
	const struct model *model = module ? model_choose(module) : NULL;
	int count = 2;

	if (module && !model)
		return BAD_USAGE;
	if (!bus && words[1])
		bus = spell_bus(words[1], &wiring->bus);
	if (!bus && (model->board == SPI || model->board == I2C)) {
		bus = spell_bus(model->board == SPI ? "spi" : "i2c", &wiring->bus);
		count = 1;
	}
	if (!model || (!bus && !words[1]))
		return bad_usage(NAME_BOTH);
	if (!bus)
		return no_such_bus(words[1]);
	append(&wiring->words, "%s%s%s", model->parameter, *bus ? "," : "", bus);
	return count;
}

static int read_wiring(struct wiring *wiring, char * const *arguments)
{
	char **words __autofree = NULL;
	char *typed __autofree = NULL;
	char *fault __autofree = NULL;
	char *font __autofree = NULL;
	int count;

	/* Commas part words too, as they do in config.txt. A compatible has one of its own. */
	for (; *arguments; arguments++)
		append(&typed, ",%s", model_find(*arguments) ? model_find(*arguments)->parameter :
							       *arguments);
	words = split(typed, ",");
	count = *words ? read_module(wiring, words) : bad_usage(NAME_BOTH);
	if (count < 0)
		return count;

	for (char **word = words + count; *word; word++) {
		char *spelled __autofree = spell_parameter(trim(*word), wiring->bus);

		/* A chip select of SPI0 moves the font ROM, so font_cs has to come after it. */
		append(starts_with(spelled, "font_cs=") ? &font : &wiring->words, ",%s", spelled);
	}
	append(&wiring->words, "%s", font ?: "");
	fault = wiring_fault(wiring);
	return fault ? bad_usage("%s", fault) : 0;
}

/* Put the block into the user's file, and take it out of every other. */
static int change_config(struct changes *changes, const struct config *config,
			 const struct block *block)
{
	const struct config_file *home = locate_user_file(config);

	for (const struct config_file *file = config->files; file; file = file->next) {
		char *text = edit_config(file, file == home ? block->lines : NULL, block->to_end);
		struct change *change;

		if (!text)
			return FAILED;
		change = changes_add(changes, file->path, file->text);
		change->is_original = !file->block_order;
		change->may_vanish = file != config->files;
		change_set(change, text);
	}
	return 0;
}

/* This comes last, where it is seen. */
static void advise(const struct config *config, const struct wiring *wiring,
		   const struct block *block)
{
	char **warnings __autofree = split(block->warnings, "\n");
	char *name __autofree = xprintf(OVERLAY_PREFIX "%s", bus_names[wiring->bus]);
	char *missing __autofree = locate_missing_overlay(config, name);
	char *speed __autofree = wiring_speed_warning(wiring);
	const struct config_file *home = locate_user_file(config);

	if (missing)
		note("%s is missing: install the driver, or install it again, before you reboot",
		     missing);
	for (char **warning = warnings; *warning; warning++)
		note("warning: %s", *warning);
	if (speed)
		note("warning: %s", speed);
	if (home == config->files && home->says_not_to_edit)
		note("warning: %s says not to edit it, so an update may drop these lines",
		     home->path);
}

static int run(const struct request *request, const struct config *config, struct block *block)
{
	char *clash __autofree = request->undo ? NULL : clash_within(config, &request->wiring);
	struct changes changes __autochanges = { .first_run = !config->has_block };

	if (clash)
		return bad_usage("%s", clash);
	if (!request->undo &&
	    block_compose(block, config, &request->wiring, request->add, !request->no_console))
		return FAILED;
	if (cmdline_change(&changes, config, block, !request->no_console) ||
	    change_config(&changes, config, block))
		return FAILED;

	if (!changes_show(&changes))
		puts(request->undo ? "Nothing to undo." : "Nothing to change.");
	else if (request->dry_run)
		puts("\nNothing was written.");
	else if (request->undo ? changes_undo(&changes) : changes_write(&changes))
		return FAILED;
	if (request->undo)
		return 0;

	if (request->dry_run || changes_differ(&changes))
		wires_print(config, &request->wiring);
	advise(config, &request->wiring, block);
	return 0;
}

static int set_up(struct request *request, const char *folder, char * const *arguments)
{
	struct config config __autoconfig = {};
	struct block block = {};
	int ret;

	if (request->undo && (arguments[0] || request->add || request->no_console))
		return bad_usage("--undo takes out all panels, and needs no more words");
	if (!request->undo && read_wiring(&request->wiring, arguments))
		return BAD_USAGE;
	if (request->no_console && wiring_has(&request->wiring, "fb0"))
		return bad_usage("fb0 always gets the console: leave out fb0 or --no-console");

	if (!folder && request->undo)
		return 0;
	if (!folder)
		return fail("no config.txt under /boot: name its folder with --boot");
	ret = config_read(&config, folder) ?: run(request, &config, &block);
	free(block.lines);
	free(block.warnings);
	return ret;
}

int cmd_setup(int argc, char **argv)
{
	const char *folder = config_folder();
	struct request request = {};
	int option, ret;

	while ((option = getopt_long(argc, argv, "hnaub:", options, NULL)) != -1) {
		if (option == 'n')
			request.dry_run = true;
		else if (option == 'a')
			request.add = true;
		else if (option == 'C')
			request.no_console = true;
		else if (option == 'u')
			request.undo = true;
		else if (option == 'b')
			folder = optarg;
		else
			return option == 'h' ? print_full_help() : BAD_USAGE;
	}
	ret = set_up(&request, folder, argv + optind);
	wiring_free(&request.wiring);
	return ret;
}
