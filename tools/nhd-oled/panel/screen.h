/* SPDX-License-Identifier: GPL-2.0 */
/* Where a command draws: on a panel, or into a PNG that shows what a panel would. */
#ifndef PANEL_SCREEN_H
#define PANEL_SCREEN_H

#include "draw.h"

#define NEVER	INT64_MAX

/* Start from all zeroes, and set what is wanted of the first five. */
struct screen {
	const char *panel_name;
	const char *output;
	const char *module;
	struct region region;	/* stands for the whole panel, which is the default */
	int64_t cover_ms;	/* for how long the pictures lie over all others */

	struct panel panel;	/* with --module only the model and the size are set */
	int levels;		/* how many greys can be drawn, black among them */
	struct cover cover;
	int64_t end;		/* when the cover's time is up; 0 until it is shown */

	/* How a picture gets to the panel: panel_draw(), or the like. */
	int (*draw)(const struct panel *panel, const struct picture *picture, struct region region);
	/* If set, it tells whether to leave the panel to somebody else for now. */
	bool (*is_covered)(const struct panel *panel);
};

/* Set the panel, the levels and the region. Return 0, or FAILED or BAD_USAGE after a message. */
int screen_open(struct screen *screen);

/* refuse_overwrite() for --output, if there are both an output and an @input. */
int screen_protect(const struct screen *screen, const char *what, const char *input);

/* Show or save a picture of the region's size. Return 0, or FAILED after a message. */
int screen_draw(struct screen *screen, const struct picture *picture);

/**
 * screen_update() - show a frame of a command that runs on, through all that may befall a panel
 * @screen: where
 * @picture: the frame
 * @is_shown: it is the one that was shown last, so it is only drawn if the panel has lost it
 *
 * Return: 1 if it shows; 0 if the panel is held, covered or gone; or FAILED after a message.
 */
int screen_update(struct screen *screen, const struct picture *picture, bool is_shown);

/* Wait until the time @until, input on @fd, or the end of a cover. Return whether input came. */
bool screen_wait(struct screen *screen, int64_t until, int fd);

static inline bool screen_is_over(const struct screen *screen)
{
	return screen->end && now_ms() >= screen->end;
}

/* Keep a cover until its time is up, unless @result is a failure. Return that, or a new one. */
int screen_close(struct screen *screen, int result);

#endif
