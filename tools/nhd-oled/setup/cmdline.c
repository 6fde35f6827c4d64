// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "cmdline.h"
#include "edit.h"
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

		if (line->in_block && wiring.bus < BUS_COUNT && wiring_fb(&wiring))
			fbs |= BIT(MAX(wiring_fb(&wiring), USUAL_FB));
	}
	return fbs;
}

/* The names of the files in which the block owns a word, parted by commas. */
static const char *owned_names(const struct config *config)
{
	if (!config->console)
		return config->has_block ? config->cmdline.values[0] : "";
	return starts_with(config->console, BLOCK_CONSOLE) ?
	       config->console + strlen(BLOCK_CONSOLE) : "";
}

/* Take out our word if it is for one of @fbs. Return 1 if it was, 0 if not, or FAILED. */
static int remove_words(struct changes *changes, const struct config *config, unsigned int fbs)
{
	char **names __autofree = split(owned_names(config), ",");
	int removed = 0;

	for (char **name = names; *name; name++) {
		char *found __autofree = locate_system_file(config, *name, !config->console);
		char **paths __autofree = split(found, "\n");

		for (char **path = paths; *path; path++) {
			struct change *change = open_change(changes, *path);

			if (!change)
				return FAILED;
			if (change->is_original && edit_remove_map(change->new, fbs)) {
				change->is_original = false;
				removed = 1;
			}
		}
	}
	return removed;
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
		if (!edit_arguments(change->new))
			return fail_no_line(config, name);
		advise(*path + strlen(config->folder) + strlen("/"), edit_arguments(change->new));
		if (path == paths && !paths[1] && edit_has_map(change->new, fb))
			return 0;
		change_set(change, edit_add_map(change->new, fb));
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

int cmdline_change(struct changes *changes, const struct config *config, struct block *block,
		   const struct request *request)
{
	unsigned int leaving = block_fbs(config) & ~block->kept_fbs;
	int removed = request->set ? 0 : remove_words(changes, config, leaving);

	char *names __autofree = NULL;

	if (removed < 0)
		return FAILED;
	if (!block->lines) {
		add_unchanged(changes, config);
		return 0;
	}
	if (!block->alone && !removed) {
		if (config->console)
			append(&block->lines, "%s\n", config->console);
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
