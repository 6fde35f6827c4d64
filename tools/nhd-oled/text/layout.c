// SPDX-License-Identifier: GPL-2.0

#include <fribidi.h>
#include <string.h>
#include <unictype.h>

#include "base/report.h"
#include "layout.h"

#define BIDI_FLAGS	(FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC)

/* In widths of the digit 0: between tab stops, and before a row that scrolls comes again. */
#define TAB_DIGITS	8
#define GAP_DIGITS	3

/* The accents up to here serve all scripts. */
#define LAST_ACCENT	0x36f

/* What to lay out: characters, or spans of the ROM. */
struct content {
	const uint32_t *codes;
	const struct span *spans;
	int length;
};

/* One attempt to lay it out, at one size. */
struct attempt {
	const struct layout *layout;
	struct page *page;
	bool too_high;		/* some ink lies below the picture */
	bool too_wide;		/* some of a row lies beside it, and does not scroll */
	bool splits_word;
};

/* A character of a paragraph, as it is drawn. */
struct cell {
	const struct stamp *stamp;	/* NULL for one that is not seen */
	int advance;
	bool is_mark;			/* it lies over the glyph before it */
};

/* Each array has @length entries, in the order of writing. */
struct paragraph {
	int length;
	const uint32_t *codes;
	uint32_t direction;
	uint32_t *types;
	int8_t *levels;
	uint32_t *shapes;	/* the codes with Arabic joined and brackets mirrored */
	int *order;		/* from left to right, within each row */
	struct cell *cells;
};

static bool is_blank(uint32_t code)
{
	return code == ' ' || code == '\t';
}

static int digit_width(const struct layout *layout)
{
	return MAX(typeface_stamp(layout->typeface, '0', '0')->advance, 1);
}

/* @x is the width of the row so far. */
static struct cell make_cell(const struct layout *layout, const struct paragraph *text, int i,
			     int x)
{
	struct cell cell = { };

	if (text->codes[i] == '\t') {
		int stop = TAB_DIGITS * digit_width(layout);

		cell.advance = stop - x % stop;
	} else if (!uc_is_property_default_ignorable_code_point(text->shapes[i])) {
		cell.stamp = typeface_stamp(layout->typeface, text->shapes[i], text->codes[i]);
		cell.is_mark = i && !is_blank(text->codes[i - 1]) &&
			       text->types[i] == FRIBIDI_TYPE_NSM;
		cell.advance = cell.is_mark ? 0 : cell.stamp->advance;
	}
	return cell;
}

/* After a space, and before kana and ideographs, which are written without spaces. */
static bool may_break_before(const uint32_t *code)
{
	return !is_blank(*code) && (is_blank(code[-1]) || (*code >= 0x3041 && *code <= 0x9fff));
}

/* Make the cells of a row, and return where the next row starts. Spaces may hang over the edge. */
static int break_row(struct attempt *attempt, struct paragraph *text, int start)
{
	const struct layout *layout = attempt->layout;
	int width = 0, best = 0;

	for (int i = start; i < text->length; i++) {
		text->cells[i] = make_cell(layout, text, i, width);
		if (i > start && may_break_before(&text->codes[i]))
			best = i;
		width += text->cells[i].advance;
		if (width > layout->width && layout->long_lines != SCROLL && i > start &&
		    !is_blank(text->codes[i]) && text->cells[i].advance) {
			attempt->splits_word |= !best;
			return best && layout->long_lines == WRAP ? best : i;
		}
	}
	return text->length;
}

/*
 * Put a mark on the letter that ends at @x. @ceiling is the top of that letter and of its marks so
 * far. An outline font draws its accents for a small letter, so on a capital they have to rise.
 */
static void add_mark(struct row *row, const struct stamp *mark, uint32_t code, int x,
		     int letter_width, int *ceiling)
{
	int y = 0;

	/* A mark that its font draws left of the pen, as in Thai, is in its place already. */
	if (code <= LAST_ACCENT || mark->left >= 0)
		x -= mark->left + (letter_width + mark->picture->width) / 2;
	if (mark->is_outline && uc_combining_class(code) && stamp_bottom(mark) <= row->line / 2)
		y = MIN(0, *ceiling - 1 - stamp_bottom(mark));
	*ceiling = MIN(*ceiling, y + mark->top);
	row_add(row, mark, x, y);
}

static void align_row(struct attempt *attempt, struct row *row, int width, bool from_right)
{
	const struct layout *layout = attempt->layout;
	enum alignment across = layout->across;
	int spare = layout->width - width;

	if (spare < 0 && layout->long_lines == SCROLL) {
		row->period = (width + GAP_DIGITS * digit_width(layout)) * (from_right ? -1 : 1);
		across = ALIGN_AS_WRITTEN;
	}
	if (across == ALIGN_AS_WRITTEN)
		across = from_right ? ALIGN_END : ALIGN_START;
	row->left = spare * (int)across / 2;
	attempt->too_wide |= spare < 0 && !row->period;
}

/*
 * Find the rows of pixels that the page is aligned by, and return how many of them have to fit.
 * Fitted outlines waste no room on accents and tails that the text does not have. They always get
 * the room of a digit, so that a clock keeps still.
 */
static int measure(const struct attempt *attempt, int *top, int *bottom)
{
	const struct layout *layout = attempt->layout;
	const struct page *page = attempt->page;
	int ink_top, ink_bottom;

	page_ink(page, &ink_top, &ink_bottom);
	if (layout->size == LAYOUT_FIT && layout->typeface->is_outline && ink_bottom) {
		const struct stamp *digit = typeface_stamp(layout->typeface, '0', '0');

		*top = MIN(ink_top, digit->top);
		*bottom = MAX(ink_bottom, page->height - page->rows->line + stamp_bottom(digit));
		return *bottom - *top;
	}
	*top = 0;
	*bottom = page->height;
	return ink_bottom;
}

static void finish_row(struct attempt *attempt, const struct row *row)
{
	const struct layout *layout = attempt->layout;
	int top, bottom;

	/* Empty rows below the picture change nothing, and there may be thousands. */
	if (!row->count && !layout->follows && attempt->page->height > layout->height + row->line)
		return;
	page_add(attempt->page, row);
	if (layout->follows && layout->size != LAYOUT_FIT)
		page_keep_end(attempt->page, layout->height);
	else if (row->count)
		attempt->too_high = measure(attempt, &top, &bottom) > layout->height;
}

static int add_row(struct attempt *attempt, struct paragraph *text, int start, int end)
{
	struct row row = { .line = typeface_line(attempt->layout->typeface) };
	int x = 0, letter_width = 0, ceiling = row.line;

	while (end > start && is_blank(text->codes[end - 1]))
		end--;
	for (int i = start; i < end; i++)
		text->order[i] = i;
	if (end > start && !fribidi_reorder_line(BIDI_FLAGS, text->types, end - start, start,
						 text->direction, text->levels, NULL, text->order))
		return fail("FriBidi cannot order the line");

	for (int i = start; i < end; i++) {
		const struct cell *cell = &text->cells[text->order[i]];

		if (cell->is_mark) {
			add_mark(&row, cell->stamp, text->codes[text->order[i]], x, letter_width,
				 &ceiling);
		} else if (cell->stamp) {
			row_add(&row, cell->stamp, x, 0);
			letter_width = cell->advance;
			ceiling = cell->stamp->top;
		}
		x += cell->advance;
	}
	align_row(attempt, &row, x, FRIBIDI_IS_RTL(text->direction));
	finish_row(attempt, &row);
	return 0;
}

static int analyse(struct paragraph *text)
{
	uint32_t *brackets __autofree = xcalloc(text->length, sizeof(*brackets));
	uint8_t *joins __autofree = xcalloc(text->length, sizeof(*joins));

	fribidi_get_bidi_types(text->codes, text->length, text->types);
	fribidi_get_bracket_types(text->codes, text->length, text->types, brackets);
	if (!fribidi_get_par_embedding_levels_ex(text->types, brackets, text->length,
						 &text->direction, text->levels))
		return fail("FriBidi cannot order the text");
	fribidi_get_joining_types(text->codes, text->length, joins);
	fribidi_join_arabic(text->types, text->length, text->levels, joins);
	memcpy(text->shapes, text->codes, text->length * sizeof(*text->codes));
	fribidi_shape(BIDI_FLAGS, text->levels, text->length, joins, text->shapes);
	return 0;
}

static int add_paragraph(struct attempt *attempt, const uint32_t *codes, int length)
{
	uint32_t *types __autofree = xcalloc(length, sizeof(*types));
	int8_t *levels __autofree = xcalloc(length, sizeof(*levels));
	uint32_t *shapes __autofree = xcalloc(length, sizeof(*shapes));
	int *order __autofree = xcalloc(length, sizeof(*order));
	struct cell *cells __autofree = xcalloc(length, sizeof(*cells));
	struct paragraph text = {
		length, codes, FRIBIDI_PAR_ON, types, levels, shapes, order, cells
	};
	int start = 0;

	if (analyse(&text))
		return FAILED;
	do {
		int end = break_row(attempt, &text, start);

		if (add_row(attempt, &text, start, end))
			return FAILED;
		start = end;
	} while (start < length && !attempt->too_high && attempt->layout->long_lines == WRAP);
	attempt->too_wide |= start < length;
	return 0;
}

static int add_codes(struct attempt *attempt, const uint32_t *codes, int length)
{
	for (int start = 0, end; start < length && !attempt->too_high; start = end + 1) {
		for (end = start; end < length && codes[end] != '\n'; end++)
			;
		if (add_paragraph(attempt, codes + start, end - start))
			return FAILED;
	}
	return 0;
}

static void add_spans(struct attempt *attempt, const struct span *spans, int count)
{
	const struct layout *layout = attempt->layout;
	struct row row = { };
	int x = 0, line;

	for (const struct span *span = spans; span < spans + count; span++) {
		for (int i = 0; i < span->count && !attempt->too_high; i++) {
			const struct stamp *stamp = typeface_rom_stamp(layout->typeface, span->area,
								       span->first + i, &line);

			if (x + stamp->advance > layout->width) {
				finish_row(attempt, &row);
				row = (struct row){ };
				x = 0;
			}
			row.line = MAX(row.line, line);
			row_add(&row, stamp, x, 0);
			x += stamp->advance;
			attempt->too_wide |= x > layout->width;
		}
	}
	finish_row(attempt, &row);
}

/* Start the attempt's page afresh at @size. */
static int try_size(struct attempt *attempt, struct content content, int size)
{
	struct typeface *typeface = attempt->layout->typeface;

	page_clear(attempt->page);
	*attempt = (struct attempt){ .layout = attempt->layout, .page = attempt->page };
	typeface_prepare(typeface, size, content.codes, content.codes ? content.length : 0);
	if (content.spans)
		add_spans(attempt, content.spans, content.length);
	else if (add_codes(attempt, content.codes, content.length))
		return FAILED;
	return typeface->rom && typeface->rom->failed ? FAILED : 0;
}

/* Return the largest size at which all fits and no word is split, or else the least, or FAILED. */
static int fitting_size(struct attempt *attempt, struct content content)
{
	int least = SIZE_STEP, most = LARGEST_SIZE;

	while (least < most) {
		int size = (least + most + 1) / 2;

		if (try_size(attempt, content, size))
			return FAILED;
		if (attempt->too_high || attempt->too_wide || attempt->splits_word)
			most = size - 1;
		else
			least = size;
	}
	return least;
}

static int lay_out(const struct layout *layout, struct content content, struct page *page)
{
	struct attempt attempt = { .layout = layout, .page = page };
	int size = layout->size == LAYOUT_FIT ? fitting_size(&attempt, content) : layout->size;
	int top, bottom;

	if (size == FAILED || try_size(&attempt, content, size))
		return FAILED;
	measure(&attempt, &top, &bottom);
	page->top = MAX(0, layout->height - (bottom - top)) * layout->down / 2 - top;

	missing_report(&layout->typeface->missing);
	if (!layout->follows &&
	    (attempt.too_high || (attempt.too_wide && layout->long_lines == WRAP)))
		note("the text is cut, as it does not fit %dx%d pixels",
		     layout->width, layout->height);
	return 0;
}

int layout_text(const struct layout *layout, const uint32_t *codes, int length, struct page *page)
{
	return lay_out(layout, (struct content){ .codes = codes, .length = length }, page);
}

int layout_spans(const struct layout *layout, const struct span *spans, int count,
		 struct page *page)
{
	return lay_out(layout, (struct content){ .spans = spans, .length = count }, page);
}
