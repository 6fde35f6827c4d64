/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_DEVICE_H
#define NHD_OLED_DEVICE_H

#include <linux/dev_printk.h>
#include <linux/property.h>

#include <drm/drm_device.h>

#include "nhd_oled_bus.h"
#include "nhd_oled_update.h"

struct nhd_oled;

/**
 * struct nhd_oled_hooks - where a policy can come between DRM and the glass
 * @draw: takes the place of nhd_oled_draw() for each frame that is committed
 * @wake: the CRTC has been switched on, or a brightness has been set
 */
struct nhd_oled_hooks {
	void (*draw)(struct nhd_oled *oled, const struct nhd_oled_source *source);
	void (*wake)(struct nhd_oled *oled);
};

/**
 * struct nhd_oled - one panel. Only @update changes after the probe.
 * @drm: the DRM device
 * @panel: the kind of module
 * @bus: the way to it, until the device is unbound
 * @rotation: how the picture lies on the glass, in DRM_MODE_ROTATE and DRM_MODE_REFLECT bits
 * @update: its picture and its settings
 * @backlight: the state of nhd_oled_backlight.c
 * @hooks: NULL for a plain panel
 */
struct nhd_oled {
	struct drm_device drm;
	const struct nhd_oled_panel *panel;
	struct nhd_oled_bus *bus;
	unsigned int rotation;
	struct nhd_oled_update update;
	struct nhd_oled_backlight *backlight;
	const struct nhd_oled_hooks *hooks;
};

static inline struct nhd_oled *to_nhd_oled(struct drm_device *drm)
{
	return container_of(drm, struct nhd_oled, drm);
}

static inline void nhd_oled_wake(struct nhd_oled *oled)
{
	/* Pairs with the release that sets them, when the backlight device exists already. */
	const struct nhd_oled_hooks *hooks = smp_load_acquire(&oled->hooks);

	if (hooks)
		hooks->wake(oled);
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
void nhd_oled_backlight_tune(struct nhd_oled *oled, u8 command, u8 value);
void nhd_oled_debugfs_init(struct nhd_oled *oled);

#endif
