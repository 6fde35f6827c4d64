// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "base/report.h"
#include "changes.h"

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
	*change = pool_alloc(sizeof(**change));
	**change = (struct change){ .path = path, .old = old, .new = old ?: "" };
	(*change)->is_original = true;
	return *change;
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
	char **lines = pool_split(skip_bom(text ?: ""), "\r\n");

	for (*count = 0; lines[*count]; ++*count)
		;
	return lines;
}

static void show(const struct change *change)
{
	size_t olds, news, same = 0;
	char **old_lines = lines_of(change->old, &olds), **new_lines = lines_of(change->new, &news);

	while (same < MIN(olds, news) && !strcmp(old_lines[same], new_lines[same]))
		same++;
	while (same < MIN(olds, news) && !strcmp(old_lines[olds - 1], new_lines[news - 1])) {
		olds--;
		news--;
	}
	printf("%s:\n", change->path);
	for (size_t i = same; i < olds; i++)
		printf("- %s\n", old_lines[i]);
	for (size_t i = same; i < news; i++)
		printf("+ %s\n", new_lines[i]);
}

void changes_show(const struct changes *changes)
{
	for (const struct change *change = changes->list; change; change = change->next)
		if (differs(change))
			show(change);
}

static const char *backup_of(const struct change *change)
{
	return pool_printf("%s.nhd-oled.bak", change->path);
}

void changes_sweep(const struct changes *changes)
{
	for (const struct change *change = changes->list; change; change = change->next) {
		file_remove_drafts(change->path);
		file_remove_drafts(backup_of(change));
	}
}

static int write_text(const struct change *change, const char *present, const char *text)
{
	if (!differs(change) || !strcmp(present ?: "", text))
		return 0;
	/* A file that has no backup, and nothing but the block, was made for the block. */
	if (!*text && change->may_vanish && !file_exists("%s", backup_of(change)))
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
	int backups = 0;

	/* All backups come first, so that a full or read-only card stops this before any change. */
	for (const struct change *change = changes->list; change; change = change->next) {
		const char *backup = backup_of(change);

		if (differs(change) && change->old && change->is_original &&
		    (changes->first_run || !file_exists("%s", backup)) &&
		    file_write(backup, change->old, strlen(change->old)))
			return FAILED;
		backups += file_exists("%s", backup);
	}
	return write_all(changes) ? FAILED : backups;
}

int changes_undo(const struct changes *changes)
{
	if (write_all(changes))
		return FAILED;
	for (const struct change *change = changes->list; change; change = change->next)
		unlink(backup_of(change));
	return 0;
}
