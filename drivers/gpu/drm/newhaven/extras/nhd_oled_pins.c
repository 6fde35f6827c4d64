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
#include <linux/list.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "../nhd_oled_pin.h"

struct nhd_oled_shared_pin {
	struct nhd_oled_pin pin;
	struct list_head node;		/* in the list of all pins, whose lock guards the rest */
	unsigned int users;
	char name[16];			/* its function, which is the same for all users */
	unsigned int index;		/* its place in the property, likewise */
	struct fwnode_reference_args specifier;
};

static LIST_HEAD(nhd_oled_all_pins);
static DEFINE_MUTEX(nhd_oled_all_pins_lock);

static struct nhd_oled_pin *nhd_oled_pin_join(struct device *dev, const char *name,
					      unsigned int index, enum gpiod_flags flags,
					      const struct fwnode_reference_args *specifier)
{
	struct nhd_oled_shared_pin *shared;
	struct gpio_desc *gpio;

	guard(mutex)(&nhd_oled_all_pins_lock);

	list_for_each_entry(shared, &nhd_oled_all_pins, node) {
		if (specifier->fwnode && shared->specifier.fwnode == specifier->fwnode &&
		    !memcmp(shared->specifier.args, specifier->args, sizeof(specifier->args)) &&
		    !strcmp(shared->name, name) && shared->index == index) {
			shared->users++;
			return &shared->pin;
		}
	}

	gpio = gpiod_get_index_optional(dev, name, index, flags);
	if (IS_ERR_OR_NULL(gpio))
		return ERR_CAST(gpio);

	shared = kzalloc_obj(*shared);
	if (!shared) {
		gpiod_put(gpio);
		return ERR_PTR(-ENOMEM);
	}

	shared->pin = (struct nhd_oled_pin){ .gpio = gpio, .level = flags == GPIOD_OUT_HIGH };
	mutex_init(&shared->pin.lock);
	shared->users = 1;
	strscpy(shared->name, name);
	shared->index = index;
	shared->specifier = *specifier;
	fwnode_handle_get(specifier->fwnode);
	list_add(&shared->node, &nhd_oled_all_pins);

	return &shared->pin;
}

static void nhd_oled_pin_put(void *pin)
{
	struct nhd_oled_shared_pin *shared = container_of(pin, struct nhd_oled_shared_pin, pin);

	guard(mutex)(&nhd_oled_all_pins_lock);

	if (--shared->users)
		return;

	list_del(&shared->node);
	gpiod_put(shared->pin.gpio);
	fwnode_handle_put(shared->specifier.fwnode);
	mutex_destroy(&shared->pin.lock);
	kfree(shared);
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
