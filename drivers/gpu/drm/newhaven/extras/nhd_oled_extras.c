// SPDX-License-Identifier: GPL-2.0
/* The calls from the driver that concern several parts of this folder. */

#include <linux/export.h>
#include <linux/kernel.h>

#include <drm/drm_managed.h>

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
 * nhd_oled_extras_convert() - do nhd_oled_convert() in the panel's style
 * @update: the panel
 * @source: the frame
 *
 * Return: a bit for each row of the picture that changed.
 */
u64 nhd_oled_extras_convert(struct nhd_oled_update *update, const struct nhd_oled_source *source)
{
	struct nhd_oled_extras *extras = nhd_oled_extras_of(update);
	const struct nhd_oled_geometry *geo = &update->panel->geo;
	u64 changed = nhd_oled_convert_styled(geo, update->picture, source, &extras->drawn_style);
	struct nhd_oled_source all = *source;

	nhd_oled_timers_frame(extras->timers, nhd_oled_fbdev_author(extras->fbdev, source->origin),
			      changed);

	/* A new style comes second, because it must not keep the panel awake. */
	if (memcmp(&extras->drawn_style, &extras->style, sizeof(extras->style))) {
		extras->drawn_style = extras->style;
		drm_rect_init(&all.damage, 0, 0, geo->width, geo->height);
		changed |= nhd_oled_convert_styled(geo, update->picture, &all, &extras->style);
	}

	return changed;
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
