// SPDX-License-Identifier: GPL-2.0

#include "page.h"

static int row_height(const struct row *row)
{
	return row->above + row->line + row->below;
}

void row_add(struct row *row, const struct stamp *stamp, int x, int y)
{
	if (!stamp->picture->height)
		return;
	row->places = xrealloc(row->places, row->count + 1, sizeof(*row->places));
	row->places[row->count++] = (struct place){ stamp, x, y };
	row->above = MAX(row->above, -(y + stamp->top));
	row->below = MAX(row->below, y + stamp_bottom(stamp) - row->line);
}

void page_add(struct page *page, const struct row *row)
{
	page->rows = xrealloc(page->rows, page->count + 1, sizeof(*page->rows));
	page->rows[page->count++] = *row;
	page->height += row_height(row);
}

void page_keep_end(struct page *page, int height)
{
	while (page->height > height && page->count > 1) {
		page->height -= row_height(page->rows);
		free(page->rows->places);
		memmove(page->rows, page->rows + 1, --page->count * sizeof(*page->rows));
	}
}

void page_ink(const struct page *page, int *top, int *bottom)
{
	int y = 0;

	*top = page->height;
	*bottom = 0;
	for (int i = 0; i < page->count; i++) {
		const struct row *row = &page->rows[i];

		for (int j = 0; j < row->count; j++) {
			const struct place *place = &row->places[j];
			int line_top = y + row->above + place->y;

			*top = MIN(*top, line_top + place->stamp->top);
			*bottom = MAX(*bottom, line_top + stamp_bottom(place->stamp));
		}
		y += row_height(row);
	}
	*top = MIN(*top, *bottom);
}

bool page_scrolls(const struct page *page)
{
	for (int i = 0; i < page->count; i++)
		if (page->rows[i].period)
			return true;
	return false;
}

static void draw_row(const struct row *row, struct picture *picture, int left, int top)
{
	for (int i = 0; i < row->count; i++)
		stamp_draw(row->places[i].stamp, picture, left + row->places[i].x,
			   top + row->above + row->places[i].y);
}

void page_draw(const struct page *page, struct picture *picture)
{
	int y = page->top;

	for (int i = 0; i < page->count; i++) {
		const struct row *row = &page->rows[i];
		int left = row->period < 0 ? row->left + row->shift : row->left - row->shift;

		draw_row(row, picture, left, y);
		if (row->period)
			draw_row(row, picture, left + row->period, y);
		y += row_height(row);
	}
}

void page_clear(struct page *page)
{
	for (int i = 0; i < page->count; i++)
		free(page->rows[i].places);
	free(page->rows);
	*page = (struct page){ };
}
