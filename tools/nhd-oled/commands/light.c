// SPDX-License-Identifier: GPL-2.0

#include "commands.h"
#include "panel/panel.h"

static const char help[] =
	"Usage: nhd-oled light [off|on|LEVEL|N%] [OPTION...]\n"
	"Switch the glass off or on, or switch it on at a LEVEL from 1 to 31 or at a percentage.\n"
	"Programs go on drawing while it is off, and none of them switches it on.\n"
	"Without a word, tell how it is.";

/* For "on" after a brightness of 0, which has forgotten the level before it */
#define USUAL_LEVEL	26

static int status(const struct panel *panel)
{
	if (light_is_off(panel))
		printf("%s is off\n", panel->name);
	else
		printf("%s is on, at level %ld of %d\n", panel->name, light_level(panel),
		       LIGHT_MAX_LEVEL);
	return 0;
}

/* Return the level that "17" or "50%" means, or -1. Only 0% comes out as level 0. */
static long parse_level(const char *word)
{
	char *digits __autofree = xprintf("%.*s", (int)strcspn(word, "%"), word);
	const char *unit = word + strlen(digits);
	long number;

	if (!parse_number(digits, &number) || number < 0)
		return -1;
	if (!*unit)
		return number <= LIGHT_MAX_LEVEL ? number : -1;
	if (strcmp(unit, "%") || number > 100)
		return -1;
	return MAX((number * LIGHT_MAX_LEVEL + 50) / 100, number > 0);
}

int cmd_light(int argc, char **argv)
{
	const char *name = NULL, *word;
	const struct option_row options[] = { PANEL_OPTION(&name), { } };
	struct panel panel;
	long level = 0;
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	if (argc - optind > 1)
		return bad_usage("light takes one word, and no \"%s\"", argv[optind + 1]);

	word = argv[optind];
	if (word && strcmp(word, "on") && strcmp(word, "off"))
		level = parse_level(word);
	if (level < 0)
		return bad_usage("choose off, on, a level up to %d, or up to 100%%, not \"%s\"",
				 LIGHT_MAX_LEVEL, word);
	if (panel_find(name, &panel))
		return FAILED;

	if (!word)
		return status(&panel);
	if (!strcmp(word, "on"))
		level = light_level(&panel) ?: USUAL_LEVEL;
	return level ? light_on(&panel, level) : light_off(&panel);
}
