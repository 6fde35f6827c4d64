// SPDX-License-Identifier: GPL-2.0

#include "header.h"

#define ROW		"  %-12s%-10s%-16s%s\n"
/* For a module whose connector is not known. */
#define SIGNALS		"VSS VDD D/C WR RD D0 D1 D2 D3 D4 D5 D6 D7 /RES /CS"
#define FONT_SIGNALS	" MF_SCLK MF_SI /MF_CS2 MF_SO"

/* Where a wire goes that goes to no GPIO. A GPIO that is not known is NO_GPIO. */
enum { GROUND = -2, SUPPLY = -3, OPEN = -4, RESET_CIRCUIT = -5 };

struct wire {
	const char *signal;	/* the datasheet's name for the pin on this bus */
	int to;			/* a GPIO, or one of the above */
};

static const struct wire unused = { "VSS", GROUND };

static struct wire tied(const char *signal, bool high)
{
	return (struct wire){ signal, high ? SUPPLY : GROUND };
}

/* The wire of a pin parameter, or @otherwise if the wiring does without that GPIO. */
static struct wire by_parameter(const struct wiring *wiring, const char *signal, enum pin pin,
				int otherwise)
{
	int gpio = wiring->gpios[pin];

	return (struct wire){ signal, gpio == NO_GPIO ? otherwise : gpio };
}

static struct wire spi_wire(const struct hookup *hookup, const char *pin)
{
	if (!strcmp(pin, "D/C"))
		return by_parameter(hookup->wiring, pin, PIN_DC, GROUND);
	if (!strcmp(pin, "/CS"))
		return (struct wire){ pin, hookup->bus.selects[hookup->wiring->places->index] };
	if (!strcmp(pin, "D0"))
		return (struct wire){ "SCLK", hookup->bus.clock };
	if (!strcmp(pin, "D1"))
		return (struct wire){ "SDIN", hookup->bus.data };
	return strcmp(pin, "D2") ? unused : (struct wire){ pin, OPEN };
}

static struct wire i2c_wire(const struct hookup *hookup, const char *pin)
{
	if (!strcmp(pin, "D/C"))
		return tied("SA0", hookup->wiring->places->index & 1);
	if (!strcmp(pin, "/CS"))
		return tied(pin, false);
	if (!strcmp(pin, "D0"))
		return (struct wire){ "SCL", hookup->bus.clock };
	if (!strcmp(pin, "D1"))
		return (struct wire){ "SDAin", hookup->bus.data };
	if (strcmp(pin, "D2"))
		return unused;
	if (hookup->wiring->no_ack)
		return (struct wire){ "SDAout", OPEN };
	return (struct wire){ "SDAout", hookup->bus.data };
}

static struct wire parallel_wire(const struct wiring *wiring, const char *pin)
{
	if (!strcmp(pin, "D/C"))
		return by_parameter(wiring, pin, PIN_DC, OPEN);
	if (!strcmp(pin, "/CS"))
		return by_parameter(wiring, pin, PIN_CS, GROUND);
	if (!strcmp(pin, "WR"))
		return wiring->is_6800 ? by_parameter(wiring, "R/W", PIN_RW, GROUND) :
					 by_parameter(wiring, "/WR", PIN_WR, OPEN);
	if (!strcmp(pin, "RD"))
		return wiring->is_6800 ? by_parameter(wiring, "E", PIN_E, OPEN) :
					 by_parameter(wiring, "/RD", PIN_RD, SUPPLY);
	return by_parameter(wiring, pin, PIN_D0 + atoi(pin + strlen("D")), OPEN);
}

/* The SSD1322 has the straps BS1 and BS0, and the others BS2 and BS1. */
static struct wire strap(const struct wiring *wiring, const char *pin)
{
	bool is_ssd1322 = wiring->model->chip->has_3wire;

	if (!strcmp(pin, is_ssd1322 ? "BS1" : "BS2"))
		return tied(pin, wiring->places->bus == BUS_PARALLEL);
	if (is_ssd1322)
		return tied(pin, wiring->is_6800 || wiring->is_3wire);
	return tied(pin, wiring->places->bus != BUS_SPI && !wiring->is_6800);
}

static struct wire wire_of(const struct hookup *hookup, const char *pin)
{
	const struct wiring *wiring = hookup->wiring;
	const struct wire fixed[] = {
		{ "-", OPEN }, { "VSS", GROUND }, { "VDD", SUPPLY },
		by_parameter(wiring, "/RES", PIN_RESET, RESET_CIRCUIT),
		{ "MF_SCLK", hookup->font.clock }, { "MF_SI", hookup->font.data },
		{ "/MF_CS2", hookup->font.selects[wiring->places[1].index] },
		{ "MF_SO", hookup->font.input },
	};

	for (int i = 0; i < ARRAY_SIZE(fixed); i++)
		if (!strcmp(pin, fixed[i].signal))
			return fixed[i];
	if (starts_with(pin, "BS"))
		return strap(wiring, pin);
	if (wiring->places->bus == BUS_PARALLEL)
		return parallel_wire(wiring, pin);
	return wiring->places->bus == BUS_SPI ? spi_wire(hookup, pin) : i2c_wire(hookup, pin);
}

static void print_wire(const char *pins, struct wire wire)
{
	const char *name = wire.to == NO_GPIO ? "your bus" : pool_printf("GPIO %d", wire.to);
	int pin = header_pin(wire.to);

	if (wire.to == RESET_CIRCUIT)
		name = "a reset circuit";
	if (wire.to == GROUND || wire.to == SUPPLY) {
		name = wire.to == GROUND ? "ground" : "3.3 V";
		pin = wire.to == GROUND ? HEADER_GROUND_PIN : HEADER_SUPPLY_PIN;
	}
	printf(ROW, pins, wire.signal, name, pin ? pool_printf("%d", pin) : "-");
}

static bool is_unused(struct wire wire)
{
	return !strcmp(wire.signal, unused.signal);
}

/* A run of pins that are all tied to ground gets one row. */
static void print_connector(const struct hookup *hookup, const char *connector)
{
	char **pins = pool_split(connector, " ");

	for (int first = 0, last; pins[first]; first = last + 1) {
		struct wire wire = wire_of(hookup, pins[first]);

		last = first;
		while (is_unused(wire) && pins[last + 1] &&
		       is_unused(wire_of(hookup, pins[last + 1])))
			last++;
		if (last > first)
			print_wire(pool_printf("%d-%d", first + 1, last + 1), wire);
		else if (wire.to != OPEN)
			print_wire(pool_printf("%d", first + 1), wire);
	}
}

static void print_signals(const struct hookup *hookup, const struct model *model)
{
	char **pins = pool_split(model->has_font_rom ? SIGNALS FONT_SIGNALS : SIGNALS, " ");

	for (char **pin = pins; *pin; pin++) {
		struct wire wire = wire_of(hookup, *pin);

		if (wire.to == OPEN || (is_unused(wire) && strcmp(*pin, "VSS")))
			continue;
		if (wire.to >= 0 || !model->board)
			print_wire("-", wire);
	}
}

static const char *bus_title(const struct wiring *wiring)
{
	if (wiring->places->bus == BUS_PARALLEL)
		return wiring->is_6800 ? "a 6800 bus" : "an 8080 bus";
	if (wiring->places->bus == BUS_SPI)
		return wiring->is_3wire ? "3-wire SPI" : "4-wire SPI";
	return "I2C";
}

void wires_print(const struct hookup *hookup)
{
	const struct wiring *wiring = hookup->wiring;
	const struct model *model = wiring->model;

	if (model->board)
		printf("\nThe %s needs no wires. On %s it uses:\n\n", model->product,
		       bus_title(wiring));
	else
		printf("\nWires for %s (%s) on %s. Connect them with the power off:\n\n",
		       model->parameter, model->product, bus_title(wiring));
	printf(ROW, "Module pin", "Signal", "Pi", "Header pin");
	if (model->connector)
		print_connector(hookup, model->connector);
	else
		print_signals(hookup, model);
	putchar('\n');

	if (model->milliamps)
		printf("With every pixel lit, it takes up to %d mA from 3.3 V.\n",
		       model->milliamps);
	else if (!model->board)
		puts("With every pixel lit, such modules take up to 265 mA from 3.3 V.");
	if (model->connector)
		puts("Leave the module's other pins open.");
	else if (!model->board)
		puts("The module's datasheet has the pin numbers, and the pins to tie to ground.");
	if (!strstr(model->connector ?: "", "BS1") &&
	    (!model->board || model->board == (SPI | I2C)))
		printf("Set its straps or solder jumpers to %s.\n", bus_title(wiring));
	if (wiring->places->bus == BUS_I2C && !model->board && hookup->bus.data != 2)
		puts("SDA and SCL each need a pull-up resistor to 3.3 V.");
}
