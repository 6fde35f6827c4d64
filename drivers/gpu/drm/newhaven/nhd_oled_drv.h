/* SPDX-License-Identifier: GPL-2.0 */
/* What the core offers to the bus modules. */

#ifndef NHD_OLED_DRV_H
#define NHD_OLED_DRV_H

#include "nhd_oled_bus.h"
#include "nhd_oled_extras.h"
#include "nhd_oled_panels.h"

int nhd_oled_probe(struct device *dev, const struct nhd_oled_panel *panel,
		   struct nhd_oled_bus *bus);
void nhd_oled_shutdown(struct device *dev);
extern const struct dev_pm_ops nhd_oled_pm_ops;

#endif
