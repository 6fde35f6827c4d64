// SPDX-License-Identifier: GPL-2.0
/* The few places where the driver calls this folder. */

#include <linux/export.h>
#include <linux/kernel.h>

#include <drm/drm_managed.h>

#include "../nhd_oled_extras.h"
#include "nhd_oled_parts.h"

const struct attribute_group *nhd_oled_groups[] = {
	&nhd_oled_switches_group,
	&nhd_oled_timers_group,
	NULL
};
EXPORT_SYMBOL_NS_GPL(nhd_oled_groups, "NHD_OLED");

/**
 * nhd_oled_extras_init() - read the properties that are policy, and set every part up
 * @oled: the device, which has no DRM objects yet, and to which nothing has been sent
 *
 * Return: 0 or an error.
 */
int nhd_oled_extras_init(struct nhd_oled *oled)
{
	oled->extras = drmm_kzalloc(&oled->drm, sizeof(*oled->extras), GFP_KERNEL);
	if (!oled->extras)
		return -ENOMEM;

	oled->desktop = device_property_read_bool(oled->drm.dev, "newhaven,desktop");
	nhd_oled_switches_init(oled);

	return nhd_oled_tune(oled) ?: nhd_oled_fbdev_init(oled) ?: nhd_oled_timers_init(oled);
}

/**
 * nhd_oled_extras_start() - finish the probe
 * @oled: the device, which is registered and has its DRM client
 */
void nhd_oled_extras_start(struct nhd_oled *oled)
{
	nhd_oled_debugfs_init(oled);
	nhd_oled_fbdev_activate(oled);
}

/**
 * nhd_oled_extras_stay_lit() - show the last words, if they are to outlast the machine's end
 * @oled: the device
 *
 * Return: whether the glass has to stay lit.
 */
bool nhd_oled_extras_stay_lit(struct nhd_oled *oled)
{
	if (!test_bit(NHD_OLED_STAY_LIT, &oled->extras->switches) || system_state == SYSTEM_RESTART)
		return false;

	nhd_oled_fbdev_redraw(oled);

	return true;
}
