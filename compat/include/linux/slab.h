/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_COMPAT_SLAB_H
#define NHD_OLED_COMPAT_SLAB_H

#include_next <linux/slab.h>

#ifndef kzalloc_obj
#define kzalloc_obj(object) kzalloc(sizeof(object), GFP_KERNEL)
#endif

#endif
