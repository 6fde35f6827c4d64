// SPDX-License-Identifier: GPL-2.0
/*
 * 4-wire and 3-wire SPI. drm_mipi_dbi makes the transfers. Its commands are not used, since it
 * allocates for each, and the chips differ from MIPI DBI in three ways:
 *
 * - The SSD1305 takes parameters with D/C low, so it gets several command bytes in a row.
 * - Pixels may continue without a command before them.
 * - 0x00 is a command to the SSD1322, so it cannot pad 3-wire words as the helper does.
 */

#include <linux/cleanup.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#include <drm/drm_mipi_dbi.h>

#include "nhd_oled_bus.h"
#include "nhd_oled_commands.h"
#include "nhd_oled_pin.h"

/* A 3-wire word is D/C and then a byte. Eight of them fill nine bytes. */
#define NHD_OLED_WORD_DATA	BIT(8)
#define NHD_OLED_WORD_BITS	9
#define NHD_OLED_GROUP_WORDS	8
#define NHD_OLED_GROUP_BYTES	9
#define NHD_OLED_MAX_WORDS	SZ_8K

/**
 * struct nhd_oled_spi - a panel on SPI
 * @bus: what the core sees
 * @spi: the device
 * @dc: the D/C pin, or NULL for 3-wire
 * @max_len: the bytes in a message, or for 3-wire the words
 * @packed: 3-wire on a host without 9-bit words
 * @words: room for the 3-wire words of a message
 * @count: how many wait there
 */
struct nhd_oled_spi {
	struct nhd_oled_bus bus;
	struct spi_device *spi;
	struct nhd_oled_pin *dc;
	unsigned int max_len;
	bool packed;
	u16 *words;
	unsigned int count;
};

static int nhd_oled_spi_transfer(struct spi_device *spi, u8 bits, const void *buf, size_t len)
{
	int ret;

	spi_bus_lock(spi->controller);
	ret = mipi_dbi_spi_transfer(spi, spi->max_speed_hz, bits, buf, len);
	spi_bus_unlock(spi->controller);

	return ret;
}

/* Sends the words that wait, if there are any. */
static int nhd_oled_3wire_flush(struct nhd_oled_spi *link)
{
	unsigned int count = link->count, len = 0, held = 0, i;
	u8 *bytes = (u8 *)link->words;
	u16 *words = link->words;
	u32 bits = 0;

	if (!count)
		return 0;
	link->count = 0;

	if (link->packed) {
		/* There is no no-op, but between windows this command changes nothing. */
		while (count % NHD_OLED_GROUP_WORDS)
			words[count++] = SSD1322_WRITE_RAM;

		/* In place: a word takes less room packed than it had. */
		for (i = 0; i < count; i++) {
			bits = bits << NHD_OLED_WORD_BITS | words[i];
			for (held += NHD_OLED_WORD_BITS; held >= 8; held -= 8)
				bytes[len++] = bits >> (held - 8);
		}
	} else {
		len = count * sizeof(*words);
	}

	link->bus.bytes += len;
	link->bus.messages++;

	return nhd_oled_spi_transfer(link->spi, link->packed ? 8 : NHD_OLED_WORD_BITS, bytes, len);
}

static int nhd_oled_3wire_add(struct nhd_oled_spi *link, u16 dc, const u8 *bytes, size_t len)
{
	int ret = 0;

	while (len-- && !ret) {
		link->words[link->count++] = dc | *bytes++;
		if (link->count == link->max_len)
			ret = nhd_oled_3wire_flush(link);
	}

	return ret;
}

/* The words wait while more packets follow, so that a window is one message. */
static int nhd_oled_3wire_write(struct nhd_oled_bus *bus, const struct nhd_oled_packet *packet)
{
	struct nhd_oled_spi *link = container_of(bus, struct nhd_oled_spi, bus);
	int ret;

	ret = nhd_oled_3wire_add(link, 0, packet->command, packet->command_len);
	if (ret)
		return ret;

	ret = nhd_oled_3wire_add(link, NHD_OLED_WORD_DATA, packet->data, packet->data_len);
	if (ret)
		return ret;

	return packet->more ? 0 : nhd_oled_3wire_flush(link);
}

static int nhd_oled_4wire_send(struct nhd_oled_spi *link, bool dc, const u8 *bytes, size_t len)
{
	int ret;

	if (!len)
		return 0;

	link->bus.bytes += len;
	link->bus.messages += DIV_ROUND_UP(len, link->max_len);

	ret = gpiod_set_value_cansleep(link->dc->gpio, dc);
	if (ret)
		return ret;

	return nhd_oled_spi_transfer(link->spi, 8, bytes, len);
}

static int nhd_oled_4wire_write(struct nhd_oled_bus *bus, const struct nhd_oled_packet *packet)
{
	struct nhd_oled_spi *link = container_of(bus, struct nhd_oled_spi, bus);
	int ret;

	guard(mutex)(&link->dc->lock);

	ret = nhd_oled_4wire_send(link, false, packet->command, packet->command_len);
	if (ret)
		return ret;

	return nhd_oled_4wire_send(link, true, packet->data, packet->data_len);
}

/* Chip select never rises inside a word, so a packed message is whole groups. */
static int nhd_oled_3wire_init(struct nhd_oled_spi *link)
{
	link->packed = !spi_is_bpw_supported(link->spi, NHD_OLED_WORD_BITS);
	if (link->packed)
		link->max_len = link->max_len / NHD_OLED_GROUP_BYTES * NHD_OLED_GROUP_WORDS;
	else
		link->max_len /= sizeof(*link->words);
	link->max_len = umin(link->max_len, NHD_OLED_MAX_WORDS);

	link->bus.write = nhd_oled_3wire_write;
	link->bus.joins_packets = true;
	link->words = devm_kcalloc(&link->spi->dev, link->max_len, sizeof(*link->words),
				   GFP_KERNEL);

	return link->words ? 0 : -ENOMEM;
}

static int nhd_oled_spi_setup(struct spi_device *spi, const struct nhd_oled_chip_type *chip)
{
	u32 mode = spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST);
	int ret;

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_probe(&spi->dev, -EINVAL,
				     "%s needs SPI mode 0 or 3, high bit first: remove spi-cpol, spi-cpha and spi-lsb-first\n",
				     chip->name);

	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, chip->max_spi_hz);
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret,
				     "the host refuses %u Hz: check spi-max-frequency\n",
				     spi->max_speed_hz);

	return 0;
}

static int nhd_oled_spi_probe(struct spi_device *spi)
{
	const struct nhd_oled_panel *panel = spi_get_device_match_data(spi);
	struct device *dev = &spi->dev;
	struct nhd_oled_spi *link;
	u32 padding;
	int ret;

	if (!panel)
		return -ENODEV;

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return -ENOMEM;

	link->dc = nhd_oled_pin_get(dev, "dc", 0, GPIOD_OUT_LOW);
	if (IS_ERR(link->dc))
		return PTR_ERR(link->dc);
	if (!link->dc && !panel->chip->has_3wire)
		return dev_err_probe(dev, -EINVAL,
				     "%s has no 3-wire mode in this driver: add dc-gpios\n",
				     panel->chip->name);

	link->spi = spi;
	ret = nhd_oled_spi_setup(spi, panel->chip);
	if (ret)
		return ret;

	/* The length at which mipi_dbi_spi_transfer() splits a message */
	link->max_len = ALIGN_DOWN(umin(spi_max_transfer_size(spi), SZ_64K), 2);
	link->bus.connector_type = DRM_MODE_CONNECTOR_SPI;
	link->bus.write = nhd_oled_4wire_write;
	if (!link->dc) {
		ret = nhd_oled_3wire_init(link);
		if (ret)
			return ret;
	}
	if (!link->max_len)
		return dev_err_probe(dev, -EINVAL,
				     "the host's transfers of %zu bytes are too short: use another host\n",
				     spi_max_transfer_size(spi));

	/* On average, a packed message has half a group of padding. */
	padding = link->packed * NHD_OLED_WORD_BITS * (NHD_OLED_GROUP_WORDS - 1) / 2;
	link->bus.message_cost = nhd_oled_message_cost(spi->max_speed_hz,
						       link->dc ? 8 : NHD_OLED_WORD_BITS, padding,
						       link->max_len);

	return nhd_oled_probe(dev, panel, &link->bus);
}

static void nhd_oled_spi_shutdown(struct spi_device *spi)
{
	nhd_oled_shutdown(&spi->dev);
}

MODULE_DEVICE_TABLE(of, nhd_oled_of_match);

/* The SPI core asks for a module by these names, even for a device from the device tree. */
static const struct spi_device_id nhd_oled_spi_ids[] = {
	{ "ssd1305-128x64", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_SSD1305_128X64] },
	{ "nhd-2.23-12832uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_23] },
	{ "nhd-2.23-12832um", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_23] },
	{ "nhd-2.7-12864wd", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_7] },
	{ "nhd-2.8-25664uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_8] },
	{ "nhd-3.12-25664uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_3_12] },
	{ "nhd-3.12-25664um", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_3_12] },
	{ "nhd-5.5-25664uc", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_5_5] },
	{ "2.23inch-oled-hat", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_2_23] },
	{ "2.42inch-oled-module", (kernel_ulong_t)&nhd_oled_panels[NHD_OLED_SSD1309_128X64] },
	{ }
};
MODULE_DEVICE_TABLE(spi, nhd_oled_spi_ids);

static struct spi_driver nhd_oled_spi_driver = {
	.driver = {
		.name = "nhd-oled-spi",
		.of_match_table = nhd_oled_of_match,
		.pm = pm_sleep_ptr(&nhd_oled_pm_ops),
	},
	.id_table = nhd_oled_spi_ids,
	.probe = nhd_oled_spi_probe,
	.shutdown = nhd_oled_spi_shutdown,
};
module_spi_driver(nhd_oled_spi_driver);

MODULE_IMPORT_NS("NHD_OLED");
MODULE_DESCRIPTION("Newhaven OLED modules on SPI");
MODULE_LICENSE("GPL");
