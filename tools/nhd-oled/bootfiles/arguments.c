// SPDX-License-Identifier: GPL-2.0

#include "arguments.h"
#include "line.h"

/* The first boot of a card from Raspberry Pi Imager deletes this word, and all that follow it. */
#define FIRST_RUN	" systemd.run"

const char *arguments_line(const char *text)
{
	return line_find_setting(skip_bom(text), strchr(text, 0));
}

/*
 * Return where our words go: the firmware reads one line, what follows "--" in it is for init,
 * and what follows FIRST_RUN does not last.
 */
static const char *kernel_words_end(const char *line)
{
	const char *end = line + strcspn(line, "\r\n");
	const char *init = strstr(line, " -- "), *first_run = strstr(line, FIRST_RUN);

	if (init && init < end)
		end = init;
	if (first_run && first_run < end)
		end = first_run;
	while (end > line && strchr(" \t", end[-1]))
		end--;
	return end;
}

/*
 * Return the last place at which @text has @wanted as a whole word, or NULL. The line with the
 * arguments goes before the comments below it, which may be copies of it.
 */
static char *find_word(const char *text, const char *wanted)
{
	char *start = skip_bom(text), *found = NULL;
	const char *end = line_next(arguments_line(text) ?: start);

	for (char *word = start; (word = strstr(word, wanted)); word++)
		if ((word == start || isspace((unsigned char)word[-1])) &&
		    strchr(" \t\r\n", word[strlen(wanted)]) && (!found || word < end))
			found = word;
	return found;
}

/* Return the last word of @text that maps tty1 alone to one of the framebuffers in @fbs. */
static char *find_map(const char *text, unsigned int fbs)
{
	char *found = NULL;

	for (int fb = 0; fbs >> fb; fb++) {
		const char *wanted = pool_printf(MAP_HEAD "%d" MAP_TAIL, fb);
		char *word = fbs & BIT(fb) ? find_word(text, wanted) : NULL;

		if (word && (!found || word > found))
			found = word;
	}
	return found;
}

/* Cut @word, which may be NULL, and the space before it out of @text. */
static void cut_word(const char *text, char *word)
{
	char *end;

	if (!word)
		return;
	end = word + strcspn(word, " \t\r\n");
	if (word > text && word[-1] == ' ')
		word--;
	memmove(word, end, strlen(end) + 1);
}

int arguments_map(const char *text, unsigned int fbs)
{
	const char *word = find_map(text, fbs);

	return word ? word[strlen(MAP_HEAD)] - '0' : 0;
}

bool arguments_map_is_doomed(const char *text, int fb)
{
	const char *word = find_map(text, BIT(fb)), *first_run = strstr(text, FIRST_RUN);

	return word && first_run && first_run < word;
}

bool arguments_have_map(const char *text, int fb)
{
	const char *word = find_map(text, BIT(fb)), *line = arguments_line(text);
	const char *end = kernel_words_end(line);

	return word && word >= line && word < end &&
	       !memmem(word + 1, end - word - 1, MAP_HEAD, strlen(MAP_HEAD));
}

bool arguments_remove_map(char *text, unsigned int fbs)
{
	char *map = find_map(text, fbs);

	cut_word(text, map);
	/* The user may have taken out the map alone. */
	if (map || !strstr(text, MAP_HEAD))
		cut_word(text, find_word(text, LOG_WORD));
	return map;
}

const char *arguments_add_map(const char *text, int fb)
{
	/* The last word wins, so the user's own fbcon=map can stay. */
	const char *end = kernel_words_end(arguments_line(text));

	return pool_printf("%.*s " MAP_HEAD "%d" MAP_TAIL " " LOG_WORD "%s", (int)(end - text),
			   text, fb, end);
}
