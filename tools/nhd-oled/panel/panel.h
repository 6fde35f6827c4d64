/* SPDX-License-Identifier: GPL-2.0 */
/* The panels that the driver has bound, and drawing on them. */
#ifndef PANEL_PANEL_H
#define PANEL_PANEL_H

#include <sys/types.h>

#include "base/picture.h"
#include "wiring/model.h"

/* This folder has a file for each panel that is lent: see loan.h. */
#define LOANS	"/run/nhd-oled-lent"

struct panel {
	char name[64];		/* of the bus device */
	char sysfs[128];	/* its folder */
	char backlight[128];	/* that of its backlight */
	const struct model *model;
	int card;		/* N of /dev/dri/cardN */
	int fb;			/* N of /dev/fbN, or -1 */
	char card_path[64];	/* their nodes, which have other names in a container */
	char fb_path[64];
	int width;		/* as programs see it, so after rotation */
	int height;
	ino_t binding;		/* differs each time that the driver takes the device */
};

/* Describe the panel at the sysfs folder of a bus device. Return false if it has none. */
bool panel_at(const char *sysfs, struct panel *panel);

/**
 * panel_find() - find the panel that the user means
 * @name: a bus device, fbN, cardN or a path under /dev; NULL for the only panel there is
 * @panel: takes the description
 *
 * Return: 0, or FAILED after a message that lists the choices.
 */
int panel_find(const char *name, struct panel *panel);

/* Return the names of the panels that are lent, parted by commas, to be freed; or NULL. */
char *panel_lent_names(void);

/* Whether the driver has let go of the panel since it was found, even if it has it again. */
bool panel_has_gone(const struct panel *panel);

/* Describe a panel that has gone anew. Return false while it cannot be drawn on. */
bool panel_find_again(struct panel *panel);

/* Say why a node or an attribute of a panel did not open, by errno. Return FAILED. */
int panel_fail_open(const char *path);

/* Open the panel's framebuffer. Return the descriptor, or FAILED after a message. */
int panel_open(const struct panel *panel, int flags);

/* Whether the panel is switched off, through DPMS or by blanking the framebuffer. */
bool panel_is_blanked(const struct panel *panel);

/* Whether a running program draws through DRM. The check itself holds the panel for a moment. */
bool panel_is_held(const struct panel *panel);

/* Tell the user, once, that a program holds the panel. Return FAILED with errno at EBUSY. */
int panel_fail_held(const struct panel *panel);

/**
 * panel_draw() - show a picture over any other, until somebody draws again
 * @panel: where
 * @picture: of the panel's size
 *
 * The picture stays when the program ends. Until then the console keeps off it.
 *
 * Return: 0 once the picture is sent, or FAILED after a message.
 */
int panel_draw(const struct panel *panel, const struct picture *picture);

/* Draw into the framebuffer, as the console does. That is not seen while a program runs. */
int panel_draw_background(const struct panel *panel, const struct picture *picture);

/* The same for the live log, which the driver then dims as it does the console. */
int panel_draw_log(const struct panel *panel, const struct picture *picture);

#define LIGHT_MAX_LEVEL	31

/* The backlight's brightness. Programs set only that, so none of them undoes a light_off(). */
long light_level(const struct panel *panel);
bool light_is_off(const struct panel *panel);

/* These return 0, or FAILED after a message. Setting a level also wakes an idle panel. */
int light_on(const struct panel *panel, long level);
int light_off(const struct panel *panel);

/**
 * capture() - read the frame that a panel shows, whichever program drew it
 * @panel: which
 *
 * Return: a picture in the panel's own greys, to be freed; or NULL, with errno set.
 */
struct picture *capture(const struct panel *panel);

#endif
