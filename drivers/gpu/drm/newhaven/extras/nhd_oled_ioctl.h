/* SPDX-License-Identifier: GPL-2.0 */
/* What the nhd-oled command asks of a panel's framebuffer, beyond fbdev's own requests. */

#ifndef NHD_OLED_IOCTL_H
#define NHD_OLED_IOCTL_H

#include <linux/ioctl.h>

/* Dim what has just been drawn as if it were the console's text. The live log asks for this. */
#define NHD_OLED_FBIO_MARK_TEXT	_IO('F', 0xe0)

#endif
