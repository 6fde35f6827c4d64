// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "cmdline.h"
#include "way_back.h"
#include "words.h"

/* Append a word so that a shell reads it as it is. */
static void append_word(char **command, const char *word)
{
	if (!matches("*[![:alnum:]/@_.:=+-]*", word)) {
		append(command, " %s", word);
		return;
	}
	append(command, " '");
	for (; *word; word++)
		append(command, *word == '\'' ? "'\\'%c" : "%c", *word);
	append(command, "'");
}

static void append_panel(char **command, const struct wiring *wiring)
{
	char **words __autofree = split(wiring->words, ",");
	char **word = words;

	append_word(command, wiring_model(wiring)->parameter);
	if (*word && model_find(*word))
		word++;
	/* A word such as "spi1-0" names the kind of bus too. */
	if (!*word || !matches("@(spi?-?|i2c[0-6]|i2c_gpio|6800)", *word))
		append_word(command, wiring->bus == BUS_PARALLEL ? "8080" : bus_names[wiring->bus]);
	for (; *word; word++)
		append_word(command, *word);
}

/* Append a command for each panel of the block that has the console, or for each that has not. */
static void append_commands(char **commands, const struct config *config, int console_fb,
			    bool with_console)
{
	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring wiring __autowiring = wiring_of(line);
		int fb = wiring_fb(&wiring);
		bool has_console = console_fb && console_fb == (fb < 0 ? USUAL_FB : fb);
		bool is_first = !*commands;

		if (!line->in_block || wiring.bus == BUS_COUNT || has_console != with_console)
			continue;
		append(commands, "  sudo nhd-oled setup");
		if (strcmp(config->folder, config_folder() ?: "")) {
			append_word(commands, "--boot");
			append_word(commands, config->folder);
		}
		if (!is_first)
			append_word(commands, "--add");
		else if (!has_console && fb > 0)
			append_word(commands, "--no-console");
		append_panel(commands, &wiring);
		append(commands, "\n");
	}
}

char *way_back(const struct config *config)
{
	struct console_words words;
	char *commands = NULL;

	if (cmdline_console(config, &words))
		return NULL;
	/* The first panel to be set up gets the console. */
	append_commands(&commands, config, words.fb, true);
	append_commands(&commands, config, words.fb, false);
	return commands;
}
