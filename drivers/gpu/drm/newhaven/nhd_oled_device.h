/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_DEVICE_H
#define NHD_OLED_DEVICE_H

#include <linux/dev_printk.h>
#include <linux/property.h>

#include <drm/drm_device.h>

#include "nhd_oled_bus.h"
#include "nhd_oled_update.h"

/**
 * struct nhd_oled - one panel. Only @update changes after the probe.
 * @drm: the DRM device
 * @panel: the kind of module
 * @bus: the way to it, until the device is unbound
 * @rotation: how the picture lies on the glass, in DRM_MODE_ROTATE and DRM_MODE_REFLECT bits
 * @desktop: desktops may use the panel
 * @steady_precharge: the backlight leaves the pre-charge alone
 * @rated_contrast: the datasheet's, whatever the start-up sequence has been changed to
 * @backlight: the state of nhd_oled_backlight.c
 * @update: its picture and its settings
 * @extras: the state of extras/, if that is built
 */
struct nhd_oled {
	struct drm_device drm;
	const struct nhd_oled_panel *panel;
	struct nhd_oled_bus *bus;
	unsigned int rotation;
	bool desktop;
	bool steady_precharge;
	u8 rated_contrast;
	struct nhd_oled_backlight *backlight;
	struct nhd_oled_update update;
	struct nhd_oled_extras *extras;
};

static inline struct nhd_oled *to_nhd_oled(struct drm_device *drm)
{
	return container_of(drm, struct nhd_oled, drm);
}

/* Reads a property, or leaves @value alone if there is none. Returns 0 or a logged error. */
static inline int nhd_oled_read_number(struct device *dev, const char *name, u32 max, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != 1 || device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s is not a number: give one cell\n", name);
	if (*value > max)
		return dev_err_probe(dev, -EINVAL, "%s %u is out of range: use 0 to %u\n", name,
				     *value, max);

	return 0;
}

int nhd_oled_kms_init(struct nhd_oled *oled);
int nhd_oled_backlight_init(struct nhd_oled *oled);
void nhd_oled_backlight_dim(struct nhd_oled *oled, bool dim);

#endif
