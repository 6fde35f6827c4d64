/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The vblank timer, for kernels before 6.19 and a device with one CRTC. Its state
 * hangs on &drm_device.dev_private, which the driver does not use.
 */

#ifdef COMPAT_VBLANK_TIMER
#include_next <drm/drm_vblank_helper.h>
#elif !defined(NHD_OLED_COMPAT_VBLANK_HELPER_H)
#define NHD_OLED_COMPAT_VBLANK_HELPER_H

#include <linux/cleanup.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>

#include <drm/drm_atomic.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

/* Vblanks are @period_ns apart from @origin on. DRM's vblank_time_lock guards both. */
struct compat_vblank {
	struct hrtimer timer;
	struct drm_crtc *crtc;
	ktime_t origin;
	u32 period_ns;
};

static inline ktime_t compat_last_vblank(const struct compat_vblank *vblank)
{
	ktime_t now = ktime_get();
	u32 since;

	div_u64_rem(now - vblank->origin, vblank->period_ns, &since);

	return ktime_sub_ns(now, since);
}

static inline void compat_await_vblank(struct compat_vblank *vblank)
{
	hrtimer_start(&vblank->timer, ktime_add_ns(compat_last_vblank(vblank), vblank->period_ns),
		      HRTIMER_MODE_ABS);
}

/* hrtimer_forward() would race with compat_enable_vblank(). */
static inline enum hrtimer_restart compat_vblank_timeout(struct hrtimer *timer)
{
	struct compat_vblank *vblank = container_of(timer, struct compat_vblank, timer);

	drm_crtc_handle_vblank(vblank->crtc);

	guard(spinlock_irqsave)(&vblank->crtc->dev->vblank_time_lock);

	if (drm_crtc_vblank_crtc(vblank->crtc)->enabled)
		compat_await_vblank(vblank);

	return HRTIMER_NORESTART;
}

static inline int compat_enable_vblank(struct drm_crtc *crtc)
{
	struct compat_vblank *vblank = crtc->dev->dev_private;

	vblank->crtc = crtc;
	vblank->origin = ktime_get();
	vblank->period_ns = drm_crtc_vblank_crtc(crtc)->framedur_ns;
	if (!vblank->period_ns)
		return -EINVAL;

	compat_await_vblank(vblank);

	return 0;
}

/* Must not wait: a running timer may need a lock that the caller holds. It stops by itself. */
static inline void compat_disable_vblank(struct drm_crtc *crtc)
{
	struct compat_vblank *vblank = crtc->dev->dev_private;

	hrtimer_try_to_cancel(&vblank->timer);
}

static inline bool compat_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					   bool in_irq)
{
	struct compat_vblank *vblank = crtc->dev->dev_private;

	*time = hrtimer_active(&vblank->timer) ? compat_last_vblank(vblank) : ktime_get();

	return true;
}

#define DRM_CRTC_VBLANK_TIMER_FUNCS			\
	.enable_vblank = compat_enable_vblank,		\
	.disable_vblank = compat_disable_vblank,	\
	.get_vblank_timestamp = compat_vblank_timestamp

static inline void compat_vblank_fini(struct drm_device *drm, void *timer)
{
	hrtimer_cancel(timer);
}

static inline int compat_vblank_init(struct drm_device *drm, unsigned int crtcs)
{
	struct compat_vblank *vblank = drmm_kzalloc(drm, sizeof(*vblank), GFP_KERNEL);
	int ret;

	if (!vblank)
		return -ENOMEM;

#if COMPAT_BEFORE(6, 13)
	hrtimer_init(&vblank->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	vblank->timer.function = compat_vblank_timeout;
#else
	hrtimer_setup(&vblank->timer, compat_vblank_timeout, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#endif
	drm->dev_private = vblank;

	ret = drm_vblank_init(drm, crtcs);
	if (ret)
		return ret;

	return drmm_add_action(drm, compat_vblank_fini, &vblank->timer);
}

#define drm_vblank_init compat_vblank_init

static inline void drm_crtc_vblank_atomic_disable(struct drm_crtc *crtc,
						  struct drm_atomic_state *state)
{
	drm_crtc_vblank_off(crtc);
}

static inline void drm_crtc_vblank_atomic_flush(struct drm_crtc *crtc,
						struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	guard(spinlock_irq)(&crtc->dev->event_lock);

	if (new->event && drm_crtc_vblank_get(crtc))
		drm_crtc_send_vblank_event(crtc, new->event);
	else if (new->event)
		drm_crtc_arm_vblank_event(crtc, new->event);
	new->event = NULL;
}

#endif
