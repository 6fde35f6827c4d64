/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Handing a picture to a panel, which other programs draw on too.
 *
 * Every picture that is to stay goes into the framebuffer, and through the card onto the glass. A
 * "cover" lies over a region for a while, and goes onto the glass alone. While there is one, the
 * others draw only into the framebuffer, and the cover's process shows the rest of that for them.
 * All of this happens as the card's master, so one program does it at a time.
 *
 * A function that returns an int gives 0, or FAILED after a message.
 */
#ifndef PANEL_DRAW_H
#define PANEL_DRAW_H

#include "panel.h"

/* Starts zeroed. */
struct cover {
	const struct panel *panel;
	struct picture *picture;	/* NULL until it is first shown */
	struct region region;
	int fd;				/* of the framebuffer, with the lock that tells of it */
	off_t mark;			/* where that lock lies */
};

/* Show a picture in a @region of its size, until somebody draws there again. */
int panel_draw(const struct panel *panel, const struct picture *picture, struct region region);

/* The same for the live log, which is not seen while a program runs, and dims as a console does. */
int panel_draw_log(const struct panel *panel, const struct picture *picture, struct region region);

/* Show a picture over all others. When the command ends, however, what is beneath shows again. */
int cover_show(struct cover *cover, const struct panel *panel, const struct picture *picture,
	       struct region region);

/* Show what others have drawn beside a cover. This has to be called often. */
int cover_refresh(struct cover *cover);

/* Take a cover away now. */
int cover_end(struct cover *cover);

/* Write a picture of the panel's size into the framebuffer. @is_text lets the driver dim it. */
int framebuffer_write(const struct panel *panel, const struct picture *picture, bool is_text);

/* Return what the framebuffer has, to be freed; or NULL after a message. */
struct picture *framebuffer_read(const struct panel *panel);

/* Leave nothing in the framebuffer but the text of a console that is on it. */
int framebuffer_clear(const struct panel *panel);

/* Return the greys of pixels with so many @bits, as the driver makes them; to be freed. */
struct picture *capture_pixels(const struct panel *panel, const uint8_t *pixels, size_t pitch,
			       int bits, bool red_first);

/* Return the frame that an open card shows, to be freed; or NULL, with errno set. */
struct picture *capture_card(const struct panel *panel, int fd);

/* The same as it looks on the glass: inverted if that is set, and in the panel's own greys. */
struct picture *capture(const struct panel *panel);

#endif
