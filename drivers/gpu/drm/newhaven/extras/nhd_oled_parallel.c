// SPDX-License-Identifier: GPL-2.0
/*
 * 8080 and 6800 buses, on GPIOs.
 *
 * For a driver that only writes they are the same: the chip takes the data at
 * the end of a strobe, /WR or E, while another pin, /RD or R/W, rests.
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sched.h>

#include <drm/drm_mode.h>

#include "../nhd_oled_bus.h"
#include "../nhd_oled_pin.h"

#define NHD_OLED_DATA_PINS	8

/* Half of the 300 ns cycle, which is more than every pulse, set-up and hold time. */
#define NHD_OLED_HALF_CYCLE_NS	150

/**
 * struct nhd_oled_parallel - a panel on a parallel bus
 * @bus: what the core sees
 * @data: DB0 to DB7
 * @strobe: /WR or E
 * @changing: the pins of one write. On the stack, the kernel would clear them for each byte.
 * @dc: the D/C pin
 * @cs: the chip select, or NULL if it is tied low
 */
struct nhd_oled_parallel {
	struct nhd_oled_bus bus;
	struct gpio_desc *data[NHD_OLED_DATA_PINS];
	struct gpio_desc *strobe;
	struct gpio_desc *changing[NHD_OLED_DATA_PINS + 1];
	struct nhd_oled_pin *dc;
	struct gpio_desc *cs;
};

/* Guards the data pins and strobes of all panels, since any of them may be shared. */
static DEFINE_MUTEX(nhd_oled_parallel_lock);

static void nhd_oled_parallel_hold(struct gpio_desc *just_written)
{
	nhd_oled_await_gpio(just_written);
	ndelay(NHD_OLED_HALF_CYCLE_NS);
}

/* Begins the strobe, and with it sets the data pins that are in @changed. */
static int nhd_oled_parallel_begin(struct nhd_oled_parallel *link, u8 byte, u8 changed)
{
	struct gpio_desc **pins = link->changing;
	unsigned long levels = 1;
	unsigned int count = 1;

	if (!changed)
		return gpiod_set_value_cansleep(link->strobe, 1);

	pins[0] = link->strobe;
	for (; changed; changed &= changed - 1, count++) {
		unsigned int bit = __ffs(changed);

		pins[count] = link->data[bit];
		levels |= (byte >> bit & 1) << count;
	}

	return gpiod_set_array_value_cansleep(count, pins, NULL, &levels);
}

static int nhd_oled_parallel_send(struct nhd_oled_parallel *link, bool dc, const u8 *bytes,
				  size_t len)
{
	size_t i;
	int ret;

	if (!len)
		return 0;

	link->bus.bytes += len;
	link->bus.messages++;

	ret = gpiod_set_value_cansleep(link->dc->gpio, dc);
	if (ret)
		return ret;
	nhd_oled_parallel_hold(link->dc->gpio);

	for (i = 0; i < len; i++) {
		/* Another panel may have used the data pins before the first byte. */
		u8 changed = i ? bytes[i] ^ bytes[i - 1] : U8_MAX;
		int begin_ret;

		begin_ret = nhd_oled_parallel_begin(link, bytes[i], changed);
		nhd_oled_parallel_hold(link->strobe);

		/* After a failure too, the strobe may have begun. */
		ret = gpiod_set_value_cansleep(link->strobe, 0);
		nhd_oled_parallel_hold(link->strobe);
		if (begin_ret)
			return begin_ret;
		if (ret)
			return ret;

		cond_resched();
	}

	return 0;
}

static int nhd_oled_parallel_write(struct nhd_oled_bus *bus, const struct nhd_oled_packet *packet)
{
	struct nhd_oled_parallel *link = container_of(bus, struct nhd_oled_parallel, bus);
	int ret;

	guard(mutex)(&nhd_oled_parallel_lock);
	guard(mutex)(&link->dc->lock);

	ret = gpiod_set_value_cansleep(link->cs, 1);
	if (ret)
		goto err_deselect;

	ret = nhd_oled_parallel_send(link, false, packet->command, packet->command_len);
	if (ret)
		goto err_deselect;

	ret = nhd_oled_parallel_send(link, true, packet->data, packet->data_len);
	if (ret)
		goto err_deselect;

	return gpiod_set_value_cansleep(link->cs, 0);

err_deselect:
	gpiod_set_value_cansleep(link->cs, 0);
	return ret;
}

static bool nhd_oled_has_gpio(struct device *dev, const char *name)
{
	return gpiod_count(dev, name) > 0;
}

static int nhd_oled_parallel_check(struct device *dev)
{
	bool is_8080 = nhd_oled_has_gpio(dev, "wr") || nhd_oled_has_gpio(dev, "rd");
	bool is_6800 = nhd_oled_has_gpio(dev, "enable") || nhd_oled_has_gpio(dev, "rw");
	int count = max(gpiod_count(dev, "data"), 0);

	if (!count)
		return dev_err_probe(dev, -EINVAL,
				     "no bus: add data-gpios, or move the node under an SPI or I2C controller\n");
	if (count != NHD_OLED_DATA_PINS)
		return dev_err_probe(dev, -EINVAL, "data-gpios has %d pins: give 8, DB0 to DB7\n",
				     count);
	if (is_8080 && is_6800)
		return dev_err_probe(dev, -EINVAL,
				     "strobes of both 8080 and 6800: keep wr-gpios and rd-gpios, or enable-gpios and rw-gpios\n");
	if (!nhd_oled_has_gpio(dev, "wr") && !nhd_oled_has_gpio(dev, "enable"))
		return dev_err_probe(dev, -EINVAL,
				     "no strobe: add wr-gpios for 8080, or enable-gpios for 6800\n");
	if (!nhd_oled_has_gpio(dev, "dc"))
		return dev_err_probe(dev, -EINVAL, "a parallel bus needs D/C: add dc-gpios\n");

	return 0;
}

static struct nhd_oled_pin *nhd_oled_required_pin(struct device *dev, const char *name,
						  unsigned int index)
{
	struct nhd_oled_pin *pin = nhd_oled_pin_get(dev, name, index, GPIOD_OUT_LOW);

	if (!pin)
		return dev_err_ptr_probe(dev, -EINVAL, "%s-gpios has an empty entry: give a pin\n",
					 name);

	return pin;
}

/* Chip select first, and the strobe after the pin that would make it a read. */
static int nhd_oled_parallel_get_pins(struct nhd_oled_parallel *link, struct device *dev)
{
	bool is_8080 = nhd_oled_has_gpio(dev, "wr");
	struct nhd_oled_pin *pin;
	unsigned int i;

	link->cs = devm_gpiod_get_optional(dev, "cs", GPIOD_OUT_LOW);
	if (IS_ERR(link->cs))
		return dev_err_probe(dev, PTR_ERR(link->cs),
				     "cannot get cs-gpios: give each panel a free pin\n");
	if (link->cs)
		nhd_oled_expect_active_low(dev, link->cs, "cs");

	pin = nhd_oled_pin_get(dev, is_8080 ? "rd" : "rw", 0, GPIOD_OUT_LOW);
	if (IS_ERR(pin))
		return PTR_ERR(pin);
	if (pin && is_8080)
		nhd_oled_expect_active_low(dev, pin->gpio, "rd");

	pin = nhd_oled_required_pin(dev, is_8080 ? "wr" : "enable", 0);
	if (IS_ERR(pin))
		return PTR_ERR(pin);
	if (is_8080)
		nhd_oled_expect_active_low(dev, pin->gpio, "wr");
	link->strobe = pin->gpio;

	for (i = 0; i < NHD_OLED_DATA_PINS; i++) {
		pin = nhd_oled_required_pin(dev, "data", i);
		if (IS_ERR(pin))
			return PTR_ERR(pin);
		link->data[i] = pin->gpio;
	}

	link->dc = nhd_oled_required_pin(dev, "dc", 0);

	return PTR_ERR_OR_ZERO(link->dc);
}

static int nhd_oled_parallel_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct nhd_oled_panel *panel = device_get_match_data(dev);
	struct nhd_oled_parallel *link;
	int ret;

	if (!panel)
		return -ENODEV;

	ret = nhd_oled_parallel_check(dev);
	if (ret)
		return ret;

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;

	link->bus.connector_type = DRM_MODE_CONNECTOR_Unknown;
	link->bus.write = nhd_oled_parallel_write;
	link->bus.message_cost = 1;	/* for the change of D/C */

	ret = nhd_oled_parallel_get_pins(link, dev);
	if (ret)
		return ret;

	return nhd_oled_probe(dev, panel, &link->bus);
}

static void nhd_oled_parallel_shutdown(struct platform_device *pdev)
{
	nhd_oled_shutdown(&pdev->dev);
}

MODULE_DEVICE_TABLE(of, nhd_oled_of_match);

static struct platform_driver nhd_oled_parallel_driver = {
	.driver = {
		.name = "nhd-oled-parallel",
		.of_match_table = nhd_oled_of_match,
		.pm = pm_sleep_ptr(&nhd_oled_pm_ops),
	},
	.probe = nhd_oled_parallel_probe,
	.shutdown = nhd_oled_parallel_shutdown,
};
module_platform_driver(nhd_oled_parallel_driver);

MODULE_IMPORT_NS("NHD_OLED");
MODULE_DESCRIPTION("Newhaven OLED modules on an 8080 or 6800 bus");
MODULE_LICENSE("GPL");
