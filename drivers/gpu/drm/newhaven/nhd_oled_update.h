/* SPDX-License-Identifier: GPL-2.0 */

#ifndef NHD_OLED_UPDATE_H
#define NHD_OLED_UPDATE_H

#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/ratelimit_types.h>
#include <linux/workqueue.h>

#include "nhd_oled_convert.h"
#include "nhd_oled_panels.h"
#include "nhd_oled_power.h"

struct drm_device;

/* What is wanted of the glass. Change it under the update's lock, then call nhd_oled_send(). */
struct nhd_oled_settings {
	bool crtc_on;
	bool backlight_on;
	bool asleep;			/* dark, although both are on */
	bool hw_scroll;			/* the start line may move */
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
	u64 new_rows;			/* those that are not in the mirror yet */
	bool on;			/* whether the settings ask for a lit glass */

	struct mutex bus_lock;		/* guards this block, and is taken before the other lock */
	struct nhd_oled_chip *chip;
	struct nhd_oled_power power;
	enum nhd_oled_state state;
	bool stopped;			/* for good: the chip, its power and its bus may be freed */
	ktime_t animated_until;		/* a frame that comes later follows a pause */
	unsigned int failures;		/* attempts that failed in a row; also read unlocked */
	struct delayed_work retry;
	struct ratelimit_state log_limit;
	u64 frames;
	u64 errors;
};

int nhd_oled_update_init(struct nhd_oled_update *update, struct drm_device *drm,
			 const struct nhd_oled_panel *panel, struct nhd_oled_chip *chip);
bool nhd_oled_draw(struct nhd_oled_update *update, const struct nhd_oled_source *source);
void nhd_oled_send(struct nhd_oled_update *update);
int nhd_oled_send_now(struct nhd_oled_update *update);
int nhd_oled_start_afresh(struct nhd_oled_update *update);
unsigned int nhd_oled_scrub(struct nhd_oled_update *update, unsigned int first);
bool nhd_oled_is_on(struct nhd_oled_update *update);
void nhd_oled_set_asleep(struct nhd_oled_update *update, bool asleep);
void nhd_oled_set_hw_scroll(struct nhd_oled_update *update, bool hw_scroll);
void nhd_oled_set_register(struct nhd_oled_update *update, u8 command, const u8 *params);
void nhd_oled_darken_in_panic(struct nhd_oled_update *update);
void nhd_oled_stop(struct nhd_oled_update *update, bool keep_lit);

#endif
