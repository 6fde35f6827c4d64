// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "arguments.h"
#include "cmdline.h"
#include "file.h"
#include "locate.h"
#include "report.h"

#define USUAL_NAME	"cmdline.txt"
#define BLANKS		" \t\r\n"

/* Return the change of a file, which is read the first time; NULL after a message. */
static struct change *open_change(struct changes *changes, const char *path)
{
	char *text __autofree = NULL;

	if (changes_find(changes, path))
		return changes_find(changes, path);
	text = file_read_text(path);
	return text ? changes_add(changes, path, text) : NULL;
}

/* A bit for the digit that each panel in the block would have in the map. fb0 needs no map. */
static unsigned int block_fbs(const struct config *config)
{
	unsigned int fbs = 0;

	for (const struct config_line *line = config->lines; line; line = line->next) {
		struct wiring wiring __autowiring = wiring_of(line);

		if (line->in_block && wiring.bus < BUS_COUNT)
			fbs |= BIT(wiring_fb(&wiring) < 0 ? USUAL_FB : wiring_fb(&wiring));
	}
	/* The user may have put the panel's line into a comment, or under [none]. */
	return (fbs ?: BIT(FB_NUMBERS) - 1) & ~BIT(0);
}

/* The names of the files in which the block owns a word, parted by commas. */
static const char *owned_names(const struct config *config)
{
	if (!config->console)
		return config->has_block ? config->cmdline.values[0] : "";
	return starts_with(config->console, BLOCK_CONSOLE) ?
	       config->console + strlen(BLOCK_CONSOLE) : "";
}

/* Return the paths of the files in which the block owns a word, as split() does. */
static char **owned_paths(const struct config *config)
{
	char **names __autofree = split(owned_names(config), ",");
	char *paths __autofree = NULL;

	for (char **name = names; *name; name++) {
		char *found __autofree = locate_system_file(config, *name, !config->console);

		append(&paths, "%s", found ?: "");
	}
	return split(paths, "\n");
}

int cmdline_console(const struct config *config, struct console_words *words)
{
	char **paths __autofree = owned_paths(config);

	*words = (struct console_words){ .are_owned = *paths && block_fbs(config) };
	for (char **path = paths; *path && !words->fb; path++) {
		char *text __autofree = file_read_text(*path);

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
	char **paths __autofree = owned_paths(config);

	for (char **path = paths; *path; path++) {
		struct change *change = open_change(changes, *path);

		if (!change)
			return FAILED;
		if (!change->between) {
			change->is_original = !arguments_remove_map(change->new, fbs);
			change->between = xprintf("%s", change->new);
		}
	}
	return 0;
}

/* An undo removes the backups of all files on its list, and these may have one from earlier. */
static void add_unchanged(struct changes *changes, const struct config *config)
{
	const struct choice *cmdline = &config->cmdline;

	for (int i = 0; i < cmdline->count; i++) {
		char *found __autofree = locate_system_file(config, cmdline->values[i], true);
		char **paths __autofree = split(found, "\n");

		for (char **path = paths; *path; path++)
			if (!changes_find(changes, *path))
				changes_add(changes, *path, NULL);
	}
}

static void advise(const char *name, const char *arguments)
{
	char *line __autofree = xprintf("%.*s", (int)strcspn(arguments, "\n"), arguments);
	char **words __autofree = split(line, BLANKS);
	char *hiding __autofree = NULL;

	for (char **word = words; *word; word++)
		if (!strcmp(*word, "quiet") || !strcmp(*word, "splash"))
			append(&hiding, "%s%s", hiding ? " " : "", *word);
	if (!hiding)
		return;
	note("\"%s\" in %s hides the boot log: take it out to see that", hiding, name);
	note("the panel still shows the login, or beside a desktop the live log");
}

static int fail_no_line(const struct config *config, const char *name)
{
	return fail("%s in %s is missing or has no arguments: restore it, or use --no-console",
		    name, config->folder);
}

/* Write the word into each of @paths. Return 1, 0 if the user's own word is there, or FAILED. */
static int add_word(struct changes *changes, const struct config *config, const char *name,
		    char * const *paths, int fb)
{
	for (char * const *path = paths; *path; path++) {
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
		if (path == paths && !paths[1] && arguments_have_map(change->new, fb))
			return 0;
		change_set(change, arguments_add_map(change->new, fb));
	}
	return 1;
}

/* Write the word into each file that the firmware may read, and list their names in @names. */
static int add_words(struct changes *changes, const struct config *config, int fb, char **names)
{
	const struct choice *cmdline = &config->cmdline;

	char *seen __autofree = xprintf(",");
	bool any = false;

	for (int i = cmdline->per_board; i < cmdline->count; i++) {
		const char *name = cmdline->values[i];

		char *found __autofree = locate_system_file(config, name, false);
		char **paths __autofree = split(found, "\n");
		char *entry __autofree = xprintf(",%s,", name);
		int added = 0;

		if (found && !strstr(seen, entry))
			added = add_word(changes, config, name, paths, fb);
		if (added < 0)
			return FAILED;
		if (added)
			append(names, "%s%s", *names ? "," : "", name);
		append(&seen, "%s,", name);
		any |= !!found;
	}
	if (!any)
		return fail_no_line(config, cmdline->values[cmdline->per_board]);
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
	if (!block->lines || block->alone)
		return false;
	/* A run that was to replace the console's panel may have been cut short. */
	return !(words->are_owned && leaving);
}

int cmdline_change(struct changes *changes, const struct config *config, struct block *block,
		   const struct request *request)
{
	unsigned int leaving = block_fbs(config) & ~block->kept_fbs;
	struct console_words words;

	char *names __autofree = NULL;

	if (!request->set && cmdline_console(config, &words))
		return FAILED;
	if (request->set || console_stays(&words, block, leaving)) {
		if (config->console)
			append(&block->lines, "%s\n", config->console);
		return 0;
	}

	if (remove_words(changes, config, leaving))
		return FAILED;
	if (!block->lines) {
		add_unchanged(changes, config);
		return 0;
	}
	if (!request->no_console && block->fb > 0 && add_words(changes, config, block->fb, &names))
		return FAILED;
	if (names && leaving && !strcmp(config->console ?: "", BLOCK_NO_CONSOLE))
		append(&block->losses,
		       "this adds a console that the last setup left out: --no-console omits it\n");
	if (!names)
		append(&block->lines, BLOCK_NO_CONSOLE "\n");
	else if (strcmp(names, USUAL_NAME) || strcmp(names, config->cmdline.values[0]) ||
		 config->os_prefix.per_board)
		append(&block->lines, BLOCK_CONSOLE "%s\n", names);
	return 0;
}
