/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_POWER_H
#define NHD_OLED_POWER_H

#include <linux/types.h>

struct device;
struct nhd_oled_power;

struct nhd_oled_power *nhd_oled_power_create(struct device *dev, unsigned int power_up_ms);
int nhd_oled_power_on(struct nhd_oled_power *power, bool reset, bool *was_reset);
void nhd_oled_power_failed(struct nhd_oled_power *power);
void nhd_oled_power_off(struct nhd_oled_power *power);
bool nhd_oled_power_is_off(struct nhd_oled_power *power);

#endif
