// SPDX-License-Identifier: GPL-2.0
/*
 * Each pixel of the frame is the mean light of the area under it, which keeps thin lines and sharp
 * edges. To stay in whole numbers, a pixel of the file is axis->scaled units long, and a pixel of
 * the frame axis->count units.
 */

#include "base/report.h"
#include "base/srgb.h"
#include "scaler.h"

#define MAX_SIDE	65535
#define MAX_MEGAPIXELS	120

static bool is_sideways(const struct scaler *scaler)
{
	return scaler->orientation.degrees % 180;
}

static struct axis middle_of(int size, int room)
{
	int count = MIN(size, room);

	return (struct axis){ (size - count) / 2, count, count };
}

/* Return the axis that follows @other, which fills the panel, in proportion. */
static struct axis in_proportion(int size, struct axis other)
{
	int scaled = (size * other.scaled + other.count / 2) / other.count;

	return (struct axis){ 0, size, MAX(1, scaled) };
}

static void fit(struct scaler *scaler, int width, int height, int across, int down)
{
	if (width * down > height * across) {
		scaler->x = (struct axis){ 0, width, across };
		scaler->y = in_proportion(height, scaler->x);
	} else {
		scaler->y = (struct axis){ 0, height, down };
		scaler->x = in_proportion(width, scaler->y);
	}
}

static void make_sums(struct scaler *scaler)
{
	scaler->sums = xcalloc(scaler->x.scaled * (scaler->y.scaled + 1), sizeof(*scaler->sums));
}

int scaler_start(struct scaler *scaler, const char *name, uint32_t width, uint32_t height)
{
	int across = is_sideways(scaler) ? scaler->panel_height : scaler->panel_width;
	int down = is_sideways(scaler) ? scaler->panel_width : scaler->panel_height;

	if (!width || !height)
		return fail("%s is damaged: its size is %ux%u", name, width, height);
	if (MAX(width, height) > MAX_SIDE || width * height > MAX_MEGAPIXELS * 1000000)
		return fail("%s is too large at %ux%u: the limits are %d megapixels and %d a side",
			    name, width, height, MAX_MEGAPIXELS, MAX_SIDE);

	if (scaler->keep_size || (width < across && height < down)) {
		scaler->x = middle_of(width, across);
		scaler->y = middle_of(height, down);
	} else {
		fit(scaler, width, height, across, down);
	}
	make_sums(scaler);
	return 0;
}

/* The units that pixel @from of the file shares with pixel @to of the frame. */
static int overlap(const struct axis *axis, int from, int to)
{
	return MIN((from + 1) * axis->scaled, (to + 1) * axis->count) -
	       MAX(from * axis->scaled, to * axis->count);
}

/* Sum the columns of a row that lie under column @to of the frame. */
static struct sum sum_columns(const struct scaler *scaler, int to, int left, int step,
			      const uint8_t *pixels, enum layout layout)
{
	const struct axis *axis = &scaler->x;
	int start = axis->first + to * axis->count / axis->scaled;
	int end = axis->first + howmany((to + 1) * axis->count, axis->scaled);
	int skipped = howmany(MAX(start - left, 0), step);
	uint32_t grey_sum = 0, alpha_sum = 0;

	pixels += skipped * layout;
	for (int x = left + skipped * step; x < end; x += step, pixels += layout) {
		int grey = layout < RGB ? *pixels : srgb_from_colour(*pixels, pixels[1], pixels[2]);
		int alpha = layout == GREY || layout == RGB ? 255 : pixels[layout - 1];
		uint32_t weight = overlap(axis, x - axis->first, to);

		/* Browsers too blend the greys, and not their light. */
		grey = scaler->invert ? 255 - grey : grey;
		grey_sum += weight * srgb_light(alpha == 255 ? grey : (grey * alpha + 127) / 255);
		alpha_sum += weight * srgb_light(alpha);
	}
	return (struct sum){ grey_sum, alpha_sum };
}

void scaler_add(struct scaler *scaler, int y, int left, int step, const uint8_t *pixels,
		enum layout layout)
{
	const struct axis *rows = &scaler->y;
	int width = scaler->x.scaled;
	struct sum *row = scaler->sums + rows->scaled * width;

	y -= rows->first;
	if (y < 0 || y >= rows->count)
		return;
	for (int x = 0; x < width; x++)
		row[x] = sum_columns(scaler, x, left, step, pixels, layout);
	for (int to = y * rows->scaled / rows->count;
	     to * rows->count < (y + 1) * rows->scaled; to++) {
		int weight = overlap(rows, y, to);

		for (int x = 0; x < width; x++) {
			scaler->sums[to * width + x].grey += row[x].grey * weight;
			scaler->sums[to * width + x].alpha += row[x].alpha * weight;
		}
	}
}

struct frame scaler_take(struct scaler *scaler)
{
	int width = scaler->x.scaled, height = scaler->y.scaled;
	int across = is_sideways(scaler) ? height : width;
	int down = is_sideways(scaler) ? width : height;
	struct frame frame = {
		.grey = picture_new(across, down),
		.alpha = picture_new(across, down),
		.is_scaled = scaler->x.count != width || scaler->y.count != height,
	};
	uint32_t area = scaler->x.count * scaler->y.count;

	for (int i = 0; i < width * height; i++) {
		int x = i % width, y = i / width;

		orientation_apply(scaler->orientation, width, height, &x, &y);
		picture_set(frame.grey, x, y, srgb_from_light(scaler->sums[i].grey / area));
		picture_set(frame.alpha, x, y, srgb_from_light(scaler->sums[i].alpha / area));
	}
	memset(scaler->sums, 0, width * height * sizeof(*scaler->sums));
	return frame;
}

void scaler_enlarge(struct picture **picture, int width, int height)
{
	struct picture *small __autofree = *picture;
	struct scaler scaler = {};
	struct frame large;

	fit(&scaler, small->width, small->height, width, height);
	make_sums(&scaler);
	for (int y = 0; y < small->height; y++)
		scaler_add(&scaler, y, 0, 1, small->pixels + y * small->width, GREY);
	large = scaler_take(&scaler);
	*picture = large.grey;
	free(large.alpha);
	scaler_free(&scaler);
}

void scaler_free(struct scaler *scaler)
{
	free(scaler->sums);
}
