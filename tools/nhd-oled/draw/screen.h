/* SPDX-License-Identifier: GPL-2.0 */
/* Where a command draws: on a panel, or into a PNG that shows what a panel would. */
#ifndef SCREEN_H
#define SCREEN_H

#include "panel.h"

/* For getopt_long(), together with PANEL_OPTION, and for --help. */
#define SCREEN_LETTERS	"p:o:m:"
#define OUTPUT_OPTION	{ "output", required_argument, NULL, 'o' }
#define MODULE_OPTION	{ "module", required_argument, NULL, 'm' }
#define SCREEN_HELP	PANEL_HELP \
			"  -o, --output FILE   write a PNG and leave the panel alone\n" \
			"  -m, --module NAME   with --output: draw for this module, without a panel\n"

/* Start from all zeroes. */
struct screen {
	const char *panel_name;
	const char *output;
	const char *module;
	struct panel panel;	/* with --module only the model and the size are set */
	int levels;		/* how many greys can be drawn, black among them */

	/* If set, it takes the place of panel_draw(). */
	int (*draw)(const struct panel *panel, const struct picture *picture);
	/* If set, it tells whether to leave the panel to somebody else for now. */
	bool (*is_covered)(const struct panel *panel);
};

/* Take an option that getopt_long() returned. Return false if it is none of these three. */
bool screen_option(struct screen *screen, int option, const char *value);

/* Set @screen->panel and @screen->levels. Return 0, or FAILED or BAD_USAGE after a message. */
int screen_open(struct screen *screen);

/* refuse_overwrite() for --output, if there are both an output and an @input. */
int screen_protect(const struct screen *screen, const char *what, const char *input);

/* Show or save a picture of the panel's size. Return 0, or FAILED after a message. */
int screen_draw(const struct screen *screen, const struct picture *picture);

/**
 * screen_update() - show a frame of a command that runs on, through all that may befall a panel
 * @screen: where
 * @picture: the frame
 * @is_shown: it is the one that was shown last, so it is only drawn if the panel has lost it
 *
 * Return: 1 if it shows; 0 if the panel is held, covered or gone; or FAILED after a message.
 */
int screen_update(struct screen *screen, const struct picture *picture, bool is_shown);

#endif
