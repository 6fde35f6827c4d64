// SPDX-License-Identifier: GPL-2.0

#include "animation.h"
#include "base/report.h"

#define MAX_FRAMES		3000
#define MAX_TOTAL_MEGAPIXELS	500

/* Browsers play a delay of up to 10 ms at this pace, and files count on that. */
#define DEFAULT_DELAY_MS	100

int animation_check(const char *name, int frames, uint64_t pixels)
{
	if (frames > MAX_FRAMES || pixels > MAX_TOTAL_MEGAPIXELS * 1000000ULL)
		return fail("%s is too long: the limits are %d frames and %d megapixels in all",
			    name, MAX_FRAMES, MAX_TOTAL_MEGAPIXELS);
	return 0;
}

int animation_delay(int ms)
{
	return ms > 10 ? ms : DEFAULT_DELAY_MS;
}

void animation_add(struct animation *animation, struct frame frame)
{
	animation->frames = xrealloc(animation->frames, animation->count + 1, sizeof(frame));
	animation->frames[animation->count++] = frame;
}

void animation_free(struct animation *animation)
{
	for (int i = 0; i < animation->count; i++) {
		free(animation->frames[i].grey);
		free(animation->frames[i].alpha);
	}
	free(animation->frames);
}
