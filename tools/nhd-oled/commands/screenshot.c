// SPDX-License-Identifier: GPL-2.0

#include "commands.h"
#include "image/image.h"
#include "panel/draw.h"
#include "panel/panel.h"

static const char help[] =
	"Usage: nhd-oled screenshot [OPTION...] FILE\n"
	"Save the panel's picture as a PNG (\"-\" is standard output).";

int cmd_screenshot(int argc, char **argv)
{
	struct picture *picture __autofree = NULL;
	const char *name = NULL;
	const struct option_row options[] = { PANEL_OPTION(&name), { } };
	struct panel panel;
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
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
