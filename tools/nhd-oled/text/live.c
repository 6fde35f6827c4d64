// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "live.h"
#include "plain.h"

/* Input is read for this long between two frames, so a flood skips frames and is never behind. */
#define FRAME_MS	33

/* How often to look whether the panel has gone or come back, or whether another program holds it */
#define RETRY_MS	1000

/* A row rests at its start. Then it moves a pixel a frame, for every so many of a line's height. */
#define REST_FRAMES	30
#define LINE_PER_PIXEL	16

struct display {
	struct screen *screen;
	const struct layout *layout;
	struct page *page;
	struct picture *shown;	/* NULL while the panel does not show the page */
	int64_t free_from;	/* no frame is drawn before this time */
	int64_t due;		/* when the next frame is wanted, or NEVER */
};

/* Move each row to where it is now, and set when that next changes. A slow bus skips steps. */
static void scroll(struct display *display)
{
	int step = howmany(typeface_line(display->layout->typeface), LINE_PER_PIXEL);
	int64_t frame = now_ms() / FRAME_MS;

	display->due = NEVER;
	for (int i = 0; i < display->page->count; i++) {
		struct row *row = &display->page->rows[i];
		int done, rest;

		if (!row->period)
			continue;
		row->since = row->since ?: frame;
		done = (frame - row->since) % (REST_FRAMES + howmany(abs(row->period), step));
		row->shift = MAX(0, done - REST_FRAMES) * step;
		rest = MAX(0, REST_FRAMES - done);
		display->due = MIN(display->due, (frame + rest + 1) * FRAME_MS);
	}
}

/* Lay the text out anew. A row that was there before, even with a small change, scrolls on. */
static int renew(struct display *display, const struct plain *plain)
{
	struct page old __autopage = *display->page;

	*display->page = (struct page){};
	if (layout_text(display->layout, plain->codes, plain->length, display->page))
		return FAILED;
	for (int i = 0; i < display->page->count; i++) {
		struct row *row = &display->page->rows[i];

		for (int j = 0; j < old.count && !row->since; j++)
			if (old.rows[j].head == row->head || old.rows[j].tail == row->tail)
				row->since = old.rows[j].since;
	}
	return 0;
}

/* Draw the page as it is now, unless the panel shows just that. */
static int draw_frame(struct display *display)
{
	struct picture *picture __autofree = NULL;
	struct picture *old = display->shown;
	int ret;

	scroll(display);
	picture = layout_draw(display->layout, display->page, display->screen->levels);
	ret = screen_update(display->screen, picture, old && picture_equals(picture, old));
	free(old);
	display->shown = NULL;
	if (ret > 0) {
		display->shown = picture;
		picture = NULL;
	} else {
		display->due = now_ms() + RETRY_MS;
		display->free_from = display->due;
	}
	return MIN(ret, 0);
}

/* Wait until the next frame is due, and take any input that comes. At its end, set @fd to -1. */
static int read_input(struct display *display, struct plain *plain, int *fd, bool *changed)
{
	char bytes[4096];
	ssize_t size;

	if (!screen_wait(display->screen, MAX(display->due, display->free_from), *fd))
		return 0;
	size = read(*fd, bytes, sizeof(bytes));
	if (size < 0)
		return errno == EAGAIN ? 0 : fail_errno("cannot read standard input");
	plain_add(plain, bytes, size, !size);
	if (!size)
		*fd = -1;
	*changed = true;
	display->due = 0;
	return 0;
}

/* Draw until nothing changes any more. With an @fd of -1, the page is laid out already. */
static int run(struct display *display, int fd)
{
	const struct layout *layout = display->layout;
	struct plain plain __autoplain = { .overwrite = true, .cut = layout->long_lines != WRAP };
	bool changed = fd >= 0;
	int lines = 1;

	/* A fitted line fills the panel by itself. */
	if (changed && layout->size != LAYOUT_FIT) {
		typeface_prepare(layout->typeface, layout->size, NULL, 0);
		lines = MAX(1, layout->height / typeface_line(layout->typeface));
	}
	while ((fd >= 0 || display->due != NEVER) && !screen_is_over(display->screen)) {
		if (read_input(display, &plain, &fd, &changed))
			return FAILED;
		plain_keep_lines(&plain, lines);
		if (now_ms() < MAX(display->due, display->free_from))
			continue;
		if (changed && renew(display, &plain))
			return FAILED;
		if (draw_frame(display))
			return FAILED;
		if (fd >= 0)
			display->due = MIN(display->due, now_ms() + RETRY_MS);
		if (changed)
			display->free_from = MAX(display->free_from, now_ms() + FRAME_MS);
		changed = false;
	}
	return 0;
}

int live_show(struct screen *screen, const struct layout *layout, struct page *page)
{
	struct display display = { .screen = screen, .layout = layout, .page = page };
	int ret = run(&display, layout->follows ? STDIN_FILENO : -1);

	free(display.shown);
	return ret;
}
