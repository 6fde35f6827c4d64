// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "claim.h"
#include "words.h"

/* Devices whose datasheets allow no more than I2C_STANDARD_HZ. No device tree says so. */
#define SLOW_DEVICES	"@(ds1307|pcf8574*|pcf8583|pcf8591|mlx90614|scd30|am2315)"

static struct claim *add(struct claims *claims, enum claim_kind kind, const char *what,
			 const char *use, bool shared)
{
	/* A panel and its font ROM both claim their bus. */
	for (struct claim *old = claims->list; old && old < claims->list + claims->count; old++)
		if (old->kind == kind && !strcmp(old->what, what) && !strcmp(old->use, use))
			return old;
	claims->list = xrealloc(claims->list, claims->count + 1, sizeof(*claims->list));
	claims->list[claims->count] = (struct claim){
		kind, xprintf("%s", what), xprintf("%s", use), .shared = shared
	};
	return &claims->list[claims->count++];
}

void claims_free(struct claims *claims)
{
	for (int i = 0; i < claims->count; i++) {
		free(claims->list[i].what);
		free(claims->list[i].use);
	}
	free(claims->list);
	free(claims->unknown);
}

const struct claim *claims_find(const struct claims *claims, enum claim_kind kind,
				const char *what)
{
	for (int i = claims->count - 1; i >= 0; i--)
		if (claims->list[i].kind == kind && !strcmp(claims->list[i].what, what))
			return &claims->list[i];
	return NULL;
}

void claim_gpio(struct claims *claims, long gpio, const char *use, bool shared)
{
	char *what __autofree = xprintf("GPIO %ld", gpio);

	if (gpio >= 0 && gpio <= LAST_GPIO)
		add(claims, TAKES, what, use, shared);
}

void claim_clock(struct claims *claims, const char *bus, long hz)
{
	if (hz > 0)
		add(claims, SETS_CLOCK, bus, "", false)->hz = hz;
}

void claim_select_pin(struct claims *claims, const char *bus, int index, long gpio)
{
	char *use __autofree = xprintf("SPI%s's CE%d", bus + strcspn(bus, "0123456789"), index);

	claim_gpio(claims, gpio, use, true);
}

static void claim_signal(struct claims *claims, const struct bus_pins *bus, int gpio,
			 const char *signal)
{
	char *use __autofree = xprintf("%s's %s", bus->title, signal);

	claim_gpio(claims, gpio, use, true);
}

void claim_bus(struct claims *claims, const struct bus_pins *bus)
{
	if (!bus->name)
		return;
	for (int i = 0; i < MAX_CHIP_SELECTS; i++)
		claim_select_pin(claims, bus->name, i, bus->selects[i]);
	claim_signal(claims, bus, bus->input, "MISO");
	claim_signal(claims, bus, bus->data, starts_with(bus->name, "spi") ? "MOSI" : "SDA");
	claim_signal(claims, bus, bus->clock, starts_with(bus->name, "spi") ? "SCLK" : "SCL");
}

static void claim_select(struct claims *claims, const struct bus_pins *bus, const char *place,
			 const char *use)
{
	int gpio = bus->selects[chip_select_of(place)];

	char *what __autofree = xprintf("the chip select %s", place);

	if (gpio != NO_GPIO)
		append(&what, " (GPIO %d)", gpio);
	add(claims, TAKES, what, use, false);
	claim_bus(claims, bus);
}

static void claim_chip_select(struct claims *claims, const struct config *config,
			      const char *place, const char *use)
{
	struct bus_pins bus = bus_pins(config, place);

	claim_select(claims, &bus, place, use);
}

static void claim_address(struct claims *claims, const struct config *config,
			  const char *controller, int address, const char *use)
{
	char *what __autofree = xprintf("the address %#x on %s", address, controller);
	struct bus_pins bus = bus_pins(config, controller);

	add(claims, TAKES, what, use, false);
	claim_bus(claims, &bus);
}

void claim_switch(struct claims *claims, const struct config *config, const char *bus, bool on)
{
	char *controller __autofree = xprintf("%s%s", bus, starts_with(bus, "spi") ? "-0" : "");
	struct bus_pins pins = bus_pins(config, controller);

	if (on)
		claim_bus(claims, &pins);
	else
		add(claims, SWITCHES_OFF, bus, "", false);
}

void claim_device(struct claims *claims, const struct config *config, const char *bus, long reg,
		  const char *compatible)
{
	char *place __autofree = xprintf("%s-%ld", bus, reg);
	const char *part = strchr(compatible, ',') ? strchr(compatible, ',') + 1 : compatible;

	/* A spidev makes way for the panel. */
	if (matches("spi?-[0-2]", place) && strcmp(part, "spidev"))
		claim_chip_select(claims, config, place, part);
	if (starts_with(bus, "i2c"))
		claim_address(claims, config, bus, reg, part);
	if (matches(SLOW_DEVICES, part))
		add(claims, IS_SLOW, bus, part, false);
}

void claim_panel(struct claims *claims, const struct config *config, const struct wiring *wiring)
{
	char *controller __autofree = wiring_controller(wiring);
	char *font __autofree = wiring_font_place(wiring);
	struct bus_pins bus = bus_pins(config, controller);

	/* A panel never answers, so it may borrow MISO unless a font ROM needs that. */
	if (wiring_gpio(wiring, "dc_pin") == bus.input ||
	    wiring_gpio(wiring, "reset_pin") == bus.input)
		bus.input = NO_GPIO;
	if (wiring->bus == BUS_SPI)
		claim_select(claims, &bus, controller, "the panel");
	if (wiring->bus == BUS_I2C)
		claim_address(claims, config, controller, wiring_address(wiring), "the panel");
	if (font)
		claim_chip_select(claims, config, font, "the font ROM");

	for (const struct parameter *pin = parameters; pin->name; pin++) {
		/* A module that is always selected would take the strobes of another. */
		const char *own = wiring_has(wiring, "no_cs") ? "@(wr|e)_pin" : "cs_pin";

		if (pin->kind == PIN)
			claim_gpio(claims, wiring_gpio(wiring, pin->name), pin->name,
				   !matches(own, pin->name));
	}
}
