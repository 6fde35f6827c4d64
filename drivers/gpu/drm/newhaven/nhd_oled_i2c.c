// SPDX-License-Identifier: GPL-2.0
/* I2C. A control byte at the start of each transfer takes the place of the D/C pin. */

#include <linux/i2c.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include <drm/drm_mode.h>

#include "nhd_oled_bus.h"

#define NHD_OLED_CONTROL_COMMANDS	0x00
#define NHD_OLED_CONTROL_PIXELS		0x40

#define NHD_OLED_I2C_ADDRESS		0x3c	/* plus the level of SA0 */
#define NHD_OLED_I2C_BYTE_BITS		9
#define NHD_OLED_I2C_EXTRA_BITS		20	/* start, address, control byte and stop */

/* A control byte, and a frame of 128x32 pixels. */
#define NHD_OLED_I2C_MAX_LEN		(1 + 512)

/**
 * struct nhd_oled_i2c - a panel on I2C
 * @bus: what the core sees
 * @client: the device
 * @function: the I2C_FUNC bit of the best way to write that the adapter has
 * @flags: for &struct i2c_msg
 * @max_len: the bytes in a transfer, with its control byte
 * @buffer: the transfer being put together
 */
struct nhd_oled_i2c {
	struct nhd_oled_bus bus;
	struct i2c_client *client;
	u32 function;
	u16 flags;
	unsigned int max_len;
	u8 buffer[NHD_OLED_I2C_MAX_LEN];
};

/* Makes one transfer of the buffer, in the way that the adapter can. */
static int nhd_oled_i2c_send(struct nhd_oled_i2c *link, unsigned int len)
{
	u8 *bytes = link->buffer;
	int ret;

	if (link->function == I2C_FUNC_SMBUS_WRITE_BYTE_DATA)
		return i2c_smbus_write_byte_data(link->client, bytes[0], bytes[1]);
	if (link->function == I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)
		return i2c_smbus_write_i2c_block_data(link->client, bytes[0], len - 1, bytes + 1);

	ret = i2c_transfer_buffer_flags(link->client, bytes, len, link->flags);
	if (ret < 0)
		return ret;

	return ret == len ? 0 : -EIO;
}

static int nhd_oled_i2c_send_part(struct nhd_oled_i2c *link, u8 control, const u8 *bytes,
				  size_t left)
{
	unsigned int len;
	int ret = 0;

	for (; left && !ret; left -= len, bytes += len) {
		len = umin(left, link->max_len - 1);
		link->buffer[0] = control;
		memcpy(link->buffer + 1, bytes, len);

		link->bus.bytes += 1 + len;
		link->bus.messages++;
		ret = nhd_oled_i2c_send(link, 1 + len);
	}

	return ret;
}

static int nhd_oled_i2c_write(struct nhd_oled_bus *bus, const struct nhd_oled_packet *packet)
{
	struct nhd_oled_i2c *link = container_of(bus, struct nhd_oled_i2c, bus);
	int ret;

	ret = nhd_oled_i2c_send_part(link, NHD_OLED_CONTROL_COMMANDS, packet->command,
				     packet->command_len);
	if (ret)
		return ret;

	return nhd_oled_i2c_send_part(link, NHD_OLED_CONTROL_PIXELS, packet->data,
				      packet->data_len);
}

/* A module whose SDAout is left open never acknowledges. */
static int nhd_oled_i2c_ignore_naks(struct nhd_oled_i2c *link)
{
	static const char problem[] = "newhaven,no-ack: the adapter cannot ignore a NAK";
	static const char cure[] = "join SDAout to SDAin, or use i2c-gpio";
	struct i2c_adapter *adapter = link->client->adapter;

	if (!i2c_check_functionality(adapter, I2C_FUNC_I2C | I2C_FUNC_PROTOCOL_MANGLING))
		return dev_err_probe(&link->client->dev, -EOPNOTSUPP, "%s: %s\n", problem, cure);

	/* This one stops at a NAK, and the flag only hides that. Go on: the module may answer. */
	if (device_is_compatible(&adapter->dev, "brcm,bcm2835-i2c"))
		dev_err(&link->client->dev, "%s: %s\n", problem, cure);
	else
		link->flags = I2C_M_IGNORE_NAK;

	return 0;
}

static int nhd_oled_i2c_fit_adapter(struct nhd_oled_i2c *link)
{
	struct i2c_adapter *adapter = link->client->adapter;
	struct device *dev = &link->client->dev;
	u32 clock_hz = I2C_MAX_STANDARD_MODE_FREQ;

	if (i2c_check_functionality(adapter, I2C_FUNC_I2C)) {
		link->function = I2C_FUNC_I2C;
		link->max_len = NHD_OLED_I2C_MAX_LEN;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
		link->function = I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
		link->max_len = 1 + I2C_SMBUS_BLOCK_MAX;
	} else if (i2c_check_functionality(adapter, I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
		link->function = I2C_FUNC_SMBUS_WRITE_BYTE_DATA;
		link->max_len = 2;
	}
	if (adapter->quirks && adapter->quirks->max_write_len)
		link->max_len = umin(link->max_len, adapter->quirks->max_write_len);
	if (link->max_len < 2)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "the adapter cannot write two bytes: use another, such as i2c-gpio\n");

	/* The clock belongs to the whole bus, so it is not the driver's to lower. */
	device_property_read_u32(&adapter->dev, "clock-frequency", &clock_hz);
	if (clock_hz > I2C_MAX_FAST_MODE_FREQ)
		dev_warn(dev, "%u Hz is too fast for the module: lower clock-frequency to %u\n",
			 clock_hz, I2C_MAX_FAST_MODE_FREQ);

	link->bus.message_cost = nhd_oled_message_cost(clock_hz, NHD_OLED_I2C_BYTE_BITS,
						       NHD_OLED_I2C_EXTRA_BITS, link->max_len - 1);

	if (device_property_read_bool(dev, "newhaven,no-ack"))
		return nhd_oled_i2c_ignore_naks(link);

	return 0;
}

static int nhd_oled_i2c_probe(struct i2c_client *client)
{
	const struct nhd_oled_panel *panel = i2c_get_match_data(client);
	struct device *dev = &client->dev;
	struct nhd_oled_i2c *link;
	int ret;

	if (!panel)
		return -ENODEV;
	if (!panel->chip->has_i2c)
		return dev_err_probe(dev, -EINVAL,
				     "%s has no I2C interface: use SPI or a parallel bus\n",
				     panel->chip->name);
	if ((client->addr & ~1) != NHD_OLED_I2C_ADDRESS)
		return dev_err_probe(dev, -EINVAL,
				     "%s cannot be at 0x%02x: use 0x3c with SA0 low, or 0x3d with SA0 high\n",
				     panel->chip->name, client->addr);

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;

	link->client = client;
	link->bus.connector_type = DRM_MODE_CONNECTOR_Unknown;
	link->bus.write = nhd_oled_i2c_write;

	ret = nhd_oled_i2c_fit_adapter(link);
	if (ret)
		return ret;

	return nhd_oled_probe(dev, panel, &link->bus);
}

static void nhd_oled_i2c_shutdown(struct i2c_client *client)
{
	nhd_oled_shutdown(&client->dev);
}

MODULE_DEVICE_TABLE(of, nhd_oled_of_match);

/*
 * For "new_device" in sysfs: the compatibles without their vendors. The SSD1309's is too
 * long for an I2C name. The SSD1322 modules are here to get their error message.
 */
static const struct i2c_device_id nhd_oled_i2c_ids[] = {
	{ "2.23inch-oled-hat", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_23] },
	{ "nhd-2.23-12832uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_23] },
	{ "nhd-2.23-12832um", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_23] },
	{ "nhd-2.7-12864wd", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_7] },
	{ "nhd-2.8-25664uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_8] },
	{ "nhd-3.12-25664uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_3_12] },
	{ "nhd-3.12-25664um", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_3_12] },
	{ "nhd-5.5-25664uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_5_5] },
	{ "ssd1305-128x64", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_SSD1305_128X64] },
	{ "ssd1309-128x64", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_SSD1309_128X64] },
	{ }
};
MODULE_DEVICE_TABLE(i2c, nhd_oled_i2c_ids);

static struct i2c_driver nhd_oled_i2c_driver = {
	.driver = {
		.name = "nhd-oled-i2c",
		.of_match_table = nhd_oled_of_match,
		.pm = pm_sleep_ptr(&nhd_oled_pm_ops),
	},
	.id_table = nhd_oled_i2c_ids,
	.probe = nhd_oled_i2c_probe,
	.shutdown = nhd_oled_i2c_shutdown,
};
module_i2c_driver(nhd_oled_i2c_driver);

MODULE_IMPORT_NS("NHD_OLED");
MODULE_DESCRIPTION("Newhaven OLED modules on I2C");
MODULE_LICENSE("GPL");
