// SPDX-License-Identifier: GPL-2.0
/* The backlight device, which sets the current through the pixels. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include <drm/drm_managed.h>

#include "nhd_oled_device.h"

/* With more levels, the darkest ones would share a contrast. */
#define NHD_OLED_MAX_BRIGHTNESS	31

/*
 * The pre-charge lights an SSD1322 even at contrast 0, so below this contrast it is
 * lowered too. No driver is known to have run a real panel with less than luma.oled's.
 */
#define NHD_OLED_DIM_CONTRAST		32
#define NHD_OLED_LEAST_PRECHARGE	13

/* A dimmed glass gets this part of its contrast, and so less than a tenth of its current. */
#define NHD_OLED_DIMMED_PART	16

/* The update's lock guards all but the first three. */
struct nhd_oled_backlight {
	struct nhd_oled *oled;
	int rated_contrast;	/* the datasheet's */
	int start_level;	/* the level nearest to the datasheet's contrast ... */
	int start_contrast;	/* ... which gives this one. The other levels scale with it. */
	int start_precharge;
	int least_precharge;
	int level;
	bool dimmed;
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

static int nhd_oled_scaled_contrast(const struct nhd_oled_backlight *light)
{
	int contrast = nhd_oled_contrast(light->level) * light->start_contrast;

	if (light->level == light->start_level)
		return light->start_contrast;

	return min(DIV_ROUND_UP(contrast, light->rated_contrast), U8_MAX);
}

/* The caller holds the update's lock. */
static void nhd_oled_set_current(struct nhd_oled_backlight *light)
{
	struct nhd_oled_settings *settings = &light->oled->update.settings;

	settings->backlight_on = light->level;
	settings->contrast = nhd_oled_scaled_contrast(light);
	if (light->dimmed)
		settings->contrast /= NHD_OLED_DIMMED_PART;
	settings->precharge = nhd_oled_precharge(light, settings->contrast);
}

/**
 * nhd_oled_backlight_dim() - lower the current, or bring it back, at the same brightness level
 * @oled: the device
 * @dim: whether to lower it, from the next nhd_oled_send() on
 */
void nhd_oled_backlight_dim(struct nhd_oled *oled, bool dim)
{
	guard(mutex)(&oled->update.lock);

	oled->backlight->dimmed = dim;
	nhd_oled_set_current(oled->backlight);
}

/**
 * nhd_oled_backlight_tune() - follow a start-up register that is not as the datasheet has it
 * @oled: the device
 * @command: the register
 * @value: its first parameter
 *
 * The levels scale with such a contrast. Such a pre-charge holds at every level.
 */
void nhd_oled_backlight_tune(struct nhd_oled *oled, u8 command, u8 value)
{
	struct nhd_oled_backlight *light = oled->backlight;

	guard(mutex)(&oled->update.lock);

	if (command == oled->panel->chip->contrast)
		light->start_contrast = value;
	if (command == oled->panel->chip->precharge) {
		light->start_precharge = value;
		light->least_precharge = value;
	}
	nhd_oled_set_current(light);
}

static void nhd_oled_set_level(struct nhd_oled_backlight *light, int level)
{
	guard(mutex)(&light->oled->update.lock);

	light->level = level;
	nhd_oled_set_current(light);
}

static int nhd_oled_backlight_update(struct backlight_device *device)
{
	struct nhd_oled_backlight *light = bl_get_data(device);

	nhd_oled_set_level(light, backlight_get_brightness(device));
	nhd_oled_wake(light->oled);
	nhd_oled_send(&light->oled->update);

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
 * nhd_oled_backlight_init() - add the backlight, at the level of the datasheet's contrast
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
	int rated = nhd_oled_chip_get(chip, type->contrast)->params[0];
	struct device *dev = oled->drm.dev;
	struct nhd_oled_backlight *light;
	const char *name;
	int level = 1;

	name = devm_kasprintf(dev, GFP_KERNEL, "nhd-oled-%s", dev_name(dev));
	light = drmm_kzalloc(&oled->drm, sizeof(*light), GFP_KERNEL);
	if (!name || !light)
		return -ENOMEM;

	while (level < NHD_OLED_MAX_BRIGHTNESS &&
	       nhd_oled_contrast(level) + nhd_oled_contrast(level + 1) < 2 * rated)
		level++;

	oled->backlight = light;
	light->oled = oled;
	light->start_level = level;
	light->start_contrast = rated;
	light->rated_contrast = rated;
	if (type->precharge)
		light->start_precharge = nhd_oled_chip_get(chip, type->precharge)->params[0];
	light->least_precharge = min(light->start_precharge, NHD_OLED_LEAST_PRECHARGE);
	props.brightness = level;
	nhd_oled_set_level(light, level);

	return PTR_ERR_OR_ZERO(devm_backlight_device_register(dev, name, dev, light,
							      &nhd_oled_backlight_ops, &props));
}
