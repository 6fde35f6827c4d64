// SPDX-License-Identifier: GPL-2.0
/* What is in use on the Pi that runs. */

#include <linux/gpio.h>
#include <sys/ioctl.h>

#include "base/sysfs.h"
#include "claim.h"

/* The driver calls each of its lines after the property that names it. */
#define PANEL_LINES	"@(reset|dc|cs|wr|rd|rw|enable|data)"

static void claim_lines(struct claims *claims)
{
	glob_t panels __autoglob = sysfs_glob("/sys/bus/*/drivers/nhd-oled-*/*/drm");

	glob_t chips __autoglob = sysfs_glob("/sys/bus/gpio/devices/gpiochip*");

	char *label __autofree = sysfs_text(DEVICE_TREE "/__symbols__/gpio");
	const char *node = PATH_OF(DEVICE_TREE "%s", label ?: "");

	char *chip __autofree = sysfs_find_node(&chips, "of_node", node);
	const char *path = PATH_OF("/dev/%s", basename(chip ?: "-"));

	int fd __autoclose = open(path, O_RDONLY);

	for (int gpio = 0; header_pin(gpio); gpio++) {
		struct gpio_v2_line_info line = { .offset = gpio };
		int number, index;

		/* A line without a user's name belongs to a bus, which may be the panel's. */
		if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) || !*line.consumer ||
		    (panels.gl_pathc && matches(PANEL_LINES, line.consumer)))
			continue;
		if (sscanf(line.consumer, "spi%d CS%d", &number, &index) == 2)
			claim_select_pin(claims, number, index, gpio);
		else if (!matches("@(sda|scl)", line.consumer))
			claim_gpio(claims, gpio, line.consumer, false);
	}
}

/* The Pi's aliases give each bus the number that it has in its name. */
static void claim_devices(struct claims *claims, enum bus bus)
{
	glob_t devices __autoglob = sysfs_glob("/sys/bus/%s/devices/*", bus_names[bus]);

	for (size_t i = 0; i < devices.gl_pathc; i++) {
		const char *device = devices.gl_pathv[i];
		const char *compatible = pool_add(sysfs_text("%s/of_node/compatible", device) ?:
						  sysfs_text("%s/name", device)) ?: "";
		struct place place = { .bus = bus };

		if (model_find(compatible) || starts_with(compatible, "newhaven,") ||
		    sscanf(basename(device), bus == BUS_SPI ? "spi%d.%x" : "%d-%x", &place.number,
			   &place.index) != 2)
			continue;
		/* Before the Pi 5, I2C2 is HDMI's bus, which is not on the header. */
		if (bus == BUS_SPI || place.number != 2 || board_is(claims->config->board, "pi5"))
			claim_device(claims, place, compatible);
	}
}

void claim_running(struct claims *claims)
{
	if (!claims->config->board)
		return;
	claim_lines(claims);
	claim_devices(claims, BUS_SPI);
	claim_devices(claims, BUS_I2C);
}
