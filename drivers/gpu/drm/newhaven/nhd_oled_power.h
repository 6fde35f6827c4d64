/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_POWER_H
#define NHD_OLED_POWER_H

#include "nhd_oled_pin.h"

struct nhd_oled_power {
	struct regulator *supply;
	struct nhd_oled_pin *reset;
	unsigned int power_up_ms;
	bool on;
	bool working;	/* counted in reset->working */
};

int nhd_oled_power_init(struct nhd_oled_power *power, struct device *dev, unsigned int power_up_ms);
int nhd_oled_power_on(struct nhd_oled_power *power, bool reset);
void nhd_oled_power_allow_reset(struct nhd_oled_power *power);
void nhd_oled_power_off(struct nhd_oled_power *power);
bool nhd_oled_power_is_off(struct nhd_oled_power *power);

#endif
