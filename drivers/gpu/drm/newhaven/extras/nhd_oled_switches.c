// SPDX-License-Identifier: GPL-2.0
/*
 * The settings that are on or off, as properties and as attributes, and "reinit".
 * See Documentation/ABI/testing/sysfs-driver-nhd-oled.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kstrtox.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_plane.h>

#include "nhd_oled_parts.h"

/* These change how a frame is converted, so the frame has to be committed again. */
#define NHD_OLED_STYLE_SWITCHES	(BIT(NHD_OLED_DITHER) | BIT(NHD_OLED_INVERT) | BIT(NHD_OLED_LUMA))

static void nhd_oled_set_switch(struct nhd_oled *oled, enum nhd_oled_switch which, bool on)
{
	struct nhd_oled_style *style = &oled->extras->style;
	unsigned long *switches = &oled->extras->switches;

	guard(mutex)(&oled->update.lock);

	assign_bit(which, switches, on);
	oled->update.settings.hw_scroll = test_bit(NHD_OLED_HW_SCROLL, switches);
	style->dither = test_bit(NHD_OLED_DITHER, switches);
	style->invert = test_bit(NHD_OLED_INVERT, switches);
	WRITE_ONCE(style->luma, test_bit(NHD_OLED_LUMA, switches));
}

void nhd_oled_switches_init(struct nhd_oled *oled)
{
	struct device *dev = oled->drm.dev;
	bool luma = nhd_oled_prefers_luma(&oled->panel->geo);

	if (device_property_read_bool(dev, "newhaven,luma"))
		luma = true;
	if (device_property_read_bool(dev, "newhaven,no-luma"))
		luma = false;

	nhd_oled_set_switch(oled, NHD_OLED_LUMA, luma);
	nhd_oled_set_switch(oled, NHD_OLED_DITHER,
			    device_property_read_bool(dev, "newhaven,dither"));
	nhd_oled_set_switch(oled, NHD_OLED_INVERT,
			    device_property_read_bool(dev, "newhaven,invert"));
	nhd_oled_set_switch(oled, NHD_OLED_STAY_LIT,
			    device_property_read_bool(dev, "newhaven,stay-lit"));
	nhd_oled_set_switch(oled, NHD_OLED_HW_SCROLL,
			    !device_property_read_bool(dev, "newhaven,no-hw-scroll"));
}

/* Commits the present frame again, so that a new style shows. */
void nhd_oled_redraw(struct nhd_oled *oled)
{
	struct drm_plane *plane = drm_plane_from_index(&oled->drm, 0);
	struct drm_framebuffer *fb;

	drm_modeset_lock(&plane->mutex, NULL);
	fb = plane->state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&plane->mutex);

	if (fb) {
		drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, NULL, 0);
		drm_framebuffer_put(fb);
	}
}

/* Returns the decimal number in @buf, or -EINVAL. */
int nhd_oled_sysfs_parse(const char *buf, unsigned int min, unsigned int max)
{
	unsigned int value;

	return kstrtouint(buf, 10, &value) || value < min || value > max ? -EINVAL : value;
}

struct nhd_oled_attribute {
	struct device_attribute base;
	enum nhd_oled_switch which;
};

static enum nhd_oled_switch nhd_oled_switch_of(const struct device_attribute *attr)
{
	return container_of(attr, struct nhd_oled_attribute, base)->which;
}

static ssize_t nhd_oled_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", test_bit(nhd_oled_switch_of(attr), &oled->extras->switches));
}

static ssize_t nhd_oled_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t len)
{
	enum nhd_oled_switch which = nhd_oled_switch_of(attr);
	struct nhd_oled *oled = dev_get_drvdata(dev);
	int value = nhd_oled_sysfs_parse(buf, 0, 1);

	if (value < 0)
		return value;

	nhd_oled_set_switch(oled, which, value);

	/* fbdev turns colours into greys before it commits. */
	if (which == NHD_OLED_LUMA)
		nhd_oled_fbdev_redraw(oled);
	if (BIT(which) & NHD_OLED_STYLE_SWITCHES)
		nhd_oled_redraw(oled);
	nhd_oled_send(&oled->update);

	return len;
}

static ssize_t reinit_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t len)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	if (nhd_oled_sysfs_parse(buf, 1, 1) < 0)
		return -EINVAL;

	guard(mutex)(&oled->update.bus_lock);

	oled->update.state = NHD_OLED_UNKNOWN;

	return nhd_oled_send_locked(&oled->update) ?: len;
}
static DEVICE_ATTR_WO(reinit);

#define NHD_OLED_ATTR(name, which) \
	(&(struct nhd_oled_attribute){ __ATTR(name, 0644, nhd_oled_show, nhd_oled_store), which })

static struct attribute *nhd_oled_attrs[] = {
	&NHD_OLED_ATTR(dither, NHD_OLED_DITHER)->base.attr,
	&NHD_OLED_ATTR(hw_scroll, NHD_OLED_HW_SCROLL)->base.attr,
	&NHD_OLED_ATTR(invert, NHD_OLED_INVERT)->base.attr,
	&NHD_OLED_ATTR(luma, NHD_OLED_LUMA)->base.attr,
	&NHD_OLED_ATTR(stay_lit, NHD_OLED_STAY_LIT)->base.attr,
	&dev_attr_reinit.attr,
	NULL
};

const struct attribute_group nhd_oled_switches_group = {
	.attrs = nhd_oled_attrs,
};
