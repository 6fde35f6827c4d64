// SPDX-License-Identifier: GPL-2.0

#include <stdio.h>
#include <string.h>

#include "changes.h"
#include "file.h"
#include "report.h"

#define BACKUP	"%s.nhd-oled.bak"

struct change *changes_find(const struct changes *changes, const char *path)
{
	struct change *change = changes->list;

	while (change && strcmp(change->path, path))
		change = change->next;
	return change;
}

struct change *changes_add(struct changes *changes, const char *path, const char *old)
{
	struct change **change = &changes->list;

	while (*change)
		change = &(*change)->next;
	*change = xcalloc(1, sizeof(**change));
	(*change)->path = xprintf("%s", path);
	(*change)->old = old ? xprintf("%s", old) : NULL;
	(*change)->new = xprintf("%s", old ?: "");
	(*change)->is_original = true;
	return *change;
}

void change_set(struct change *change, char *text)
{
	free(change->new);
	change->new = text;
}

static bool differs(const struct change *change)
{
	return strcmp(change->old ?: "", change->new);
}

bool changes_differ(const struct changes *changes)
{
	for (const struct change *change = changes->list; change; change = change->next)
		if (differs(change))
			return true;
	return false;
}

/* Return the non-empty lines without their endings, and how many there are. */
static char **lines_of(const char *text, size_t *count)
{
	char **lines = split(skip_bom(text ?: ""), "\r\n");

	for (*count = 0; lines[*count]; ++*count)
		;
	return lines;
}

void changes_show_text(const char *path, const char *old, const char *new)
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

bool changes_show(const struct changes *changes)
{
	for (const struct change *change = changes->list; change; change = change->next)
		if (differs(change))
			changes_show_text(change->path, change->old, change->new);
	return changes_differ(changes);
}

static char *backup_of(const struct change *change)
{
	return xprintf(BACKUP, change->path);
}

void changes_sweep(const struct changes *changes)
{
	for (const struct change *change = changes->list; change; change = change->next) {
		char *backup __autofree = backup_of(change);

		file_remove_drafts(change->path);
		file_remove_drafts(backup);
	}
}

static int write_text(const struct change *change, const char *present, const char *text)
{
	char *backup __autofree = backup_of(change);

	if (!differs(change) || !strcmp(present ?: "", text))
		return 0;
	/* A file that has no backup, and nothing but the block, was made for the block. */
	if (!*text && change->may_vanish && !file_exists("%s", backup))
		return unlink(change->path) ? fail_errno("cannot remove %s", change->path) : 0;
	return file_write(change->path, text, strlen(text));
}

static int write_backwards(const struct change *change)
{
	if (!change)
		return 0;
	if (write_backwards(change->next))
		return FAILED;
	return write_text(change, change->between ?: change->old, change->new);
}

/*
 * The block says which words of the command lines are ours. So those lose the old words before it
 * changes, and get the new ones after. A run that is cut short leaves no word without an owner.
 */
static int write_all(const struct changes *changes)
{
	for (const struct change *change = changes->list; change; change = change->next)
		if (change->between && write_text(change, change->old, change->between))
			return FAILED;
	return write_backwards(changes->list);
}

int changes_write(const struct changes *changes)
{
	bool backed_up = false;

	/* All backups come first, so that a full or read-only card stops this before any change. */
	for (const struct change *change = changes->list; change; change = change->next) {
		char *backup __autofree = backup_of(change);

		if (differs(change) && change->old && change->is_original &&
		    (changes->first_run || !file_exists("%s", backup)) &&
		    file_write(backup, change->old, strlen(change->old)))
			return FAILED;
		backed_up |= file_exists("%s", backup);
	}
	if (write_all(changes))
		return FAILED;
	printf("\nWritten%s. Reboot to start the panel.\n",
	       backed_up ? ", with the originals kept as *.nhd-oled.bak" : "");
	return 0;
}

int changes_undo(const struct changes *changes)
{
	if (write_all(changes))
		return FAILED;
	for (const struct change *change = changes->list; change; change = change->next) {
		char *backup __autofree = backup_of(change);

		unlink(backup);
	}
	if (changes_differ(changes))
		puts("\nUndone. It takes effect at the next boot.");
	return 0;
}

void changes_free(struct changes *changes)
{
	while (changes->list) {
		struct change *change = changes->list;

		changes->list = change->next;
		free(change->path);
		free(change->old);
		free(change->between);
		free(change->new);
		free(change);
	}
}
