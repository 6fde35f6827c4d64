// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <linux/vt.h>

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "bootfiles/arguments.h"
#include "choice.h"

int choice_save(const char *path, const struct choice *choice)
{
	char *folder __autofree = strndup(path, strrchr(path, '/') - path);
	char *text __autofree = NULL;

	append(&text, "# Written by \"nhd-oled console --persist\", and applied at each boot.\n");
	append(&text, "console=%s\npanel=%s\n", choice->on ? "on" : "off", choice->panel);
	if (choice->on)
		append(&text, "vt=%ld\nfont=%s\n", choice->vt, choice->font);
	if (choice->cursor)
		append(&text, "cursor=%s\n", choice->cursor == CURSOR_SHOWN ? "on" : "off");

	if (mkdir(folder, 0755) && errno != EEXIST)
		return fail_errno("cannot make %s", folder);
	return file_write(path, text, strlen(text));
}

/* Return a value without its quotes, or without a comment after it. */
static char *bare_value(char *value)
{
	char *end;

	/* The path of a font is written as it is, and may hold either. */
	if (*value == '/' && file_exists("%s", value))
		return value;
	if (*value == '"' || *value == '\'') {
		end = strchr(value + 1, *value);
		if (end) {
			*end = '\0';
			return value + 1;
		}
	}
	for (end = value; *end; end++)
		if (strchr("#;", *end) && (end == value || isblank((unsigned char)end[-1])))
			break;
	*end = '\0';
	return trim(value);
}

static bool take(struct choice *choice, const char *key, const char *value)
{
	bool on = !strcmp(value, "on"), is_switch = on || !strcmp(value, "off");

	if (!strcmp(key, "console") && is_switch)
		choice->on = on;
	else if (!strcmp(key, "cursor") && is_switch)
		choice->cursor = on ? CURSOR_SHOWN : CURSOR_HIDDEN;
	else if (!strcmp(key, "panel"))
		choice->panel = value;
	else if (!strcmp(key, "font"))
		choice->font = value;
	else
		return !strcmp(key, "vt") && parse_number(value, &choice->vt) &&
		       choice->vt >= 1 && choice->vt <= MAX_NR_CONSOLES;
	return true;
}

char *choice_load(const char *path, struct choice *choice)
{
	char *text = file_read_text(path);
	char *rest = text ? skip_bom(text) : NULL;

	for (int number = 1; rest; number++) {
		char *value = trim(strsep(&rest, "\n"));
		char *key;

		if (!*value || *value == '#' || *value == ';')
			continue;
		key = trim(strsep(&value, "="));
		value = value ? bare_value(trim(value)) : "";
		if (!*value || !take(choice, key, value)) {
			fail("%s:%d: bad setting \"%s\" = \"%s\": see \"man nhd-oled\"",
			     path, number, key, value);
			free(text);
			return NULL;
		}
	}
	return text;
}

const char *choice_file(void)
{
	if (file_exists(CHOICE_LAST))
		return CHOICE_LAST;
	return file_exists(CHOICE_KEPT) ? CHOICE_KEPT : NULL;
}

int choice_boot_map(void)
{
	char *cmdline __autofree = sysfs_text("/proc/cmdline");
	char **words __autofree = split(cmdline, " ");
	int map = MAP_NONE;

	/* Of several maps, the kernel takes the last. */
	for (char **word = words; *word; word++) {
		if (!fnmatch(MAP_HEAD "[1-9]" MAP_TAIL, *word, 0))
			map = (*word)[strlen(MAP_HEAD)] - '0';
		else if (!fnmatch("fbcon=*map:*", *word, 0))
			map = MAP_OF_USER;
	}
	return map;
}
