/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The driver is written for the newest kernel. Outside the kernel tree, this
 * header comes before each of its files, and gives older kernels what they lack.
 */

#ifndef NHD_OLED_COMPAT_H
#define NHD_OLED_COMPAT_H

#include <linux/version.h>

#define COMPAT_BEFORE(major, minor) \
	(LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL < (major) * 100 + (minor))

#if COMPAT_BEFORE(6, 12)
#error "nhd-oled needs Linux 6.12 or later"
#endif

#if !IS_ENABLED(CONFIG_DRM_KMS_HELPER) || !IS_ENABLED(CONFIG_DRM_GEM_SHMEM_HELPER) || \
	!IS_ENABLED(CONFIG_BACKLIGHT_CLASS_DEVICE)
#error "nhd-oled needs DRM_KMS_HELPER, DRM_GEM_SHMEM_HELPER and BACKLIGHT_CLASS_DEVICE"
#endif

#if COMPAT_BEFORE(6, 13)
#include <linux/module.h>

#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)
#endif

#include <linux/slab.h>

#ifndef kzalloc_obj
#define kzalloc_obj(object) kzalloc(sizeof(object), GFP_KERNEL)
#endif

#if defined(CONFIG_DRM_FBDEV_EMULATION) && COMPAT_BEFORE(7, 0)
#include "fbdev.h"
#elif COMPAT_BEFORE(6, 13)
#include "../drivers/gpu/drm/newhaven/extras/nhd_oled_fbdev.h"

#undef NHD_OLED_FBDEV_DRIVER_OPS
#define NHD_OLED_FBDEV_DRIVER_OPS .patchlevel = 0
#endif

#if IS_ENABLED(CONFIG_SPI_MASTER) && !IS_ENABLED(CONFIG_DRM_MIPI_DBI)
#include "mipi_dbi.h"
#endif

#if COMPAT_BEFORE(6, 17)
#include <linux/dma-mapping.h>

#include <drm/drm_drv.h>

/* Importing a buffer maps it for DMA, though only the CPU reads it. So any address will do. */
static inline int compat_dev_register(struct drm_device *drm, unsigned long flags)
{
	return dma_coerce_mask_and_coherent(drm->dev, ~0ULL) ?: drm_dev_register(drm, flags);
}

#define drm_dev_register compat_dev_register
#endif

#if COMPAT_BEFORE(7, 2)
/* The function of this name is declared first, and the driver does not call it. */
#include <drm/drm_atomic.h>

#define drm_atomic_commit drm_atomic_state
#endif

#endif
