// SPDX-License-Identifier: GPL-2.0

#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "base/sysfs.h"
#include "lines.h"

#define MAX_CELLS	64
/* In the flags of a GPIO in the device tree */
#define ACTIVE_LOW	1

static const struct line kinds[] = {
	{ "reset-gpios", .parameter = "reset_pin" }, { "dc-gpios", .parameter = "dc_pin" },
	{ "cs-gpios", .parameter = "cs_pin" }, { "wr-gpios", .parameter = "wr_pin" },
	{ "rd-gpios", .parameter = "rd_pin" }, { "rw-gpios", .parameter = "rw_pin" },
	{ "enable-gpios", .parameter = "e_pin" }, { "data-gpios", .parameter = "d0_pin to d7_pin" },
};

/* Name the chip of a line by its phandle. Return how many cells follow that, or 0. */
static int find_chip(struct line *line)
{
	glob_t chips __autoglob = sysfs_glob("/sys/bus/gpio/devices/gpiochip*");

	for (size_t i = 0; i < chips.gl_pathc; i++) {
		const char *node = PATH_OF("%s/of_node", chips.gl_pathv[i]);

		if (sysfs_cell(node, "phandle", -1) == line->phandle) {
			snprintf(line->chip, sizeof(line->chip), "/dev/%s",
				 basename(chips.gl_pathv[i]));
			return sysfs_cell(node, "#gpio-cells", 2);
		}
	}
	return 0;
}

int lines_of(const char *node, struct line *lines)
{
	int count = 0;

	for (const struct line *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		uint32_t cells[MAX_CELLS];
		int end = sysfs_cells(node, kind->property, cells, MAX_CELLS), arguments;

		for (int i = 0; i < end && count < MAX_LINES; i += 1 + arguments, count++) {
			lines[count] = *kind;
			lines[count].phandle = cells[i];
			arguments = find_chip(&lines[count]);
			if (arguments < 1 || i + arguments >= end)
				break;
			lines[count].offset = cells[i + 1];
			lines[count].is_active_low = cells[i + arguments] & ACTIVE_LOW;
		}
	}
	return count;
}

void line_rest(const struct line *line)
{
	int fd __autoclose = open(line->chip, O_RDWR);
	struct gpio_v2_line_request request = { .offsets = { line->offset }, .num_lines = 1 };

	request.config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
	if (line->is_active_low)
		request.config.flags |= GPIO_V2_LINE_FLAG_ACTIVE_LOW;
	if (!ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &request))
		close(request.fd);
}

void line_unexport(const struct line *line)
{
	glob_t chips __autoglob = sysfs_glob("/sys/class/gpio/gpiochip*");

	for (size_t i = 0; i < chips.gl_pathc; i++) {
		long number = sysfs_number("%s/base", chips.gl_pathv[i]) + line->offset;

		if (sysfs_cell(chips.gl_pathv[i], "device/of_node/phandle", -1) == line->phandle &&
		    !access(PATH_OF("/sys/class/gpio/gpio%ld", number), F_OK))
			sysfs_try_write("/sys/class/gpio/unexport", PATH_OF("%ld", number));
	}
}

/*
 * Libraries such as bcm2835 write to the Pi's registers, and leave the pins of a bus as inputs.
 * The kernel still lists each as "pin 10 (gpio10): 3f204000.spi ... function alt0 group gpio10".
 * It refuses a function that a pin cannot have, which does no harm.
 */
void lines_restore_bus(const char *controller)
{
	glob_t chips __autoglob = sysfs_glob("/sys/kernel/debug/pinctrl/*/");

	for (size_t i = 0; i < chips.gl_pathc; i++) {
		char *text __autofree = sysfs_text("%spinmux-pins", chips.gl_pathv[i]);
		char **pins __autofree = split(text, "\n");
		char function[64], group[64];

		for (char **pin = pins; *pin; pin++)
			if (strstr(*pin, PATH_OF(" %s ", controller)) &&
			    sscanf(strstr(*pin, " function ") ?: "", " function %63s group %63s",
				   function, group) == 2)
				sysfs_try_write(PATH_OF("%spinmux-select", chips.gl_pathv[i]),
						PATH_OF("%s %s", group, function));
	}
}
