// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <string.h>

#include "config.h"
#include "file.h"
#include "owner.h"
#include "report.h"
#include "sysfs.h"
#include "words.h"

#define MAX_INCLUDE_DEPTH	4
#define MAX_INCLUDES		64
#define MAX_LINES		1000

struct parser {
	struct config *config;
	struct config_line **tail;
	struct config_line *open;	/* the overlay that takes dtparam lines */
	struct filters filters;
	char *section;			/* the filters since the last [all] */
	int order;
	int lines;			/* in the list */
	int depth;
	int includes;
};

/* Where in a file the parser is. */
struct position {
	struct config_file *file;
	int number;
	bool in_block;
	int kept_order;		/* of the end of what updates keep, or 0 */
};

static int parse_file(struct parser *parser, const char *name);

const char *config_folder(void)
{
	/* Where both exist, /boot/config.txt only says that it has moved. */
	if (file_exists("/boot/firmware/config.txt"))
		return "/boot/firmware";
	return file_exists("/boot/config.txt") ? "/boot" : NULL;
}

/* Return this machine's model if it is a Raspberry Pi, to be freed; or NULL. */
static char *own_board(void)
{
	char *model __autofree = sysfs_text(DEVICE_TREE "/model");

	return starts_with(model ?: "", "Raspberry Pi ") ? xprintf("%s", model) : NULL;
}

bool config_is_own(const char *folder)
{
	char *path __autofree = realpath(folder, NULL);
	char *board __autofree = own_board();

	/* Some systems mount the partition elsewhere, so that it always has to be named. */
	if (!config_folder())
		return board;
	return path && (!strcmp(path, config_folder()) || !strcmp(path, "/boot"));
}

static void set(char **variable, const char *text)
{
	free(*variable);
	*variable = text ? xprintf("%s", text) : NULL;
}

static void choice_clear(struct choice *choice)
{
	while (choice->count)
		free(choice->values[--choice->count]);
	free(choice->values);
	*choice = (struct choice){};
}

static void choose(struct choice *choice, const char *value, enum condition condition)
{
	if (condition == ALWAYS)
		choice_clear(choice);
	choice->per_board |= condition == ON_SOME_BOARDS;
	choice->values = xrealloc(choice->values, choice->count + 1, sizeof(*choice->values));
	choice->values[choice->count++] = xprintf("%s", value);
}

static void add_words(char **words, const char *list)
{
	char **items __autofree = split(list, ",");

	for (char **item = items; *item; item++)
		append(words, ",%s", trim(*item));
}

static struct config_line *add_line(struct parser *parser, const struct position *at,
				    const char *name, const char *words)
{
	struct config_line *line = xcalloc(1, sizeof(*line));

	parser->lines++;
	set(&line->name, name);
	add_words(&line->words, words);
	line->where = xprintf("%s:%d", at->file->path, at->number);
	if (filters_condition(&parser->filters) != ALWAYS)
		set(&line->section, parser->section);
	line->order = parser->order;
	line->in_block = at->in_block;
	*parser->tail = line;
	parser->tail = &line->next;
	return line;
}

static void parse_comment(struct parser *parser, struct position *at, const char *line)
{
	if (!strcmp(line, BLOCK_BEGIN)) {
		parser->config->has_block = true;
		at->file->block_order = parser->order;
	} else if (starts_with(line, BLOCK_CONSOLE) || !strcmp(line, BLOCK_NO_CONSOLE)) {
		if (at->in_block)
			set(&parser->config->console, line);
	} else if (matches(KEPT_END, line)) {
		at->kept_order = parser->order;
	} else if (!fnmatch("*@(do not|don't) @(edit|modify)*", line,
			    FNM_EXTMATCH | FNM_CASEFOLD)) {
		at->file->says_not_to_edit = true;
	}
}

static void parse_filter(struct parser *parser, char *name)
{
	bool was_always = filters_condition(&parser->filters) == ALWAYS;

	filters_add(&parser->filters, name, parser->config->board);
	if (was_always || parser->filters.others == ALWAYS)
		set(&parser->section, NULL);
	append(&parser->section, "[%s]", name);
}

static int parse_setting(struct parser *parser, const struct position *at, const char *key,
			 char *value, bool too_long)
{
	enum condition condition = filters_condition(&parser->filters);
	struct config *config = parser->config;

	if (!strcmp(key, "include"))
		return parse_file(parser, value);

	if (matches("@(dtoverlay|device_tree_overlay)", key)) {
		const char *name = trim(strsep(&value, ",:"));

		parser->open = *name ? add_line(parser, at, name, value) : NULL;
		if (parser->open) {
			parser->open->is_overlay = true;
			parser->open->too_long = too_long;
		}
	} else if (matches("@(dtparam|device_tree_param)", key)) {
		add_line(parser, at, "dtparam", value);
		if (!at->in_block)
			add_words(&config->words, value);
		if (parser->open) {
			add_words(&parser->open->later_words, value);
			parser->open->too_long |= too_long;
		}
	} else if (matches("@(gpio|enable_uart)", key)) {
		add_line(parser, at, key, value);
	} else if (!strcmp(key, "cmdline") && *value) {
		choose(&config->cmdline, value, condition);
	} else if (!strcmp(key, "os_prefix")) {
		choose(&config->os_prefix, value, condition);
	} else if (!strcmp(key, "overlay_prefix")) {
		choose(&config->overlay_prefix, value, condition);
	}
	return 0;
}

static int parse_line(struct parser *parser, struct position *at, char *line)
{
	bool too_long = strlen(line) > CONFIG_LINE_MAX;
	char *key;

	parser->order++;
	if (parser->lines > MAX_LINES)
		return fail("%s: more than %d lines set up hardware", at->file->path, MAX_LINES);
	if (*line == '#')
		parse_comment(parser, at, line);
	if (too_long)
		line[CONFIG_LINE_MAX] = '\0';
	line = trim(strsep(&line, "#"));
	if (*line == '[') {
		line++;
		parse_filter(parser, trim(strsep(&line, "]")));
		return 0;
	}
	key = strsep(&line, "= \t");
	if (!line || filters_condition(&parser->filters) == NEVER)
		return 0;
	return parse_setting(parser, at, key, trim(line + strspn(line, "= \t")), too_long);
}

/* Return the entry for a path, which is new unless the file was included before. */
static struct config_file *file_at(struct config *config, const char *path)
{
	struct config_file **file = &config->files;

	while (*file && strcmp((*file)->path, path))
		file = &(*file)->next;
	if (!*file) {
		*file = xcalloc(1, sizeof(**file));
		set(&(*file)->path, path);
	}
	return *file;
}

static int parse_file(struct parser *parser, const char *name)
{
	char *path __autofree = xprintf("%s/%s", parser->config->folder, name + strspn(name, "/"));
	struct position at = { .file = file_at(parser->config, path) };

	char *copy __autofree = NULL;
	bool *own __autofree = NULL;
	char *rest = NULL;

	if (parser->depth > MAX_INCLUDE_DEPTH || parser->includes++ > MAX_INCLUDES)
		return fail("%s includes itself, or lies among too many included files", path);
	at.file->always_read |= filters_condition(&parser->filters) == ALWAYS;

	/* The firmware passes over an included file that is not there. */
	if (!parser->depth || file_exists("%s", path)) {
		at.file->text = at.file->text ?: file_read_text(path);
		if (!at.file->text)
			return FAILED;
		copy = xprintf("%s", skip_bom(at.file->text));
		own = owner_marks(copy);
		rest = copy;
	}
	parser->depth++;
	for (at.number = 1; rest; at.number++) {
		at.in_block = own[at.number - 1];
		if (parse_line(parser, &at, trim(strsep(&rest, "\n"))))
			return FAILED;
	}
	parser->depth--;
	at.file->end_order = at.kept_order ?: parser->order;
	return 0;
}

int config_read(struct config *config, const char *folder)
{
	struct parser parser = { .config = config, .tail = &config->lines };
	int ret;

	if (!file_exists("%s/config.txt", folder))
		return fail("no config.txt in %s: name a Pi's boot partition; " OTHER_BOARDS,
			    folder);
	set(&config->folder, folder);
	config->board = !config->any_board && config_is_own(folder) ? own_board() : NULL;
	choose(&config->cmdline, "cmdline.txt", ALWAYS);
	choose(&config->os_prefix, "", ALWAYS);
	choose(&config->overlay_prefix, USUAL_OVERLAYS, ALWAYS);
	ret = parse_file(&parser, "config.txt");
	free(parser.section);
	return ret;
}

int config_read_anew(struct config *config, const char *folder)
{
	struct config old __autoconfig = *config;

	*config = (struct config){};
	return config_read(config, folder);
}

bool config_is_stub(const struct config *config)
{
	return strstr(config->files->text, "\nThe file you are looking for has moved");
}

int config_follow_stub(struct config *config)
{
	char *real __autofree = xprintf("%s/firmware", config->folder);

	if (!config_is_stub(config))
		return 0;
	if (!file_exists("%s/config.txt", real))
		return fail("%s has moved to the boot partition: mount it, or use --boot",
			    config->files->path);
	return config_read_anew(config, real);
}

void config_free(struct config *config)
{
	while (config->lines) {
		struct config_line *line = config->lines;

		config->lines = line->next;
		free(line->name);
		free(line->words);
		free(line->later_words);
		free(line->where);
		free(line->section);
		free(line);
	}
	while (config->files) {
		struct config_file *file = config->files;

		config->files = file->next;
		free(file->path);
		free(file->text);
		free(file);
	}
	free(config->folder);
	free(config->board);
	free(config->words);
	free(config->console);
	choice_clear(&config->cmdline);
	choice_clear(&config->os_prefix);
	choice_clear(&config->overlay_prefix);
}
