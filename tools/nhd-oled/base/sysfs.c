// SPDX-License-Identifier: GPL-2.0

#include <endian.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "sysfs.h"

static char *read_text(const char *path)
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

char *sysfs_text(const char *format, ...)
{
	char path[PATH_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	return read_text(path);
}

long sysfs_number(const char *format, ...)
{
	char *text __autofree = NULL;
	char path[PATH_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	text = read_text(path);
	return text && *text ? atol(text) : -1;
}

char *sysfs_link(const char *format, ...)
{
	char *target __autofree = NULL;
	char path[PATH_MAX];
	va_list args;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	target = realpath(path, NULL);
	return target ? xprintf("%s", basename(target)) : NULL;
}

glob_t sysfs_glob(const char *format, ...)
{
	char pattern[PATH_MAX];
	glob_t found = {};
	va_list args;

	va_start(args, format);
	vsnprintf(pattern, sizeof(pattern), format, args);
	va_end(args);
	glob(pattern, GLOB_BRACE, NULL, &found);
	return found;
}

int sysfs_cells(uint32_t *cells, int room, const char *format, ...)
{
	int fd __autoclose = -1;
	char path[PATH_MAX];
	va_list args;
	ssize_t size;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);
	fd = open(path, O_RDONLY);
	size = read(fd, cells, room * sizeof(*cells));
	room = MAX(size, 0) / sizeof(*cells);
	for (int i = 0; i < room; i++)
		cells[i] = be32toh(cells[i]);
	return room;
}

long sysfs_cell(const char *node, const char *property, long missing)
{
	uint32_t cell;

	return sysfs_cells(&cell, 1, "%s/%s", node, property) ? (long)cell : missing;
}

char *sysfs_find_node(const glob_t *devices, const char *link, const char *node)
{
	for (size_t i = 0; i < devices->gl_pathc; i++) {
		char *path __autofree = xprintf("%s/%s", devices->gl_pathv[i], link);
		char *target __autofree = realpath(path, NULL);

		if (target && !strcmp(target, node))
			return xprintf("%s", devices->gl_pathv[i]);
	}
	return NULL;
}
