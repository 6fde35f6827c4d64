// SPDX-License-Identifier: GPL-2.0

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/sysfs.h"
#include "checks.h"

#define SSD1305_COMMAND	0x00
#define SSD1305_NOP	0xe3

/* The chip cannot be read, so it is sent a no-op. */
static bool panel_answers(int fd, int address)
{
	union i2c_smbus_data data = { .byte = SSD1305_NOP };
	struct i2c_smbus_ioctl_data write = {
		I2C_SMBUS_WRITE, SSD1305_COMMAND, I2C_SMBUS_BYTE_DATA, &data
	};

	return !ioctl(fd, I2C_SLAVE_FORCE, address) && !ioctl(fd, I2C_SMBUS, &write);
}

/* Whatever is there gets no byte, and is left alone if it has a driver. */
static bool stranger_answers(int fd, int address)
{
	struct i2c_smbus_ioctl_data quick = { I2C_SMBUS_WRITE, 0, I2C_SMBUS_QUICK, NULL };

	return !ioctl(fd, I2C_SLAVE, address) && !ioctl(fd, I2C_SMBUS, &quick);
}

/* The driver holds a dark panel in reset, where it is deaf. */
static bool may_be_dark(const struct panel *panel)
{
	return panel_is_blanked(panel) || sysfs_number("%s/idle_timeout", panel->sysfs) > 0 ||
	       light_is_off(panel);
}

bool no_ack_is_futile(const char *node, const char *name)
{
	char *controller __autofree = sysfs_text("%s/../compatible", node);

	if (!file_exists("%s/newhaven,no-ack", node))
		return false;
	/* The driver knows it for any controller, but its message is for root, and may be gone. */
	return kernel_log(pool_printf("* %s: *newhaven,no-ack:*", name)) ||
	       matches("@(brcm,bcm2*-i2c|snps,designware-i2c)", controller ?: "");
}

void report_no_ack(void)
{
	problem("no_ack is set, but this I2C controller ends a transfer at the first missing ACK");
	cure("join SDAout to SDAin and drop no_ack, or move the panel to i2c_gpio");
}

static void check_answer(const char *node, const struct panel *panel, long errors)
{
	int fd __autoclose = open(PATH_OF("/dev/i2c-%d", atoi(panel->name)), O_RDWR);
	int address = sysfs_cell(node, "reg", 0), other = address ^ 1;

	if (no_ack_is_futile(node, panel->name)) {
		if (fd >= 0 && panel_answers(fd, address))
			good("the module answers at %#x, so it does not need no_ack", address);
		else
			report_no_ack();
	} else if (file_exists("%s/newhaven,no-ack", node)) {
		skipped("with no_ack, the module cannot answer");
	} else if (fd < 0) {
		skipped("whether %#x answers: %s", address,
			errno == ENOENT ? "sudo modprobe i2c-dev, and ask again" : "needs sudo");
	} else if (panel_answers(fd, address)) {
		good("the module answers at %#x", address);
	} else if (!errors && may_be_dark(panel)) {
		skipped("whether %#x answers: it cannot while the panel is off", address);
	} else if (stranger_answers(fd, other)) {
		problem("nothing answers at %#x, but something does at %#x", address, other);
		cure("set address=%#x, or tie SA0 %s", other, address & 1 ? "high" : "low");
	} else {
		problem("nothing answers at %#x", address);
		cure("check power, /RES, SCL, SDA and the BS straps, and join SDAout to SDAin");
	}
}

static void check_clock(const char *node)
{
	const char *bus = PATH_OF("%s/..", node);

	char *compatible __autofree = sysfs_text("%s/compatible", bus);
	long hz;

	/* A bus made of GPIOs has no exact clock, and one behind a multiplexer not its own. */
	if (compatible && !strcmp(compatible, "i2c-gpio"))
		return;
	hz = sysfs_cell(bus, "clock-frequency", compatible ? I2C_STANDARD_HZ : 0);
	if (hz > I2C_MAX_HZ) {
		warning("the bus runs at %ld kHz, but the module is made for 400", hz / 1000);
		cure("set speed=400000, and drop any i2c_arm_baudrate");
	} else if (hz == I2C_MAX_HZ) {
		good("the bus runs at 400 kHz");
	} else if (hz) {
		warning("the bus runs at %ld kHz, where the module could take 400", hz / 1000);
		cure("unless a device is too slow, set speed=400000 and drop i2c_arm_baudrate");
	}
}

void check_bus(const char *node, const struct panel *panel, enum bus bus)
{
	char *counters __autofree = sysfs_text("/sys/kernel/debug/dri/%d/counters", panel->card);
	const char *line = counters ? strstr(counters, "errors: ") : NULL;
	long errors = line ? atol(line + strlen("errors: ")) : 0;

	if (bus == BUS_I2C) {
		check_answer(node, panel, errors);
		check_clock(node);
	}
	if (errors) {
		warning("%ld transfers have failed since the driver started", errors);
		cure("check the wiring and the power; shorten the wires, or lower speed");
	}
}
