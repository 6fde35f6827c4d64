// SPDX-License-Identifier: GPL-2.0

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "boot_words.h"
#include "edit.h"
#include "report.h"
#include "words.h"

static const char *next_line(const char *line)
{
	const char *end = strchrnul(line, '\n');

	return *end ? end + 1 : end;
}

/* Return the first line from @text on that fits @pattern but for white space, or NULL. */
static const char *find_line(const char *text, const char *pattern)
{
	for (; *text; text = next_line(text)) {
		char *line __autofree = xprintf("%.*s", (int)(next_line(text) - text), text);

		if (matches(pattern, trim(line)))
			return text;
	}
	return NULL;
}

/* Return the first line from @text to @end that is neither empty nor a comment, or NULL. */
static const char *find_setting(const char *text, const char *end)
{
	for (; text < end; text = next_line(text)) {
		const char *first = text + strspn(text, " \t\r");

		if (!strchr("#\n", *first))
			return first;
	}
	return NULL;
}

/* Whether the lines from @text to @end leave a section such as [pi4] open. */
static bool ends_in_section(const char *text, const char *end)
{
	bool open = false;

	for (; (text = find_setting(text, end)); text = next_line(text))
		if (*text == '[')
			open = strncasecmp(text, "[all]", strlen("[all]"));
	return open;
}

static void append_lines(char **text, const char *lines, const char *newline)
{
	char **list __autofree = split(lines, "\n");

	for (char **line = list; *line; line++)
		append(text, "%s%s", *line, newline);
}

/* As edit_config(), for the whole of a file or a part of it. */
static char *edit_text(const char *path, const char *whole, const char *lines, bool to_end)
{
	char *block __autofree = NULL;
	const char *text = skip_bom(whole), *stop = text + strlen(text);
	const char *newline = strstr(text, "\r\n") ? "\r\n" : "\n";
	const char *begin = find_line(text, BLOCK_BEGIN), *end = find_line(text, BLOCK_END);
	bool unfinished = *text && stop[-1] != '\n';
	const char *following;
	char *new = NULL;

	if (!begin != !end || begin > end || (begin && find_line(next_line(begin), BLOCK_BEGIN))) {
		fail("%s must have the lines \"%s\" and \"%s\" once each, in this order: mend it",
		     path, BLOCK_BEGIN, BLOCK_END);
		return NULL;
	}
	if (!begin && !lines)
		return xprintf("%s", whole);
	end = begin ? next_line(end) : stop;
	begin = begin ?: stop;
	if (lines)
		block = xprintf(BLOCK_BEGIN "\n[all]\n%s" BLOCK_END "\n", lines);

	/* Work on whole lines, and take the newline that this adds off again at the end. */
	append(&new, "%.*s", (int)(begin - whole), whole);
	if (unfinished && begin == stop)
		append(&new, "%s", newline);

	following = find_setting(end, stop);
	if (lines && !to_end)
		append_lines(&new, block, newline);
	else if (following && *following != '[' && ends_in_section(text, begin))
		append(&new, "[all]%s", newline);	/* what follows relies on the block's */

	append(&new, "%s%s", end, unfinished && *end ? newline : "");
	if (lines && to_end)
		append_lines(&new, block, newline);
	if (unfinished && strlen(new) >= strlen(newline))
		new[strlen(new) - strlen(newline)] = '\0';
	return new;
}

char *edit_config(const struct config_file *file, const char *lines, bool to_end)
{
	const char *whole = file->text ?: "", *text = skip_bom(whole);
	const char *kept = find_line(text, KEPT_BEGIN), *block = find_line(text, BLOCK_BEGIN);
	const char *rest = kept ? find_line(kept, KEPT_END) : NULL;

	char *head __autofree = NULL;
	char *new_head __autofree = NULL;
	char *new_rest __autofree = NULL;

	/* The block's [all] must not take the lines below it out of their section. */
	if (!lines || !rest || (ends_in_section(text, rest) && find_setting(rest, strchr(rest, 0))))
		return edit_text(file->path, whole, lines, to_end);

	head = xprintf("%.*s", (int)(rest - whole), whole);
	new_head = edit_text(file->path, head, lines, to_end || (block && block < kept));
	new_rest = new_head ? edit_text(file->path, rest, NULL, false) : NULL;
	return new_rest ? xprintf("%s%s", new_head, new_rest) : NULL;
}

const char *edit_arguments(const char *text)
{
	return find_setting(skip_bom(text), strchr(text, 0));
}

/* The firmware reads one line, and what follows "--" in it is for init. */
static const char *kernel_words_end(const char *line)
{
	const char *end = line + strcspn(line, "\r\n"), *init = strstr(line, " -- ");

	if (init && init < end)
		end = init;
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
	const char *end = next_line(edit_arguments(text) ?: start);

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
		char *wanted __autofree = xprintf(MAP_HEAD "%d" MAP_TAIL, fb);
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

bool edit_has_map(const char *text, int fb)
{
	const char *word = find_map(text, BIT(fb)), *line = edit_arguments(text);
	const char *end = kernel_words_end(line);

	return word && word >= line && word < end &&
	       !memmem(word + 1, end - word - 1, MAP_HEAD, strlen(MAP_HEAD));
}

bool edit_remove_map(char *text, unsigned int fbs)
{
	char *map = find_map(text, fbs);

	cut_word(text, map);
	/* The user may have taken out the map alone. */
	if (map || !strstr(text, MAP_HEAD))
		cut_word(text, find_word(text, LOG_WORD));
	return map;
}

char *edit_add_map(const char *text, int fb)
{
	/* The last word wins, so the user's own fbcon=map can stay. */
	const char *end = kernel_words_end(edit_arguments(text));

	return xprintf("%.*s " MAP_HEAD "%d" MAP_TAIL " " LOG_WORD "%s", (int)(end - text), text,
		       fb, end);
}

/* Return the non-empty lines without their endings, and how many there are. */
static char **lines_of(const char *text, size_t *count)
{
	char **lines = split(skip_bom(text ?: ""), "\r\n");

	for (*count = 0; lines[*count]; ++*count)
		;
	return lines;
}

void edit_show(const char *path, const char *old, const char *new)
{
	size_t olds, news, same = 0;

	char **old_lines __autofree = lines_of(old, &olds);
	char **new_lines __autofree = lines_of(new, &news);

	while (same < MIN(olds, news) && !strcmp(old_lines[same], new_lines[same]))
		same++;
	while (same < MIN(olds, news) && !strcmp(old_lines[olds - 1], new_lines[news - 1])) {
		olds--;
		news--;
	}
	printf("%s:\n", path);
	for (size_t i = same; i < olds; i++)
		printf("- %s\n", old_lines[i]);
	for (size_t i = same; i < news; i++)
		printf("+ %s\n", new_lines[i]);
}
