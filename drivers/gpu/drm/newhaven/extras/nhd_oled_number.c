// SPDX-License-Identifier: GPL-2.0
/*
 * Leave the low card numbers to a monitor. Many programs take the lowest card, and DRM gives each
 * new device the lowest number that is free. The panel starts in the initramfs, which may be long
 * before a monitor's driver has all that it needs, so no order of loading can settle this.
 */

#include <linux/debugfs.h>
#include <linux/of.h>

#include <drm/drm_drv.h>
#include <drm/drm_file.h>

#include "nhd_oled_parts.h"

/* A Raspberry Pi 5 has a card for its GPU, one for HDMI, and one for each of two DSI ports. */
#define NHD_OLED_MONITOR_CARDS	4

static bool nhd_oled_board_drives_monitor(void)
{
	static const struct of_device_id displays[] = {
		{ .compatible = "brcm,bcm2835-vc4" },
		{ .compatible = "brcm,bcm2711-vc5" },
		{ .compatible = "brcm,bcm2712-vc6" },
		/* The firmware has lit a screen, which a DRM driver is going to take over. */
		{ .compatible = "simple-framebuffer" },
		{ }
	};
	struct device_node *node;

	for_each_matching_node(node, displays) {
		if (of_device_is_available(node)) {
			of_node_put(node);
			return true;
		}
	}

	return false;
}

/**
 * nhd_oled_alloc() - allocate a panel's DRM device, with a number above those of monitors
 * @dev: the panel
 * @driver: its DRM driver
 *
 * Return: the device, which is managed by @dev, or an error pointer.
 */
struct nhd_oled *nhd_oled_alloc(struct device *dev, const struct drm_driver *driver)
{
	static const struct drm_driver placeholder_driver = { .name = "nhd-oled-placeholder" };
	unsigned int wanted = nhd_oled_board_drives_monitor() ? NHD_OLED_MONITOR_CARDS : 0;
	struct drm_device *placeholders[NHD_OLED_MONITOR_CARDS];
	unsigned int count = 0;
	struct nhd_oled_extras *extras;

	/* Devices that are never registered hold the free low numbers for a moment. */
	while (count < wanted) {
		struct drm_device *drm = drm_dev_alloc(&placeholder_driver, dev);

		if (IS_ERR(drm))
			break;

		/* That folder is named after @dev, so the next device needs the name. */
		debugfs_remove(drm->debugfs_root);
		drm->debugfs_root = NULL;
		if (drm->primary->index >= wanted) {
			drm_dev_put(drm);
			break;
		}
		placeholders[count++] = drm;
	}

	extras = devm_drm_dev_alloc(dev, driver, struct nhd_oled_extras, oled.drm);
	while (count)
		drm_dev_put(placeholders[--count]);

	return IS_ERR(extras) ? ERR_CAST(extras) : &extras->oled;
}
