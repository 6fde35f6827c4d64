// SPDX-License-Identifier: GPL-2.0

#include <glob.h>
#include <libgen.h>
#include <linux/magic.h>
#include <sys/file.h>
#include <sys/statfs.h>

#include "file.h"
#include "report.h"
#include "sysfs.h"

#define MAX_TEXT_SIZE	(1024 * 1024)

/* Follows the name of the file that a draft is to replace. */
#define DRAFT_ENDING	".nhd-oled-"

#define LOCK_POLL_US	10000
#define LOCK_POLLS	3000

void *file_read(const char *path, size_t limit, size_t *size)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY) : dup(STDIN_FILENO);
	char *data = xcalloc(limit + 1, 1);
	ssize_t got = -1;

	*size = 0;
	while (fd >= 0 && *size <= limit && (got = read(fd, data + *size, limit + 1 - *size)) > 0)
		*size += got;
	if (got < 0)
		fail_errno("cannot read %s", path);
	else if (got)
		fail("%s is too large: the limit is %zu KiB", path, limit / 1024);
	if (fd >= 0)
		close(fd);
	if (!got)
		return data;
	free(data);
	return NULL;
}

char *file_read_text(const char *path)
{
	size_t size;
	char *text = file_read(path, MAX_TEXT_SIZE, &size);

	if (!text)
		return NULL;
	if (strlen(text) < size)
		fail("%s is UTF-16, or no text at all: save it as UTF-8", path);
	else if (!strchr(text, '\n') && strchr(text, '\r'))
		fail("%s ends its lines with CR alone: save it with LF or CRLF", path);
	else
		return text;
	free(text);
	return NULL;
}

/* Write everything and close @fd. */
static int fill(int fd, const char *data, size_t size)
{
	ssize_t done = 0;

	if (fd < 0)
		return -1;
	while (size && (done = write(fd, data, size)) > 0) {
		data += done;
		size -= done;
	}
	/* Pipes and terminals have nothing to flush. */
	if (size || (fsync(fd) && errno != EINVAL && errno != EROFS)) {
		close(fd);
		return -1;
	}
	return close(fd);
}

static void sync_folder_of(char *path)
{
	int fd = open(dirname(path), O_RDONLY | O_DIRECTORY);

	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
}

/* Put a new file at @target, which is where @path leads. A link there is not followed. */
static int replace(const char *path, const char *target, const struct stat *old, const void *data,
		   size_t size)
{
	char *draft __autofree = xprintf("%s" DRAFT_ENDING "XXXXXX", target);
	mode_t mask = umask(0);
	int fd;

	umask(mask);
	fd = mkstemp(draft);
	if (fd < 0)
		return fail_errno("cannot write %s", path);

	/* FAT refuses owners and modes, and only root may give a file away: neither is a fault. */
	if (old && fchown(fd, old->st_uid, old->st_gid))
		errno = 0;
	fchmod(fd, old ? old->st_mode & ALLPERMS : DEFFILEMODE & ~mask);

	if (fill(fd, data, size) || rename(draft, target)) {
		fail_errno("cannot write %s", path);
		unlink(draft);
		return FAILED;
	}
	sync_folder_of(draft);
	return 0;
}

/* Return the name without links of the file @opened, to be freed; or NULL if it has none. */
static char *true_name(const char *path, const struct stat *opened)
{
	char *target __autofree = realpath(path, NULL);
	struct stat found;

	if (!target || lstat(target, &found) || found.st_dev != opened->st_dev ||
	    found.st_ino != opened->st_ino)
		return NULL;
	return xprintf("%s", target);
}

int file_write(const char *path, const void *data, size_t size)
{
	char *target __autofree = NULL;
	int fd __autoclose = -1;
	struct stat old;

	if (!strcmp(path, "-"))
		return fill(dup(STDOUT_FILENO), data, size) ? fail_errno("cannot write -") : 0;
	if (lstat(path, &old) && errno == ENOENT)
		return replace(path, path, NULL, data, size);

	/* Open it as the shell's ">" does, so that the kernel can refuse another user's link. */
	fd = open(path, O_WRONLY | O_CREAT | O_NOCTTY, DEFFILEMODE);
	if (fd < 0 || fstat(fd, &old))
		return fail_errno("cannot write %s", path);
	if (!S_ISREG(old.st_mode))
		return fill(dup(fd), data, size) ? fail_errno("cannot write %s", path) : 0;

	target = true_name(path, &old);
	if (target)
		return replace(path, target, &old, data, size);
	if (ftruncate(fd, 0) || fill(dup(fd), data, size))
		return fail_errno("cannot write %s", path);
	return 0;
}

void file_remove_drafts(const char *path)
{
	char *target __autofree = realpath(path, NULL) ?: xprintf("%s", path);
	char *pattern __autofree = NULL;
	glob_t drafts __autoglob = {};

	for (const char *letter = target; *letter; letter++)
		append(&pattern, strchr("*?[\\", *letter) ? "\\%c" : "%c", *letter);
	append(&pattern, DRAFT_ENDING "??????");
	glob(pattern, 0, NULL, &drafts);
	for (size_t i = 0; i < drafts.gl_pathc; i++)
		unlink(drafts.gl_pathv[i]);
}

int file_lock(const char *path)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	for (int polls = 0; flock(fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK; polls++) {
		if (polls == LOCK_POLLS)
			return fail("another program keeps %s locked: try again when it has ended",
				    path);
		usleep(LOCK_POLL_US);
	}
	return 0;
}

int file_refuse_volatile(const char *folder)
{
	char *cmdline __autofree = sysfs_text("/proc/cmdline");
	struct statfs status;

	if (statfs(folder, &status) || status.f_type != OVERLAYFS_SUPER_MAGIC ||
	    (!strstr(cmdline ?: "", "overlayroot=tmpfs") && !strstr(cmdline ?: "", "boot=overlay")))
		return 0;
	return fail("the overlay file system forgets changes to %s at the reboot: %s", folder,
		    "run \"sudo raspi-config nonint disable_overlayfs\", and reboot first");
}

static bool is_regular(const char *path, int standard_fd, struct stat *status)
{
	int error = strcmp(path, "-") ? stat(path, status) : fstat(standard_fd, status);

	return !error && S_ISREG(status->st_mode);
}

int refuse_overwrite(const char *what, const char *input, const char *output)
{
	struct stat in, out;

	if (is_regular(input, STDIN_FILENO, &in) && is_regular(output, STDOUT_FILENO, &out) &&
	    in.st_dev == out.st_dev && in.st_ino == out.st_ino)
		return fail("%s is the %s itself: write to another file",
			    strcmp(output, "-") ? output : "standard output", what);
	return 0;
}
