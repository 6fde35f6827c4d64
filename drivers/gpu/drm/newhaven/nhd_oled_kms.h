/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_KMS_H
#define NHD_OLED_KMS_H

struct nhd_oled;

int nhd_oled_kms_init(struct nhd_oled *oled);

#endif
