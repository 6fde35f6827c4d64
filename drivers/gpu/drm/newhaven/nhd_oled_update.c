// SPDX-License-Identifier: GPL-2.0
/*
 * Keep the glass equal to what is wanted of it.
 *
 * A commit, a setting and the timer all end in nhd_oled_run(), which goes from the
 * controller's state to the target. After a bus error the controller is stale, and
 * the next run resends everything. So recovery, waking and resuming are one path.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "nhd_oled_bus.h"
#include "nhd_oled_panels.h"
#include "nhd_oled_power.h"
#include "nhd_oled_update.h"

#define NHD_OLED_FIRST_RETRY_MS	10
#define NHD_OLED_LAST_RETRY_MS	500
#define NHD_OLED_WARM_RETRIES	3	/* Retries before a hardware reset. */

/* Frames that are further apart than this are no animation. */
#define NHD_OLED_PAUSE_MS	1000

/* During an animation, the scrub sends the RAM in slices, with frames between them. */
#define NHD_OLED_SCRUB_SLICES	8
#define NHD_OLED_SLICE_MS	20

/* Below this contrast, the pre-charge is lowered too. */
#define NHD_OLED_DIM_CONTRAST	32

/* What is known of the controller. */
enum nhd_oled_state {
	NHD_OLED_UNKNOWN,	/* Nothing. It may be lit, and needs a reset. */
	NHD_OLED_DARK,		/* The glass is off. It needs a reset. */
	NHD_OLED_STALE,		/* It runs, but its parser, registers and RAM may be wrong. */
	NHD_OLED_LIT,		/* It shows the mirror. */
};

/* What is wanted of it. */
enum nhd_oled_target {
	NHD_OLED_OFF,
	NHD_OLED_ON,
	NHD_OLED_ASLEEP,	/* Off until a pixel changes. */
	NHD_OLED_STOPPED,	/* For good. The chip, its power and its bus may be freed. */
};

/* This outlives the device, since a program may still commit after an unbind. */
struct nhd_oled_update {
	struct device *dev;
	const struct nhd_oled_panel *panel;
	u8 start_contrast;
	u8 start_precharge;

	struct mutex lock;		/* guards all that follows */
	struct nhd_oled_chip *chip;
	struct nhd_oled_power *power;
	enum nhd_oled_state state;
	enum nhd_oled_target target;
	int settings[NHD_OLED_NUM_SETTINGS];

	u8 *picture;			/* the packed rows that the glass should show */
	struct nhd_oled_style style;	/* how it was converted */
	u64 new_rows;			/* its rows that have not been sent */
	ktime_t changed_at;		/* when a program last changed it, or it was lit */
	ktime_t sent_at;		/* when it was last sent */
	struct delayed_work *on_wake;	/* optional; runs when the target becomes ON */

	struct delayed_work work;	/* for the retry or the scrub */
	ktime_t work_at;		/* when that is due */
	unsigned int failures;		/* attempts that failed in a row */
	ktime_t retry_at;
	ktime_t scrub_at;
	unsigned int scrub_row;		/* where the scrub goes on */
	struct ratelimit_state log_limit;
	u64 frames;
	u64 errors;
};

static bool nhd_oled_is_animating(const struct nhd_oled_update *update)
{
	return ktime_get() < ktime_add_ms(update->sent_at, NHD_OLED_PAUSE_MS);
}

static int nhd_oled_send_picture(struct nhd_oled_update *update)
{
	const struct nhd_oled_mirror *mirror = nhd_oled_chip_mirror(update->chip);
	bool may_scroll = update->settings[NHD_OLED_HW_SCROLL];
	struct nhd_oled_plan *plan __free(kfree) = NULL;
	u64 rows = update->new_rows;

	if (!rows && (may_scroll || !mirror->start))
		return 0;

	/* Noise on the wire may have moved the controller's pointer in the meantime. */
	if (!nhd_oled_is_animating(update))
		nhd_oled_chip_forget_window(update->chip);

	plan = nhd_oled_plan(&update->panel->geo, nhd_oled_chip_prices(update->chip), mirror,
			     update->picture, rows, may_scroll);
	if (!plan)
		return -ENOMEM;

	update->new_rows = 0;
	update->frames += !!rows;
	update->sent_at = ktime_get();

	return nhd_oled_chip_send_plan(update->chip, plan, update->picture, rows);
}

static void nhd_oled_restart_scrub(struct nhd_oled_update *update)
{
	int seconds = update->settings[NHD_OLED_SCRUB_SECONDS];

	update->scrub_row = 0;
	update->scrub_at = seconds ? ktime_add(ktime_get(), ktime_set(seconds, 0)) : KTIME_MAX;
}

/* The buses are write-only, so only a resend mends a stray byte or a loss of power. */
static int nhd_oled_scrub(struct nhd_oled_update *update)
{
	unsigned int rows = update->panel->geo.ram_rows, first = update->scrub_row, end = rows;

	if (nhd_oled_is_animating(update))
		end = first + rows / NHD_OLED_SCRUB_SLICES;

	update->scrub_row = end;
	update->scrub_at = ktime_add_ms(ktime_get(), NHD_OLED_SLICE_MS);
	if (end == rows)
		nhd_oled_restart_scrub(update);

	return nhd_oled_chip_resend(update->chip, first, end);
}

/* Makes the controller equal to the mirror, from any state but NHD_OLED_LIT. */
static int nhd_oled_bring_up(struct nhd_oled_update *update)
{
	bool reset = update->state != NHD_OLED_STALE;
	int ret = nhd_oled_power_on(update->power, reset);

	nhd_oled_restart_scrub(update);
	if (!reset)
		return ret ?: nhd_oled_chip_resend(update->chip, 0, update->panel->geo.ram_rows);

	update->state = NHD_OLED_UNKNOWN;

	return ret ?: nhd_oled_chip_start(update->chip, update->picture);
}

static int nhd_oled_light(struct nhd_oled_update *update)
{
	int ret = update->state == NHD_OLED_LIT ? 0 : nhd_oled_bring_up(update);

	if (ret)
		return ret;

	ret = nhd_oled_chip_send_registers(update->chip) ?: nhd_oled_send_picture(update);
	if (!ret && ktime_get() >= update->scrub_at)
		ret = nhd_oled_scrub(update);
	update->state = ret ? NHD_OLED_STALE : NHD_OLED_LIT;

	return ret;
}

static int nhd_oled_darken(struct nhd_oled_update *update)
{
	int ret = 0;

	if (update->state == NHD_OLED_DARK)
		return 0;

	if (!nhd_oled_power_is_off(update->power))
		ret = nhd_oled_chip_stop(update->chip);

	/* A reset line or a supply darkens the glass even if the bus is dead. */
	nhd_oled_power_off(update->power);
	if (nhd_oled_power_is_off(update->power))
		ret = 0;

	update->state = ret ? NHD_OLED_UNKNOWN : NHD_OLED_DARK;

	return ret;
}

static int nhd_oled_attempt(struct nhd_oled_update *update)
{
	int ret = update->target == NHD_OLED_ON ? nhd_oled_light(update) : nhd_oled_darken(update);
	unsigned int delay_ms;

	if (!ret) {
		if (update->failures > NHD_OLED_WARM_RETRIES && __ratelimit(&update->log_limit))
			dev_info(update->dev, "the panel is back\n");
		update->failures = 0;
		return 0;
	}

	if (!update->failures && __ratelimit(&update->log_limit))
		dev_warn(update->dev, "cannot reach the panel (%pe), retrying: check its wiring and power\n",
			 ERR_PTR(ret));

	nhd_oled_power_failed(update->power);
	update->errors++;
	if (++update->failures > NHD_OLED_WARM_RETRIES)
		update->state = NHD_OLED_UNKNOWN;

	/* The second attempt follows the first at once, so the first wait comes after two. */
	delay_ms = NHD_OLED_FIRST_RETRY_MS << min(update->failures, 16) >> 2;
	update->retry_at = ktime_add_ms(ktime_get(), min(delay_ms, NHD_OLED_LAST_RETRY_MS));

	return ret;
}

/**
 * nhd_oled_schedule() - run a work at about a time, and not while the machine is suspended
 * @work: the work, which must check the time and call this again if it is early
 * @when: the time, or KTIME_MAX for never
 */
void nhd_oled_schedule(struct delayed_work *work, ktime_t when)
{
	s64 ms = max(ktime_ms_delta(when, ktime_get()) + 1, 0);

	/* The timer wheel can be late by an eighth of a delay, so approach a far time in steps. */
	if (ms > 4 * MSEC_PER_SEC)
		ms -= ms >> 3;

	if (when == KTIME_MAX)
		cancel_delayed_work(work);
	else
		mod_delayed_work(system_freezable_wq, work, msecs_to_jiffies(ms));
}

/* Returns the error of an attempt that was made now. Retries go on until one succeeds. */
static int nhd_oled_run(struct nhd_oled_update *update)
{
	ktime_t next = KTIME_MAX;
	int ret = 0;

	lockdep_assert_held(&update->lock);

	if (update->target == NHD_OLED_STOPPED)
		return 0;

	/* While the bus fails, frames wait for the retry: its timeouts must not stall commits. */
	if (!update->failures || ktime_get() >= update->retry_at)
		ret = nhd_oled_attempt(update);

	/* Mend a single glitch before the commit that met it completes. */
	if (ret && update->failures == 1)
		ret = nhd_oled_attempt(update);

	if (update->failures)
		next = update->retry_at;
	else if (update->state == NHD_OLED_LIT)
		next = update->scrub_at;

	if (next != update->work_at)
		nhd_oled_schedule(&update->work, next);
	update->work_at = next;

	return ret;
}

static void nhd_oled_work(struct work_struct *work)
{
	struct nhd_oled_update *update = container_of(work, struct nhd_oled_update, work.work);

	guard(mutex)(&update->lock);

	update->work_at = KTIME_MAX;
	nhd_oled_run(update);
}

static void nhd_oled_set_target(struct nhd_oled_update *update, enum nhd_oled_target target)
{
	if (update->target == target || update->target == NHD_OLED_STOPPED)
		return;

	update->target = target;
	update->retry_at = 0;
	update->changed_at = ktime_get();
	if (target == NHD_OLED_ON && update->on_wake)
		nhd_oled_schedule(update->on_wake, 0);
}

static void nhd_oled_note_activity(struct nhd_oled_update *update)
{
	update->changed_at = ktime_get();
	if (update->target == NHD_OLED_ASLEEP)
		nhd_oled_set_target(update, NHD_OLED_ON);
}

/**
 * nhd_oled_draw() - take a frame into the picture, which the next nhd_oled_set() sends
 * @update: the panel
 * @source: the frame
 * @damage: where it may differ from the last one
 */
void nhd_oled_draw(struct nhd_oled_update *update, const struct nhd_oled_source *source,
		   struct nhd_oled_damage damage)
{
	const struct nhd_oled_geometry *geo = &update->panel->geo;
	const struct nhd_oled_damage all = { U64_MAX, U32_MAX };
	const int *settings = update->settings;
	struct nhd_oled_style style;
	u64 changed;

	guard(mutex)(&update->lock);

	changed = nhd_oled_convert(geo, update->picture, source, damage, &update->style);
	if (changed)
		nhd_oled_note_activity(update);

	/* A new style comes second, because it is no activity: a shift must not keep us awake. */
	style = (struct nhd_oled_style){
		settings[NHD_OLED_DITHER], settings[NHD_OLED_INVERT], settings[NHD_OLED_LUMA],
		settings[NHD_OLED_SHIFT_X], settings[NHD_OLED_SHIFT_Y],
	};
	if (memcmp(&style, &update->style, sizeof(style))) {
		update->style = style;
		changed |= nhd_oled_convert(geo, update->picture, source, all, &style);
	}

	update->new_rows |= changed;
}

/**
 * nhd_oled_set_gamma() - choose the greys, which the next nhd_oled_set() sends
 * @update: a panel that has greys
 * @light: as for &nhd_oled_chip_type.set_gamma
 */
void nhd_oled_set_gamma(struct nhd_oled_update *update, const u16 *light)
{
	guard(mutex)(&update->lock);

	if (update->target != NHD_OLED_STOPPED)
		update->panel->chip->set_gamma(update->chip, light);
}

/* The pre-charge lights an SSD1322 even at contrast 0, so at the low end it is lowered too. */
static void nhd_oled_set_contrast(struct nhd_oled_update *update, u8 contrast)
{
	unsigned int dim = umin(update->start_contrast, NHD_OLED_DIM_CONTRAST);
	const struct nhd_oled_chip_type *type = update->panel->chip;
	u8 precharge = update->start_precharge;

	if (contrast < dim)
		precharge = precharge * (dim + 2 * contrast) / (3 * dim);

	nhd_oled_chip_set(update->chip, type->contrast, &contrast);
	if (type->precharge)
		nhd_oled_chip_set(update->chip, type->precharge, &precharge);
}

/**
 * nhd_oled_set() - change a setting, and send all that is new
 * @update: the panel
 * @setting: which
 * @value: its value. After a bus error it stands, and a retry sends it.
 */
void nhd_oled_set(struct nhd_oled_update *update, enum nhd_oled_setting setting, int value)
{
	int *settings = update->settings;

	guard(mutex)(&update->lock);

	WRITE_ONCE(settings[setting], value);
	if (update->target == NHD_OLED_STOPPED)
		return;

	/* Whoever sets a brightness wants to see the picture, so that ends an idle sleep. */
	if (setting == NHD_OLED_CONTRAST && value >= 0) {
		nhd_oled_set_contrast(update, value);
		nhd_oled_note_activity(update);
	}
	if (setting == NHD_OLED_SCRUB_SECONDS)
		nhd_oled_restart_scrub(update);

	if (!settings[NHD_OLED_ACTIVE] || settings[NHD_OLED_CONTRAST] < 0)
		nhd_oled_set_target(update, NHD_OLED_OFF);
	else if (update->target == NHD_OLED_OFF)
		nhd_oled_set_target(update, NHD_OLED_ON);

	nhd_oled_run(update);
}

/* Takes no lock, so that a reader does not wait for the bus. */
int nhd_oled_get(struct nhd_oled_update *update, enum nhd_oled_setting setting)
{
	return READ_ONCE(update->settings[setting]);
}

/**
 * nhd_oled_reinit() - reset, initialise and redraw at once
 * @update: the panel
 *
 * Return: 0, or the bus's error.
 */
int nhd_oled_reinit(struct nhd_oled_update *update)
{
	guard(mutex)(&update->lock);

	update->state = NHD_OLED_UNKNOWN;
	update->retry_at = 0;

	return nhd_oled_run(update);
}

/**
 * nhd_oled_sleep_if_idle() - switch the glass off until a pixel changes
 * @update: the panel
 * @seconds: for how long no pixel must have changed, or 0 for never
 *
 * Return: when to call again, KTIME_MAX if never, or 0 if the glass is off.
 */
ktime_t nhd_oled_sleep_if_idle(struct nhd_oled_update *update, unsigned int seconds)
{
	ktime_t due;

	guard(mutex)(&update->lock);

	if (update->target != NHD_OLED_ON)
		return 0;

	due = seconds ? ktime_add(update->changed_at, ktime_set(seconds, 0)) : KTIME_MAX;
	if (ktime_get() < due)
		return due;

	nhd_oled_set_target(update, NHD_OLED_ASLEEP);
	nhd_oled_run(update);

	return 0;
}

/**
 * nhd_oled_wake() - act as if a pixel had changed
 * @update: the panel
 * @on_wake: a work to run from now on, each time that the glass is switched on
 */
void nhd_oled_wake(struct nhd_oled_update *update, struct delayed_work *on_wake)
{
	guard(mutex)(&update->lock);

	update->on_wake = on_wake;
	nhd_oled_note_activity(update);
	if (update->target == NHD_OLED_ON)
		nhd_oled_run(update);
}

/**
 * nhd_oled_stop() - leave the bus alone for good
 * @update: the panel
 * @keep_lit: do not darken the glass first
 *
 * This waits for no commit and no console. Both may go on, and reach nothing.
 */
void nhd_oled_stop(struct nhd_oled_update *update, bool keep_lit)
{
	scoped_guard(mutex, &update->lock) {
		if (update->target == NHD_OLED_STOPPED)
			return;
		update->target = NHD_OLED_STOPPED;
		if (!keep_lit && nhd_oled_attempt(update))
			nhd_oled_attempt(update);
	}

	cancel_delayed_work_sync(&update->work);
}

void nhd_oled_show_counters(struct nhd_oled_update *update, const struct nhd_oled_bus *bus,
			    struct seq_file *file)
{
	guard(mutex)(&update->lock);

	seq_printf(file, "frames: %llu\nbytes: %llu\nmessages: %llu\nerrors: %llu\n",
		   update->frames, bus->bytes, bus->messages, update->errors);
}

void nhd_oled_show_mirror(struct nhd_oled_update *update, struct seq_file *file)
{
	const struct nhd_oled_mirror *mirror = nhd_oled_chip_mirror(update->chip);
	unsigned int pitch = nhd_oled_pitch(&update->panel->geo), i;

	guard(mutex)(&update->lock);

	seq_printf(file, "start: %u\n", mirror->start);
	for (i = 0; i < update->panel->geo.ram_rows * pitch; i += 16)
		seq_printf(file, "%16phN%s", mirror->ram + i, (i + 16) % pitch ? "" : "\n");
}

static void nhd_oled_unbind(void *update)
{
	nhd_oled_stop(update, false);
}

static void nhd_oled_free_picture(struct drm_device *drm, void *picture)
{
	kfree(picture);
}

/**
 * nhd_oled_update_create() - take charge of a controller, until its device is unbound
 * @drm: the device
 * @panel: the kind of module
 * @chip: the controller, with its start-up values
 * @settings: a value for each &enum nhd_oled_setting. The contrast is taken from @chip.
 *
 * Return: the panel, with its glass off and nothing sent yet, or an error pointer.
 */
struct nhd_oled_update *nhd_oled_update_create(struct drm_device *drm,
					       const struct nhd_oled_panel *panel,
					       struct nhd_oled_chip *chip, const int *settings)
{
	struct nhd_oled_update *update = drmm_kzalloc(drm, sizeof(*update), GFP_KERNEL);
	const struct nhd_oled_chip_type *type = panel->chip;
	int ret;

	if (!update)
		return ERR_PTR(-ENOMEM);

	update->dev = drm->dev;
	update->panel = panel;
	update->chip = chip;
	update->start_contrast = nhd_oled_chip_get(chip, type->contrast)->params[0];
	if (type->precharge)
		update->start_precharge = nhd_oled_chip_get(chip, type->precharge)->params[0];
	memcpy(update->settings, settings, sizeof(update->settings));
	update->settings[NHD_OLED_CONTRAST] = update->start_contrast;
	INIT_DELAYED_WORK(&update->work, nhd_oled_work);
	update->work_at = KTIME_MAX;
	ratelimit_state_init(&update->log_limit, 60 * HZ, 3);
	ratelimit_set_flags(&update->log_limit, RATELIMIT_MSG_ON_RELEASE);

	update->power = nhd_oled_power_create(drm->dev, type->power_up_ms);
	if (IS_ERR(update->power))
		return ERR_CAST(update->power);

	/* The size is a power of two, which the header of drmm_kcalloc() would double. */
	update->picture = kcalloc(panel->geo.height, nhd_oled_pitch(&panel->geo), GFP_KERNEL);
	if (!update->picture)
		return ERR_PTR(-ENOMEM);

	ret = drmm_add_action_or_reset(drm, nhd_oled_free_picture, update->picture) ?:
	      drmm_mutex_init(drm, &update->lock) ?:
	      devm_add_action_or_reset(drm->dev, nhd_oled_unbind, update);

	return ret ? ERR_PTR(ret) : update;
}
