// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "config.h"
#include "owner.h"

#define MAX_INCLUDE_DEPTH	4
#define MAX_INCLUDES		64
#define MAX_LINES		1000

struct parser {
	struct config *config;
	struct config_line **tail;
	struct config_line *open;	/* the overlay that takes dtparam lines */
	struct filters filters;
	const char *section;		/* the filters since the last [all] */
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

/* Return this machine's model if it is a Raspberry Pi, or NULL. */
static const char *own_board(void)
{
	const char *model = pool_add(sysfs_text(DEVICE_TREE "/model"));

	return starts_with(model ?: "", "Raspberry Pi ") ? model : NULL;
}

bool config_is_own(const char *folder)
{
	char *path __autofree = realpath(folder, NULL);

	/* Some systems mount the partition elsewhere, so that it always has to be named. */
	if (!config_folder())
		return own_board();
	return path && (!strcmp(path, config_folder()) || !strcmp(path, "/boot"));
}

static void choose(struct choice *choice, const char *value, enum condition condition)
{
	if (condition == ALWAYS)
		*choice = (struct choice){};
	choice->per_board |= condition == ON_SOME_BOARDS;
	strings_add(&choice->values, value);
}

static struct config_line *add_line(struct parser *parser, const struct position *at,
				    const char *name, const char *words)
{
	struct config_line *line = pool_alloc(sizeof(*line));

	*line = (struct config_line){
		.name = name,
		.words = words_parse(words),
		.where = pool_printf("%s:%d", at->file->path, at->number),
		.section = filters_condition(&parser->filters) == ALWAYS ? NULL : parser->section,
		.order = parser->order,
		.in_block = at->in_block,
	};
	parser->lines++;
	*parser->tail = line;
	parser->tail = &line->next;
	return line;
}

/* Give an overlay the words of a line below it. */
static void continue_overlay(struct config_line *overlay, struct words words)
{
	enum bus bus = wiring_bus_of(overlay->name);

	for (int i = 0; i < words.count; i++)
		if (bus == BUS_COUNT || wiring_takes(bus, words.list[i]))
			words_add(&overlay->words, words.list[i]);
}

static void parse_comment(struct parser *parser, struct position *at, const char *line)
{
	if (!strcmp(line, BLOCK_BEGIN)) {
		parser->config->has_block = true;
		at->file->block_order = parser->order;
	} else if (starts_with(line, BLOCK_CONSOLE) || !strcmp(line, BLOCK_NO_CONSOLE)) {
		if (at->in_block)
			parser->config->console = pool_printf("%s", line);
	} else if (starts_with(line, BLOCK_WORD) && at->in_block && parser->open) {
		continue_overlay(parser->open, words_parse(line + strlen(BLOCK_WORD)));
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
		parser->section = "";
	/* It is only for messages, so a very long one is cut. */
	parser->section = pool_printf("%.*s[%s]", CONFIG_LINE_MAX, parser->section, name);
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
		const struct config_line *line = add_line(parser, at, "dtparam", value);

		if (parser->open) {
			continue_overlay(parser->open, line->words);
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
	if (!line || filters_condition(&parser->filters) == AT_NO_BOOT)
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
		*file = pool_alloc(sizeof(**file));
		(*file)->path = path;
	}
	return *file;
}

static int parse_file(struct parser *parser, const char *name)
{
	char *path = pool_printf("%s/%s", parser->config->folder, name + strspn(name, "/"));
	struct position at = { .file = file_at(parser->config, path) };
	const bool *own = NULL;
	char *rest = NULL;

	if (parser->depth > MAX_INCLUDE_DEPTH || parser->includes++ > MAX_INCLUDES)
		return fail("%s includes itself, or lies among too many included files", path);
	at.file->always_read |= filters_condition(&parser->filters) == ALWAYS;

	/* The firmware passes over an included file that is not there. */
	if (!parser->depth || file_exists("%s", path)) {
		at.file->text = at.file->text ?: pool_add(file_read_text(path));
		if (!at.file->text)
			return FAILED;
		rest = pool_printf("%s", skip_bom(at.file->text));
		own = owner_marks(rest);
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

struct config *config_read(const char *folder, bool any_board)
{
	struct config *config = pool_alloc(sizeof(*config));
	struct parser parser = { .config = config, .tail = &config->lines };

	if (!file_exists("%s/config.txt", folder)) {
		fail("no config.txt in %s: name a Pi's boot partition; " OTHER_BOARDS, folder);
		return NULL;
	}
	config->folder = folder;
	config->board = !any_board && config_is_own(folder) ? own_board() : NULL;
	choose(&config->cmdline, "cmdline.txt", ALWAYS);
	choose(&config->os_prefix, "", ALWAYS);
	choose(&config->overlay_prefix, USUAL_OVERLAYS, ALWAYS);
	if (parse_file(&parser, "config.txt"))
		return NULL;

	for (struct config_line *line = config->lines; line; line = line->next)
		if (wiring_bus_of(line->name) < BUS_COUNT)
			line->panel = wiring_new(wiring_bus_of(line->name), line->words);
	return config;
}

bool config_is_stub(const struct config *config)
{
	return strstr(config->files->text, "\nThe file you are looking for has moved");
}

const char *config_follow_stub(const struct config *config)
{
	if (file_exists("%s/firmware/config.txt", config->folder))
		return pool_printf("%s/firmware", config->folder);
	fail("%s has moved to the boot partition: mount it, or use --boot", config->files->path);
	return NULL;
}
