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

/* From one slice of a scrub to the next */
#define NHD_OLED_SLICE_MS		20

enum nhd_oled_rest {
	NHD_OLED_AWAKE,
	NHD_OLED_DIMMED,
	NHD_OLED_ASLEEP,
};

struct nhd_oled_timers {
	struct nhd_oled_extras *extras;
	struct delayed_work work;

	/* The lock of @extras guards these. */
	enum nhd_oled_rest rest;
	bool shows_text;		/* the picture is the console's or the log's */
	ktime_t woken_at;		/* when somebody last wanted to see the picture */

	struct mutex lock;		/* guards the rest, and is taken first */
	u32 idle_seconds;		/* 0 means never, for all three */
	u32 shift_seconds;
	u32 scrub_seconds;
	bool running;			/* the work found the glass on, the last time */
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

	/* If the work is queued already, nhd_oled_reschedule() has come first. */
	if (when != KTIME_MAX)
		queue_delayed_work(system_freezable_wq, &timers->work, msecs_to_jiffies(ms));
}

/* Has the work look at all times anew. */
static void nhd_oled_reschedule(struct nhd_oled_timers *timers)
{
	mod_delayed_work(system_freezable_wq, &timers->work, 0);
}

static void nhd_oled_shift(struct nhd_oled_timers *timers, unsigned int step)
{
	/* Once around the resting place, a pixel at a time. */
	static const s8 round[][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	};
	struct nhd_oled_extras *extras = timers->extras;

	timers->step = step % ARRAY_SIZE(round);
	timers->shifted_at = ktime_get();
	scoped_guard(mutex, &extras->lock) {
		extras->style.shift_x = round[timers->step][0];
		extras->style.shift_y = round[timers->step][1];
		nhd_oled_frame_restyle(extras);
	}
	nhd_oled_send(&extras->oled.update);
}

static ktime_t nhd_oled_scrub_due(const struct nhd_oled_timers *timers)
{
	return timers->scrub_row ? ktime_add_ms(timers->scrubbed_at, NHD_OLED_SLICE_MS) :
				   nhd_oled_due(timers->scrubbed_at, timers->scrub_seconds);
}

/* The caller holds the lock of the extras. This takes effect with the next nhd_oled_send(). */
static void nhd_oled_set_rest(struct nhd_oled_timers *timers, enum nhd_oled_rest rest)
{
	struct nhd_oled *oled = &timers->extras->oled;

	timers->rest = rest;
	nhd_oled_backlight_dim(oled, rest == NHD_OLED_DIMMED);
	nhd_oled_set_asleep(&oled->update, rest == NHD_OLED_ASLEEP);
}

/* Dims the glass or puts it to sleep, if it is time. Returns when it is, or else 0. */
static ktime_t nhd_oled_rest_if_due(struct nhd_oled_timers *timers, ktime_t now)
{
	ktime_t sleep_at, dim_at = KTIME_MAX;

	guard(mutex)(&timers->extras->lock);

	sleep_at = nhd_oled_due(timers->woken_at, timers->idle_seconds);
	if (timers->shows_text && timers->rest == NHD_OLED_AWAKE)
		dim_at = nhd_oled_due(timers->woken_at, NHD_OLED_DIM_SECONDS);
	if (now < min(sleep_at, dim_at))
		return min(sleep_at, dim_at);

	nhd_oled_set_rest(timers, now >= sleep_at ? NHD_OLED_ASLEEP : NHD_OLED_DIMMED);

	return 0;
}

static void nhd_oled_timers_work(struct work_struct *work)
{
	struct nhd_oled_timers *timers = container_of(work, struct nhd_oled_timers, work.work);
	struct nhd_oled_update *update = &timers->extras->oled.update;
	ktime_t now = ktime_get(), rest_at;

	guard(mutex)(&timers->lock);

	/* A glass that has just been lit has had everything sent to it. */
	if (!timers->running)
		timers->scrubbed_at = now;
	timers->running = nhd_oled_is_on(update);
	if (!timers->running)
		return;

	rest_at = nhd_oled_rest_if_due(timers, now);
	if (!rest_at) {
		nhd_oled_send(update);
	} else if (now >= nhd_oled_scrub_due(timers)) {
		timers->scrub_row = nhd_oled_scrub(update, timers->scrub_row);
		timers->scrubbed_at = ktime_get();
	} else if (now >= nhd_oled_due(timers->shifted_at, timers->shift_seconds)) {
		nhd_oled_shift(timers, timers->step + 1);
	}

	nhd_oled_schedule(timers, min3(rest_at, nhd_oled_scrub_due(timers),
				       nhd_oled_due(timers->shifted_at, timers->shift_seconds)));
}

/* Notes that somebody wants to see the picture. The caller holds the lock of the extras. */
static void nhd_oled_wake_locked(struct nhd_oled_timers *timers)
{
	timers->woken_at = ktime_get();
	if (timers->rest != NHD_OLED_AWAKE) {
		nhd_oled_set_rest(timers, NHD_OLED_AWAKE);
		nhd_oled_reschedule(timers);
	}
}

/* The core's hook for a glass that is switched on, or given a brightness. */
void nhd_oled_timers_wake(struct nhd_oled *oled)
{
	struct nhd_oled_extras *extras = to_nhd_oled_extras(oled);

	guard(mutex)(&extras->lock);

	nhd_oled_wake_locked(extras->timers);
	nhd_oled_reschedule(extras->timers);
}

/**
 * nhd_oled_timers_frame() - note a frame
 * @timers: of a panel whose extras the caller has locked
 * @is_text: the picture is the console's or the log's, and no program's
 * @is_news: it has changed by more than the console's cursor
 */
void nhd_oled_timers_frame(struct nhd_oled_timers *timers, bool is_text, bool is_news)
{
	bool was_text = timers->shows_text;

	WRITE_ONCE(timers->shows_text, is_text);
	if (is_news || is_text != was_text)
		nhd_oled_wake_locked(timers);

	/* The work has not been counting the minutes until the dimming. */
	if (is_text && !was_text)
		nhd_oled_reschedule(timers);
}

/* Whether the picture is the console's or the log's. This takes no lock. */
bool nhd_oled_shows_text(struct nhd_oled_timers *timers)
{
	return READ_ONCE(timers->shows_text);
}

static struct nhd_oled_timers *to_nhd_oled_timers(struct device *dev)
{
	return to_nhd_oled_extras(dev_get_drvdata(dev))->timers;
}

/* Takes an interval from an attribute's text, and starts it anew. Returns @len or an error. */
static ssize_t nhd_oled_set_interval(struct nhd_oled_timers *timers, u32 *interval, const char *buf,
				     size_t len)
{
	int seconds = nhd_oled_sysfs_parse(buf, 0, NHD_OLED_MAX_SECONDS);
	struct nhd_oled *oled = &timers->extras->oled;

	if (seconds < 0)
		return seconds;

	guard(mutex)(&timers->lock);

	WRITE_ONCE(*interval, seconds);
	if (interval == &timers->idle_seconds) {
		nhd_oled_timers_wake(oled);
		nhd_oled_send(&oled->update);
	} else if (interval == &timers->shift_seconds) {
		nhd_oled_shift(timers, seconds ? timers->step : 0);
	} else {
		timers->scrub_row = 0;
		timers->scrubbed_at = ktime_get();
	}
	nhd_oled_reschedule(timers);

	return len;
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
	return nhd_oled_set_interval(timers, &timers->member##_seconds, buf, len);		\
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
 * @extras: the panel, whose glass is still off
 *
 * Return: 0 or an error.
 */
int nhd_oled_timers_init(struct nhd_oled_extras *extras)
{
	struct drm_device *drm = &extras->oled.drm;
	struct nhd_oled_timers *timers;
	int ret;

	timers = drmm_kzalloc(drm, sizeof(*timers), GFP_KERNEL);
	if (!timers)
		return -ENOMEM;

	timers->extras = extras;
	timers->scrub_seconds = NHD_OLED_DEFAULT_SCRUB_SECONDS;
	timers->shifted_at = ktime_get();
	INIT_DELAYED_WORK(&timers->work, nhd_oled_timers_work);
	extras->timers = timers;

	ret = nhd_oled_read_number(drm->dev, "newhaven,idle-timeout-sec", NHD_OLED_MAX_SECONDS,
				   &timers->idle_seconds);
	if (ret)
		return ret;

	ret = nhd_oled_read_number(drm->dev, "newhaven,shift-interval-sec", NHD_OLED_MAX_SECONDS,
				   &timers->shift_seconds);
	if (ret)
		return ret;

	ret = nhd_oled_read_number(drm->dev, "newhaven,scrub-interval-sec", NHD_OLED_MAX_SECONDS,
				   &timers->scrub_seconds);
	if (ret)
		return ret;

	ret = drmm_mutex_init(drm, &timers->lock);
	if (ret)
		return ret;

	return devm_add_action(drm->dev, nhd_oled_timers_stop, &timers->work);
}
