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

void animation_add(struct animation *animation, struct scaler *scaler, int delay_ms)
{
	struct frame frame = scaler_take(scaler);

	frame.delay_ms = delay_ms > 10 ? delay_ms : DEFAULT_DELAY_MS;
	animation->frames = xrealloc(animation->frames, animation->count + 1, sizeof(frame));
	animation->frames[animation->count++] = frame;
}

static bool has_two_tones(const struct animation *animation)
{
	bool seen[256] = {};
	int tones = 0;

	for (int n = 0; n < animation->count; n++) {
		const struct picture *grey = animation->frames[n].grey;

		for (int i = 0; i < grey->width * grey->height; i++) {
			tones += !seen[grey->pixels[i]];
			seen[grey->pixels[i]] = true;
		}
	}
	return tones == 2;
}

/* A QR code or an icon in two tones keeps its squares alike, so it grows by a whole factor. */
void animation_enlarge(struct animation *animation, const struct scaler *scaler)
{
	int width = animation->frames->grey->width, height = animation->frames->grey->height;
	int factor = MIN(scaler->panel_width / width, scaler->panel_height / height);
	int across = scaler->panel_width, down = scaler->panel_height;

	if (width == across || height == down)
		return;
	if (has_two_tones(animation)) {
		across = factor * width;
		down = factor * height;
	}
	for (int n = 0; n < animation->count; n++) {
		scaler_enlarge(&animation->frames[n].grey, across, down);
		scaler_enlarge(&animation->frames[n].alpha, across, down);
		animation->frames[n].is_scaled = true;
	}
}

void animation_free(struct animation *animation)
{
	for (int i = 0; i < animation->count; i++) {
		free(animation->frames[i].grey);
		free(animation->frames[i].alpha);
	}
	free(animation->frames);
}
