// SPDX-License-Identifier: GPL-2.0

#include "block.h"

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
	const struct word *word = wiring->words.list, *end = word + wiring->words.count;
	enum bus bus = wiring->places->bus;

	append_word(command, wiring->model->parameter);
	if (word < end && model_find(word->name))
		word++;
	/* A word such as "spi1-0" names the kind of bus too. */
	if (word == end || !matches("@(spi?-?|i2c[0-6]|i2c_gpio|6800)", word_text(*word)))
		append_word(command, bus == BUS_PARALLEL ? "8080" : bus_names[bus]);
	for (; word < end; word++)
		append_word(command, word_text(*word));
}

/* Append a command for each panel of the block that has the console, or for each that has not. */
static void append_commands(char **commands, const struct config *config, int console_fb,
			    bool with_console)
{
	for (const struct config_line *line = config->lines; line; line = line->next) {
		int fb = line->panel ? line->panel->fb : 0;
		bool has_console = console_fb && console_fb == (fb < 0 ? USUAL_FB : fb);
		bool is_first = !*commands;

		if (!line->in_block || !line->panel || has_console != with_console)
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
		append_panel(commands, line->panel);
		append(commands, "\n");
	}
}

const char *way_back(const struct config *config)
{
	struct console_words words;
	char *commands = NULL;

	if (cmdline_console(config, &words))
		return NULL;
	/* The first panel to be set up gets the console. */
	append_commands(&commands, config, words.fb, true);
	append_commands(&commands, config, words.fb, false);
	return pool_add(commands);
}
