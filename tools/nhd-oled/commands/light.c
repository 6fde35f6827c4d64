// SPDX-License-Identifier: GPL-2.0
/*
 * Off is the backlight's bl_power, and a level is its brightness. Programs set only the
 * brightness, so none of them undoes an off.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <string.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "commands.h"
#include "panel/panel.h"

static const char help[] =
	"Usage: nhd-oled light [off|on|LEVEL|N%] [OPTION...]\n"
	"Switch the glass off or on, or switch it on at a LEVEL from 1 to 31 or at a percentage.\n"
	"Programs go on drawing while it is off, and none of them switches it on.\n"
	"Without a word, tell how it is.\n\n"
	PANEL_HELP;

static const struct option options[] = { PANEL_OPTION, HELP_OPTION, { } };

#define MAX_LEVEL	31
/* For "on" after a brightness of 0, which has forgotten the level before it */
#define USUAL_LEVEL	26

#define ATTRIBUTE	"/sys/class/backlight/nhd-oled-%s/%s"

static long get(const struct panel *panel, const char *attribute)
{
	return sysfs_number(ATTRIBUTE, panel->name, attribute);
}

static int set(const struct panel *panel, const char *attribute, long value)
{
	char *path __autofree = xprintf(ATTRIBUTE, panel->name, attribute);
	int fd __autoclose = open(path, O_WRONLY | O_TRUNC);

	if (fd < 0 && errno == EROFS)
		return fail("/sys is read-only here: run this outside the container");
	if (fd < 0)
		return panel_fail_open(path);
	return dprintf(fd, "%ld", value) < 0 ? fail_errno("cannot write to %s", path) : 0;
}

static int status(const struct panel *panel)
{
	long level = get(panel, "brightness");

	if (!level || get(panel, "bl_power") > 0)
		printf("%s is off\n", panel->name);
	else
		printf("%s is on, at level %ld of %d\n", panel->name, level, MAX_LEVEL);
	return 0;
}

/* Writing the brightness also wakes a panel that has gone idle. */
static int switch_on(const struct panel *panel, long level)
{
	if (set(panel, "brightness", level))
		return FAILED;
	return get(panel, "bl_power") > 0 ? set(panel, "bl_power", FB_BLANK_UNBLANK) : 0;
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
		return number <= MAX_LEVEL ? number : -1;
	if (strcmp(unit, "%") || number > 100)
		return -1;
	return MAX((number * MAX_LEVEL + 50) / 100, number > 0);
}

int cmd_light(int argc, char **argv)
{
	const char *name = NULL, *word;
	struct panel panel;
	long level = 0;
	int option;

	while ((option = getopt_long(argc, argv, "hp:", options, NULL)) != -1) {
		if (option != 'p')
			return option == 'h' ? print_help(help) : BAD_USAGE;
		name = optarg;
	}
	if (argc - optind > 1)
		return bad_usage("light takes one word, and no \"%s\"", argv[optind + 1]);

	word = argv[optind];
	if (word && strcmp(word, "on") && strcmp(word, "off"))
		level = parse_level(word);
	if (level < 0)
		return bad_usage("choose off, on, a level up to %d, or up to 100%%, not \"%s\"",
				 MAX_LEVEL, word);
	if (panel_find(name, &panel))
		return FAILED;

	if (!word)
		return status(&panel);
	if (!strcmp(word, "on"))
		level = get(&panel, "brightness") ?: USUAL_LEVEL;
	return level ? switch_on(&panel, level) : set(&panel, "bl_power", FB_BLANK_POWERDOWN);
}
