// SPDX-License-Identifier: GPL-2.0

#include "buses.h"
#include "owner.h"

#define OVERLAY_LINE	"dtoverlay="
#define PARAMETER_LINE	"dtparam="

/* The lines between the block's two comments */
struct inside {
	char **lines;		/* without white space, and without a comment behind a setting */
	bool *own;
	int count;
	int first_panel;	/* its line, or @count */
	struct wirings panels;
};

/* Mark the last line before @end that is @wanted. */
static void mark_last(struct inside *inside, int first, int end, const char *wanted)
{
	for (int n = end - 1; n >= first; n--) {
		if (!strcmp(inside->lines[n], wanted)) {
			inside->own[n] = true;
			return;
		}
	}
}

/* Whether a line has nothing but more words for a panel. If so, add them to @words. */
static bool continues_panel(const char *line, struct words *words)
{
	const char *start = *line == '#' ? BLOCK_WORD : PARAMETER_LINE;
	struct words more;

	if (!starts_with(line, start))
		return false;
	more = words_parse(line + strlen(start));
	for (int i = 0; i < more.count; i++)
		if (!parameter_find(more.list[i].name) && !model_find(more.list[i].name))
			return false;
	for (int i = 0; i < more.count; i++)
		words_add(words, more.list[i]);
	return true;
}

/* Mark the panel of line @n, and the lines on which it goes on. Return the last of them. */
static int mark_panel(struct inside *inside, int n)
{
	char *rest = pool_printf("%s", inside->lines[n] + strlen(OVERLAY_LINE));
	enum bus bus = wiring_bus_of(trim(strsep(&rest, ",:")));
	struct words words = words_parse(rest);
	int last = n;

	inside->own[n] = true;
	inside->first_panel = MIN(inside->first_panel, n);
	while (++n < inside->count && !starts_with(inside->lines[n], "dtoverlay")) {
		if (continues_panel(inside->lines[n], &words)) {
			inside->own[n] = true;
			last = n;
		}
	}
	if (bus < BUS_COUNT)
		wirings_add(&inside->panels, wiring_new(bus, words));
	return last;
}

/* Whether a panel or its font ROM needs a line such as "dtoverlay=spi1-2cs". */
static bool serves_panel(const struct inside *inside, const char *line)
{
	for (int i = 0; i < inside->panels.count; i++) {
		const struct wiring *panel = inside->panels.list[i];

		for (int j = 0; j < panel->place_count; j++) {
			struct place place = panel->places[j];
			const char *name = buses_needed_overlay(place, &inside->panels);
			const char *pi5 = is_numbered_i2c(place) ? "?(-pi5)" : "";

			if (name && matches(pool_printf(OVERLAY_LINE "%s%s", name, pi5), line))
				return true;
		}
	}
	return false;
}

/* Whether the overlay of line @n has been given parameters on a line below. */
static bool is_customised(const struct inside *inside, int n)
{
	while (++n < inside->count && !starts_with(inside->lines[n], "dtoverlay"))
		if (starts_with(inside->lines[n], "dtparam"))
			return true;
	return false;
}

/* Mark I2C3_LINES if they begin at line @n. */
static void mark_i2c3(struct inside *inside, int n)
{
	char **wanted = pool_split(I2C3_LINES, "\n");
	int count;

	for (count = 0; wanted[count]; count++)
		if (n + count >= inside->count || strcmp(inside->lines[n + count], wanted[count]))
			return;
	memset(inside->own + n, true, count);
}

/* Of two equal lines, the one that is nearer to the panels is ours. */
static void mark_buses(struct inside *inside)
{
	for (int n = 0; n < inside->first_panel; n++) {
		const char *line = inside->lines[n];

		if (!strcmp(line, "[pi4]") && serves_panel(inside, "dtoverlay=i2c3"))
			mark_i2c3(inside, n);
		else if (starts_with(line, OVERLAY_LINE) && serves_panel(inside, line) &&
			 !is_customised(inside, n))
			mark_last(inside, n, inside->first_panel, line);
	}
}

static void mark_inside(struct inside *inside)
{
	bool has_all = false, has_numbers = false;
	int last_panel = 0;

	inside->first_panel = inside->count;
	for (int n = 0; n < inside->count; n++) {
		const char *line = inside->lines[n];
		bool is_first_all = !has_all && !strcmp(line, "[all]");

		has_all |= is_first_all;
		if (starts_with(line, OVERLAY_LINE OVERLAY_PREFIX))
			last_panel = mark_panel(inside, n);
		if (is_first_all || starts_with(line, BLOCK_CONSOLE) ||
		    !strcmp(line, BLOCK_NO_CONSOLE))
			inside->own[n] = true;
	}
	mark_buses(inside);
	mark_last(inside, last_panel, inside->count, "dtoverlay=");
	for (int i = 0; i < inside->panels.count; i++)
		has_numbers |= inside->panels.list[i]->fb > 0;
	if (has_numbers)
		mark_last(inside, last_panel, inside->count, "dtparam=" HDMI_FIRST);
}

const bool *owner_marks(const char *text)
{
	char **lines __autofree = xcalloc(strlen(text) + 1, sizeof(*lines));
	bool *own = pool_alloc(strlen(text) + 1);
	char *rest = pool_printf("%s", skip_bom(text));
	int begin = -1;

	for (int n = 0; rest; n++) {
		char *line = trim(strsep(&rest, "\n"));

		lines[n] = *line == '#' ? line : trim(strsep(&line, "#"));
		if (!strcmp(lines[n], BLOCK_BEGIN)) {
			begin = n;
		} else if (begin >= 0 && !strcmp(lines[n], BLOCK_END)) {
			struct inside inside = {
				.lines = lines + begin + 1,
				.own = own + begin + 1,
				.count = n - begin - 1,
			};

			own[begin] = true;
			own[n] = true;
			mark_inside(&inside);
			break;
		}
	}
	return own;
}
