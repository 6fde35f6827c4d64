// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "rom.h"

static const struct format dots_5x7 = { .columns = 8, .width = 6, .height = 8 };
static const struct format dots_7x8 = { .columns = 8, .width = 8, .height = 8 };
static const struct format dots_5x10 = { .columns = 5, .width = 6, .height = 16 };
static const struct format dots_8x16 = { .columns = 8, .width = 8, .height = 16 };
static const struct format dots_16x16 = { .columns = 16, .width = 16, .height = 16 };
static const struct format proportional = { .columns = 16, .height = 16 };

#define RUN(from, to, at)	{ .first = (from), .last = (to), .index = (at) }

static const struct run ascii[] = { RUN(0x20, 0x7e, 0), { } };
static const struct run latin_1[] = { RUN(0xa0, 0xff, 0), { } };
static const struct run latin_a[] = { RUN(0x100, 0x17f, 0), { } };
static const struct run latin_b[] = {
	RUN(0x1a0, 0x1cf, 0), RUN(0x1f0, 0x1ff, 48), RUN(0x210, 0x21f, 64), { }
};

static const struct run latin_more[] = { RUN(0x1ea0, 0x1eff, 0), { } };
static const struct run greek[] = { RUN(0x370, 0x3cf, 0), { } };
static const struct run cyrillic[] = { RUN(0x400, 0x45f, 0), RUN(0x490, 0x4ff, 96), { } };
static const struct run hebrew[] = { RUN(0x590, 0x5ff, 0), { } };
static const struct run thai[] = { RUN(0xe00, 0xe5f, 0), { } };
static const struct run arabic[] = {
	RUN(0x600, 0x6ff, 0), RUN(0xfb50, 0xfbff, 256), RUN(0xfe70, 0xfefe, 432), { }
};

static const struct run chinese[] = {
	RUN(ROW_CELL(1, 1), ROW_CELL(9, 94), 0),
	RUN(ROW_CELL(16, 1), ROW_CELL(87, 94), 846),
	{ }
};

/*
 * The Korean and Japanese orders are inferred, so each run names a glyph that must be a single
 * stroke in the ROM. For Korean that is the vowel EU, a dash: the symbols and the Hangul fill the
 * area exactly, and the dash is in its place if the symbols come first.
 */
static const struct run korean[] = {
	{ ROW_CELL(1, 1), ROW_CELL(12, 81), 0, ROW_CELL(4, 49) },
	{ ROW_CELL(16, 1), ROW_CELL(40, 94), 1115, ROW_CELL(4, 49) },
	{ }
};

/* The strokes are the long-vowel mark, the kanji "one" and the radical "hook". */
static const struct run japanese[] = {
	{ ROW_CELL(1, 1), ROW_CELL(8, 32), 0, ROW_CELL(1, 28) },
	/* Kanji packed as in the GT20L16J1Y, which also has 7999 glyphs. */
	{ ROW_CELL(16, 1), ROW_CELL(47, 51), 1362, 1362 + 75 },
	{ ROW_CELL(48, 1), ROW_CELL(84, 6), 4327, 4327 + 12 },
	/* Kanji row after row, as in the standard. */
	{ ROW_CELL(16, 1), ROW_CELL(47, 51), ROW_CELL(16, 1), ROW_CELL(16, 76) },
	{ ROW_CELL(48, 1), ROW_CELL(84, 6), ROW_CELL(48, 1), ROW_CELL(48, 13) },
	{ }
};

static const struct area areas[AREA_COUNT] = {
	{ "5x7 ASCII", 0x000000, 96, &dots_5x7, ascii, NULL },
	{ "7x8 ASCII", 0x000300, 96, &dots_7x8, ascii, NULL },
	{ "8x16 bold ASCII", 0x000600, 96, &dots_8x16, ascii, NULL },
	{ "Proportional Arial ASCII", 0x000c00, 96, &proportional, ascii, NULL },
	{ "8x16 Latin Basic", 0x0018c0, 96, &dots_8x16, ascii, NULL },
	{ "8x16 Latin Supplement", 0x001ec0, 96, &dots_8x16, latin_1, NULL },
	{ "8x16 Latin Extended A", 0x0024c0, 128, &dots_8x16, latin_a, NULL },
	{ "8x16 Latin Extended B", 0x002cc0, 80, &dots_8x16, latin_b, NULL },
	{ "8x16 Latin Additional", 0x0031c0, 96, &dots_8x16, latin_more, NULL },
	{ "8x16 Greek", 0x0037c0, 96, &dots_8x16, greek, NULL },
	{ "8x16 Cyrillic", 0x003dc0, 208, &dots_8x16, cyrillic, NULL },
	{ "8x16 Hebrew", 0x004ac0, 112, &dots_8x16, hebrew, NULL },
	{ "8x16 Thai", 0x0051c0, 128, &dots_8x16, thai, NULL },
	{ "Proportional Latin Basic", 0x0059c0, 96, &proportional, ascii, NULL },
	{ "Proportional Latin Supplement", 0x006680, 96, &proportional, latin_1, NULL },
	{ "Proportional Latin Extended A", 0x007340, 128, &proportional, latin_a, NULL },
	{ "Proportional Latin Extended B", 0x008440, 80, &proportional, latin_b, NULL },
	{ "Proportional Latin Additional", 0x008ee0, 96, &proportional, latin_more, NULL },
	{ "Proportional Greek", 0x009ba0, 96, &proportional, greek, NULL },
	{ "Proportional Cyrillic", 0x00a860, 208, &proportional, cyrillic, NULL },
	{ "Proportional Arabic", 0x00c400, 576, &proportional, arabic, NULL },
	{ "Chinese GB2312", 0x011080, 7614, &dots_16x16, chinese, "EUC-CN" },
	/* The datasheet counts 6500, which would reach into the next area. */
	{ "Korean KSC5605", 0x05cb60, 3465, &dots_16x16, korean, "EUC-KR" },
	{ "Japanese JIS0208", 0x077c80, 7999, &dots_16x16, japanese, "EUC-JP" },
	{ "5x7 ISO8859", 0x0e7330, 1792, &dots_5x7, NULL, NULL },
	{ "5x10 LCM", 0x0eab30, 1792, &dots_5x10, NULL, NULL },
};

const struct area *area_get(int number)
{
	return &areas[number - 1];
}

int span_parse(const char *text, struct span *span)
{
	char *copy __autofree = xprintf("%s", text);
	char *rest = copy;
	long number, first = 0, last;

	if (!parse_number(strsep(&rest, ":"), &number) || number < 1 || number > AREA_COUNT)
		return bad_usage("\"%s\" is not AREA[:FIRST[-LAST]] with an area from 1 to %d",
				 text, AREA_COUNT);
	span->area = area_get(number);
	last = span->area->count - 1;
	if (rest) {
		const char *from = strsep(&rest, "-");

		if (option_number("the index", from, 0, last, &first) ||
		    option_number("the last index", rest ?: from, first, last, &last))
			return BAD_USAGE;
	}
	span->first = first;
	span->count = last - first + 1;
	return 0;
}
