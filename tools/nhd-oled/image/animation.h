/* SPDX-License-Identifier: GPL-2.0 */
/* The frames of a picture file. A still picture has one. */
#ifndef IMAGE_ANIMATION_H
#define IMAGE_ANIMATION_H

#include "scaler.h"

struct animation {
	struct frame *frames;
	int count;
	int loops;		/* how often the file asks to be played; 0 for ever */
};

/* Return 0 for so many frames with so many pixels in all, or FAILED after a message. */
int animation_check(const char *name, int frames, uint64_t pixels);

/* Return the delay that a frame gets, if its file gives this one. */
int animation_delay(int ms);

void animation_add(struct animation *animation, struct frame frame);

#define __autoanimation __attribute__((cleanup(animation_free)))
void animation_free(struct animation *animation);

#endif
