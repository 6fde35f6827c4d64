// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "commands.h"
#include "image/save.h"
#include "panel/capture.h"

static const char help[] =
	"Usage: nhd-oled screenshot [OPTION...] FILE\n"
	"Save the panel's picture as a PNG (\"-\" is standard output).\n\n"
	PANEL_HELP;

static const struct option options[] = { PANEL_OPTION, HELP_OPTION, { } };

int cmd_screenshot(int argc, char **argv)
{
	struct picture *picture __autofree = NULL;
	const char *name = NULL;
	struct panel panel;
	int option;

	while ((option = getopt_long(argc, argv, "hp:", options, NULL)) != -1) {
		if (option != 'p')
			return option == 'h' ? print_help(help) : BAD_USAGE;
		name = optarg;
	}
	if (argc - optind != 1)
		return bad_usage("name one file to write");
	if (panel_find(name, &panel))
		return FAILED;

	picture = capture(&panel);
	if (!picture && access(panel.card_path, R_OK | W_OK))
		return panel_fail_open(panel.card_path);
	if (!picture)
		return fail_errno("cannot read the picture of %s", panel.card_path);
	return save_screenshot(picture, argv[optind]);
}
