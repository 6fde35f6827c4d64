/* SPDX-License-Identifier: GPL-2.0 */
/* In early versions of 6.12, setting a GPIO has no result. */

#ifndef NHD_OLED_COMPAT_GPIO_CONSUMER_H
#define NHD_OLED_COMPAT_GPIO_CONSUMER_H

#include_next <linux/gpio/consumer.h>

static inline int compat_gpiod_set_value_cansleep(struct gpio_desc *desc, int value)
{
	return __builtin_choose_expr(__same_type(gpiod_set_value_cansleep(desc, value), int),
				     gpiod_set_value_cansleep(desc, value),
				     (gpiod_set_value_cansleep(desc, value), 0));
}

#define gpiod_set_value_cansleep compat_gpiod_set_value_cansleep

#endif
