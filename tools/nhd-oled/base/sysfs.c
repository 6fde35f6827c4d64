// SPDX-License-Identifier: GPL-2.0

#include <endian.h>

#include "report.h"
#include "sysfs.h"

char *sysfs_text_at(const char *path)
{
	FILE *file = fopen(path, "r");
	char *text = NULL;
	size_t room = 0;
	ssize_t length;

	if (!file)
		return NULL;
	length = getdelim(&text, &room, '\0', file);
	fclose(file);
	if (length <= 0) {
		free(text);
		return xcalloc(1, 1);
	}
	if (text[length - 1] == '\n')
		text[length - 1] = '\0';
	return text;
}

long sysfs_number_at(const char *path)
{
	char *text __autofree = sysfs_text_at(path);

	return text && *text ? atol(text) : -1;
}

char *sysfs_link_at(const char *path)
{
	char *target __autofree = realpath(path, NULL);

	return target ? xprintf("%s", basename(target)) : NULL;
}

glob_t sysfs_glob_at(const char *pattern)
{
	glob_t found = {};

	glob(pattern, GLOB_BRACE, NULL, &found);
	return found;
}

int sysfs_cells(const char *node, const char *property, uint32_t *cells, int room)
{
	int fd __autoclose = open(PATH_OF("%s/%s", node, property), O_RDONLY);
	ssize_t size = read(fd, cells, room * sizeof(*cells));

	room = MAX(size, 0) / sizeof(*cells);
	for (int i = 0; i < room; i++)
		cells[i] = be32toh(cells[i]);
	return room;
}

long sysfs_cell(const char *node, const char *property, long missing)
{
	uint32_t cell;

	return sysfs_cells(node, property, &cell, 1) ? (long)cell : missing;
}

char *sysfs_find_node(const glob_t *devices, const char *link, const char *node)
{
	for (size_t i = 0; i < devices->gl_pathc; i++) {
		const char *path = PATH_OF("%s/%s", devices->gl_pathv[i], link);

		char *target __autofree = realpath(path, NULL);

		if (target && !strcmp(target, node))
			return xprintf("%s", devices->gl_pathv[i]);
	}
	return NULL;
}

int sysfs_write(const char *path, const char *text)
{
	int fd __autoclose = open(path, O_WRONLY);

	if (fd < 0 || write(fd, text, strlen(text)) < 0)
		return fail_errno("cannot write to %s", path);
	return 0;
}

void sysfs_try_write(const char *path, const char *text)
{
	int fd __autoclose = open(path, O_WRONLY);

	dprintf(fd, "%s", text);
}
