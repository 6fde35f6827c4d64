// SPDX-License-Identifier: GPL-2.0

#include <signal.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "trial.h"

#define FLIPS		6
#define FLIP_US		500000
/* A little more than the largest RAM's 128 rows, so that the start line wraps on every chip */
#define SCROLL_ROWS	132
#define SCROLL_ROW_US	20000
#define SETTING_SECONDS	4

static void announce(const char *text)
{
	puts(text);
	fflush(stdout);
}

static struct picture *negative_of(const struct picture *picture)
{
	struct picture *negative = picture_new(picture->width, picture->height);

	picture_paste(negative, picture, 0, 0, 1);
	picture_invert(negative);
	return negative;
}

/* When every pixel changes, the driver writes the frame out of view and moves the start line. */
static int try_flip(struct screen *screen, const struct picture *pattern)
{
	struct picture *negative __autofree = negative_of(pattern);

	announce("flip: The pattern and its negative must take turns, each of them whole. If not:\n"
		 "  stuck, split or noisy     no_hw_scroll\n");
	for (int i = 0; i < FLIPS; i++) {
		if (screen_draw(screen, i % 2 ? pattern : negative))
			return FAILED;
		usleep(FLIP_US);
	}
	return 0;
}

/*
 * The pattern alone would roll round unharmed on a chip whose start line wraps at the height of
 * the glass. So every other copy is its negative.
 */
static int try_scroll(struct screen *screen, const struct picture *pattern)
{
	struct picture *frame __autofree = picture_new(pattern->width, pattern->height);
	struct picture *negative __autofree = negative_of(pattern);
	int rows = screen->panel.model->height;
	/* After a quarter turn, the rows of the glass are the columns of the picture. */
	bool turned = pattern->height != rows;

	announce("scroll: The pattern and its negative must glide past in turn. If not:\n"
		 "  jumping, torn or noisy    no_hw_scroll\n");
	for (int moved = 0; moved <= SCROLL_ROWS; moved++) {
		for (int copy = moved / rows; copy <= moved / rows + 1; copy++) {
			int start = copy * rows - moved;

			picture_paste(frame, copy % 2 ? negative : pattern, turned ? start : 0,
				      turned ? 0 : start, 1);
		}
		if (screen_draw(screen, frame))
			return FAILED;
		usleep(SCROLL_ROW_US);
	}
	return 0;
}

/*
 * Show the pattern for a few seconds with the attribute at @path set to 1. Its old value comes
 * back even after Ctrl+C, because the signals that end the command wait until then.
 */
static int try_setting(struct screen *screen, const struct picture *pattern,
		       const char *name, const char *path, const char *advice)
{
	int fd __autoclose = open(path, O_WRONLY);
	const struct timespec duration = { .tv_sec = SETTING_SECONDS };
	sigset_t endings, before;
	int ending = 0, ret = 0;
	long old;

	if (fd < 0) {
		printf("%s: Skipped. %s: %s%s\n\n", name, path, strerror(errno),
		       errno == EACCES ? " (run it with sudo)" : "");
		return TRIAL_SKIPPED;
	}
	old = sysfs_number("%s", path);
	if (old < 0)
		return fail("cannot read %s", path);
	if (screen_draw(screen, pattern))
		return FAILED;
	printf("%s: ", name);
	announce(advice);

	sigemptyset(&endings);
	sigaddset(&endings, SIGHUP);
	sigaddset(&endings, SIGINT);
	sigaddset(&endings, SIGQUIT);
	sigaddset(&endings, SIGTERM);
	sigprocmask(SIG_BLOCK, &endings, &before);
	if (dprintf(fd, "1") < 0)
		ret = fail_errno("cannot write to %s", path);
	else
		ending = sigtimedwait(&endings, NULL, &duration);
	if (dprintf(fd, "%ld", old) < 0)
		ret = fail_errno("cannot write %ld back to %s", old, path);
	sigprocmask(SIG_SETMASK, &before, NULL);
	if (ending > 0)
		raise(ending);
	return ret;
}

static int try_scrub(struct screen *screen, const struct picture *pattern)
{
	const char *path = PATH_OF("%s/scrub_interval", screen->panel.sysfs);

	return try_setting(screen, pattern, "scrub", path,
			   "The pattern must stand still while all registers are resent. If not:\n"
			   "  a blink each second       scrub_interval=0\n");
}

static int try_dim(struct screen *screen, const struct picture *pattern)
{
	const char *path = PATH_OF("%s/brightness", screen->panel.backlight);
	const struct chip *chip = screen->panel.model->chip;

	if (chip->levels == 2) {
		printf("dim: Skipped. The driver leaves the %s's pre-charge alone.\n\n",
		       chip->name);
		return TRIAL_SKIPPED;
	}
	return try_setting(screen, pattern, "dim", path,
			   "At the lowest pre-charge, the pattern must be dim but steady. If not:\n"
			   "  dark or flickering        registers=bb:1f\n");
}

const struct trial trials[] = {
	{ "flip", try_flip },
	{ "scroll", try_scroll },
	{ "scrub", try_scrub },
	{ "dim", try_dim },
	{ }
};
