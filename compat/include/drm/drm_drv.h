/* SPDX-License-Identifier: GPL-2.0 */

#include_next <drm/drm_drv.h>

#if COMPAT_BEFORE(6, 17) && !defined(drm_dev_register)
#include <linux/dma-mapping.h>

/* Importing a buffer maps it for DMA, though only the CPU reads it. So any address will do. */
static inline int compat_dev_register(struct drm_device *drm, unsigned long flags)
{
	int ret;

	ret = dma_coerce_mask_and_coherent(drm->dev, ~0ULL);
	if (ret)
		return ret;

	return drm_dev_register(drm, flags);
}

#define drm_dev_register compat_dev_register
#endif
