/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Shrinks a picture to the panel while it is decoded. The rows may come in any order, and only
 * sums of the panel's size are kept, so a photo of any size takes little memory.
 */
#ifndef IMAGE_SCALER_H
#define IMAGE_SCALER_H

#include "base/orientation.h"
#include "base/picture.h"

/* The bytes of one pixel. The value is their number. */
enum layout { GREY = 1, GREY_ALPHA, RGB, RGB_ALPHA };

/*
 * A still picture, or one step of an animation: upright, no larger than the panel, and in a
 * monitor's greys.
 */
struct frame {
	struct picture *grey;		/* as it looks on black */
	struct picture *alpha;		/* the same, if all of its colours were white */
	int delay_ms;			/* until the next frame */
	bool is_scaled;
};

/* How the columns, or the rows, of the file map to those of the frame. */
struct axis {
	int first;		/* of the file's pixels that are used */
	int count;
	int scaled;		/* how many pixels of the frame they become */
};

struct sum {
	uint64_t grey, alpha;
};

struct scaler {
	/* The caller sets these and zeroes the rest. */
	int panel_width, panel_height;
	bool keep_size;		/* cut off what does not fit, and do not scale */
	bool invert;		/* what is transparent stays dark all the same */

	/* A decoder may set this before scaler_start(). It turns the file's picture upright. */
	struct orientation orientation;
	struct axis x, y;
	struct sum *sums;	/* a row for each row of the frame, and one for the row in hand */
};

/* Prepare for a file's size. Return 0, or FAILED after a message if it is past the limits. */
int scaler_start(struct scaler *scaler, const char *name, uint32_t width, uint32_t height);

/* Add row @y of the file. @pixels are its columns @left, @left + @step and so on to its end. */
void scaler_add(struct scaler *scaler, int y, int left, int step, const uint8_t *pixels,
		enum layout layout);

/* Return the frame that the rows make, and be ready for the next one. */
struct frame scaler_take(struct scaler *scaler);

/* Replace a picture by a larger one that just fits @width and @height. */
void scaler_enlarge(struct picture **picture, int width, int height);

void scaler_free(struct scaler *scaler);

#endif
