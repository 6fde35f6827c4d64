// SPDX-License-Identifier: GPL-2.0
/*
 * Keep the glass equal to what is wanted of it.
 *
 * Every commit, setting and retry ends in nhd_oled_send_locked(), which goes from the
 * controller's state to the wanted one. After a bus error the controller is stale, and
 * the next attempt resends everything. So recovery, waking and resuming are one path.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/ratelimit.h>
#include <linux/slab.h>

#include <drm/drm_device.h>
#include <drm/drm_managed.h>

#include "nhd_oled_update.h"

#define NHD_OLED_FIRST_RETRY_MS	10
#define NHD_OLED_LAST_RETRY_MS	500
#define NHD_OLED_WARM_RETRIES	3	/* Retries before a hardware reset. */

/* Frames that are further apart than this are no animation. */
#define NHD_OLED_PAUSE_MS	1000

/* During an animation, the scrub sends the RAM in slices, so that frames can go between them. */
#define NHD_OLED_SCRUB_SLICES	8

/*
 * Takes all that is new into the chip's registers and its mirror, from which it can be
 * sent while the next frame is drawn. Returns whether there is a picture, and then @plan.
 */
static bool nhd_oled_take_frame(struct nhd_oled_update *update, struct nhd_oled_plan *plan)
{
	struct nhd_oled_mirror *mirror = nhd_oled_chip_mirror(update->chip);
	const struct nhd_oled_chip_type *type = update->panel->chip;
	const struct nhd_oled_settings *settings = &update->settings;

	guard(mutex)(&update->lock);

	nhd_oled_chip_set(update->chip, type->contrast, &settings->contrast);
	if (type->precharge)
		nhd_oled_chip_set(update->chip, type->precharge, &settings->precharge);
	if (type->set_gamma)
		type->set_gamma(update->chip, settings->has_gamma ? settings->gamma : NULL);
	if (!update->new_rows && (settings->hw_scroll || !mirror->start))
		return false;

	/* Noise on the wire may have moved the controller's pointer during a pause. */
	if (ktime_get() >= update->animated_until)
		nhd_oled_chip_forget_window(update->chip);
	update->animated_until = ktime_add_ms(ktime_get(), NHD_OLED_PAUSE_MS);

	nhd_oled_plan(plan, mirror, update->picture, update->new_rows, settings->hw_scroll);
	update->frames += !!update->new_rows;
	update->new_rows = 0;

	return true;
}

static int nhd_oled_light(struct nhd_oled_update *update)
{
	struct nhd_oled_plan plan;
	bool planned = nhd_oled_take_frame(update, &plan);
	int ret;

	if (update->state == NHD_OLED_LIT) {
		update->state = NHD_OLED_STALE;
		ret = nhd_oled_chip_send(update->chip, planned ? &plan : NULL);
	} else if (update->state == NHD_OLED_STALE) {
		ret = nhd_oled_power_on(&update->power, false);
		if (ret >= 0)
			ret = nhd_oled_chip_resend(update->chip, 0, update->panel->geo.ram_rows);
	} else {
		update->state = NHD_OLED_UNKNOWN;
		ret = nhd_oled_power_on(&update->power, true);
		if (ret >= 0)
			ret = nhd_oled_chip_start(update->chip, ret == 1);
	}
	if (!ret)
		update->state = NHD_OLED_LIT;

	return ret;
}

static int nhd_oled_darken(struct nhd_oled_update *update)
{
	int ret = 0;

	if (update->state == NHD_OLED_DARK)
		return 0;

	if (!nhd_oled_power_is_off(&update->power))
		ret = nhd_oled_chip_stop(update->chip);

	/* A reset pin or a supply darkens the glass even if the bus is dead. */
	nhd_oled_power_off(&update->power);
	if (nhd_oled_power_is_off(&update->power))
		ret = 0;

	update->state = ret ? NHD_OLED_UNKNOWN : NHD_OLED_DARK;

	return ret;
}

static int nhd_oled_attempt(struct nhd_oled_update *update)
{
	int ret = READ_ONCE(update->on) ? nhd_oled_light(update) : nhd_oled_darken(update);

	if (!ret) {
		if (update->failures > NHD_OLED_WARM_RETRIES && __ratelimit(&update->log_limit))
			dev_info(update->dev, "the panel is back\n");
		WRITE_ONCE(update->failures, 0);
		return 0;
	}

	if (!update->failures && __ratelimit(&update->log_limit))
		dev_warn(update->dev, "cannot reach the panel (%pe), retrying: %s\n", ERR_PTR(ret),
			 ret == -ENOMEM ? "the bus's driver is out of memory" :
					  "check its wiring and power");

	nhd_oled_power_allow_reset(&update->power);
	update->errors++;
	WRITE_ONCE(update->failures, update->failures + 1);
	if (update->failures > NHD_OLED_WARM_RETRIES)
		update->state = NHD_OLED_UNKNOWN;

	return ret;
}

/* The caller holds the bus lock. After an error, retries go on until one succeeds. */
static int nhd_oled_send_locked(struct nhd_oled_update *update)
{
	unsigned int delay_ms;
	int ret;

	if (update->stopped)
		return 0;

	for (;;) {
		bool was_failing = update->failures;

		ret = nhd_oled_attempt(update);

		/* Retry a first failure at once, to mend a glitch before its commit completes. */
		if (ret && !was_failing)
			continue;

		/* After a recovery, send what nhd_oled_send() has left out in the meantime. */
		if (!ret && was_failing)
			continue;

		break;
	}

	if (ret) {
		delay_ms = NHD_OLED_FIRST_RETRY_MS << min(update->failures - 2, 16);
		mod_delayed_work(system_freezable_wq, &update->retry,
				 msecs_to_jiffies(min(delay_ms, NHD_OLED_LAST_RETRY_MS)));
	}

	return ret;
}

/**
 * nhd_oled_send_now() - send all that is new, even on a bus that has been failing
 * @update: the panel
 *
 * Return: 0, or the bus's error. Retries then go on until one succeeds.
 */
int nhd_oled_send_now(struct nhd_oled_update *update)
{
	guard(mutex)(&update->bus_lock);

	return nhd_oled_send_locked(update);
}

static void nhd_oled_retry(struct work_struct *work)
{
	nhd_oled_send_now(container_of(work, struct nhd_oled_update, retry.work));
}

static bool nhd_oled_wants_light(const struct nhd_oled_settings *settings)
{
	return settings->crtc_on && settings->backlight_on && !settings->asleep;
}

/**
 * nhd_oled_send() - send the picture and the settings, as far as they are new
 * @update: the panel
 *
 * While the bus is failing, this leaves them to the next retry and does not wait:
 * a transfer may take seconds to time out.
 */
void nhd_oled_send(struct nhd_oled_update *update)
{
	bool on, switched = false;

	scoped_guard(mutex, &update->lock) {
		on = nhd_oled_wants_light(&update->settings);
		switched = on != update->on;
		WRITE_ONCE(update->on, on);
	}

	if (READ_ONCE(update->failures)) {
		if (switched)
			mod_delayed_work(system_freezable_wq, &update->retry, 0);
		return;
	}

	guard(mutex)(&update->bus_lock);

	if (!update->failures)
		nhd_oled_send_locked(update);
}

/**
 * nhd_oled_draw() - take a frame into the picture, for the next nhd_oled_send()
 * @update: the panel
 * @source: the frame
 *
 * Return: whether a pixel has changed.
 */
bool nhd_oled_draw(struct nhd_oled_update *update, const struct nhd_oled_source *source)
{
	const struct nhd_oled_geometry *geo = &update->panel->geo;
	u64 rows;

	guard(mutex)(&update->lock);

	if (source->convert)
		rows = source->convert(geo, update->picture, source);
	else
		rows = nhd_oled_convert(geo, update->picture, source);
	update->new_rows |= rows;

	return rows;
}

/**
 * nhd_oled_start_afresh() - reset the controller, and send everything again
 * @update: the panel
 *
 * Return: as nhd_oled_send_now().
 */
int nhd_oled_start_afresh(struct nhd_oled_update *update)
{
	guard(mutex)(&update->bus_lock);

	update->state = NHD_OLED_UNKNOWN;

	return nhd_oled_send_locked(update);
}

/**
 * nhd_oled_scrub() - resend the registers and the RAM to a lit glass, which does not change it
 * @update: the panel
 * @first: the row of the RAM to begin with. Row 0 brings the registers.
 *
 * Return: the row with which to go on, or 0 at the end.
 */
unsigned int nhd_oled_scrub(struct nhd_oled_update *update, unsigned int first)
{
	unsigned int rows = update->panel->geo.ram_rows, end = rows;

	/* A retry resends everything anyway, and may hold the bus for long. */
	if (READ_ONCE(update->failures))
		return 0;

	guard(mutex)(&update->bus_lock);

	if (update->stopped || update->state != NHD_OLED_LIT)
		return 0;

	if (ktime_get() < update->animated_until)
		end = first + rows / NHD_OLED_SCRUB_SLICES;
	if (!nhd_oled_chip_resend(update->chip, first, end))
		return end % rows;

	update->errors++;
	update->state = NHD_OLED_STALE;
	nhd_oled_send_locked(update);

	return 0;
}

/* Whether the settings ask for a lit glass. */
bool nhd_oled_is_on(struct nhd_oled_update *update)
{
	guard(mutex)(&update->lock);

	return nhd_oled_wants_light(&update->settings);
}

/* This and the next two take effect with the next nhd_oled_send(). */
void nhd_oled_set_asleep(struct nhd_oled_update *update, bool asleep)
{
	guard(mutex)(&update->lock);

	update->settings.asleep = asleep;
}

void nhd_oled_set_hw_scroll(struct nhd_oled_update *update, bool hw_scroll)
{
	guard(mutex)(&update->lock);

	update->settings.hw_scroll = hw_scroll;
}

/* @command is one of the start-up sequence. */
void nhd_oled_set_register(struct nhd_oled_update *update, u8 command, const u8 *params)
{
	guard(mutex)(&update->bus_lock);

	nhd_oled_chip_set(update->chip, command, params);
}

/**
 * nhd_oled_darken_in_panic() - assert the reset pin, if there is one that needs no sleep
 * @update: the panel, which is bound
 *
 * This takes no lock, since a processor that the panic has stopped may hold it.
 */
void nhd_oled_darken_in_panic(struct nhd_oled_update *update)
{
	struct nhd_oled_pin *reset = update->power.reset;

	if (reset && !gpiod_cansleep(reset->gpio))
		gpiod_set_value(reset->gpio, 1);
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
	disable_delayed_work_sync(&update->retry);

	guard(mutex)(&update->bus_lock);

	if (!update->stopped && !keep_lit && nhd_oled_darken(update))
		nhd_oled_darken(update);
	update->stopped = true;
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
 * nhd_oled_update_init() - take charge of a controller, until its device is unbound
 * @update: zeroed memory that lives as long as @drm
 * @drm: the device
 * @panel: the kind of module
 * @chip: the controller
 *
 * Return: 0, with the glass off and nothing sent yet, or an error.
 */
int nhd_oled_update_init(struct nhd_oled_update *update, struct drm_device *drm,
			 const struct nhd_oled_panel *panel, struct nhd_oled_chip *chip)
{
	int ret;

	update->dev = drm->dev;
	update->panel = panel;
	update->chip = chip;
	update->settings.hw_scroll = true;
	INIT_DELAYED_WORK(&update->retry, nhd_oled_retry);
	ratelimit_state_init(&update->log_limit, 60 * HZ, 3);
	ratelimit_set_flags(&update->log_limit, RATELIMIT_MSG_ON_RELEASE);

	/* The size is a power of two, which the header of drmm_kcalloc() would double. */
	update->picture = kcalloc(panel->geo.height, nhd_oled_pitch(&panel->geo), GFP_KERNEL);
	if (!update->picture)
		return -ENOMEM;

	ret = drmm_add_action_or_reset(drm, nhd_oled_free_picture, update->picture);
	if (ret)
		return ret;

	ret = drmm_mutex_init(drm, &update->lock);
	if (ret)
		return ret;

	ret = drmm_mutex_init(drm, &update->bus_lock);
	if (ret)
		return ret;

	ret = nhd_oled_power_init(&update->power, drm->dev, panel->chip->power_up_ms);
	if (ret)
		return ret;

	return devm_add_action_or_reset(drm->dev, nhd_oled_unbind, update);
}
