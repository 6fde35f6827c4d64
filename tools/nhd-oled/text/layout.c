// SPDX-License-Identifier: GPL-2.0

#include <unilbrk.h>
#include <zlib.h>

#include "base/report.h"
#include "layout.h"
#include "paragraph.h"

/* In widths of the digit 0: between tab stops, and before a row that scrolls comes again. */
#define TAB_DIGITS	8
#define GAP_DIGITS	3

/* A row that scrolls is known again by so many characters at its start, or at its end. */
#define KNOWN_BY	12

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

static bool is_blank(uint32_t code)
{
	return code == ' ' || code == '\t';
}

static int digit_width(const struct layout *layout)
{
	return MAX(typeface_digit(layout->typeface)->advance, 1);
}

/* Return where the row after that at @start begins. Spaces may hang over the edge. */
static int break_row(struct attempt *attempt, struct paragraph *text, int start)
{
	const struct layout *layout = attempt->layout;
	int width = 0, best = 0, tab_stop = TAB_DIGITS * digit_width(layout);

	for (int i = start; i < text->length; i++) {
		struct character *character = &text->characters[i];

		if (text->codes[i] == '\t')
			character->advance = tab_stop - width % tab_stop;
		if (i > start && text->breaks[i] == UC_BREAK_POSSIBLE)
			best = i;
		width += character->advance;
		if (width > layout->width && layout->long_lines != SCROLL && i > start &&
		    !is_blank(text->codes[i]) && character->advance) {
			attempt->splits_word |= !best;
			return best && layout->long_lines == WRAP ? best : i;
		}
	}
	return text->length;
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
	if (layout->size == LAYOUT_FIT && font_has_outlines(layout->typeface->own) && ink_bottom) {
		const struct stamp *digit = typeface_digit(layout->typeface);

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
	size_t known = MIN(end - start, KNOWN_BY) * sizeof(*text->codes);
	int width;

	row.head = crc32(0, (const uint8_t *)(text->codes + start), known);
	row.tail = crc32(0, (const uint8_t *)(text->codes + end) - known, known);
	while (end > start && is_blank(text->codes[end - 1]))
		end--;
	width = paragraph_row(text, start, end, &row);
	if (width < 0)
		return FAILED;
	align_row(attempt, &row, width, paragraph_runs_from_right(text));
	finish_row(attempt, &row);
	return 0;
}

static int add_paragraph(struct attempt *attempt, const uint32_t *codes, int length)
{
	struct paragraph text __autoparagraph = {};
	int start = 0;

	if (paragraph_open(&text, attempt->layout->typeface, codes, length))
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
	struct font *font = layout->typeface->own;
	int x = 0;

	for (const struct span *span = spans; span < spans + count; span++) {
		int end = span->first + span->count;

		for (int i = span->first; i < end && !attempt->too_high; i++) {
			const struct stamp *stamp = font_rom_stamp(font, span->area, i);

			if (x + stamp->advance > layout->width) {
				finish_row(attempt, &row);
				row = (struct row){ };
				x = 0;
			}
			row.line = MAX(row.line, span->area->format->height * font->style.factor);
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

struct picture *layout_draw(const struct layout *layout, const struct page *page, int levels)
{
	struct picture *picture = picture_new(layout->width, layout->height);

	page_draw(page, picture);
	picture_round(picture, levels);
	if (layout->invert)
		picture_invert(picture);
	return picture;
}
