// SPDX-License-Identifier: GPL-2.0

#include "stamp.h"

#define FIRST_BLOCK	0x2580
#define LIT		0xff

/* In eighths of the cell */
static const struct {
	uint8_t left, top, right, bottom;
} blocks[] = {
	/* The upper half, and from the bottom up */
	{ 0, 0, 8, 4 }, { 0, 7, 8, 8 }, { 0, 6, 8, 8 }, { 0, 5, 8, 8 }, { 0, 4, 8, 8 },
	{ 0, 3, 8, 8 }, { 0, 2, 8, 8 }, { 0, 1, 8, 8 }, { 0, 0, 8, 8 },
	/* Narrower and narrower at the left, and the right half */
	{ 0, 0, 7, 8 }, { 0, 0, 6, 8 }, { 0, 0, 5, 8 }, { 0, 0, 4, 8 }, { 0, 0, 3, 8 },
	{ 0, 0, 2, 8 }, { 0, 0, 1, 8 }, { 4, 0, 8, 8 },
};

bool drawn_is_block(uint32_t code)
{
	return code - FIRST_BLOCK < ARRAY_SIZE(blocks);
}

static int eighths(int count, int size)
{
	return (count * size + 4) / 8;
}

static struct stamp block(int index, int width, int line)
{
	int left = eighths(blocks[index].left, width), right = eighths(blocks[index].right, width);
	int top = eighths(blocks[index].top, line), bottom = eighths(blocks[index].bottom, line);
	struct picture *picture = picture_new(right - left, bottom - top);

	picture_fill(picture, 0, 0, width, line, LIT);
	return (struct stamp){ picture, left, top, width };
}

/* Among outlines, the box has the size of a capital. */
static struct stamp outline_box(const struct style *style)
{
	int width = style->pixels / 2, height = style->pixels * 7 / 10;
	int stroke = howmany(style->pixels, 20);
	struct picture *box = picture_new(width, height);

	picture_fill(box, 0, 0, width, height, LIT);
	picture_fill(box, stroke, stroke, width - 2 * stroke, height - 2 * stroke, 0);
	return (struct stamp){ box, stroke, style->baseline - height, width + 2 * stroke };
}

struct stamp drawn_stamp(const struct style *style, uint32_t code)
{
	if (code == '\t')
		return (struct stamp){ .picture = picture_new(0, 0) };
	if (drawn_is_block(code))
		return block(code - FIRST_BLOCK, style->width ?: style->line / 2, style->line);
	if (style->pixels)
		return outline_box(style);
	return stamp_from_glyph(glyph_box(style->width ?: MAX(style->line / 2, 1), style->line));
}
