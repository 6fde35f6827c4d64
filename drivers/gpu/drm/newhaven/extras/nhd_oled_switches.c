// SPDX-License-Identifier: GPL-2.0
/*
 * The settings that are on or off, as properties and as attributes, and "reinit".
 * See Documentation/ABI/testing/sysfs-driver-nhd-oled.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/kstrtox.h>

#include "nhd_oled_parts.h"

enum nhd_oled_switch {
	NHD_OLED_DITHER,
	NHD_OLED_HW_SCROLL,
	NHD_OLED_INVERT,
	NHD_OLED_LUMA,
	NHD_OLED_STAY_LIT,
};

/* Takes effect with the next nhd_oled_send(). */
static void nhd_oled_set_switch(struct nhd_oled_extras *extras, enum nhd_oled_switch which, bool on)
{
	guard(mutex)(&extras->lock);

	assign_bit(which, &extras->switches, on);
	nhd_oled_set_hw_scroll(&extras->oled.update,
			       test_bit(NHD_OLED_HW_SCROLL, &extras->switches));
	extras->style.dither = test_bit(NHD_OLED_DITHER, &extras->switches);
	extras->style.invert = test_bit(NHD_OLED_INVERT, &extras->switches);
	extras->style.luma = test_bit(NHD_OLED_LUMA, &extras->switches);
	nhd_oled_frame_restyle(extras);
}

void nhd_oled_switches_init(struct nhd_oled_extras *extras)
{
	bool luma = nhd_oled_prefers_luma(&extras->oled.panel->geo);
	struct device *dev = extras->oled.drm.dev;

	if (device_property_read_bool(dev, "newhaven,luma"))
		luma = true;
	if (device_property_read_bool(dev, "newhaven,no-luma"))
		luma = false;

	nhd_oled_set_switch(extras, NHD_OLED_LUMA, luma);
	nhd_oled_set_switch(extras, NHD_OLED_DITHER,
			    device_property_read_bool(dev, "newhaven,dither"));
	nhd_oled_set_switch(extras, NHD_OLED_INVERT,
			    device_property_read_bool(dev, "newhaven,invert"));
	nhd_oled_set_switch(extras, NHD_OLED_STAY_LIT,
			    device_property_read_bool(dev, "newhaven,stay-lit"));
	nhd_oled_set_switch(extras, NHD_OLED_HW_SCROLL,
			    !device_property_read_bool(dev, "newhaven,no-hw-scroll"));
}

bool nhd_oled_stays_lit(struct nhd_oled_extras *extras)
{
	return test_bit(NHD_OLED_STAY_LIT, &extras->switches);
}

/* Returns the decimal number in @buf, or -EINVAL. */
int nhd_oled_sysfs_parse(const char *buf, unsigned int min, unsigned int max)
{
	unsigned int value;

	if (kstrtouint(buf, 10, &value) || value < min || value > max)
		return -EINVAL;

	return value;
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
	struct nhd_oled_extras *extras = to_nhd_oled_extras(dev_get_drvdata(dev));

	return sysfs_emit(buf, "%d\n", test_bit(nhd_oled_switch_of(attr), &extras->switches));
}

static ssize_t nhd_oled_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t len)
{
	struct nhd_oled_extras *extras = to_nhd_oled_extras(dev_get_drvdata(dev));
	enum nhd_oled_switch which = nhd_oled_switch_of(attr);
	int value = nhd_oled_sysfs_parse(buf, 0, 1);

	if (value < 0)
		return value;

	nhd_oled_set_switch(extras, which, value);

	/* The framebuffer turns its colours into greys by itself. */
	if (which == NHD_OLED_LUMA)
		nhd_oled_fbdev_redraw(extras->fbdev);
	nhd_oled_send(&extras->oled.update);

	return len;
}

static ssize_t reinit_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t len)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);
	int ret;

	if (nhd_oled_sysfs_parse(buf, 1, 1) < 0)
		return -EINVAL;

	ret = nhd_oled_start_afresh(&oled->update);
	if (ret)
		return ret;

	return len;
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
