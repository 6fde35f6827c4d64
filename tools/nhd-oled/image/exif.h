/* SPDX-License-Identifier: GPL-2.0 */
/* The orientation in a picture's EXIF data, through libexif. */
#ifndef IMAGE_EXIF_H
#define IMAGE_EXIF_H

#include "base/orientation.h"

/* Return what turns the picture upright. @data may start with "Exif", as a JPEG has it. */
struct orientation exif_orientation(const uint8_t *data, size_t size);

#endif
