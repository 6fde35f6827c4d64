// SPDX-License-Identifier: GPL-2.0
/* Who has taken the panel's chip select, address or pins. */

#include <libgen.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "base/sysfs.h"
#include "checks.h"
#include "panel/lines.h"

/* Return the device at the same chip select or address of the same bus, to be freed; or NULL. */
static char *find_holder(const char *node, const char *bus_node)
{
	long reg = sysfs_cell(node, "reg", 0);

	glob_t devices __autoglob = sysfs_glob("/sys/bus/*/devices/{spi*.%ld,*-%04lx}", reg, reg);

	return sysfs_find_node(&devices, "../of_node", bus_node);
}

static void report_holder(const char *holder)
{
	char *compatible __autofree = sysfs_text("%s/of_node/compatible", holder);
	char *driver __autofree = sysfs_link("%s/driver", holder);
	const char *who = driver ?: compatible ?: "another device";
	const char *name = strrchr(holder, '/') + 1;

	if (!starts_with(name, "spi")) {
		problem("the address %s is held by %s", name, who);
		cure("remove that device's overlay, or change SA0 and the parameter address");
		return;
	}
	problem("the chip select %s is held by %s", name, who);
	if (!strcmp(who, "spidev"))
		cure("load nhd-oled-spi, which disables that spidev, below any spiN-Ncs overlay");
	else
		cure("remove that device's overlay, or move the panel to another chip select");
}

void check_missing_device(const char *node)
{
	char *copy __autofree = xprintf("%s", node);
	const char *bus_node = dirname(copy), *bus = strrchr(bus_node, '/') + 1;

	char *status __autofree = sysfs_text("%s/status", bus_node);
	char *holder __autofree = find_holder(node, bus_node);

	if (holder) {
		report_holder(holder);
	} else if (status && !starts_with(status, "ok")) {
		problem("its bus, %s, is disabled", bus);
		cure("load the bus's own overlay above the panel's, as \"nhd-oled setup\" does");
	} else {
		problem("its bus, %s, has no driver or no such chip select", bus);
		cure("give the bus's overlay enough chip selects (spi1-3cs), and see dmesg");
	}
}

/* Panels share a line that has the same use in each, and the first one's name is on it. */
static bool is_shared(const struct gpio_v2_line_info *line, const char *property)
{
	glob_t panels __autoglob = sysfs_glob("/sys/bus/*/drivers/nhd-oled-*/*/drm");

	return panels.gl_pathc && !strcmp(pool_printf("%s-gpios", line->consumer), property);
}

static void check_line(const struct line *line)
{
	int fd __autoclose = open(line->chip, O_RDONLY);
	struct gpio_v2_line_info info = { .offset = line->offset };

	if (!ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &info) && info.flags & GPIO_V2_LINE_FLAG_USED &&
	    !is_shared(&info, line->property)) {
		problem("GPIO %u (%s) is in use by \"%s\"", line->offset, line->property,
			*info.consumer ? info.consumer : "another function");
		cure("free it, or move the wire and set %s; then reboot", line->parameter);
	}
}

void check_unbound_device(const char *node, const char *device)
{
	char *driver __autofree = sysfs_link("%s/driver", device);
	const char *name = strrchr(device, '/') + 1, *reason;
	struct line lines[MAX_LINES];
	int before = problem_count(), count = lines_of(node, lines);

	if (driver && !starts_with(driver, "nhd-oled")) {
		problem("%s is held by %s", name, driver);
		cure("remove the script or udev rule that sets its driver_override, and reboot");
		return;
	}
	if (no_ack_is_futile(node, name))
		report_no_ack();
	for (int i = 0; i < count; i++)
		check_line(&lines[i]);
	if (problem_count() > before)
		return;

	/* The driver's own message comes before the kernel's "probe with driver ... failed". */
	reason = kernel_log(pool_printf("* %s: @(error -|deferred probe pending: )*", name));
	if (reason) {
		problem("the driver has refused it: %s", reason);
		cure("do as that says, and reboot");
	} else {
		problem("the driver has not taken it");
		cure("reboot; if this stays, \"sudo dmesg | grep %s\" has the reason", name);
	}
}
