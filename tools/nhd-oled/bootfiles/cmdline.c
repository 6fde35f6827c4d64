// SPDX-License-Identifier: GPL-2.0

#include "arguments.h"
#include "base/file.h"
#include "base/report.h"
#include "block.h"
#include "config.h"

#define USUAL_NAME	"cmdline.txt"
#define NEW_CONSOLE	"this adds a console that the last setup left out: --no-console omits it"

/* Return the change of a file, which is read the first time; NULL after a message. */
static struct change *open_change(struct changes *changes, const char *path)
{
	const char *text;

	if (changes_find(changes, path))
		return changes_find(changes, path);
	text = pool_add(file_read_text(path));
	return text ? changes_add(changes, path, text) : NULL;
}

/* A bit for the digit that each panel in the block would have in the map. fb0 needs no map. */
static unsigned int block_fbs(const struct config *config)
{
	unsigned int fbs = 0;

	for (const struct config_line *line = config->lines; line; line = line->next)
		if (line->in_block && line->panel)
			fbs |= BIT(line->panel->fb < 0 ? USUAL_FB : line->panel->fb);
	/* The user may have put the panel's line into a comment, or under [none]. */
	return (fbs ?: BIT(FB_NUMBERS) - 1) & ~BIT(0);
}

/* The names of the files in which the block owns a word, parted by commas. */
static const char *owned_names(const struct config *config)
{
	if (!config->console)
		return config->has_block ? config->cmdline.values.list[0] : "";
	return starts_with(config->console, BLOCK_CONSOLE) ?
	       config->console + strlen(BLOCK_CONSOLE) : "";
}

static struct strings owned_paths(const struct config *config)
{
	struct strings paths = {};

	for (char **name = pool_split(owned_names(config), ","); *name; name++) {
		struct strings found = locate_system_file(config, *name, !config->console);

		for (int i = 0; i < found.count; i++)
			strings_add(&paths, found.list[i]);
	}
	return paths;
}

int cmdline_console(const struct config *config, struct console_words *words)
{
	struct strings paths = owned_paths(config);

	*words = (struct console_words){ .are_owned = paths.count && block_fbs(config) };
	for (int i = 0; i < paths.count && !words->fb; i++) {
		const char *text = pool_add(file_read_text(paths.list[i]));

		if (!text)
			return FAILED;
		words->fb = arguments_map(text, block_fbs(config));
		words->are_doomed = arguments_map_is_doomed(text, words->fb);
	}
	return 0;
}

/* Take out our words if they are for one of @fbs. */
static int remove_words(struct changes *changes, const struct config *config, unsigned int fbs)
{
	struct strings paths = owned_paths(config);

	for (int i = 0; i < paths.count; i++) {
		struct change *change = open_change(changes, paths.list[i]);
		char *text;

		if (!change)
			return FAILED;
		text = pool_printf("%s", change->old);
		change->is_original = !arguments_remove_map(text, fbs);
		change->between = text;
		change->new = text;
	}
	return 0;
}

/* An undo removes the backups of all files on its list, and these may have one from earlier. */
static void add_unchanged(struct changes *changes, const struct config *config)
{
	const struct strings *names = &config->cmdline.values;

	for (int i = 0; i < names->count; i++) {
		struct strings paths = locate_system_file(config, names->list[i], true);

		for (int j = 0; j < paths.count; j++)
			if (!changes_find(changes, paths.list[j]))
				changes_add(changes, paths.list[j], NULL);
	}
}

static void advise(const char *name, const char *arguments)
{
	struct strings hiding = {};

	for (char **word = pool_split(*pool_split(arguments, "\n"), " \t\r"); *word; word++)
		if (matches("@(quiet|splash)", *word))
			strings_add(&hiding, *word);
	if (!hiding.count)
		return;
	note("\"%s\" in %s hides the boot log: take it out to see that",
	     strings_join(&hiding, " "), name);
	note("the panel still shows the login, or beside a desktop the live log");
}

static int fail_no_line(const struct config *config, const char *name)
{
	return fail("%s in %s is missing or has no arguments: restore it, or use --no-console",
		    name, config->folder);
}

/* Write the word into each of @paths. Return 1, 0 if the user's own word is there, or FAILED. */
static int add_word(struct changes *changes, const struct config *config, const char *name,
		    struct strings paths, int fb)
{
	for (const char **path = paths.list; path < paths.list + paths.count; path++) {
		struct change *change = open_change(changes, *path);

		if (!change)
			return FAILED;
		for (const struct config_file *file = config->files; file; file = file->next)
			if (!strcmp(file->path, *path))
				return fail("cmdline= names %s, which is no command line", *path);
		/* A line with our word alone would displace the firmware's default. */
		if (!arguments_line(change->new))
			return fail_no_line(config, name);
		advise(*path + strlen(config->folder) + strlen("/"), arguments_line(change->new));
		if (paths.count == 1 && arguments_have_map(change->new, fb))
			return 0;
		change->new = arguments_add_map(change->new, fb);
	}
	return 1;
}

/* Write the word into each file that the firmware may read, and list their names in @names. */
static int add_words(struct changes *changes, const struct config *config, int fb,
		     struct strings *names)
{
	const struct choice *cmdline = &config->cmdline;
	struct strings seen = {};

	for (int i = cmdline->per_board; i < cmdline->values.count; i++) {
		const char *name = cmdline->values.list[i];
		struct strings paths = locate_system_file(config, name, false);
		int added;

		if (!paths.count || strings_have(&seen, name))
			continue;
		strings_add(&seen, name);
		added = add_word(changes, config, name, paths, fb);
		if (added < 0)
			return FAILED;
		if (added)
			strings_add(names, name);
	}
	if (!seen.count)
		return fail_no_line(config, cmdline->values.list[cmdline->per_board]);
	if (cmdline->per_board || config->os_prefix.per_board)
		note("config.txt picks the command line by board: on others, run setup there");
	return 0;
}

/* Whether the console, or the lack of one, is a matter of the panels that stay. */
static bool console_stays(const struct console_words *words, const struct block *block,
			  unsigned int leaving)
{
	if (words->fb)
		return block->kept_fbs & BIT(words->fb);
	if (block->panels.count <= 1)
		return false;
	/* A run that was to replace the console's panel may have been cut short. */
	return !(words->are_owned && leaving);
}

int cmdline_change(struct changes *changes, const struct config *config, struct block *block)
{
	unsigned int leaving = block_fbs(config) & ~block->kept_fbs;
	struct console_words words;
	struct strings names = {};
	const char *list;

	if (!block->amended && cmdline_console(config, &words))
		return FAILED;
	if (block->amended || console_stays(&words, block, leaving)) {
		if (config->console)
			strings_add(&block->lines, config->console);
		return 0;
	}

	if (remove_words(changes, config, leaving))
		return FAILED;
	if (!block->wiring) {
		add_unchanged(changes, config);
		return 0;
	}
	if (!block->no_console && block->fb > 0 && add_words(changes, config, block->fb, &names))
		return FAILED;
	if (names.count && leaving && !strcmp(config->console ?: "", BLOCK_NO_CONSOLE))
		strings_add(&block->losses, NEW_CONSOLE);
	list = strings_join(&names, ",");
	if (!names.count)
		strings_add(&block->lines, BLOCK_NO_CONSOLE);
	else if (strcmp(list, USUAL_NAME) || strcmp(list, config->cmdline.values.list[0]) ||
		 config->os_prefix.per_board)
		strings_add(&block->lines, pool_printf(BLOCK_CONSOLE "%s", list));
	return 0;
}
