// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "config.h"
#include "owner.h"
#include "parameter.h"
#include "words.h"

#define PANEL_LINE	"dtoverlay=" OVERLAY_PREFIX

/* The lines between the block's two comments */
struct inside {
	char **lines;		/* without white space, and without a comment behind a setting */
	bool *own;
	int count;
	int first_panel;	/* its line, or @count */
	char *words;		/* the parameters of all panels, each between commas */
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

static bool is_panel_dtparam(const char *line)
{
	char **words __autofree = NULL;

	if (!starts_with(line, "dtparam="))
		return false;
	words = split(line + strlen("dtparam="), ", \t");
	for (char **word = words; *word; word++)
		if (!parameter_find(*word) && !model_find(*word))
			return false;
	return true;
}

/* Mark each panel's line, and the dtparam lines on which it goes on. Return the last of them. */
static int mark_panels(struct inside *inside)
{
	bool in_panel = false;
	int last = 0;

	inside->first_panel = inside->count;
	for (int n = 0; n < inside->count; n++) {
		const char *line = inside->lines[n], *words = strchrnul(line, '=');
		bool is_overlay = starts_with(line, "dtoverlay");

		if (is_overlay)
			in_panel = starts_with(line, PANEL_LINE);
		if (!in_panel)
			continue;
		if (!is_overlay && !is_panel_dtparam(line))
			continue;
		inside->own[n] = true;
		inside->first_panel = MIN(inside->first_panel, n);
		append(&inside->words, ",%s,", words + 1);
		last = n;
	}
	return last;
}

/* Whether a panel or its font ROM is on the bus that a line such as "dtoverlay=spi1-2cs" makes. */
static bool serves_panel(const struct inside *inside, const char *line)
{
	char *pattern __autofree = NULL;
	const char *name = strchrnul(line, '=');

	if (matches("dtoverlay=spi[1-6]-[1-3]cs", line))
		pattern = xprintf("*[,=]%.4s-%d,*", name + 1, atoi(strchr(name, '-') + 1) - 1);
	else if (matches("dtoverlay=i2c[02-6]?(-pi5)", line))
		pattern = xprintf("*[,=]%.4s,*", name + 1);
	else if (!strcmp(line, "dtoverlay=i2c-gpio"))
		pattern = xprintf("*,i2c_gpio,*");
	return pattern && matches(pattern, inside->words ?: "");
}

/* Whether the overlay of line @n has been given parameters on a line below. */
static bool is_customised(const struct inside *inside, int n)
{
	while (++n < inside->count && !starts_with(inside->lines[n], "dtoverlay"))
		if (starts_with(inside->lines[n], "dtparam"))
			return true;
	return false;
}

/* Mark I2C3_LINES if they begin at line @n, and return whether they do. */
static bool mark_i2c3(struct inside *inside, int n)
{
	char **wanted __autofree = split(I2C3_LINES, "\n");
	int count;

	for (count = 0; wanted[count]; count++)
		if (n + count >= inside->count || strcmp(inside->lines[n + count], wanted[count]))
			return false;
	memset(inside->own + n, true, count);
	return true;
}

/* Of two equal lines, the one that is nearer to the panels is ours. */
static void mark_buses(struct inside *inside)
{
	for (int n = 0; n < inside->first_panel; n++) {
		const char *line = inside->lines[n];

		if (serves_panel(inside, "dtoverlay=i2c3") && mark_i2c3(inside, n))
			continue;
		if (serves_panel(inside, line) && !is_customised(inside, n))
			mark_last(inside, n, inside->first_panel, line);
	}
}

static void mark_inside(struct inside *inside)
{
	int last_panel = mark_panels(inside);
	bool has_all = false;

	for (int n = 0; n < inside->count; n++) {
		const char *line = inside->lines[n];
		bool is_first_all = !has_all && !strcmp(line, "[all]");

		has_all |= is_first_all;
		if (is_first_all || starts_with(line, BLOCK_CONSOLE) ||
		    !strcmp(line, BLOCK_NO_CONSOLE))
			inside->own[n] = true;
	}
	mark_buses(inside);
	mark_last(inside, last_panel, inside->count, "dtoverlay=");
	if (matches("*,fb[12],*", inside->words ?: ""))
		mark_last(inside, last_panel, inside->count, "dtparam=" HDMI_FIRST);
}

bool *owner_marks(const char *text)
{
	char *copy __autofree = xprintf("%s", skip_bom(text));
	char **lines __autofree = xcalloc(strlen(text) + 1, sizeof(*lines));
	bool *own = xcalloc(strlen(text) + 1, sizeof(*own));
	char *rest = copy;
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
			free(inside.words);
			break;
		}
	}
	return own;
}
