// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "edit.h"
#include "line.h"
#include "owner.h"

#define OVERLAY_LINE	"@(dt|device_tree_)overlay*"
#define PARAMETER_LINE	"@(dt|device_tree_)param*"

/* A text that is being written anew */
struct rewrite {
	const char *old;
	char *new;
	const char *newline;
};

static bool line_matches(const char *pattern, const char *line)
{
	char *copy __autofree = xprintf("%.*s", (int)(line_next(line) - line), line);

	return matches(pattern, trim(copy));
}

/* Return the first line from @text on that fits @pattern but for white space, or NULL. */
static const char *find_line(const char *text, const char *pattern)
{
	for (; *text; text = line_next(text))
		if (line_matches(pattern, text))
			return text;
	return NULL;
}

static bool is_all(const char *setting)
{
	return !strncasecmp(setting, "[all]", strlen("[all]"));
}

/* Return the filters such as [pi4] that hold at @end, each on a line; to be freed. */
static char *open_filters(const char *text, const char *end)
{
	char *filters = NULL;
	size_t size;
	FILE *list = open_memstream(&filters, &size);

	for (text = skip_bom(text); (text = line_find_setting(text, end)); text = line_next(text)) {
		if (is_all(text))
			rewind(list);
		else if (*text == '[')
			fprintf(list, "%.*s\n", (int)strcspn(text, "\r\n"), text);
	}
	fclose(list);
	filters[size] = '\0';
	return filters;
}

/* Whether a dtparam line at @end would go to an overlay of the user's. */
static bool has_open_overlay(const char *text, const char *end)
{
	bool open = false;

	for (text = skip_bom(text); text < end; text = line_next(text))
		if (line_matches(OVERLAY_LINE, text))
			open = !line_matches("*=@(|" OVERLAY_PREFIX "*)*([ \t])?(#*)", text);
	return open;
}

static void add_lines(struct rewrite *rewrite, const char *lines)
{
	char **list __autofree = split(lines, "\n");

	for (char **line = list; *line; line++)
		append(&rewrite->new, "%s%s", *line, rewrite->newline);
}

/*
 * The user's lines from @first to @end followed one of ours. They relied on the filters, and on the
 * end of an overlay's parameters, that held there: bring those back.
 */
static void keep_meaning(struct rewrite *rewrite, const char *first, const char *end)
{
	const char *new_end = strchr(rewrite->new, 0), *setting = line_find_setting(first, end);
	const char *tree_line = find_line(first, "@(" OVERLAY_LINE "|" PARAMETER_LINE ")");

	char *wanted __autofree = open_filters(rewrite->old, first);
	char *present __autofree = open_filters(rewrite->new, new_end);
	bool end_overlay = tree_line && tree_line < end &&
			   line_matches(PARAMETER_LINE, tree_line) &&
			   has_open_overlay(rewrite->new, new_end) &&
			   !has_open_overlay(rewrite->old, first);

	if (!end_overlay && (!setting || is_all(setting) || !strcmp(wanted, present)))
		return;
	if (*present)
		add_lines(rewrite, "[all]");
	if (end_overlay)
		add_lines(rewrite, "dtoverlay=");
	add_lines(rewrite, wanted);
}

/* Keep what the user has written behind a line of ours. */
static void keep_comment(struct rewrite *rewrite, const char *line)
{
	const char *comment = memchr(line, '#', line_next(line) - line);

	if (comment && line_find_setting(line, comment + 1))
		append(&rewrite->new, "%.*s", (int)(line_next(line) - comment), comment);
}

/* Copy the user's lines. @block goes where the old one's first line for the hardware was. */
static void copy_lines(struct rewrite *rewrite, const char *block, bool to_end)
{
	const bool *own = owner_marks(rewrite->old);
	const char *line = rewrite->old;

	for (int n = 0; *line;) {
		const char *first = line;

		for (; *line && !own[n]; n++)
			line = line_next(line);
		if (first > rewrite->old)
			keep_meaning(rewrite, first, line);
		append(&rewrite->new, "%.*s", (int)(line - first), first);

		for (; *line && own[n]; n++, line = line_next(line)) {
			keep_comment(rewrite, line);
			if (!to_end && !line_matches("@(" BLOCK_BEGIN "|\\[all]*)", line)) {
				add_lines(rewrite, block);
				block = NULL;
			}
		}
	}
	add_lines(rewrite, block);
}

/* As edit_config(), for the whole of a file or a part of it. */
static const char *edit_text(const char *whole, const char *lines, bool to_end)
{
	const char *text = skip_bom(whole), *newline = strstr(text, "\r\n") ? "\r\n" : "\n";
	bool unfinished = *text && text[strlen(text) - 1] != '\n';

	/* Work on whole lines, and take the newline that this adds off again at the end. */
	char *old __autofree = xprintf("%s%s", text, unfinished ? newline : "");
	char *block = lines ? pool_printf(BLOCK_BEGIN "\n[all]\n%s\n" BLOCK_END, lines) : NULL;
	struct rewrite rewrite = { .old = old, .newline = newline };

	if (!lines && !find_line(text, BLOCK_BEGIN))
		return whole;

	append(&rewrite.new, "%.*s", (int)(text - whole), whole);
	copy_lines(&rewrite, block, to_end);
	if (unfinished && *skip_bom(rewrite.new))
		rewrite.new[strlen(rewrite.new) - strlen(newline)] = '\0';
	return pool_add(rewrite.new);
}

int edit_check(const struct config_file *file)
{
	const char *text = skip_bom(file->text ?: "");
	const char *begin = find_line(text, BLOCK_BEGIN), *end = find_line(text, BLOCK_END);

	if (!begin != !end || begin > end || (begin && find_line(line_next(begin), BLOCK_BEGIN)))
		return fail("%s must have the lines \"%s\" and \"%s\" once each, %s", file->path,
			    BLOCK_BEGIN, BLOCK_END, "in this order: mend it");
	return 0;
}

const char *edit_config(const struct config_file *file, const char *lines, bool to_end)
{
	const char *whole = file->text ?: "", *text = skip_bom(whole);
	const char *kept = find_line(text, KEPT_BEGIN), *block = find_line(text, BLOCK_BEGIN);
	const char *rest = kept ? find_line(kept, KEPT_END) : NULL;
	bool is_split = rest && block && block < rest && find_line(block, BLOCK_END) > rest;
	const char *filters = pool_add(open_filters(text, rest ?: text)), *head;

	/* The block's [all] must not take the lines below it out of their section. */
	if (!lines || !rest || is_split || (*filters && line_find_setting(rest, strchr(rest, 0))))
		return edit_text(whole, lines, to_end);

	head = pool_printf("%.*s", (int)(rest - whole), whole);
	head = edit_text(head, lines, to_end || (block && block < kept));
	return pool_printf("%s%s", head, edit_text(rest, NULL, false));
}
