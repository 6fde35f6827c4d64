// SPDX-License-Identifier: GPL-2.0
/* Against burn-in: sleep when nothing changes, and move the picture now and then. Optional. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/workqueue.h>

#include <drm/drm_managed.h>

#include "../nhd_oled_drv.h"
#include "../nhd_oled_extras.h"
#include "../nhd_oled_kms.h"
#include "../nhd_oled_update.h"

struct nhd_oled_saver {
	struct nhd_oled *oled;
	struct delayed_work work;	/* runs only while the glass is on */
	struct mutex lock;		/* guards the rest */
	u32 idle_seconds;
	u32 shift_seconds;
	ktime_t shifted_at;
	unsigned int step;		/* of the picture's round */
};

static void nhd_oled_shift(struct nhd_oled_saver *saver, unsigned int step)
{
	/* Once around the resting place, a pixel at a time. */
	static const s8 round[][2] = {
		{ 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 }, { -1, 1 }, { -1, 0 }, { -1, -1 }, { 0, -1 },
	};

	saver->step = step % ARRAY_SIZE(round);
	saver->shifted_at = ktime_get();
	nhd_oled_set(saver->oled->update, NHD_OLED_SHIFT_X, round[saver->step][0]);
	nhd_oled_set(saver->oled->update, NHD_OLED_SHIFT_Y, round[saver->step][1]);
	nhd_oled_kms_redraw(&saver->oled->drm);
}

static ktime_t nhd_oled_shift_due(const struct nhd_oled_saver *saver)
{
	if (!saver->shift_seconds)
		return KTIME_MAX;

	return ktime_add(saver->shifted_at, ktime_set(saver->shift_seconds, 0));
}

static void nhd_oled_saver_work(struct work_struct *work)
{
	struct nhd_oled_saver *saver = container_of(work, struct nhd_oled_saver, work.work);
	ktime_t next;

	guard(mutex)(&saver->lock);

	next = nhd_oled_sleep_if_idle(saver->oled->update, saver->idle_seconds);
	if (!next)
		return;

	if (ktime_get() >= nhd_oled_shift_due(saver))
		nhd_oled_shift(saver, saver->step + 1);
	nhd_oled_schedule(&saver->work, min(next, nhd_oled_shift_due(saver)));
}

static struct nhd_oled_saver *to_nhd_oled_saver(struct device *dev)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return oled->saver;
}

static ssize_t idle_timeout_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_nhd_oled_saver(dev)->idle_seconds));
}

static ssize_t idle_timeout_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t len)
{
	int seconds = nhd_oled_sysfs_parse(buf, 0, NHD_OLED_MAX_SECONDS);
	struct nhd_oled_saver *saver = to_nhd_oled_saver(dev);

	if (seconds < 0)
		return seconds;

	guard(mutex)(&saver->lock);

	WRITE_ONCE(saver->idle_seconds, seconds);
	nhd_oled_wake(saver->oled->update, &saver->work);
	nhd_oled_schedule(&saver->work, 0);

	return len;
}
static DEVICE_ATTR_RW(idle_timeout);

static ssize_t shift_interval_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_nhd_oled_saver(dev)->shift_seconds));
}

static ssize_t shift_interval_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t len)
{
	int seconds = nhd_oled_sysfs_parse(buf, 0, NHD_OLED_MAX_SECONDS);
	struct nhd_oled_saver *saver = to_nhd_oled_saver(dev);

	if (seconds < 0)
		return seconds;

	guard(mutex)(&saver->lock);

	WRITE_ONCE(saver->shift_seconds, seconds);
	nhd_oled_shift(saver, seconds ? saver->step : 0);
	nhd_oled_schedule(&saver->work, 0);

	return len;
}
static DEVICE_ATTR_RW(shift_interval);

static struct attribute *nhd_oled_saver_attrs[] = {
	&dev_attr_idle_timeout.attr,
	&dev_attr_shift_interval.attr,
	NULL
};

const struct attribute_group nhd_oled_saver_group = {
	.attrs = nhd_oled_saver_attrs,
};

static void nhd_oled_saver_stop(void *work)
{
	disable_delayed_work_sync(work);
}

/**
 * nhd_oled_saver_init() - read the two intervals, and follow them until the device is unbound
 * @oled: the device, whose glass is still off
 *
 * Return: 0 or an error.
 */
int nhd_oled_saver_init(struct nhd_oled *oled)
{
	struct nhd_oled_saver *saver = drmm_kzalloc(&oled->drm, sizeof(*saver), GFP_KERNEL);
	struct device *dev = oled->drm.dev;
	int ret;

	if (!saver)
		return -ENOMEM;

	saver->oled = oled;
	saver->shifted_at = ktime_get();
	INIT_DELAYED_WORK(&saver->work, nhd_oled_saver_work);

	ret = nhd_oled_read_number(dev, "newhaven,idle-timeout-sec", NHD_OLED_MAX_SECONDS,
				   &saver->idle_seconds) ?:
	      nhd_oled_read_number(dev, "newhaven,shift-interval-sec", NHD_OLED_MAX_SECONDS,
				   &saver->shift_seconds) ?:
	      drmm_mutex_init(&oled->drm, &saver->lock) ?:
	      devm_add_action(dev, nhd_oled_saver_stop, &saver->work);
	if (ret)
		return ret;

	oled->saver = saver;
	nhd_oled_wake(oled->update, &saver->work);

	return 0;
}
