// SPDX-License-Identifier: GPL-2.0

#include <libgen.h>
#include <linux/spi/spidev.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "lines.h"
#include "loan.h"

#define SPIDEV_DRIVER	"/sys/bus/spi/drivers/spidev"
/* Where a process's descriptors lead while it has a bus or a pin */
#define BUS_OR_PIN	"@(/dev/spidev*|/dev/i2c-*|/dev/gpiomem*|/dev/mem|anon_inode:*gpio-*)"

#define GONE_POLL_US	10000
#define GONE_POLLS	500

/* This is saved as it is. */
struct loan {
	int record;
	char name[64];
	char device[256], driver[128];	/* their folders */
	long settings[PANEL_SETTINGS];
	/* A program's changes to these stay with the SPI device. */
	uint32_t spi_mode;
	uint8_t spi_bits;		/* 0 until both are known */
};

static bool is_spi(const struct loan *loan)
{
	return starts_with(loan->driver, "/sys/bus/spi/");
}

static bool has_in_environment(pid_t pid, const char *entry)
{
	FILE *file = fopen(PATH_OF("/proc/%d/environ", pid), "r");

	char *each __autofree = NULL;
	bool found = false;
	size_t room = 0;

	while (file && !found && getdelim(&each, &room, '\0', file) > 0)
		found = !strcmp(each, entry);
	if (file)
		fclose(file);
	return found;
}

/* Return a process that has a file like @pattern open, and @entry in its environment; or 0. */
static pid_t find_holder(const char *pattern, const char *entry)
{
	glob_t files __autoglob = sysfs_glob("/proc/[0-9]*/fd/*");

	for (size_t i = 0; i < files.gl_pathc; i++) {
		pid_t pid = atoi(files.gl_pathv[i] + strlen("/proc/"));
		char target[128] = {};

		if (readlink(files.gl_pathv[i], target, sizeof(target) - 1) > 0 &&
		    matches(pattern, target) && (!entry || has_in_environment(pid, entry)))
			return pid;
	}
	return 0;
}

static int refuse_drawers(const struct panel *panel)
{
	pid_t pid = find_holder(PATH_OF("@(%s|%s)", panel->fb_path, panel->card_path), NULL);

	char *name __autofree = sysfs_text("/proc/%d/comm", pid);

	/* The live log has the framebuffer open for a moment at a time, and waits for the panel. */
	if (!name || (!strcmp(name, "nhd-oled") && !panel_is_held(panel)))
		return 0;
	return fail("%s (process %d) still draws on %s: end it first", name, pid, panel->name);
}

static int refuse_shared_lines(const struct panel *panel, const char *other)
{
	struct line ours[MAX_LINES], theirs[MAX_LINES];
	int our_count = lines_of(PATH_OF("%s/of_node", panel->sysfs), ours);
	int their_count = lines_of(PATH_OF("%s/of_node", other), theirs);

	for (struct line *our = ours; our < ours + our_count; our++)
		for (struct line *their = theirs; their < theirs + their_count; their++)
			if (our->phandle == their->phandle && our->offset == their->offset)
				return fail("the panel %s needs GPIO %u too: give one another %s",
					    strrchr(other, '/') + 1, our->offset, our->parameter);
	return 0;
}

static int refuse(const struct panel *panel)
{
	glob_t cards __autoglob = sysfs_glob("/sys/bus/*/drivers/nhd-oled-*/*/drm");

	if (file_exists("%s/of_node/power-supply", panel->sysfs))
		return fail("%s has no power without its driver: take out its power-supply",
			    panel->name);
	for (size_t i = 0; i < cards.gl_pathc; i++) {
		const char *other = dirname(cards.gl_pathv[i]);

		if (strcmp(other, panel->sysfs) && refuse_shared_lines(panel, other))
			return FAILED;
	}
	return refuse_drawers(panel);
}

static int save(const struct loan *loan)
{
	if (pwrite(loan->record, loan, sizeof(*loan), 0) != sizeof(*loan))
		return fail_errno("cannot write " LOANS "/%s", loan->name);
	return 0;
}

struct loan *loan_new(const struct panel *panel)
{
	char *device __autofree = realpath(panel->sysfs, NULL);
	const char *path = PATH_OF(LOANS "/%s", panel->name);
	struct loan *loan;

	if (refuse(panel))
		return NULL;
	loan = xcalloc(1, sizeof(*loan));
	snprintf(loan->name, sizeof(loan->name), "%s", panel->name);
	snprintf(loan->device, sizeof(loan->device), "%s", device ?: "");
	snprintf(loan->driver, sizeof(loan->driver), "%s", panel->sysfs);
	dirname(loan->driver);
	for (int i = 0; i < PANEL_SETTINGS; i++) {
		char *setting __autofree = panel_setting_path(loan->device, i);

		loan->settings[i] = setting ? sysfs_number("%s", setting) : -1;
	}

	mkdir(LOANS, 0755);
	loan->record = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (loan->record < 0)
		fail_errno("cannot write %s", path);
	else if (flock(loan->record, LOCK_EX | LOCK_NB))
		fail("%s is being lent to another program", panel->name);
	else if (!save(loan))
		return loan;
	free(loan);
	return NULL;
}

struct loan *loan_open(const char *name)
{
	int record = open(PATH_OF(LOANS "/%s", name), O_RDWR | O_CLOEXEC);
	struct loan *loan = xcalloc(1, sizeof(*loan));

	if (record < 0) {
		fail_errno("cannot read " LOANS "/%s", name);
	} else if (flock(record, LOCK_EX | LOCK_NB)) {
		fail("%s is lent to a command that still runs: end that", name);
	} else {
		loan->record = record;
		snprintf(loan->name, sizeof(loan->name), "%s", name);
		return loan;
	}
	free(loan);
	return NULL;
}

static int open_spidev(const struct loan *loan)
{
	return open(PATH_OF("/dev/spidev%s", loan->name + strlen("spi")), O_RDWR);
}

static int bind_spidev(struct loan *loan)
{
	int fd __autoclose = -1;

	if (sysfs_write(PATH_OF("%s/driver_override", loan->device), "spidev") ||
	    sysfs_write(SPIDEV_DRIVER "/bind", loan->name))
		return FAILED;
	fd = open_spidev(loan);
	if (ioctl(fd, SPI_IOC_RD_MODE32, &loan->spi_mode) ||
	    ioctl(fd, SPI_IOC_RD_BITS_PER_WORD, &loan->spi_bits))
		return fail_errno("cannot use the spidev of %s", loan->name);
	return save(loan);
}

/* Load the module that gives programs the bus. */
static int load_module(const struct loan *loan)
{
	if (is_spi(loan) && !file_exists(SPIDEV_DRIVER) && system("modprobe spidev"))
		return fail("this kernel has no spidev, through which programs reach SPI");
	if (starts_with(loan->driver, "/sys/bus/i2c/") && !file_exists("/sys/class/i2c-dev") &&
	    system("modprobe i2c-dev"))
		return fail("this kernel has no i2c-dev, through which programs reach I2C");
	return 0;
}

int loan_start(struct loan *loan)
{
	struct line lines[MAX_LINES];
	int count = lines_of(PATH_OF("%s/of_node", loan->device), lines);

	if (load_module(loan))
		return FAILED;
	/* systemd sets the brightness when the backlight is back, so it has to save today's. */
	if (file_exists("/run/systemd/system") &&
	    system(PATH_OF("systemctl stop 'systemd-backlight@backlight:nhd-oled-%s'", loan->name)))
		note("systemd may bring an older brightness back");
	if (sysfs_write(PATH_OF("%s/unbind", loan->driver), loan->name))
		return FAILED;
	/* The driver leaves the chip in reset, and many programs do not drive that pin. */
	for (int i = 0; i < count; i++)
		if (!strcmp(lines[i].property, "reset-gpios"))
			line_rest(&lines[i]);
	if (is_spi(loan) && bind_spidev(loan))
		return FAILED;
	/* udev gives the node to the group spi or i2c. */
	if (file_exists("/run/udev/control") && system("udevadm settle --timeout=10"))
		note("udev is still busy, so the program may lack permission");
	return 0;
}

/* End what the borrower has left running with a bus or a pin, and nothing else. */
static void end_holders(const struct loan *loan)
{
	const char *entry = PATH_OF(LOAN_VARIABLE "=%s", loan->name);
	pid_t pid;

	for (int polls = 0; polls < GONE_POLLS && (pid = find_holder(BUS_OR_PIN, entry)); polls++) {
		kill(pid, SIGKILL);
		usleep(GONE_POLL_US);
	}
}

static int unbind_spidev(const struct loan *loan)
{
	int fd = open_spidev(loan);

	if (fd >= 0 && loan->spi_bits) {
		ioctl(fd, SPI_IOC_WR_MODE32, &loan->spi_mode);
		ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &loan->spi_bits);
	}
	close_pointee(&fd);
	if (file_exists(SPIDEV_DRIVER "/%s", loan->name) &&
	    sysfs_write(SPIDEV_DRIVER "/unbind", loan->name))
		return FAILED;
	return sysfs_write(PATH_OF("%s/driver_override", loan->device), "\n");
}

static int bind_driver(const struct loan *loan)
{
	char *controller __autofree = NULL;
	struct line lines[MAX_LINES];
	int count = lines_of(PATH_OF("%s/of_node", loan->device), lines);

	end_holders(loan);
	if (is_spi(loan) && unbind_spidev(loan))
		return FAILED;
	for (int i = 0; i < count; i++)
		line_unexport(&lines[i]);
	controller = sysfs_link(is_spi(loan) ? "%s/../device" : "%s/../..", loan->device);
	lines_restore_bus(controller ?: "");
	if (sysfs_write(PATH_OF("%s/bind", loan->driver), loan->name))
		return fail("%s is still lent: end what has its pins (\"gpioinfo\" names it), %s",
			    loan->name, "and run \"sudo nhd-oled lend --end\"");

	for (int i = 0; i < PANEL_SETTINGS; i++) {
		char *path __autofree = panel_setting_path(loan->device, i);

		if (path && loan->settings[i] >= 0)
			sysfs_write(path, PATH_OF("%ld", loan->settings[i]));
	}
	return 0;
}

int loan_end(struct loan *loan)
{
	int record = loan->record;

	/* A sweeper's copy is from before the SPI mode was saved. */
	if (pread(record, loan, sizeof(*loan), 0) != sizeof(*loan))
		return fail("the record " LOANS "/%s is damaged: reboot", loan->name);
	loan->record = record;
	if (!file_exists("%s/%s", loan->driver, loan->name) && bind_driver(loan))
		return FAILED;
	unlink(PATH_OF(LOANS "/%s", loan->name));
	return 0;
}
