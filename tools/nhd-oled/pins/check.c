// SPDX-License-Identifier: GPL-2.0

#include "bootfiles/config.h"
#include "check.h"

struct check {
	const struct config *config;
	const struct claims *all;
	const struct config_line *line;
	const struct wiring *wiring;
	const char *prefix;		/* "file:line: ", or "" if the line is not written yet */
	struct claims ours;
	struct findings findings;
};

__printf(4, 5)
static void add(struct check *check, enum severity severity, const char *cure, const char *format,
		...)
{
	struct findings *findings = &check->findings;
	struct finding finding = { severity, .cure = cure };
	va_list args;

	va_start(args, format);
	finding.text = pool_add(xvprintf(format, args));
	va_end(args);
	findings->list = pool_grow(findings->list, findings->count, sizeof(finding));
	findings->list[findings->count++] = finding;
	findings->worst = MAX(findings->worst, severity);
}

static bool clash(const struct claim *one, const struct claim *other)
{
	return claims_overlap(one, other) &&
	       !(one->shared && other->shared && !strcmp(one->use, other->use));
}

static const char *describe(const struct claim *claim)
{
	const char *place = place_word(claim->place);

	if (claim->kind == TAKES_GPIO)
		return pool_printf("GPIO %d", claim->gpio);
	if (claim->place.bus == BUS_I2C)
		return pool_printf("the address %#x on %s", claim->place.index, place);
	if (claim->gpio == NO_GPIO)
		return pool_printf("the chip select %s", place);
	return pool_printf("the chip select %s (GPIO %d)", place, claim->gpio);
}

/* Return the first clash among the panel's own pins, with its cure; or NULL. */
static const char *own_clash(const struct check *check)
{
	const struct claim *list = check->ours.list, *end = list + check->ours.count;
	const struct wiring *wiring = check->wiring;
	bool needs_ce1 = wiring->model->has_font_rom ||
			 !same_place(*wiring->places, (struct place){ .bus = BUS_SPI });

	for (const struct claim *second = list; second < end; second++) {
		for (const struct claim *first = list; first < second; first++) {
			const char *cure = "choose another bus";

			if (!clash(first, second))
				continue;
			if (parameter_find(second->use))
				cure = pool_printf("give %s another", second->use);
			else if (second->gpio == wiring->select_gpio)
				cure = "give cs_pin another";
			if (!strcmp(first->use, "SPI0's CE1") && !needs_ce1)
				cure = pool_printf("%s, or free the pin with a line %s", cure,
						   "dtoverlay=spi0-1cs");
			return pool_printf("%s is both %s and %s: %s", describe(first), first->use,
					   second->use, cure);
		}
	}
	return NULL;
}

/* Return whether the words make sense on this board. If so, @check->ours has their claims. */
static bool check_words(struct check *check)
{
	struct bus_pins bus = buses_pins(check->config, *check->wiring->places);
	const char *board = check->config->board, *fault = wiring_fault(check->wiring);

	if (check->line->too_long) {
		add(check, MISTAKE, "move the last parameters to a dtparam= line directly below",
		    "%sthe firmware cuts a line after %d characters", check->prefix,
		    CONFIG_LINE_MAX);
		return false;
	}
	if (!fault && board && bus.filter && !board_is(board, bus.filter))
		fault = pool_printf("the %s has no %s: choose another bus", board, bus.title);
	if (!fault) {
		claim_panel(&check->ours, check->wiring);
		fault = own_clash(check);
	}
	if (fault)
		add(check, MISTAKE, NULL, "%s%s", check->prefix, fault);
	return !fault;
}

static void check_header(struct check *check)
{
	const char *board = check->config->board;

	for (enum pin pin = 0; pin < PIN_COUNT && !is_compute_module(board); pin++) {
		int gpio = check->wiring->gpios[pin];

		if (gpio != NO_GPIO && !header_pin(gpio)) {
			add(check, board ? PROBLEM : WARNING,
			    "choose another, unless the card is for a Compute Module", "%s%s",
			    check->prefix, header_hint(pin_names[pin], gpio));
			return;
		}
	}
}

static void check_speed(struct check *check)
{
	const char *clock = clock_warning(check->all, check->line);
	const char *cure = "lower the clock to that, with \"sudo nhd-oled setup --set speed=HZ\"";
	const struct chip *chip = check->wiring->model->chip;
	struct place place = *check->wiring->places;
	long speed = check->wiring->speed;

	if (speed && place.number == I2C_GPIO)
		add(check, WARNING, NULL,
		    "speed does not reach i2c_gpio: its overlay has i2c_gpio_delay_us");
	else if (place.bus == BUS_I2C && speed > I2C_MAX_HZ)
		add(check, WARNING, cure,
		    "the %s allows %d kHz on I2C: at speed=%ld it may show noise", chip->name,
		    I2C_MAX_HZ / 1000, speed);
	else if (place.bus == BUS_SPI && speed > chip->spi_max_hz)
		add(check, WARNING, cure,
		    "the %s allows %ld MHz on SPI: the driver lowers speed=%ld to that", chip->name,
		    chip->spi_max_hz / 1000000, speed);
	if (clock)
		add(check, WARNING, cure, "%s", clock);
}

const struct config_line *check_switch(const struct claims *all, struct place place)
{
	const struct config_line *found = NULL;

	for (; all; all = all->next)
		if (claims_find(all, SWITCHES_OFF, place))
			found = all->line;
	return found;
}

/* The lines that the bus of the panel, or of its font ROM, depends on. */
static void check_bus(struct check *check, struct place place)
{
	const struct config_line *line = check->line, *off = check_switch(check->all, place);
	const struct config_line *own = buses_line(check->config, place, true);
	const char *needed = buses_needed_overlay(place, &(struct wirings){ &check->wiring, 1 });
	bool is_panel = same_place(place, *check->wiring->places);
	int wanted = is_panel ? check->wiring->select_gpio : NO_GPIO;
	bool has_selects = own && place.bus == BUS_SPI;
	int select = has_selects ? buses_pins_of(check->config, own).selects[place.index] : NO_GPIO;

	if (off && !line->where)
		add(check, WARNING, NULL,
		    "%s switches off the bus of %s, and the panel switches it on again", off->where,
		    place_word(place));
	else if (off && off->order > line->order)
		add(check, off->section ? WARNING : PROBLEM,
		    pool_printf("remove that line, or move it above %s", line->where),
		    "%s switches off the bus of %s", off->where, place_word(place));

	if (has_selects && select == NO_GPIO)
		add(check, CONFLICT,
		    pool_printf("change it to spi%d-%dcs", place.number, place.index + 1),
		    "%s: %s has no chip select %s", own->where, own->name, place_word(place));
	else if (has_selects && wanted != NO_GPIO && select != wanted)
		add(check, CONFLICT, pool_printf("give it cs%d_pin=%d", place.index, wanted),
		    "%s: %s has %s on GPIO %d", own->where, own->name, place_word(place), select);
	else if (needed && line->where && (!own || own->order > line->order))
		/* Some boards give such an I2C bus default pins. */
		add(check, is_numbered_i2c(place) ? WARNING : PROBLEM, "put that line there",
		    "%s needs dtoverlay=%s above it", line->where, needed);
	else if (needed && own && own->section && !own->in_block && !line->section)
		add(check, WARNING, "put [all] above that line, unless the section is this board's",
		    "%s loads %s only under %s, and the panel needs it", own->where, own->name,
		    own->section);
}

/* Whether a line of the user's takes something, so that the running Pi has it for that reason. */
static bool is_explained(const struct claims *all, const struct claim *claim)
{
	for (; all->line; all = all->next)
		if (!all->line->panel && claims_cover(all, claim))
			return true;
	return false;
}

/* Each pair of panels is reported once, at the later of the two. */
static bool is_to_compare(const struct config_line *ours, const struct config_line *other)
{
	if (!ours->where)
		return true;
	/* For a line that is written, "doctor" asks the kernel what has become of it. */
	if (!other || (other->panel && other->order >= ours->order))
		return false;
	return !ours->section || !other->section || !strcmp(ours->section, other->section);
}

static void check_against(struct check *check, const struct claims *theirs)
{
	const struct config_line *other = theirs->line;
	const char *cure = "remove that line, or move one of the two to other pins";
	const char *who = "this Pi";
	enum severity severity = WARNING;

	if (other)
		who = pool_printf("%s: %s%s%s", other->where,
				  other->panel ? other->panel->model->parameter : other->name,
				  other->section ? " under " : "", other->section ?: "");
	if (other && other->panel && (other->in_block || !other->section)) {
		severity = CONFLICT;
		cure = "give one of the two panels other pins or another bus";
	}
	if (theirs->unknown)
		add(check, WARNING, cure, "%s may use the same pins: %s", who, theirs->unknown);

	for (int i = 0; i < check->ours.count; i++) {
		for (int j = 0; j < theirs->count; j++) {
			const struct claim *our = &check->ours.list[i], *their = &theirs->list[j];

			if (clash(our, their) && (other || !is_explained(check->all, our)))
				add(check, severity, cure, "%s uses %s%s%s, and %s needs it for %s",
				    who, describe(our), *their->use ? " for " : "", their->use,
				    check->wiring->model->parameter, our->use);
		}
	}
}

struct findings check_panel(const struct claims *all, const struct config_line *line)
{
	const char *missing = locate_missing_overlay(all->config, line->name);
	struct check check = {
		.config = all->config,
		.all = all,
		.line = line,
		.wiring = line->panel,
		.prefix = line->where ? pool_printf("%s: ", line->where) : "",
		.ours = { .config = all->config },
	};

	if (check_words(&check)) {
		for (const struct claims *theirs = all; theirs; theirs = theirs->next)
			if (is_to_compare(line, theirs->line))
				check_against(&check, theirs);
		for (int i = 0; i < check.wiring->place_count; i++)
			check_bus(&check, check.wiring->places[i]);
		check_header(&check);
		check_speed(&check);
	}
	if (missing)
		add(&check, PROBLEM,
		    "sudo dpkg-reconfigure nhd-oled-dkms, or sudo make install in a clone",
		    "%s is missing", missing);
	return check.findings;
}
