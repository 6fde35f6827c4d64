// SPDX-License-Identifier: GPL-2.0
/*
 * GPIO pins that several panels may share: reset, D/C and a parallel bus.
 *
 * gpiolib has two ways to share a pin, and neither fits. A non-exclusive pin is
 * freed by the first user to leave. gpio-shared-proxy combines its users' levels,
 * but D/C needs one owner for each transfer.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "nhd_oled_pin.h"

static LIST_HEAD(nhd_oled_all_pins);
static DEFINE_MUTEX(nhd_oled_all_pins_lock);

static bool nhd_oled_pin_is(const struct nhd_oled_pin *pin, const char *name, unsigned int index,
			    const struct fwnode_reference_args *specifier)
{
	return specifier->fwnode && pin->specifier.fwnode == specifier->fwnode &&
	       !memcmp(pin->specifier.args, specifier->args, sizeof(specifier->args)) &&
	       !strcmp(pin->name, name) && pin->index == index;
}

static struct nhd_oled_pin *nhd_oled_pin_join(struct device *dev, const char *name,
					      unsigned int index, enum gpiod_flags flags,
					      const struct fwnode_reference_args *specifier)
{
	struct nhd_oled_pin *pin;
	struct gpio_desc *gpio;

	guard(mutex)(&nhd_oled_all_pins_lock);

	list_for_each_entry(pin, &nhd_oled_all_pins, node) {
		if (nhd_oled_pin_is(pin, name, index, specifier)) {
			pin->users++;
			return pin;
		}
	}

	gpio = gpiod_get_index_optional(dev, name, index, flags);
	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	pin = kzalloc_obj(*pin);
	if (!pin) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	pin->gpio = gpio;
	mutex_init(&pin->lock);
	pin->level = flags == GPIOD_OUT_HIGH;
	pin->users = 1;
	strscpy(pin->name, name);
	pin->index = index;
	pin->specifier = *specifier;
	fwnode_handle_get(specifier->fwnode);
	list_add(&pin->node, &nhd_oled_all_pins);

	return pin;
}

static void nhd_oled_pin_put(void *data)
{
	struct nhd_oled_pin *pin = data;

	guard(mutex)(&nhd_oled_all_pins_lock);

	if (--pin->users)
		return;

	list_del(&pin->node);
	gpiod_put(pin->gpio);
	fwnode_handle_put(pin->specifier.fwnode);
	mutex_destroy(&pin->lock);
	kfree(pin);
}

/**
 * nhd_oled_pin_get() - get a pin until the device is unbound
 * @dev: the panel
 * @name: the property, without "-gpios"
 * @index: which of its pins
 * @flags: the first level, unless another panel has the pin already
 *
 * Return: the pin, NULL if there is none, or an error that has been logged.
 */
struct nhd_oled_pin *nhd_oled_pin_get(struct device *dev, const char *name, unsigned int index,
				      enum gpiod_flags flags)
{
	struct fwnode_reference_args specifier = {};
	struct nhd_oled_pin *pin;
	char property[32];
	int ret;

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (fwnode_property_get_reference_args(dev_fwnode(dev), property, "#gpio-cells", 0, index,
					       &specifier))
		specifier.fwnode = NULL;

	pin = nhd_oled_pin_join(dev, name, index, flags, &specifier);
	fwnode_handle_put(specifier.fwnode);
	if (!pin)
		return NULL;

	ret = IS_ERR(pin) ? PTR_ERR(pin) : devm_add_action_or_reset(dev, nhd_oled_pin_put, pin);
	if (ret)
		return dev_err_ptr_probe(dev, ret, "cannot get %s: %s\n", property,
					 ret == -EBUSY ? "the pin is in use, choose a free one" :
							 "check its controller and pin number");

	return pin;
}
EXPORT_SYMBOL_NS_GPL(nhd_oled_pin_get, "NHD_OLED");

/**
 * nhd_oled_expect_active_low() - warn of a polarity that is wrong, unless there is an inverter
 * @dev: the panel
 * @gpio: the pin
 * @name: the property, without "-gpios"
 */
void nhd_oled_expect_active_low(struct device *dev, struct gpio_desc *gpio, const char *name)
{
	if (!gpiod_is_active_low(gpio))
		dev_warn(dev, "%s-gpios is active high: flag it GPIO_ACTIVE_LOW, unless it has an inverter\n",
			 name);
}
EXPORT_SYMBOL_NS_GPL(nhd_oled_expect_active_low, "NHD_OLED");
