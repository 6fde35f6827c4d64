/* SPDX-License-Identifier: GPL-2.0 */
/* The panels that the driver has bound, and their backlights. */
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

/* The attributes that a user may change while the system runs, as patterns below @sysfs. */
#define PANEL_SETTINGS	10
extern const char * const panel_settings[PANEL_SETTINGS];

/* Return the path of one of those for a bus @device, to be freed; or NULL. */
char *panel_setting_path(const char *device, int index);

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

/* The same for any @verb, such as "write to", unless the reason is that the panel has gone. */
int panel_fail_to(const struct panel *panel, const char *verb, const char *path);

/* Open the panel's framebuffer. Return the descriptor, or FAILED after a message. */
int panel_open(const struct panel *panel, int flags);

/* Whether the panel is switched off, through DPMS or by blanking the framebuffer. */
bool panel_is_blanked(const struct panel *panel);

/* Whether a running program draws through DRM. The check itself holds the panel for a moment. */
bool panel_is_held(const struct panel *panel);

/* Tell the user, once, that a program holds the panel. Return FAILED with errno at EBUSY. */
int panel_fail_held(const struct panel *panel);

/* Let the console come back, which stays behind the command's pictures while it runs. */
void panel_close_card(void);

#define LIGHT_MAX_LEVEL	31

/* The backlight's brightness. Programs set only that, so none of them undoes a light_off(). */
long light_level(const struct panel *panel);
bool light_is_off(const struct panel *panel);

/* Wake an idle panel even if its picture stays the same, where we may set the level. */
void light_wake(const struct panel *panel);

/* These return 0, or FAILED after a message. The first also wakes an idle panel. */
int light_on(const struct panel *panel, long level);
int light_off(const struct panel *panel);

#endif
