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
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>

#include "nhd_oled_device.h"
#include "nhd_oled_extras.h"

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

static int nhd_oled_read_properties(struct nhd_oled *oled, u32 *col_offset)
{
	u32 spare_columns = oled->panel->chip->ram_columns - nhd_oled_columns(&oled->panel->geo);
	struct device *dev = oled->drm.dev;
	u32 degrees = 0;
	int ret;

	ret = nhd_oled_read_number(dev, "solomon,col-offset", spare_columns, col_offset);
	if (ret)
		return ret;

	ret = nhd_oled_read_number(dev, "rotation", U32_MAX, &degrees);
	if (ret)
		return ret;
	if (degrees % 90 || degrees > 270)
		return dev_err_probe(dev, -EINVAL,
				     "rotation %u is not possible: use 0, 90, 180 or 270\n",
				     degrees);

	/* Rotation is done while converting: the chips' remap commands have no quarter turn. */
	oled->rotation = DRM_MODE_ROTATE_0 << degrees / 90;
	if (device_property_read_bool(dev, "newhaven,mirror-x"))
		oled->rotation |= DRM_MODE_REFLECT_X;
	if (device_property_read_bool(dev, "newhaven,mirror-y"))
		oled->rotation |= DRM_MODE_REFLECT_Y;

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

	ret = drm_dev_register(drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(drm->dev, nhd_oled_unplug, drm);
	if (ret)
		return ret;

	nhd_oled_debugfs_init(oled);
	drm_client_setup(drm, NULL);

	ret = nhd_oled_extras_start(oled);
	if (ret)
		return ret;

	/*
	 * If no client has lit the glass, darken what a boot loader may have left on it.
	 * A panel that does not answer is no error: it may be plugged in later.
	 */
	nhd_oled_send(&oled->update);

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
	u32 col_offset = panel->col_offset;
	struct nhd_oled_chip *chip;
	struct nhd_oled *oled;
	int ret;

	oled = nhd_oled_alloc(dev, &nhd_oled_driver);
	if (IS_ERR(oled))
		return PTR_ERR(oled);

	oled->panel = panel;
	oled->bus = bus;
	dev_set_drvdata(dev, oled);

	ret = nhd_oled_read_properties(oled, &col_offset);
	if (ret)
		return ret;

	chip = nhd_oled_chip_create(dev, panel, col_offset, bus);
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	ret = nhd_oled_update_init(&oled->update, &oled->drm, panel, chip);
	if (ret)
		return ret;

	ret = nhd_oled_kms_init(oled);
	if (ret)
		return ret;

	ret = nhd_oled_backlight_init(oled);
	if (ret)
		return ret;

	ret = nhd_oled_extras_init(oled);
	if (ret)
		return ret;

	return nhd_oled_register(oled);
}
EXPORT_SYMBOL_NS_GPL(nhd_oled_probe, "NHD_OLED");

/**
 * nhd_oled_shutdown() - darken a panel before the machine halts or reboots
 * @dev: the device
 */
void nhd_oled_shutdown(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	nhd_oled_stop(&oled->update, nhd_oled_extras_stay_lit(oled));
}
EXPORT_SYMBOL_NS_GPL(nhd_oled_shutdown, "NHD_OLED");

static int nhd_oled_suspend(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);
	int ret = drm_mode_config_helper_suspend(&oled->drm);

	/* If the bus is failing, darkening has been left to a retry, but retries are frozen. */
	nhd_oled_send_now(&oled->update);

	return ret;
}

static int nhd_oled_resume(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&oled->drm);
}

const struct dev_pm_ops nhd_oled_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(nhd_oled_suspend, nhd_oled_resume)
};
EXPORT_SYMBOL_NS_GPL(nhd_oled_pm_ops, "NHD_OLED");

MODULE_DESCRIPTION("DRM driver for Newhaven OLED modules");
MODULE_LICENSE("GPL");
