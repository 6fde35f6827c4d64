/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Which lines of config.txt are those of "setup". Not all between its two comments are: people and
 * their scripts add lines below the file's last [all], and that one is the block's.
 */
#ifndef BOOTFILES_OWNER_H
#define BOOTFILES_OWNER_H

#include "base/util.h"

/* Beside a panel with a fixed number, HDMI needs one too, or it gets no console. */
#define HDMI_FIRST	"drm_fb0_vc4"

/* The one I2C bus whose overlay has another name on the Pi 5. The firmware chooses. */
#define I2C3_LINES	"[pi4]\ndtoverlay=i2c3\n[pi5]\ndtoverlay=i2c3-pi5\n[all]\n"

/* Return for each line of @text, counted from 0, whether "setup" wrote it. */
const bool *owner_marks(const char *text);

#endif
