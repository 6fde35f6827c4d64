// SPDX-License-Identifier: GPL-2.0
/* The backlight device, which sets the current through the pixels. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "nhd_oled_device.h"
#include "nhd_oled_extras.h"

/* With more levels, the darkest ones would share a contrast. */
#define NHD_OLED_MAX_BRIGHTNESS	31

/*
 * The pre-charge lights an SSD1322 even at contrast 0, so below this contrast it is
 * lowered too. No driver is known to have run a real panel with less than luma.oled's.
 */
#define NHD_OLED_DIM_CONTRAST		32
#define NHD_OLED_LEAST_PRECHARGE	13

struct nhd_oled_backlight {
	struct nhd_oled_update *update;
	int start_level;	/* the level nearest to the start-up contrast ... */
	int start_contrast;	/* ... which gives exactly that */
	int start_precharge;
	int least_precharge;
};

/* Even steps of CIE 1976 lightness: luminance is the cube of L* + 16, and 16% of 31 is 5. */
static int nhd_oled_contrast(int level)
{
	const int x = level + 5, full = NHD_OLED_MAX_BRIGHTNESS + 5;

	return DIV_ROUND_CLOSEST(U8_MAX * x * x * x, full * full * full);
}

static int nhd_oled_precharge(const struct nhd_oled_backlight *light, int contrast)
{
	int dim = min(light->start_contrast, NHD_OLED_DIM_CONTRAST);
	int range = light->start_precharge - light->least_precharge;

	if (contrast >= dim)
		return light->start_precharge;

	return light->least_precharge + range * contrast / dim;
}

static void nhd_oled_set_level(struct nhd_oled_backlight *light, int level)
{
	struct nhd_oled_settings *settings = &light->update->settings;

	guard(mutex)(&light->update->lock);

	settings->backlight_on = level;
	settings->contrast = level == light->start_level ? light->start_contrast :
							   nhd_oled_contrast(level);
	settings->precharge = nhd_oled_precharge(light, settings->contrast);

	/* Whoever sets a brightness wants to see the picture. */
	nhd_oled_extras_wake(light->update);
}

static int nhd_oled_backlight_update(struct backlight_device *device)
{
	struct nhd_oled_backlight *light = bl_get_data(device);

	nhd_oled_set_level(light, backlight_get_brightness(device));
	nhd_oled_send(light->update);

	return 0;
}

/* The panel follows its own CRTC. By default, blanking any framebuffer would darken it. */
static bool nhd_oled_backlight_controls(struct backlight_device *device, struct device *display)
{
	return false;
}

static const struct backlight_ops nhd_oled_backlight_ops = {
	.update_status = nhd_oled_backlight_update,
	.controls_device = nhd_oled_backlight_controls,
};

/**
 * nhd_oled_backlight_init() - add the backlight, at the level of the start-up registers
 * @oled: the device
 *
 * Return: 0 or an error.
 */
int nhd_oled_backlight_init(struct nhd_oled *oled)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_NON_LINEAR,
		.max_brightness = NHD_OLED_MAX_BRIGHTNESS,
	};
	const struct nhd_oled_chip_type *type = oled->panel->chip;
	const struct nhd_oled_chip *chip = oled->update.chip;
	int contrast = nhd_oled_chip_get(chip, type->contrast)->params[0], level = 1;
	struct device *dev = oled->drm.dev;
	struct nhd_oled_backlight *light;
	const char *name;

	name = devm_kasprintf(dev, GFP_KERNEL, "nhd-oled-%s", dev_name(dev));
	light = devm_kzalloc(dev, sizeof(*light), GFP_KERNEL);
	if (!name || !light)
		return -ENOMEM;

	while (level < NHD_OLED_MAX_BRIGHTNESS &&
	       nhd_oled_contrast(level) + nhd_oled_contrast(level + 1) < 2 * contrast)
		level++;
	*light = (struct nhd_oled_backlight){ &oled->update, level, contrast };
	if (type->precharge)
		light->start_precharge = nhd_oled_chip_get(chip, type->precharge)->params[0];
	light->least_precharge = light->start_precharge;
	if (!oled->steady_precharge)
		light->least_precharge = min(light->start_precharge, NHD_OLED_LEAST_PRECHARGE);
	props.brightness = level;
	nhd_oled_set_level(light, level);

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, name, dev, light,
							      &nhd_oled_backlight_ops, &props));
}
