// SPDX-License-Identifier: GPL-2.0
/* The start and the end of a panel, as far as they concern this folder. */

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/panic_notifier.h>

#include <drm/drm_managed.h>

#include "nhd_oled_parts.h"

static const struct nhd_oled_hooks nhd_oled_hooks = {
	.draw = nhd_oled_frame_committed,
	.wake = nhd_oled_timers_wake,
};

/* A program's last picture may say that all is well. The console's last text tells no such lie. */
static int nhd_oled_panic(struct notifier_block *block, unsigned long event, void *message)
{
	struct nhd_oled_extras *extras = container_of(block, struct nhd_oled_extras, panic);

	if (!nhd_oled_shows_text(extras->timers))
		nhd_oled_darken_in_panic(&extras->oled.update);

	return NOTIFY_DONE;
}

static void nhd_oled_forget_panic(void *block)
{
	atomic_notifier_chain_unregister(&panic_notifier_list, block);
}

/**
 * nhd_oled_extras_init() - read the properties that are policy, and set every part up
 * @oled: the device, which has its DRM objects and its backlight, but is not registered yet
 *
 * Return: 0 or an error.
 */
int nhd_oled_extras_init(struct nhd_oled *oled)
{
	struct nhd_oled_extras *extras = to_nhd_oled_extras(oled);
	int ret;

	ret = drmm_mutex_init(&oled->drm, &extras->lock);
	if (ret)
		return ret;

	ret = nhd_oled_tune(oled);
	if (ret)
		return ret;

	ret = nhd_oled_fbdev_init(extras);
	if (ret)
		return ret;

	ret = nhd_oled_timers_init(extras);
	if (ret)
		return ret;

	nhd_oled_switches_init(extras);
	nhd_oled_frame_init(extras);
	nhd_oled_desktop_init(extras);

	/* Pairs with nhd_oled_wake(), which a write to the backlight may call at any time. */
	smp_store_release(&oled->hooks, &nhd_oled_hooks);

	/* Go last, after those who record the panic. */
	extras->panic.notifier_call = nhd_oled_panic;
	extras->panic.priority = INT_MIN;
	atomic_notifier_chain_register(&panic_notifier_list, &extras->panic);

	return devm_add_action_or_reset(oled->drm.dev, nhd_oled_forget_panic, &extras->panic);
}

/**
 * nhd_oled_extras_start() - show the framebuffer, and add the attributes
 * @oled: the device, which is registered and has its DRM client
 *
 * Return: 0 or an error.
 */
int nhd_oled_extras_start(struct nhd_oled *oled)
{
	int ret;

	nhd_oled_fbdev_activate(to_nhd_oled_extras(oled)->fbdev);

	ret = devm_device_add_group(oled->drm.dev, &nhd_oled_timers_group);
	if (ret)
		return ret;

	return devm_device_add_group(oled->drm.dev, &nhd_oled_switches_group);
}

/**
 * nhd_oled_extras_stay_lit() - at halt, flush the console if stay_lit is set
 * @oled: the device
 *
 * Return: whether the glass has to stay lit.
 */
bool nhd_oled_extras_stay_lit(struct nhd_oled *oled)
{
	struct nhd_oled_extras *extras = to_nhd_oled_extras(oled);

	if (!nhd_oled_stays_lit(extras) || system_state == SYSTEM_RESTART)
		return false;

	nhd_oled_fbdev_redraw(extras->fbdev);
	nhd_oled_send(&oled->update);

	return true;
}
