/* SPDX-License-Identifier: GPL-2.0 */
/* The reset and D/C pins. With extras/, several panels may be wired to one. */

#ifndef NHD_OLED_PIN_H
#define NHD_OLED_PIN_H

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/mutex.h>

/**
 * struct nhd_oled_pin - an output, requested once for all the panels wired to it
 * @gpio: the pin
 * @lock: held by a panel for as long as it relies on the level; guards the next two
 * @working: for a reset pin, the panels that are on and answer, and so must not be reset
 * @level: 1 if it is asserted, 0 if it is released, or an error if that is not known
 */
struct nhd_oled_pin {
	struct gpio_desc *gpio;
	struct mutex lock; /* see above */
	unsigned int working;
	int level;
};

#if IS_ENABLED(CONFIG_DRM_NHD_OLED_EXTRAS)
struct nhd_oled_pin *nhd_oled_pin_get(struct device *dev, const char *name, unsigned int index,
				      enum gpiod_flags flags);
#else
/* Returns a pin that no other panel has, NULL if there is none, or a logged error. */
static inline struct nhd_oled_pin *nhd_oled_pin_get(struct device *dev, const char *name,
						    unsigned int index, enum gpiod_flags flags)
{
	struct nhd_oled_pin *pin = devm_kzalloc(dev, sizeof(*pin), GFP_KERNEL);

	if (!pin || devm_mutex_init(dev, &pin->lock))
		return ERR_PTR(-ENOMEM);

	pin->level = flags == GPIOD_OUT_HIGH;
	pin->gpio = devm_gpiod_get_index_optional(dev, name, index, flags);
	if (IS_ERR(pin->gpio))
		return dev_err_cast_probe(dev, pin->gpio, "cannot get %s-gpios: give a free pin\n",
					  name);

	return pin->gpio ? pin : NULL;
}
#endif

/*
 * Some hosts post their GPIO writes, as the Raspberry Pi 5 does over PCIe. A delay
 * is a pulse width only if it starts after a read, which cannot overtake a write.
 */
static inline void nhd_oled_await_gpio(struct gpio_desc *gpio)
{
	gpiod_get_raw_value_cansleep(gpio);
}

static inline void nhd_oled_expect_active_low(struct device *dev, struct gpio_desc *gpio,
					      const char *name)
{
	if (!gpiod_is_active_low(gpio))
		dev_warn(dev, "%s-gpios is active high: flag it GPIO_ACTIVE_LOW, unless it has an inverter\n",
			 name);
}

#endif
