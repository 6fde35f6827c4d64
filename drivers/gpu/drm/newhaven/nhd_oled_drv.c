// SPDX-License-Identifier: GPL-2.0
/*
 * DRM driver for Newhaven's OLED modules and their look-alikes.
 *
 * This file has the life of a device: its properties, probe, shutdown and sleep.
 * A frame goes through these files, in this order:
 *
 *   kms      takes a commit and its damage clips
 *   update   owns the picture, and decides whether and when it is sent
 *   convert  packs pixels at the depth of the controller's RAM
 *   plan     compares them with the RAM, and chooses a start line and windows
 *   chip     turns that plan into commands
 *   spi      or i2c, or parallel, puts them on the wire
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "extras/nhd_oled_fbdev.h"
#include "nhd_oled_controls.h"
#include "nhd_oled_drv.h"
#include "nhd_oled_extras.h"
#include "nhd_oled_kms.h"
#include "nhd_oled_update.h"

#define NHD_OLED_DEFAULT_SCRUB_SECONDS	60

DEFINE_DRM_GEM_FOPS(nhd_oled_fops);

static const struct drm_driver nhd_oled_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	NHD_OLED_FBDEV_DRIVER_OPS,
	.driver_features = DRIVER_ATOMIC | DRIVER_GEM | DRIVER_MODESET,
	.fops = &nhd_oled_fops,
	.name = "nhd-oled",
	.desc = "Newhaven OLED",
	.major = 1,
};

const struct attribute_group *nhd_oled_groups[] = {
#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS)
	&nhd_oled_sysfs_group,
	&nhd_oled_saver_group,
#endif
	NULL
};
EXPORT_SYMBOL_GPL(nhd_oled_groups);

/**
 * nhd_oled_read_number() - read an optional property
 * @dev: the panel
 * @name: the property
 * @max: its largest value
 * @value: takes the value, and stays as it is if the property is absent
 *
 * Return: 0, or an error that has been logged.
 */
int nhd_oled_read_number(struct device *dev, const char *name, u32 max, u32 *value)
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

static int nhd_oled_read_properties(struct nhd_oled *oled, u32 *col_offset, int *settings)
{
	u32 spare_columns = oled->panel->chip->ram_columns - nhd_oled_columns(&oled->panel->geo);
	u32 degrees = 0, scrub = NHD_OLED_DEFAULT_SCRUB_SECONDS;
	struct device *dev = oled->drm.dev;
	int ret;

	oled->bpp = 32;
	ret = nhd_oled_read_number(dev, "solomon,col-offset", spare_columns, col_offset) ?:
	      nhd_oled_read_number(dev, "rotation", U32_MAX, &degrees) ?:
	      nhd_oled_read_number(dev, "newhaven,bits-per-pixel", U32_MAX, &oled->bpp) ?:
	      nhd_oled_read_number(dev, "newhaven,scrub-interval-sec", NHD_OLED_MAX_SECONDS,
				   &scrub);
	if (ret)
		return ret;
	if (degrees % 90 || degrees > 270)
		return dev_err_probe(dev, -EINVAL,
				     "rotation %u is not possible: use 0, 90, 180 or 270\n",
				     degrees);
	if (oled->bpp != 1 && (!oled->bpp || oled->bpp % 8 || oled->bpp > 32))
		return dev_err_probe(dev, -EINVAL,
				     "newhaven,bits-per-pixel %u is not possible: use 1, 8, 16, 24 or 32\n",
				     oled->bpp);

	/* Rotation is done while converting: the chips' remap commands have no quarter turn. */
	oled->rotation = DRM_MODE_ROTATE_0 << degrees / 90;
	if (device_property_read_bool(dev, "newhaven,mirror-x"))
		oled->rotation |= DRM_MODE_REFLECT_X;
	if (device_property_read_bool(dev, "newhaven,mirror-y"))
		oled->rotation |= DRM_MODE_REFLECT_Y;
	oled->desktop = device_property_read_bool(dev, "newhaven,desktop");

	settings[NHD_OLED_SCRUB_SECONDS] = scrub;
	settings[NHD_OLED_HW_SCROLL] = !device_property_read_bool(dev, "newhaven,no-hw-scroll");
	settings[NHD_OLED_STAY_LIT] = device_property_read_bool(dev, "newhaven,stay-lit");
	settings[NHD_OLED_DITHER] = device_property_read_bool(dev, "newhaven,dither");
	settings[NHD_OLED_INVERT] = device_property_read_bool(dev, "newhaven,invert");
	settings[NHD_OLED_LUMA] = device_property_read_bool(dev, "newhaven,luma");

	return 0;
}

static void nhd_oled_unplug(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

static int nhd_oled_register(struct nhd_oled *oled)
{
	struct drm_device *drm = &oled->drm;
	int ret;

	/*
	 * The console's first commit holds the console lock, so do the slow power-up before
	 * it. A panel that does not answer is no error: it may be plugged in later.
	 */
	nhd_oled_set(oled->update, NHD_OLED_ACTIVE, true);

	ret = drm_dev_register(drm, 0) ?: devm_add_action_or_reset(drm->dev, nhd_oled_unplug, drm);
	if (ret)
		return ret;

	drm_client_setup(drm, NULL);
	if (!nhd_oled_fbdev_activate(oled))
		nhd_oled_set(oled->update, NHD_OLED_ACTIVE, false);

	return 0;
}

/**
 * nhd_oled_probe() - drive a panel until its device is unbound
 * @dev: the device
 * @panel: the kind of module
 * @bus: the way to it, in a managed resource of @dev
 *
 * Return: 0 or an error.
 */
int nhd_oled_probe(struct device *dev, const struct nhd_oled_panel *panel,
		   struct nhd_oled_bus *bus)
{
	int settings[NHD_OLED_NUM_SETTINGS] = {};
	u32 col_offset = panel->col_offset;
	struct nhd_oled_chip *chip;
	struct nhd_oled *oled;
	int ret;

	oled = devm_drm_dev_alloc(dev, &nhd_oled_driver, struct nhd_oled, drm);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	oled->panel = panel;
	oled->bus = bus;
	dev_set_drvdata(dev, oled);

	ret = nhd_oled_read_properties(oled, &col_offset, settings);
	if (ret)
		return ret;

	chip = nhd_oled_chip_create(dev, panel, col_offset, bus);
	if (!chip)
		return -ENOMEM;

	ret = nhd_oled_tune(oled, chip);
	if (ret)
		return ret;

	oled->update = nhd_oled_update_create(&oled->drm, panel, chip, settings);
	if (IS_ERR(oled->update))
		return PTR_ERR(oled->update);

	return nhd_oled_kms_init(oled) ?:
	       nhd_oled_fbdev_init(oled) ?:
	       nhd_oled_controls_init(oled) ?:
	       nhd_oled_saver_init(oled) ?:
	       nhd_oled_register(oled);
}
EXPORT_SYMBOL_GPL(nhd_oled_probe);

/**
 * nhd_oled_shutdown() - darken a panel before the machine halts or reboots
 * @dev: the device
 */
void nhd_oled_shutdown(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);
	bool keep_lit = nhd_oled_get(oled->update, NHD_OLED_STAY_LIT) &&
			system_state != SYSTEM_RESTART;

	/* The last words may have been drawn a moment ago. */
	if (keep_lit)
		nhd_oled_fbdev_redraw(oled);
	nhd_oled_stop(oled->update, keep_lit);
}
EXPORT_SYMBOL_GPL(nhd_oled_shutdown);

static int nhd_oled_suspend(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&oled->drm);
}

static int nhd_oled_resume(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&oled->drm);
}

EXPORT_GPL_SIMPLE_DEV_PM_OPS(nhd_oled_pm_ops, nhd_oled_suspend, nhd_oled_resume);

MODULE_DESCRIPTION("DRM driver for Newhaven OLED modules");
MODULE_LICENSE("GPL");
