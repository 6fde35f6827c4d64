/* SPDX-License-Identifier: GPL-2.0 */
/* What the driver uses of drm_mipi_dbi, for kernels that are built without it, as Debian's are. */

#include_next <drm/drm_mipi_dbi.h>

#if !IS_ENABLED(CONFIG_DRM_MIPI_DBI) && !defined(NHD_OLED_COMPAT_MIPI_DBI_H)
#define NHD_OLED_COMPAT_MIPI_DBI_H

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

#define mipi_dbi_spi_transfer	compat_dbi_transfer

#endif
