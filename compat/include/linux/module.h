/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_COMPAT_MODULE_H
#define NHD_OLED_COMPAT_MODULE_H

#include_next <linux/module.h>

/* The driver gives a namespace as a string, which Linux 6.12 would quote again. */
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns) MODULE_INFO(import_ns, ns)

#endif
