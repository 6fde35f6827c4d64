// SPDX-License-Identifier: GPL-2.0
/*
 * A cover is known by a lock on one byte of the framebuffer's node, so the kernel forgets it with
 * its processes. The place of that byte tells its layer and its region. The Python module only
 * asks whether there is any lock.
 */

#include "base/report.h"
#include "base/sweeper.h"
#include "card.h"
#include "draw.h"

#define MAX_COVERS	32
#define LAYER		((off_t)1 << 32)

/* The marks of all covers but our own, from the lowest up */
struct marks {
	off_t list[MAX_COVERS];
	int count;
};

/* A command draws on one panel. */
static int open_card = -1;

void panel_close_card(void)
{
	close_pointee(&open_card);
	open_card = -1;
}

static int take_card(const struct panel *panel)
{
	if (!card_take(panel->card_path, &open_card))
		return 0;
	if (errno == EBUSY && !panel_has_gone(panel))
		return panel_fail_held(panel);
	return panel_fail_to(panel, "open", panel->card_path);
}

/* No side of a panel is longer than 256 pixels. */
static off_t mark_of(off_t layer, struct region region)
{
	return layer * LAYER + ((off_t)region.x << 24) + (region.y << 16) +
	       ((region.width - 1) << 8) + region.height - 1;
}

static struct region region_of(off_t mark)
{
	return (struct region){ mark >> 24 & 0xff, mark >> 16 & 0xff, (mark >> 8 & 0xff) + 1,
				(mark & 0xff) + 1 };
}

/* The kernel names any one lock in a range, so this asks again below and above that. */
static void find_marks(struct marks *marks, int fd, off_t from, off_t end)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = from, .l_len = end - from };

	if (from >= end || fcntl(fd, F_OFD_GETLK, &lock) || lock.l_type == F_UNLCK ||
	    lock.l_start < from)
		return;
	find_marks(marks, fd, from, lock.l_start);
	if (marks->count < MAX_COVERS)
		marks->list[marks->count++] = lock.l_start;
	find_marks(marks, fd, lock.l_start + 1, end);
}

static struct marks other_covers(int fd)
{
	struct marks marks = {};

	find_marks(&marks, fd, LAYER, INT64_MAX);
	return marks;
}

static int show(const struct panel *panel, const struct picture *picture)
{
	return card_show(open_card, picture) ? panel_fail_to(panel, "update", panel->name) : 0;
}

/* Only the glass has the picture of a Python program that is not to stay. */
static struct picture *read_glass(const struct panel *panel)
{
	return capture_card(panel, open_card) ?: framebuffer_read(panel);
}

/* Write a region of the framebuffer, and the rest from @rest. Return the whole, or NULL. */
static struct picture *write_region(const struct panel *panel, const struct picture *picture,
				    struct region region, bool is_text,
				    struct picture *(*rest)(const struct panel *panel))
{
	bool is_whole = region.width == panel->width && region.height == panel->height;
	struct picture *whole = is_whole ? picture_new(panel->width, panel->height) : rest(panel);

	if (!whole)
		return NULL;
	picture_copy(whole, region, picture, 0, 0);
	if (!framebuffer_write(panel, whole, is_text))
		return whole;
	free(whole);
	return NULL;
}

int panel_draw_log(const struct panel *panel, const struct picture *picture, struct region region)
{
	struct picture *whole __autofree = write_region(panel, picture, region, true,
							framebuffer_read);

	return whole ? 0 : FAILED;
}

int panel_draw(const struct panel *panel, const struct picture *picture, struct region region)
{
	struct picture *whole __autofree = NULL;
	int fd __autoclose = -1;
	/* A container may have been given the framebuffer alone. */
	bool has_glass = open_card >= 0 || !access(panel->card_path, F_OK);

	if (has_glass && take_card(panel))
		return FAILED;
	fd = open(panel->fb_path, O_RDONLY);
	has_glass &= !other_covers(fd).count;
	whole = write_region(panel, picture, region, false,
			     has_glass ? read_glass : framebuffer_read);
	if (whole && has_glass)
		return show(panel, whole);
	card_give_back(open_card);
	return whole ? 0 : FAILED;
}

/* As the master, show the framebuffer with all covers. Those of others are on the glass. */
static int compose(const struct cover *cover, bool always)
{
	struct picture *whole __autofree = framebuffer_read(cover->panel);
	struct picture *glass __autofree = capture_card(cover->panel, open_card);
	struct marks marks = other_covers(cover->fd);

	for (int i = -1; whole && i < marks.count; i++) {
		struct region other = region_of(i < 0 ? 0 : marks.list[i]);

		if (i >= 0 && glass)
			picture_copy(whole, other, glass, other.x, other.y);
		if (cover->picture && (i < 0 || marks.list[i] < cover->mark))
			picture_copy(whole, cover->region, cover->picture, 0, 0);
	}
	if (whole && (always || !glass || !picture_equals(whole, glass)))
		return show(cover->panel, whole);
	card_give_back(open_card);
	return whole ? 0 : FAILED;
}

/* The sweeper shares the lock. So nobody takes what is left on the glass for the picture. */
static int sweep(void *data)
{
	struct flock all = { .l_type = F_UNLCK };
	struct cover *cover = data;

	if (panel_has_gone(cover->panel) || card_take(cover->panel->card_path, &open_card))
		return 0;
	fcntl(cover->fd, F_OFD_SETLK, &all);
	return compose(cover, false);
}

/* Take the card, and put a new cover above all others. */
static int cover_start(struct cover *cover)
{
	struct flock lock = { .l_type = F_WRLCK, .l_len = 1 };
	struct picture *glass __autofree = NULL;
	const struct panel *panel = cover->panel;
	struct marks marks;
	off_t top;

	cover->fd = panel_open(panel, O_RDWR);
	if (cover->fd < 0 || sweeper_start(sweep, cover) || take_card(panel))
		return FAILED;
	marks = other_covers(cover->fd);
	/* Another program's picture has to be in the framebuffer, to come back. */
	if (!marks.count && card_is_shared(open_card))
		glass = capture_card(panel, open_card);
	if (glass && framebuffer_write(panel, glass, false))
		return FAILED;

	top = marks.count ? marks.list[marks.count - 1] / LAYER : 0;
	cover->mark = mark_of(top + 1, cover->region);
	lock.l_start = cover->mark;
	if (fcntl(cover->fd, F_OFD_SETLK, &lock))
		return panel_fail_to(panel, "lock", panel->fb_path);
	return 0;
}

int cover_show(struct cover *cover, const struct panel *panel, const struct picture *picture,
	       struct region region)
{
	cover->panel = panel;
	cover->region = region;
	if (cover->picture ? take_card(panel) : cover_start(cover))
		return FAILED;
	cover->picture = cover->picture ?: picture_new(region.width, region.height);
	memcpy(cover->picture->pixels, picture->pixels, region.width * region.height);
	return compose(cover, true);
}

int cover_refresh(struct cover *cover)
{
	return take_card(cover->panel) ? FAILED : compose(cover, false);
}

int cover_end(struct cover *cover)
{
	int ret = cover->picture ? sweeper_finish() : 0;

	if (cover->picture)
		close(cover->fd);
	free(cover->picture);
	cover->picture = NULL;
	return ret;
}
