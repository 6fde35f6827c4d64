/* SPDX-License-Identifier: GPL-2.0 */
/* Setting a GPIO has a result since 6.15, and in late versions of 6.12. Before, it cannot fail. */

#include_next <linux/gpio/consumer.h>

#ifndef gpiod_set_value_cansleep
#define gpiod_set_value_cansleep(desc, value)						\
	__builtin_choose_expr(__same_type(typeof(gpiod_set_value_cansleep(NULL, 0)), void),	\
			      (gpiod_set_value_cansleep(desc, value), 0),			\
			      gpiod_set_value_cansleep(desc, value))
#endif
