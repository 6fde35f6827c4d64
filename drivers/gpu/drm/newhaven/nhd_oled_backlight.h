/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_BACKLIGHT_H
#define NHD_OLED_BACKLIGHT_H

struct nhd_oled;

int nhd_oled_backlight_init(struct nhd_oled *oled);

#endif
