// SPDX-License-Identifier: GPL-2.0
/*
 * Plan the way from what the controller holds to a new picture. No I/O.
 *
 * Most controllers have twice the rows that the glass shows, so a picture can go
 * to one of three start lines: the present one; a nearby one, if the picture is
 * the last one scrolled; or the hidden half of the RAM, where it cannot be seen
 * half written. Comparing the picture with the mirror gives boxes around the changes.
 * The start line is chosen by those, and then its boxes are joined into windows.
 *
 * Each window costs commands, and each cell in it costs bytes, changed or not.
 * All costs are counted in cells. A band is 8 rows of the RAM, and a tile is a part
 * of a band: 8 cells wide on a mono panel, and 8 bytes wide on a grey one.
 */

#include <asm/byteorder.h>
#include <kunit/visibility.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "nhd_oled_plan.h"

#define NHD_OLED_SAMPLES	8	/* Search the RAM for 8 words of the picture. */
#define NHD_OLED_REACH		8	/* Try to join each box with the previous 8 only. */
#define NHD_OLED_CROWD		48	/* With 48 boxes, let a join waste twice as many cells. */

/* About what a start line costs: in all, and in the bands that are on the glass. */
struct nhd_oled_estimate {
	unsigned int all;
	unsigned int in_view;
};

static unsigned int nhd_oled_wrap(const struct nhd_oled_geometry *geo, unsigned int row)
{
	return row & (geo->ram_rows - 1);
}

static struct nhd_oled_window nhd_oled_union(struct nhd_oled_window a, struct nhd_oled_window b)
{
	return (struct nhd_oled_window){
		min(a.x1, b.x1), min(a.y1, b.y1), max(a.x2, b.x2), max(a.y2, b.y2)
	};
}

/* The cells that one window around both would send in vain; negative if they overlap. */
static __always_inline int nhd_oled_waste(struct nhd_oled_window a, struct nhd_oled_window b)
{
	return nhd_oled_area(nhd_oled_union(a, b)) - nhd_oled_area(a) - nhd_oled_area(b);
}

/* Most boxes will be joined, so each bears only a share of a window's cost. */
static unsigned int nhd_oled_box_cost(const struct nhd_oled_mirror *mirror)
{
	return mirror->window_cost / 4;
}

/*
 * Compares @height rows at @new with the RAM from @row on, within one band. Puts a box
 * around the changes in each tile, joins close neighbours, and returns the number of boxes.
 */
static unsigned int nhd_oled_compare_band(struct nhd_oled_window *boxes,
					  const struct nhd_oled_mirror *mirror, const __le64 *new,
					  unsigned int row, unsigned int height)
{
	size_t words = nhd_oled_pitch(mirror->geo) / 8, word, at;
	const __le64 *old = (const __le64 *)mirror->ram + row * words;
	int allowance = nhd_oled_box_cost(mirror);
	bool mono = mirror->geo->bpp == 1;
	/* Of the 64 bits of a word, a cell has 1 << 0 or 1 << 4, and a tile has 8 or all. */
	unsigned int cell_order = mono ? 0 : 4, count = 0;
	u64 first_tile = mono ? U8_MAX : U64_MAX;

	for (word = 0; word < words; word++, old++, new++) {
		struct nhd_oled_window box = { .y1 = row, .y2 = row + height };
		u64 changed = 0, tile;

		for (at = 0; at < height * words; at += words)
			changed |= le64_to_cpu(old[at] ^ new[at]);
		if (!changed)
			continue;

		if (mono) {
			box.y1 = row / 8;
			box.y2 = row / 8 + 1;
		} else {
			for (at = 0; old[at] == new[at]; at += words)
				box.y1++;
			for (at = (height - 1) * words; old[at] == new[at]; at -= words)
				box.y2--;
		}

		for (; changed; changed &= ~tile) {
			tile = changed & (first_tile << round_down(__ffs64(changed), 8));
			box.x1 = (64 * word + __ffs64(tile)) >> cell_order;
			box.x2 = ((64 * word + fls64(tile) - 1) >> cell_order) + 1;
			if (count && nhd_oled_waste(boxes[count - 1], box) <= allowance)
				boxes[count - 1] = nhd_oled_union(boxes[count - 1], box);
			else
				boxes[count++] = box;
		}
	}

	return count;
}

/* Fills @plan with boxes around the cells that change if @picture goes to @start. */
static struct nhd_oled_estimate nhd_oled_compare(struct nhd_oled_plan *plan,
						 const struct nhd_oled_mirror *mirror,
						 const u8 *picture, u64 rows, unsigned int start)
{
	const struct nhd_oled_geometry *geo = mirror->geo;
	struct nhd_oled_estimate estimate = {};

	plan->count = 0;
	plan->start = start;
	if (start != mirror->start)
		rows = GENMASK_ULL(geo->height - 1, 0);

	while (rows) {
		unsigned int y = __ffs64(rows), row = nhd_oled_wrap(geo, start + y), cost = 0;
		struct nhd_oled_window *boxes = plan->windows + plan->count;
		const void *new = picture + y * nhd_oled_pitch(geo);
		u64 band = (rows >> y) & GENMASK(7 - row % 8, 0);
		unsigned int count = nhd_oled_compare_band(boxes, mirror, new, row, fls(band));

		rows &= ~(band << y);
		plan->count += count;
		while (count--)
			cost += nhd_oled_box_cost(mirror) + nhd_oled_area(boxes[count]);

		estimate.all += cost;
		/* A band counts as on the glass if its middle is. */
		if (nhd_oled_wrap(geo, round_down(row, 8) + 4 - mirror->start) < geo->height)
			estimate.in_view += cost;
	}

	return estimate;
}

/*
 * Returns the start line at which most of the picture is in the RAM already.
 *
 * One word is sampled from each slice of the picture. Each row of the RAM that
 * has the same word in the same column is a vote for a start line. Samples come
 * from different columns, so a scroll bar or a clock at the side hides no scroll.
 */
static unsigned int nhd_oled_guess_scroll(const struct nhd_oled_mirror *mirror, const u64 *picture)
{
	const struct nhd_oled_geometry *geo = mirror->geo;
	unsigned int words = nhd_oled_pitch(geo) / 8, best = mirror->start, sample, row;
	unsigned int slice = words * geo->height / NHD_OLED_SAMPLES;
	u8 votes[NHD_OLED_MAX_RAM_ROWS] = {};
	const u64 *ram;

	for (sample = 0; sample < NHD_OLED_SAMPLES; sample++) {
		unsigned int at = sample * slice + words + sample * words / NHD_OLED_SAMPLES;
		unsigned int end = (sample + 1) * slice;

		/* Black, or a word that repeats the one above it, would match too many rows. */
		while (at < end && (!picture[at] || picture[at] == picture[at - words]))
			at++;
		if (at == end)
			continue;

		ram = (const u64 *)mirror->ram + at % words;
		for (row = 0; row < geo->ram_rows; row++, ram += words)
			if (unlikely(*ram == picture[at]))
				votes[nhd_oled_wrap(geo, row - at / words)]++;
	}

	for (row = 0; row < geo->ram_rows; row++)
		if (votes[row] > votes[best])
			best = row;

	return best;
}

/* Joins boxes wherever that wastes at most @allowance cells, and returns how many are left. */
static unsigned int nhd_oled_join(struct nhd_oled_window *boxes, unsigned int count, int allowance)
{
	unsigned int kept = 0, next = 0, i;

	while (next < count) {
		unsigned int nearest = next;
		int least = allowance + 1;

		for (i = kept - umin(kept, NHD_OLED_REACH); i < kept; i++) {
			int waste = nhd_oled_waste(boxes[i], boxes[next]);

			if (waste < least) {
				least = waste;
				nearest = i;
			}
		}

		if (nearest == next) {
			boxes[kept++] = boxes[next++];
		} else {
			/* The box that has grown is tried again. */
			boxes[next] = nhd_oled_union(boxes[next], boxes[nearest]);
			boxes[nearest] = boxes[--kept];
		}
	}

	return kept;
}

/* Turns boxes into windows. Two are better as one if that wastes less than a window costs. */
static void nhd_oled_cover(struct nhd_oled_plan *plan, const struct nhd_oled_mirror *mirror)
{
	/* A window takes processor time too, and in a crowd its share of the saving is small. */
	int allowance = mirror->window_cost + mirror->window_cost * plan->count / NHD_OLED_CROWD;
	struct nhd_oled_window *boxes = plan->windows, set = mirror->window, all = boxes[0];
	unsigned int cost = 0, i;

	/* Make the joins that waste little first, or one box would grow over its neighbours. */
	plan->count = nhd_oled_join(boxes, plan->count, allowance / 2);
	plan->count = nhd_oled_join(boxes, plan->count, allowance);

	/* One window around all boxes can be cheaper, even where no join of two is. */
	for (i = 0; i < plan->count; i++) {
		all = nhd_oled_union(all, boxes[i]);
		cost += mirror->window_cost + nhd_oled_area(boxes[i]);
	}
	if (cost >= mirror->window_cost + nhd_oled_area(all)) {
		boxes[0] = all;
		plan->count = 1;
	}

	/* If it goes first, the window that is set already saves half a window's cost or more. */
	for (i = 0; i < plan->count; i++) {
		if (nhd_oled_area(nhd_oled_union(set, boxes[i])) == nhd_oled_area(set) &&
		    nhd_oled_area(set) <= nhd_oled_area(boxes[i]) + mirror->window_cost / 2) {
			boxes[i] = boxes[0];
			boxes[0] = set;
			break;
		}
	}
}

/**
 * nhd_oled_plan() - find a cheap way to show a picture, and put the picture into the mirror
 * @plan: the result. Its windows are to be filled from @mirror.
 * @mirror: the controller
 * @picture: the packed rows of the glass
 * @rows: a bit for each row of @picture that may differ from what the glass shows
 * @may_scroll: whether the start line may leave 0
 */
void nhd_oled_plan(struct nhd_oled_plan *plan, struct nhd_oled_mirror *mirror, const u8 *picture,
		   u64 rows, bool may_scroll)
{
	const struct nhd_oled_geometry *geo = mirror->geo;
	unsigned int start = may_scroll ? mirror->start : 0, guess = start, y;
	unsigned int columns = nhd_oled_columns(geo), pitch = nhd_oled_pitch(geo);
	unsigned int whole_band = columns * nhd_oled_pages(geo, 8) + nhd_oled_box_cost(mirror);
	struct nhd_oled_estimate best = nhd_oled_compare(plan, mirror, picture, rows, start), other;

	/* A change that costs less than a window of one page is not worth the search. */
	if (may_scroll && best.all > mirror->window_cost + columns)
		guess = nhd_oled_guess_scroll(mirror, (const u64 *)picture);

	/* The estimates are rough, so a scroll has to save a quarter, and pay for its command. */
	if (guess != start) {
		other = nhd_oled_compare(plan, mirror, picture, rows, guess);
		if (other.all + mirror->window_cost / 3 < best.all * 3 / 4) {
			best = other;
			start = guess;
		}
	}

	/* If over half of the glass changes, write the frame out of view, whatever that costs. */
	if (may_scroll && geo->ram_rows >= 2 * geo->height &&
	    2 * best.in_view > geo->height / 8 * whole_band) {
		start = nhd_oled_wrap(geo, mirror->start + geo->height);

		/*
		 * After a scroll by part of a page, every frame would need one page more. For
		 * an animation, return to a page boundary. Up to four rows show early, once.
		 */
		if (geo->bpp == 1 && mirror->flipped)
			start = nhd_oled_wrap(geo, round_down(start + 4, 8));
	}

	if (start != plan->start)
		nhd_oled_compare(plan, mirror, picture, rows, start);
	if (plan->count)
		nhd_oled_cover(plan, mirror);

	for (y = 0; y < geo->height; y++)
		if (start != mirror->start || rows & BIT_ULL(y))
			memcpy(mirror->ram + nhd_oled_wrap(geo, start + y) * pitch,
			       picture + y * pitch, pitch);
	mirror->flipped = nhd_oled_wrap(geo, start - mirror->start) == geo->height;
	mirror->start = start;
}
EXPORT_SYMBOL_IF_KUNIT(nhd_oled_plan);
