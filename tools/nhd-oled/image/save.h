/* SPDX-License-Identifier: GPL-2.0 */
/* A panel's picture as a grey PNG. Both use file_write(), and return FAILED after a message. */
#ifndef IMAGE_SAVE_H
#define IMAGE_SAVE_H

#include "base/picture.h"

/* Save the greys that look on a monitor as the picture does on the glass. */
int save_preview(const struct picture *picture, const char *path);

/* Save the panel's own greys, with a gamma of 1 that tells a viewer what they mean. */
int save_screenshot(const struct picture *picture, const char *path);

#endif
