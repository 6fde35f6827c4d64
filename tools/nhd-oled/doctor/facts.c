// SPDX-License-Identifier: GPL-2.0

#include <sys/utsname.h>

#include "base/sysfs.h"
#include "bootfiles/config.h"
#include "checks.h"
#include "panel/lines.h"

#define PROPERTIES	"{rotation,spi-max-frequency,../clock-frequency,newhaven?*,solomon?*}"
#define MAX_BYTES	64

/* Print a property of the device tree as a switch, a number or bytes. */
static void print_property(const char *path)
{
	int fd __autoclose = open(path, O_RDONLY);
	union {
		uint32_t cell;
		uint8_t bytes[MAX_BYTES];
	} value;
	ssize_t size = read(fd, &value, sizeof(value));

	printf(" %s", basename(path));
	if (size == sizeof(uint32_t) && !strstr(path, "registers"))
		printf("=%u", be32toh(value.cell));
	else
		for (int i = 0; i < size; i++)
			printf("%c%02x", i ? ':' : '=', value.bytes[i]);
}

static void print_parameters(const struct panel *panel)
{
	glob_t properties __autoglob = sysfs_glob("%s/of_node/" PROPERTIES, panel->sysfs);
	struct line lines[MAX_LINES];
	int count = lines_of(PATH_OF("%s/of_node", panel->sysfs), lines);

	printf("parameters:");
	for (int i = 0; i < count; i++)
		printf(" %s=%u", lines[i].property, lines[i].offset);
	for (size_t i = 0; i < properties.gl_pathc; i++)
		print_property(properties.gl_pathv[i]);
	printf("\nsettings:");
	for (int i = 0; i < PANEL_SETTINGS; i++) {
		char *path __autofree = panel_setting_path(panel->sysfs, i);

		if (path)
			printf(" %s=%ld", basename(path), sysfs_number("%s", path));
	}
	putchar('\n');
}

void print_facts(const struct panel *panel)
{
	char *counters __autofree = sysfs_text("/sys/kernel/debug/dri/%d/counters", panel->card);
	char *source __autofree = sysfs_text("/sys/module/nhd_oled/srcversion");
	char *driver __autofree = sysfs_link("%s/driver", panel->sysfs);
	char *board __autofree = sysfs_text(DEVICE_TREE "/model");
	struct utsname system;

	uname(&system);
	printf("module: %s (%s), %s\n", panel->model->parameter, panel->model->chip->name,
	       driver ?: "no driver");
	printf("driver: " VERSION "%s%s\n", source ? ", source " : "", source ?: "");
	printf("kernel: %s %s\n", system.release, system.machine);
	printf("board: %s\n", board ?: "unknown");
	print_parameters(panel);
	puts(counters ?: "counters: need sudo");
}
