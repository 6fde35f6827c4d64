// SPDX-License-Identifier: GPL-2.0
/*
 * Keep boot splashes and desktops off the panel, by the connector's property "non-desktop".
 * Setting display_info.non_desktop would keep the console off it as well.
 */

#include <drm/drm_connector.h>

#include "nhd_oled_parts.h"

static void nhd_oled_set_non_desktop(struct drm_connector *connector)
{
	drm_object_property_set_value(&connector->base,
				      connector->dev->mode_config.non_desktop_property, true);
}

/* DRM clears the property while the connector is forced off. */
static int nhd_oled_desktop_get_modes(struct drm_connector *connector)
{
	nhd_oled_set_non_desktop(connector);

	return drm_to_nhd_oled_extras(connector->dev)->core_connector->get_modes(connector);
}

void nhd_oled_desktop_init(struct nhd_oled_extras *extras)
{
	struct drm_device *drm = &extras->oled.drm;
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	if (device_property_read_bool(drm->dev, "newhaven,desktop"))
		return;

	/* There is only one. */
	drm_connector_list_iter_begin(drm, &iter);
	drm_for_each_connector_iter(connector, &iter) {
		extras->core_connector = connector->helper_private;
		extras->connector = *extras->core_connector;
		extras->connector.get_modes = nhd_oled_desktop_get_modes;
		drm_connector_helper_add(connector, &extras->connector);
		nhd_oled_set_non_desktop(connector);
	}
	drm_connector_list_iter_end(&iter);
}
