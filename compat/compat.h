/* SPDX-License-Identifier: GPL-2.0 */
/* Outside the kernel tree, this comes before each of the driver's files. Keep it light. */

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

/* Linux 6.12 makes a string of a namespace itself. See include/linux/module.h too. */
#if COMPAT_BEFORE(6, 13)
#include <linux/export.h>

#undef EXPORT_SYMBOL_NS_GPL
#define EXPORT_SYMBOL_NS_GPL(symbol, ns) __EXPORT_SYMBOL(symbol, "GPL", ns)
#endif
