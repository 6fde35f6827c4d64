/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_INK_H
#define NHD_OLED_INK_H

#include <linux/types.h>

/**
 * struct nhd_oled_ink - the greys of a piece of console text, from 0 to 15
 * @ink: of its letters
 * @paper: of its background
 */
struct nhd_oled_ink {
	u8 ink;
	u8 paper;
};

struct nhd_oled_ink nhd_oled_ink(u32 ink, u32 paper, bool mono);

#endif
