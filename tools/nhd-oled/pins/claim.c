// SPDX-License-Identifier: GPL-2.0

#include "claim.h"

/* Devices whose datasheets allow no more than I2C_STANDARD_HZ. No device tree says so. */
#define SLOW_DEVICES	"@(ds1307|pcf8574*|pcf8583|pcf8591|mlx90614|scd30|am2315)"

bool claims_overlap(const struct claim *one, const struct claim *other)
{
	if (one->kind != other->kind)
		return false;
	if (one->kind == TAKES_GPIO)
		return one->gpio == other->gpio;
	return one->kind == TAKES_PLACE && same_place(one->place, other->place);
}

bool claims_cover(const struct claims *claims, const struct claim *claim)
{
	for (int i = 0; i < claims->count; i++)
		if (claims_overlap(&claims->list[i], claim))
			return true;
	return false;
}

const struct claim *claims_find(const struct claims *claims, enum claim_kind kind,
				struct place place)
{
	for (int i = claims->count - 1; i >= 0; i--)
		if (claims->list[i].kind == kind && same_controller(claims->list[i].place, place))
			return &claims->list[i];
	return NULL;
}

static void add(struct claims *claims, struct claim claim)
{
	/* A panel and its font ROM both claim their bus. */
	for (int i = 0; i < claims->count; i++)
		if (claims_overlap(&claims->list[i], &claim) &&
		    !strcmp(claims->list[i].use, claim.use))
			return;
	claims->list = pool_grow(claims->list, claims->count, sizeof(claim));
	claims->list[claims->count++] = claim;
}

void claim_gpio(struct claims *claims, long gpio, const char *use, bool shared)
{
	struct claim claim = { TAKES_GPIO, gpio, .use = pool_printf("%s", use), .shared = shared };

	if (gpio >= 0 && gpio <= LAST_GPIO)
		add(claims, claim);
}

void claim_clock(struct claims *claims, struct place controller, long hz)
{
	if (hz > 0)
		add(claims, (struct claim){ SETS_CLOCK, .place = controller, .hz = hz });
}

void claim_select_pin(struct claims *claims, int number, int index, long gpio)
{
	claim_gpio(claims, gpio, pool_printf("SPI%d's CE%d", number, index), true);
}

void claim_bus(struct claims *claims, const struct bus_pins *bus)
{
	bool is_spi = bus->controller.bus == BUS_SPI;
	const char *title = bus->title;

	if (!title)
		return;
	for (int i = 0; i < MAX_CHIP_SELECTS; i++)
		claim_select_pin(claims, bus->controller.number, i, bus->selects[i]);
	claim_gpio(claims, bus->input, pool_printf("%s's MISO", title), true);
	claim_gpio(claims, bus->data, pool_printf("%s's %s", title, is_spi ? "MOSI" : "SDA"), true);
	claim_gpio(claims, bus->clock, pool_printf("%s's %s", title, is_spi ? "SCLK" : "SCL"),
		   true);
}

static void claim_place(struct claims *claims, struct bus_pins bus, struct place place,
			const char *use)
{
	int gpio = place.bus == BUS_SPI ? bus.selects[place.index] : NO_GPIO;

	add(claims, (struct claim){ TAKES_PLACE, gpio, place, .use = use });
	claim_bus(claims, &bus);
}

void claim_switch(struct claims *claims, struct place controller, bool on)
{
	struct bus_pins bus = buses_pins(claims->config, controller);

	if (on)
		claim_bus(claims, &bus);
	else
		add(claims, (struct claim){ SWITCHES_OFF, .place = controller });
}

void claim_device(struct claims *claims, struct place place, const char *compatible)
{
	const char *comma = strchr(compatible, ',');
	const char *part = pool_printf("%s", comma ? comma + 1 : compatible);
	bool is_select = place.index >= 0 && place.index < MAX_CHIP_SELECTS;

	/* A spidev makes way for the panel. */
	if (place.bus == BUS_I2C || (is_select && strcmp(part, "spidev")))
		claim_place(claims, buses_pins(claims->config, place), place, part);
	if (matches(SLOW_DEVICES, part))
		add(claims, (struct claim){ IS_SLOW, .place = place, .use = part });
}

void claim_panel(struct claims *claims, const struct wiring *wiring)
{
	struct place place = wiring->places[0], font = wiring->places[1];
	struct bus_pins bus = buses_pins_for(claims->config, wiring, place);
	const int *gpios = wiring->gpios;

	/* A panel never answers, so it may borrow MISO unless a font ROM needs that. */
	if (gpios[PIN_DC] == bus.input || gpios[PIN_RESET] == bus.input)
		bus.input = NO_GPIO;
	if (place.bus != BUS_PARALLEL)
		claim_place(claims, bus, place, "the panel");
	if (wiring->model->has_font_rom)
		claim_place(claims, buses_pins_for(claims->config, wiring, font), font,
			    "the font ROM");
	claim_clock(claims, place, wiring->speed);

	for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
		/* A module that is always selected would take the strobes of another. */
		bool is_strobe = pin == PIN_WR || pin == PIN_E;
		bool is_own = gpios[PIN_CS] == NO_GPIO ? is_strobe : pin == PIN_CS;

		claim_gpio(claims, gpios[pin], pin_names[pin], !is_own);
	}
}
