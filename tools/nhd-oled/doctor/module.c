// SPDX-License-Identifier: GPL-2.0

#include <sys/utsname.h>

#include "base/file.h"
#include "base/sysfs.h"
#include "checks.h"

#define REBUILD	"install this kernel's headers, then sudo dpkg-reconfigure nhd-oled-dkms, " \
		"or sudo make install in a clone"

static bool is_installed(const char *release, const char *module)
{
	char *list __autofree = sysfs_text("/lib/modules/%s/modules.dep", release);

	return list && strstr(list, PATH_OF("%s.ko", module));
}

static void check_other_kernels(const char *release, const char *module)
{
	glob_t kernels __autoglob = sysfs_glob("/lib/modules/*");

	char *others __autofree = NULL;

	for (size_t i = 0; i < kernels.gl_pathc; i++)
		if (is_installed(basename(kernels.gl_pathv[i]), module))
			append(&others, " %s", basename(kernels.gl_pathv[i]));
	if (others) {
		problem("%s was built for another kernel:%s, but this is %s", module, others,
			release);
		cure(REBUILD);
	} else {
		problem("the module %s is not installed", module);
		cure("install the package nhd-oled-dkms, or sudo make install in a clone");
	}
}

static bool names_driver(const char *text, const char *keyword)
{
	char **lines __autofree = split(text, "\n");

	for (char **line = lines; *line; line++)
		if (starts_with(trim(*line), keyword) &&
		    (strstr(*line, "nhd_oled") || strstr(*line, "nhd-oled")))
			return true;
	return false;
}

/* Return the file that keeps the driver from loading, to be freed; or NULL. */
static char *find_blacklist(void)
{
	glob_t files __autoglob = sysfs_glob("/{etc,run,usr/lib}/modprobe.d/*.conf");

	char *cmdline __autofree = sysfs_text("/proc/cmdline");
	char **words __autofree = split(cmdline, " ");

	for (size_t i = 0; i < files.gl_pathc; i++) {
		char *text __autofree = sysfs_text("%s", files.gl_pathv[i]);

		if (names_driver(text, "blacklist"))
			return xprintf("%s", files.gl_pathv[i]);
	}
	for (char **word = words; *word; word++)
		if (names_driver(*word, "modprobe.blacklist=") ||
		    names_driver(*word, "module_blacklist="))
			return xprintf("cmdline.txt");
	return NULL;
}

static void check_installed(const char *module)
{
	char *refusal = kernel_log("nhd_oled*: @(version magic|disagrees|Unknown sym)*");

	char *blacklist __autofree = find_blacklist();

	if (refusal) {
		problem("%s was built for another kernel: %s", module, refusal);
		cure("sudo dkms remove nhd-oled/VERSION (see dkms status); " REBUILD);
	} else if (blacklist) {
		problem("%s is blacklisted in %s", module, blacklist);
		cure("take that out, and reboot");
	} else {
		problem("%s is installed but not loaded", module);
		cure("sudo modprobe %s; if that fails, run the doctor again", module);
	}
}

bool check_module(enum bus bus)
{
	char *module __autofree = xprintf("nhd_oled_%s", bus_names[bus]);
	struct utsname system;

	if (file_exists("/sys/bus/%s/drivers/nhd-oled-%s",
			bus == BUS_PARALLEL ? "platform" : bus_names[bus], bus_names[bus])) {
		good("%s is loaded", module);
		return true;
	}
	uname(&system);
	if (is_installed(system.release, module))
		check_installed(module);
	else
		check_other_kernels(system.release, module);
	return false;
}
