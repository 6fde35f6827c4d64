// SPDX-License-Identifier: GPL-2.0
/*
 * What the driver does by itself while the glass is on. Against burn-in, it dims the console's
 * text and sleeps when nothing changes, and moves the picture now and then. Against faults that a
 * write-only bus cannot report, such as a stray byte or a loss of power, it scrubs: it resends
 * everything.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include <drm/drm_managed.h>

#include "nhd_oled_parts.h"

#define NHD_OLED_MAX_SECONDS		86400
#define NHD_OLED_DEFAULT_SCRUB_SECONDS	60
#define NHD_OLED_DIM_SECONDS		600

/* During an animation, the scrub sends the RAM in slices, with frames between them. */
#define NHD_OLED_SCRUB_SLICES	8
#define NHD_OLED_SLICE_MS	20

struct nhd_oled_timers {
	struct nhd_oled *oled;
	struct delayed_work work;
	bool asleep;			/* the update's lock guards this and the next four */
	bool shows_text;		/* the picture is the console's or the log's */
	bool dimmed;
	ktime_t woken_at;		/* when somebody last wanted to see the picture */
	ktime_t switched_at;		/* when the glass last went on or off */
	struct mutex lock;		/* guards the rest */
	u32 idle_seconds;		/* 0 means never, for all three */
	u32 shift_seconds;
	u32 scrub_seconds;
	ktime_t shifted_at;
	unsigned int step;		/* of the picture's round */
	ktime_t scrubbed_at;		/* the last slice, or the start of the interval */
	unsigned int scrub_row;		/* where the next slice begins */
};

static ktime_t nhd_oled_due(ktime_t since, u32 seconds)
{
	return seconds ? ktime_add(since, ktime_set(seconds, 0)) : KTIME_MAX;
}

/* Runs the work at about a time, or a little before it. KTIME_MAX means never. */
static void nhd_oled_schedule(struct nhd_oled_timers *timers, ktime_t when)
{
	s64 ms = max(ktime_ms_delta(when, ktime_get()) + 1, 0);

	/* The timer wheel can be late by an eighth of a delay, so approach a far time in steps. */
	if (ms > 4 * MSEC_PER_SEC)
		ms -= ms >> 3;

	/* If the work is queued already, the glass has been switched on, and that comes first. */
	if (when != KTIME_MAX)
		queue_delayed_work(system_freezable_wq, &timers->work, msecs_to_jiffies(ms));
}

static void nhd_oled_shift(struct nhd_oled_timers *timers, unsigned int step)
{
	/* Once around the resting place, a pixel at a time. */
	static const s8 round[][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	};
	struct nhd_oled_update *update = &timers->oled->update;

	timers->step = step % ARRAY_SIZE(round);
	timers->shifted_at = ktime_get();
	scoped_guard(mutex, &update->lock) {
		timers->oled->extras->style.shift_x = round[timers->step][0];
		timers->oled->extras->style.shift_y = round[timers->step][1];
	}
	nhd_oled_redraw(timers->oled);
}

/* Resends the RAM from a row on. Returns the row with which to go on, or 0 at the end. */
static unsigned int nhd_oled_scrub(struct nhd_oled_update *update, unsigned int first)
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

static ktime_t nhd_oled_scrub_due(const struct nhd_oled_timers *timers)
{
	return timers->scrub_row ? ktime_add_ms(timers->scrubbed_at, NHD_OLED_SLICE_MS) :
				   nhd_oled_due(timers->scrubbed_at, timers->scrub_seconds);
}

static void nhd_oled_set_dimmed(struct nhd_oled_timers *timers, bool dimmed)
{
	timers->dimmed = dimmed;
	nhd_oled_backlight_dim(timers->oled, dimmed);
}

static void nhd_oled_timers_work(struct work_struct *work)
{
	struct nhd_oled_timers *timers = container_of(work, struct nhd_oled_timers, work.work);
	struct nhd_oled_update *update = &timers->oled->update;
	ktime_t now = ktime_get(), idle_at = 0, dim_at = 0, seen_at;

	guard(mutex)(&timers->lock);

	scoped_guard(mutex, &update->lock) {
		if (!update->on)
			return;
		timers->scrubbed_at = max(timers->scrubbed_at, timers->switched_at);
		seen_at = max(timers->woken_at, timers->switched_at);
		idle_at = nhd_oled_due(seen_at, timers->idle_seconds);
		dim_at = nhd_oled_due(seen_at, timers->shows_text && !timers->dimmed ?
					       NHD_OLED_DIM_SECONDS : 0);
		timers->asleep = now >= idle_at;
		if (now >= dim_at)
			nhd_oled_set_dimmed(timers, true);
	}

	if (now >= min(idle_at, dim_at)) {
		nhd_oled_send(update);
	} else if (now >= nhd_oled_scrub_due(timers)) {
		timers->scrub_row = nhd_oled_scrub(update, timers->scrub_row);
		timers->scrubbed_at = ktime_get();
	} else if (now >= nhd_oled_due(timers->shifted_at, timers->shift_seconds)) {
		nhd_oled_shift(timers, timers->step + 1);
	}

	nhd_oled_schedule(timers, min3(min(idle_at, dim_at), nhd_oled_scrub_due(timers),
				       nhd_oled_due(timers->shifted_at, timers->shift_seconds)));
}

/* Notes that somebody wants to see the picture, which ends a sleep and a dimming. */
void nhd_oled_extras_wake(struct nhd_oled_update *update)
{
	struct nhd_oled_timers *timers = nhd_oled_extras_of(update)->timers;

	timers->woken_at = ktime_get();
	timers->asleep = false;
	if (timers->dimmed) {
		nhd_oled_set_dimmed(timers, false);
		mod_delayed_work(system_freezable_wq, &timers->work, 0);
	}
}

/**
 * nhd_oled_timers_frame() - note a frame
 * @timers: of a panel whose update's lock the caller holds
 * @author: who has drawn it
 * @changed: whether it has changed a pixel
 */
void nhd_oled_timers_frame(struct nhd_oled_timers *timers, struct nhd_oled_author author,
			   bool changed)
{
	bool was_text = timers->shows_text;

	timers->shows_text = author.is_text;
	if ((changed && !author.only_cursor) || author.is_text != was_text)
		nhd_oled_extras_wake(&timers->oled->update);

	/* The work has not been counting the minutes until the dimming. */
	if (author.is_text && !was_text)
		mod_delayed_work(system_freezable_wq, &timers->work, 0);
}

/* Takes whether the CRTC and the backlight are on, and returns whether the glass should be. */
bool nhd_oled_extras_unless_idle(struct nhd_oled_update *update, bool on)
{
	struct nhd_oled_timers *timers = nhd_oled_extras_of(update)->timers;

	/* A glass that is switched off does not go on sleeping when it is switched on again. */
	timers->asleep = on && timers->asleep;
	on = on && !timers->asleep;
	if (on != update->on) {
		timers->switched_at = ktime_get();
		nhd_oled_set_dimmed(timers, false);
		if (on)
			mod_delayed_work(system_freezable_wq, &timers->work, 0);
	}

	return on;
}

static struct nhd_oled_timers *to_nhd_oled_timers(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return oled->extras->timers;
}

/* Takes an interval from an attribute's text, and starts it anew. */
static int nhd_oled_set_interval(struct nhd_oled_timers *timers, u32 *interval, const char *buf)
{
	int seconds = nhd_oled_sysfs_parse(buf, 0, NHD_OLED_MAX_SECONDS);
	struct nhd_oled_update *update = &timers->oled->update;

	if (seconds < 0)
		return seconds;

	guard(mutex)(&timers->lock);

	WRITE_ONCE(*interval, seconds);
	if (interval == &timers->idle_seconds) {
		scoped_guard(mutex, &update->lock)
			nhd_oled_extras_wake(update);
		nhd_oled_send(update);
	} else if (interval == &timers->shift_seconds) {
		nhd_oled_shift(timers, seconds ? timers->step : 0);
	} else {
		timers->scrub_row = 0;
		timers->scrubbed_at = ktime_get();
	}
	mod_delayed_work(system_freezable_wq, &timers->work, 0);

	return 0;
}

#define NHD_OLED_INTERVAL_ATTR(name, member)							\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf)	\
{												\
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_nhd_oled_timers(dev)->member##_seconds));	\
}												\
static ssize_t name##_store(struct device *dev, struct device_attribute *attr, const char *buf,	\
			    size_t len)								\
{												\
	struct nhd_oled_timers *timers = to_nhd_oled_timers(dev);				\
												\
	return nhd_oled_set_interval(timers, &timers->member##_seconds, buf) ?: len;		\
}												\
static DEVICE_ATTR_RW(name)

NHD_OLED_INTERVAL_ATTR(idle_timeout, idle);
NHD_OLED_INTERVAL_ATTR(shift_interval, shift);
NHD_OLED_INTERVAL_ATTR(scrub_interval, scrub);

static struct attribute *nhd_oled_timers_attrs[] = {
	&dev_attr_idle_timeout.attr,
	&dev_attr_shift_interval.attr,
	&dev_attr_scrub_interval.attr,
	NULL
};

const struct attribute_group nhd_oled_timers_group = {
	.attrs = nhd_oled_timers_attrs,
};

static void nhd_oled_timers_stop(void *work)
{
	disable_delayed_work_sync(work);
}

/**
 * nhd_oled_timers_init() - read the intervals, and follow them until the device is unbound
 * @oled: the device, whose glass is still off
 *
 * Return: 0 or an error.
 */
int nhd_oled_timers_init(struct nhd_oled *oled)
{
	struct nhd_oled_timers *timers = drmm_kzalloc(&oled->drm, sizeof(*timers), GFP_KERNEL);
	struct device *dev = oled->drm.dev;

	if (!timers)
		return -ENOMEM;

	timers->oled = oled;
	timers->scrub_seconds = NHD_OLED_DEFAULT_SCRUB_SECONDS;
	timers->shifted_at = ktime_get();
	INIT_DELAYED_WORK(&timers->work, nhd_oled_timers_work);
	oled->extras->timers = timers;

	return nhd_oled_read_number(dev, "newhaven,idle-timeout-sec", NHD_OLED_MAX_SECONDS,
				    &timers->idle_seconds) ?:
	       nhd_oled_read_number(dev, "newhaven,shift-interval-sec", NHD_OLED_MAX_SECONDS,
				    &timers->shift_seconds) ?:
	       nhd_oled_read_number(dev, "newhaven,scrub-interval-sec", NHD_OLED_MAX_SECONDS,
				    &timers->scrub_seconds) ?:
	       drmm_mutex_init(&oled->drm, &timers->lock) ?:
	       devm_add_action(dev, nhd_oled_timers_stop, &timers->work);
}
