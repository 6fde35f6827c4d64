/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver uses of drm_mipi_dbi, for kernels that are built without it, as Debian's are. */

#include_next <drm/drm_mipi_dbi.h>

#if !IS_ENABLED(CONFIG_DRM_MIPI_DBI) && !defined(NHD_OLED_COMPAT_MIPI_DBI_H)
#define NHD_OLED_COMPAT_MIPI_DBI_H

#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

static inline int compat_dbi_transfer(struct spi_device *spi, u32 speed_hz, u8 bits,
				      const void *buf, size_t len)
{
	size_t limit = ALIGN_DOWN(spi_max_transfer_size(spi), 2), done;
	struct spi_message message;
	int ret = 0;

	for (done = 0; done < len && !ret; done += min(len - done, limit)) {
		struct spi_transfer transfer = {
			.tx_buf = buf + done, .len = min(len - done, limit),
			.speed_hz = speed_hz, .bits_per_word = bits,
		};

		spi_message_init_with_transfers(&message, &transfer, 1);
		ret = spi_sync_locked(spi, &message);
	}

	return ret;
}

static inline int compat_dbi_send(struct mipi_dbi *dbi, bool dc, const u8 *bytes, size_t len)
{
	int ret;

	if (!len)
		return 0;

	spi_bus_lock(dbi->spi->controller);
	gpiod_set_value_cansleep(dbi->dc, dc);
	ret = compat_dbi_transfer(dbi->spi, dbi->spi->max_speed_hz, 8, bytes, len);
	spi_bus_unlock(dbi->spi->controller);

	return ret;
}

static inline int compat_dbi_command(struct mipi_dbi *dbi, u8 command, u8 *params, size_t len)
{
	/* The stack is not safe for DMA. */
	u8 *copy __free(kfree) = kmemdup(&command, 1, GFP_KERNEL);

	if (!copy)
		return -ENOMEM;

	return compat_dbi_send(dbi, false, copy, 1) ?: compat_dbi_send(dbi, true, params, len);
}

/* Without @dc, the driver sends the words itself, from the buffer that this allocates. */
static inline int compat_dbi_init(struct spi_device *spi, struct mipi_dbi *dbi,
				  struct gpio_desc *dc)
{
	dbi->spi = spi;
	dbi->dc = dc;
	if (dc)
		return 0;

	dbi->tx_buf9_len = SZ_16K;
	dbi->tx_buf9 = devm_kmalloc(&spi->dev, dbi->tx_buf9_len, GFP_KERNEL);

	return dbi->tx_buf9 ? 0 : -ENOMEM;
}

#define mipi_dbi_spi_transfer	compat_dbi_transfer
#define mipi_dbi_command_buf	compat_dbi_command
#define mipi_dbi_spi_init	compat_dbi_init

#endif
