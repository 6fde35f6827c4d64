/* SPDX-License-Identifier: GPL-2.0 */

#include_next <drm/drm_fbdev_shmem.h>

/* In Linux 6.12, DRM's own fbdev has no hook, and registers a client itself. */
#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.ioctls = NULL
#define drm_client_setup(drm, ...)	drm_fbdev_shmem_setup(drm, 32)
#endif
