/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_UPDATE_H
#define NHD_OLED_UPDATE_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/workqueue.h>

#include "nhd_oled_convert.h"
#include "nhd_oled_panels.h"

struct drm_device;

/* What is wanted of the glass. Change it under the update's lock, then call nhd_oled_send(). */
struct nhd_oled_settings {
	bool crtc_on;
	bool backlight_on;
	bool asleep;			/* dark until nhd_oled_wake() */
	bool hw_scroll;			/* the start line may move */
	struct nhd_oled_style style;	/* for the next nhd_oled_draw() */

	bool new_registers;		/* set this after a change to one of the rest */
	u8 contrast;
	u8 precharge;
	bool has_gamma;			/* otherwise the greys are even steps */
	u16 gamma[NHD_OLED_GREYS];
};

/* What is known of the controller. */
enum nhd_oled_state {
	NHD_OLED_UNKNOWN,	/* Nothing. It may be lit, and needs a reset. */
	NHD_OLED_DARK,		/* The glass is off. It needs a reset. */
	NHD_OLED_STALE,		/* It runs, but its parser, registers and RAM may be wrong. */
	NHD_OLED_LIT,		/* It shows the mirror. */
};

/* This outlives the device, since a program may still commit after an unbind. */
struct nhd_oled_update {
	struct device *dev;
	const struct nhd_oled_panel *panel;

	struct mutex lock;		/* guards this block, and is never held for a transfer */
	struct nhd_oled_settings settings;
	u8 *picture;			/* the packed rows that the glass should show */
	struct nhd_oled_style style;	/* how they were converted */
	u64 new_rows;			/* those that are not in the mirror yet */
	ktime_t woken_at;		/* the last nhd_oled_wake() */
	bool on;			/* whether the settings ask for a lit glass */
	ktime_t switched_at;		/* when that last changed */
	struct delayed_work *when_on;	/* optional; is queued when that becomes true */

	struct mutex bus_lock;		/* guards this block, and is taken before the other lock */
	struct nhd_oled_chip *chip;
	struct nhd_oled_power *power;
	enum nhd_oled_state state;
	bool stopped;			/* for good: the chip, its power and its bus may be freed */
	ktime_t animated_until;		/* a frame that comes later follows a pause */
	unsigned int failures;		/* attempts that failed in a row; also read unlocked */
	struct delayed_work retry;
	struct ratelimit_state log_limit;
	u64 frames;
	u64 errors;
};

struct nhd_oled_update *nhd_oled_update_create(struct drm_device *drm,
					       const struct nhd_oled_panel *panel,
					       struct nhd_oled_chip *chip);
void nhd_oled_draw(struct nhd_oled_update *update, const struct nhd_oled_source *source);
void nhd_oled_wake(struct nhd_oled_update *update);
void nhd_oled_send(struct nhd_oled_update *update);
int nhd_oled_send_locked(struct nhd_oled_update *update);
void nhd_oled_stop(struct nhd_oled_update *update, bool keep_lit);

#endif
