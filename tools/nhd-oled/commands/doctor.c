// SPDX-License-Identifier: GPL-2.0

#include "base/sysfs.h"
#include "bootfiles/config.h"
#include "commands.h"
#include "doctor/checks.h"

static const char help[] =
	"Usage: nhd-oled doctor [OPTION...]\n"
	"Find out why a panel is dark, and name the cure. It changes nothing.";

static const struct model *model_at(const char *node)
{
	char *compatible __autofree = sysfs_text("%s/compatible", node);

	return model_find(compatible ?: "");
}

/* Add the enabled panels below @node to @nodes, a line for each, and return how many. */
static int find_nodes(const char *node, char **nodes)
{
	glob_t children __autoglob = sysfs_glob("%s/*/", node);

	char *status __autofree = sysfs_text("%s/status", node);
	int count = 0;

	if (model_at(node) && (!status || starts_with(status, "ok"))) {
		append(nodes, "%s\n", node);
		return 1;
	}
	for (size_t i = 0; i < children.gl_pathc; i++) {
		*strrchr(children.gl_pathv[i], '/') = '\0';
		count += find_nodes(children.gl_pathv[i], nodes);
	}
	return count;
}

/* Return the device that the kernel has made of a node, to be freed; or NULL. */
static char *find_device(const char *node, enum bus *bus)
{
	for (*bus = 0; *bus < BUS_COUNT; ++*bus) {
		const char *type = *bus == BUS_PARALLEL ? "platform" : bus_names[*bus];

		glob_t devices __autoglob = sysfs_glob("/sys/bus/%s/devices/*", type);
		char *device = sysfs_find_node(&devices, "of_node", node);

		if (device)
			return device;
	}
	return NULL;
}

static void check_node(const char *node)
{
	enum bus bus;

	char *device __autofree = find_device(node, &bus);
	struct panel panel;

	heading("\n%s at %s", model_at(node)->parameter,
		device ? basename(device) : node + strlen(DEVICE_TREE));
	if (!device) {
		check_missing_device(node);
		return;
	}
	if (!access(PATH_OF(LOANS "/%s", basename(device)), F_OK)) {
		warning("it is lent to a program, so the driver does not draw on it");
		cure("end that program, or run \"sudo nhd-oled lend --end\"");
		return;
	}
	if (!check_module(bus))
		return;
	if (!panel_at(device, &panel)) {
		check_unbound_device(node, device);
		return;
	}
	if (panel.fb < 0)
		good("it is /dev/dri/card%d, %dx%d", panel.card, panel.width, panel.height);
	else
		good("it is /dev/fb%d and /dev/dri/card%d, %dx%d", panel.fb, panel.card,
		     panel.width, panel.height);
	check_bus(node, &panel, bus);
	check_picture(&panel);
}

int cmd_doctor(int argc, char **argv)
{
	char **list __autofree = NULL;
	char *nodes __autofree = NULL;
	const char *folder = config_folder();
	const struct option_row options[] = { BOOT_OPTION(&folder), { } };
	bool files_only;
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	if (optind < argc)
		return bad_usage("doctor takes no \"%s\"", argv[optind]);

	files_only = folder && !config_is_own(folder);
	check_boot(folder, files_only ? NOT_RUNNING : find_nodes(DEVICE_TREE, &nodes));
	list = split(nodes, "\n");
	for (char **node = list; *node; node++)
		check_node(*node);

	if (geteuid() && nodes)
		puts("\nWith sudo it can also read the kernel's log and the bus's errors.");
	if (problem_count()) {
		printf("\n%d problem%s found.\n", problem_count(), problem_count() > 1 ? "s" : "");
		return FAILED;
	}
	if (files_only) {
		puts("\nNo problem found in the files. Run doctor on the Pi to check the panel.");
		return 0;
	}
	puts("\nNo problem found. SPI and parallel modules cannot answer, so if one stays dark\n"
	     "after \"nhd-oled test\", check its power, its BS straps, /RES, D/C and /CS.");
	return 0;
}
