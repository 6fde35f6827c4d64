/* SPDX-License-Identifier: GPL-2.0 */
/* The frames of a picture file. A still picture has one. */
#ifndef IMAGE_ANIMATION_H
#define IMAGE_ANIMATION_H

#include "scaler.h"

struct animation {
	int only;		/* the caller sets this to keep one frame alone, counted from 1 */
	struct frame *frames;
	int count;
	int total;		/* of the file's frames */
	int loops;		/* how often the file asks to be played; 0 for ever */
};

/* Return 0 for so many frames with so many pixels in all, or FAILED after a message. */
int animation_check(const char *name, int frames, uint64_t pixels);

/* Whether frame @n is to be kept, and whether it has to be decoded. */
static inline bool animation_wants(const struct animation *animation, int n)
{
	return !animation->only || n == animation->only;
}

static inline bool animation_goes_on(const struct animation *animation, int n)
{
	return n <= (animation->only ?: animation->total) && animation->only <= animation->total;
}

/* Take the frame that the scaler has made, with the delay that its file gives. */
void animation_add(struct animation *animation, struct scaler *scaler, int delay_ms);

/* Make frames that are smaller than the panel fit it. */
void animation_enlarge(struct animation *animation, const struct scaler *scaler);

#define __autoanimation __attribute__((cleanup(animation_free)))
void animation_free(struct animation *animation);

#endif
