// SPDX-License-Identifier: GPL-2.0
/* Settings as attributes: see Documentation/ABI/testing/sysfs-driver-nhd-oled. Optional. */

#include <linux/device.h>
#include <linux/kstrtox.h>

#include "../nhd_oled_drv.h"
#include "../nhd_oled_extras.h"
#include "../nhd_oled_kms.h"
#include "../nhd_oled_update.h"
#include "nhd_oled_fbdev.h"

struct nhd_oled_attribute {
	struct device_attribute base;
	enum nhd_oled_setting setting;
};

static enum nhd_oled_setting nhd_oled_setting_of(const struct device_attribute *attr)
{
	return container_of(attr, struct nhd_oled_attribute, base)->setting;
}

/* Returns the decimal number in @buf, or -EINVAL. */
int nhd_oled_sysfs_parse(const char *buf, unsigned int min, unsigned int max)
{
	unsigned int value;

	return kstrtouint(buf, 10, &value) || value < min || value > max ? -EINVAL : value;
}

static ssize_t nhd_oled_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%d\n", nhd_oled_get(oled->update, nhd_oled_setting_of(attr)));
}

static ssize_t nhd_oled_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t len)
{
	enum nhd_oled_setting setting = nhd_oled_setting_of(attr);
	unsigned int max = setting == NHD_OLED_SCRUB_SECONDS ? NHD_OLED_MAX_SECONDS : 1;
	int value = nhd_oled_sysfs_parse(buf, 0, max);
	struct nhd_oled *oled = dev_get_drvdata(dev);

	if (value < 0)
		return value;

	nhd_oled_set(oled->update, setting, value);

	/* fbdev turns colours into greys before it commits. */
	if (setting == NHD_OLED_LUMA)
		nhd_oled_fbdev_redraw(oled);
	if (setting >= NHD_OLED_DITHER)
		nhd_oled_kms_redraw(&oled->drm);

	return len;
}

static ssize_t reinit_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t len)
{
	struct nhd_oled *oled = dev_get_drvdata(dev);

	if (nhd_oled_sysfs_parse(buf, 1, 1) < 0)
		return -EINVAL;

	return nhd_oled_reinit(oled->update) ?: len;
}
static DEVICE_ATTR_WO(reinit);

#define NHD_OLED_ATTR(name, setting) \
	(&(struct nhd_oled_attribute){ __ATTR(name, 0644, nhd_oled_show, nhd_oled_store), setting })

static struct attribute *nhd_oled_attrs[] = {
	&NHD_OLED_ATTR(dither, NHD_OLED_DITHER)->base.attr,
	&NHD_OLED_ATTR(hw_scroll, NHD_OLED_HW_SCROLL)->base.attr,
	&NHD_OLED_ATTR(invert, NHD_OLED_INVERT)->base.attr,
	&NHD_OLED_ATTR(luma, NHD_OLED_LUMA)->base.attr,
	&NHD_OLED_ATTR(scrub_interval, NHD_OLED_SCRUB_SECONDS)->base.attr,
	&NHD_OLED_ATTR(stay_lit, NHD_OLED_STAY_LIT)->base.attr,
	&dev_attr_reinit.attr,
	NULL
};

const struct attribute_group nhd_oled_sysfs_group = {
	.attrs = nhd_oled_attrs,
};
