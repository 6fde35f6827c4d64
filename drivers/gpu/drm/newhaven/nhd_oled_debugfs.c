// SPDX-License-Identifier: GPL-2.0
/* The files in debugfs: see Documentation/ABI/testing/debugfs-driver-nhd-oled. */

#include <linux/cleanup.h>
#include <linux/seq_file.h>

#include <drm/drm_debugfs.h>

#include "nhd_oled_device.h"

static int nhd_oled_counters_show(struct seq_file *file, void *unused)
{
	struct drm_debugfs_entry *entry = file->private;
	struct nhd_oled *oled = to_nhd_oled(entry->dev);

	guard(mutex)(&oled->update.bus_lock);

	seq_printf(file, "frames: %llu\nbytes: %llu\nmessages: %llu\nerrors: %llu\n",
		   oled->update.frames, oled->bus->bytes, oled->bus->messages,
		   oled->update.errors);

	return 0;
}

static int nhd_oled_mirror_show(struct seq_file *file, void *unused)
{
	struct drm_debugfs_entry *entry = file->private;
	struct nhd_oled_update *update = &to_nhd_oled(entry->dev)->update;
	const struct nhd_oled_mirror *mirror = nhd_oled_chip_mirror(update->chip);
	unsigned int pitch = nhd_oled_pitch(&update->panel->geo), i;

	guard(mutex)(&update->bus_lock);

	seq_printf(file, "start: %u\n", mirror->start);
	for (i = 0; i < update->panel->geo.ram_rows * pitch; i += 16)
		seq_printf(file, "%16phN%s", mirror->ram + i, (i + 16) % pitch ? "" : "\n");

	return 0;
}

void nhd_oled_debugfs_init(struct nhd_oled *oled)
{
	drm_debugfs_add_file(&oled->drm, "counters", nhd_oled_counters_show, NULL);
	drm_debugfs_add_file(&oled->drm, "mirror", nhd_oled_mirror_show, NULL);
}
