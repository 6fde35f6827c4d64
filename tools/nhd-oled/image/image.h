/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Reading picture files. The way of a pixel:
 *
 *   source             the file's bytes
 *   png, jpeg, ...     its rows of pixels
 *   scaler             a grey frame that fits the panel
 *   animation          all of the file's frames
 */
#ifndef IMAGE_IMAGE_H
#define IMAGE_IMAGE_H

#include "animation.h"
#include "base/picture.h"

/**
 * image_load() - read a picture file of any format that decoders.h has
 * @path: "-" is standard input
 * @scaler: what to make of it; set as scaler.h says
 * @animation: zeroed but for @only; takes the frames, and is to be freed even after a failure
 *
 * Return: 0, or FAILED after a message.
 */
int image_load(const char *path, struct scaler scaler, struct animation *animation);

/* Write a PNG that looks on a monitor as the picture does on the glass. Return 0 or FAILED. */
int save_preview(const struct picture *picture, const char *path);

/* The same with the panel's own greys, and a gamma of 1 that tells a viewer what they mean. */
int save_screenshot(const struct picture *picture, const char *path);

#endif
