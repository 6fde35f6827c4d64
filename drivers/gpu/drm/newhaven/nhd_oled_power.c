// SPDX-License-Identifier: GPL-2.0
/* The supply and the reset pin. Both are optional, and other panels may share either. */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "nhd_oled_power.h"

/* Twice what the SSD1322 needs. An SSD1305 needs less, but may share its pin with one. */
#define NHD_OLED_RESET_US	200

/* The datasheets ask for far less, but look-alike modules miss commands that come sooner. */
#define NHD_OLED_AFTER_RESET_US	(20 * USEC_PER_MSEC)

/* From the end of the light to the end of power. */
#define NHD_OLED_POWER_DOWN_US	(100 * USEC_PER_MSEC)

/* These are least times. msleep() counts ticks, and can end early when a tick comes late. */
static void nhd_oled_wait(unsigned long us)
{
	usleep_range(us, us + us / 8);
}

static int nhd_oled_set_reset(struct nhd_oled_pin *reset, bool asserted)
{
	int ret = gpiod_set_value_cansleep(reset->gpio, asserted);

	reset->level = ret ? ret : asserted;
	nhd_oled_await_gpio(reset->gpio);
	nhd_oled_wait(asserted ? NHD_OLED_RESET_US : NHD_OLED_AFTER_RESET_US);

	return ret;
}

/**
 * nhd_oled_power_on() - switch on if need be, and keep other panels from resetting this one
 * @power: the panel's supply and reset pin
 * @reset: whether to reset the controller. That is left out if it would blank a working panel.
 *
 * Return: 1 if the controller has been reset, 0 if not, or an error.
 */
int nhd_oled_power_on(struct nhd_oled_power *power, bool reset)
{
	struct nhd_oled_pin *pin = power->reset;
	int ret;

	if (power->supply && !power->on) {
		ret = regulator_enable(power->supply);
		if (ret)
			return ret;
		nhd_oled_wait(max(power->power_up_ms, 1) * USEC_PER_MSEC);
	}
	power->on = true;

	if (!pin)
		return 0;

	guard(mutex)(&pin->lock);

	pin->working += !power->working;
	power->working = true;
	if (!pin->level && (!reset || pin->working > 1))
		return 0;

	ret = nhd_oled_set_reset(pin, true);
	if (ret)
		return ret;

	ret = nhd_oled_set_reset(pin, false);
	if (ret)
		return ret;

	return 1;
}

/* Lets the other panels on the reset pin use it, because this one is off or does not answer. */
void nhd_oled_power_allow_reset(struct nhd_oled_power *power)
{
	if (!power->working)
		return;

	guard(mutex)(&power->reset->lock);

	power->reset->working--;
	power->working = false;
}

/* Asserts the reset pin too, unless another panel on it is working. */
void nhd_oled_power_off(struct nhd_oled_power *power)
{
	if (!power->on)
		return;
	power->on = false;

	nhd_oled_power_allow_reset(power);
	if (power->reset) {
		guard(mutex)(&power->reset->lock);

		if (!power->reset->working)
			nhd_oled_set_reset(power->reset, true);
	}

	if (power->supply) {
		nhd_oled_wait(NHD_OLED_POWER_DOWN_US);
		regulator_disable(power->supply);
	}
}

/* Whether the controller is without power, or held in reset. */
bool nhd_oled_power_is_off(struct nhd_oled_power *power)
{
	if (power->supply && !regulator_is_enabled(power->supply))
		return true;
	if (!power->reset)
		return false;

	guard(mutex)(&power->reset->lock);

	return power->reset->level == 1;
}

/**
 * nhd_oled_power_init() - get the supply and the reset pin, until the device is unbound
 * @power: zeroed memory for them
 * @dev: the panel
 * @power_up_ms: the time from power to the first command
 *
 * Return: 0 or an error.
 */
int nhd_oled_power_init(struct nhd_oled_power *power, struct device *dev, unsigned int power_up_ms)
{
	power->power_up_ms = power_up_ms;
	power->supply = devm_regulator_get_optional(dev, "power");
	if (power->supply == ERR_PTR(-ENODEV))
		power->supply = NULL;
	if (IS_ERR(power->supply))
		return dev_err_probe(dev, PTR_ERR(power->supply),
				     "cannot get power-supply: check the regulator's node and driver\n");

	power->reset = nhd_oled_pin_get(dev, "reset", 0, GPIOD_OUT_HIGH);
	if (!IS_ERR_OR_NULL(power->reset))
		nhd_oled_expect_active_low(dev, power->reset->gpio, "reset");

	return PTR_ERR_OR_ZERO(power->reset);
}
