// SPDX-License-Identifier: GPL-2.0

#include <linux/fb.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "panel.h"

long light_level(const struct panel *panel)
{
	return sysfs_number("%s/brightness", panel->backlight);
}

static bool is_powered_down(const struct panel *panel)
{
	return sysfs_number("%s/bl_power", panel->backlight) > 0;
}

bool light_is_off(const struct panel *panel)
{
	return !light_level(panel) || is_powered_down(panel);
}

static int set(const struct panel *panel, const char *attribute, long value)
{
	const char *path = PATH_OF("%s/%s", panel->backlight, attribute);

	int fd __autoclose = open(path, O_WRONLY | O_TRUNC);

	if (fd < 0 && errno == EROFS)
		return fail("/sys is read-only here: run this outside the container");
	if (fd < 0)
		return panel_fail_open(path);
	return dprintf(fd, "%ld", value) < 0 ? fail_errno("cannot write to %s", path) : 0;
}

int light_on(const struct panel *panel, long level)
{
	if (set(panel, "brightness", level))
		return FAILED;
	return is_powered_down(panel) ? set(panel, "bl_power", FB_BLANK_UNBLANK) : 0;
}

void light_wake(const struct panel *panel)
{
	sysfs_try_write(PATH_OF("%s/brightness", panel->backlight),
			PATH_OF("%ld", light_level(panel)));
}

int light_off(const struct panel *panel)
{
	return set(panel, "bl_power", FB_BLANK_POWERDOWN);
}
