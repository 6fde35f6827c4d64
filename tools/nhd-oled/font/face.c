// SPDX-License-Identifier: GPL-2.0

#include <iconv.h>
#include <string.h>
#include <wchar.h>

#include "base/report.h"
#include "face.h"

#define FIRST_UNICODE	5
#define CHINESE		22
#define KOREAN		23
#define JAPANESE	24

/* EUC adds this to the row and to the cell. */
#define EUC_OFFSET	0xa0

const struct face faces[] = {
	{ "proportional", { 14, 15, 16, 17, 18, 19, 20, 21 } },
	{ "arial", { 4 } },
	{ "5x7", { 1 } },
	{ "7x8", { 2 } },
	{ "8x16", { 3 } },
	{ "latin", { 5, 6, 7, 8, 9 } },
	{ "greek", { 5, 10 } },
	{ "cyrillic", { 5, 11 } },
	{ "hebrew", { 5, 12 } },
	{ "thai", { 5, 13 } },
	{ }
};

const struct face *face_find(const char *name)
{
	for (const struct face *face = faces; face->name; face++)
		if (!strcasecmp(name, face->name))
			return face;
	return NULL;
}

char *face_names(void)
{
	char *names = NULL;

	for (const struct face *face = faces; face->name; face++)
		append(&names, "%s%s", names ? ", " : "", face->name);
	return names;
}

const struct format *face_format(const struct face *face)
{
	return area_get(face->areas[0])->format;
}

const struct area *language_area(const char *language)
{
	if (starts_with(language, "zh"))
		return area_get(CHINESE);
	if (starts_with(language, "ko"))
		return area_get(KOREAN);
	return starts_with(language, "ja") ? area_get(JAPANESE) : NULL;
}

static bool to_row_cell(const char *charset, uint32_t *code)
{
	iconv_t converter = iconv_open(charset, "WCHAR_T");
	wchar_t wide = *code;
	uint8_t euc[2] = { };
	char *in = (char *)&wide, *out = (char *)euc;
	size_t in_left = sizeof(wide), out_left = sizeof(euc), inexact;
	static bool told;

	if (converter == (iconv_t)-1) {
		if (!told)
			note("iconv does not know %s: install libc's gconv modules", charset);
		told = true;
		return false;
	}
	inexact = iconv(converter, &in, &in_left, &out, &out_left);
	iconv_close(converter);
	*code = ROW_CELL(euc[0] - EUC_OFFSET, euc[1] - EUC_OFFSET);
	return !inexact && euc[0] > EUC_OFFSET && euc[1] > EUC_OFFSET;
}

/* Whether the ROM has a single stroke where the run's order puts one. */
static bool is_confirmed(struct rom *rom, const struct area *area, const struct run *run)
{
	struct glyph glyph;
	int width, height;

	if (!run->stroke)
		return true;
	glyph = rom_glyph(rom, area, run->stroke);
	width = glyph_ink_width(&glyph);
	height = glyph_ink_height(&glyph);
	return MAX(width, height) >= 8 && MAX(width, height) >= 2 * MIN(width, height);
}

static bool is_space(uint32_t code)
{
	return code == ' ' || code == 0xa0 || code == 0x3000;
}

bool area_glyph(struct rom *rom, const struct area *area, uint32_t code, struct glyph *glyph)
{
	bool space = is_space(code);

	if (area->charset && !to_row_cell(area->charset, &code))
		return false;
	for (const struct run *run = area->runs; run && run->last; run++) {
		if (code < run->first || code > run->last || !is_confirmed(rom, area, run))
			continue;
		*glyph = rom_glyph(rom, area, run->index + code - run->first);
		/* A proportional space may be stored without a width. */
		if (space && !glyph->width)
			glyph->width = glyph->height / 4;
		return space || glyph_ink_width(glyph);
	}
	return false;
}

/* Try the Unicode areas of fixed width, or else the proportional ones. */
static bool unicode_glyph(struct rom *rom, bool fixed, uint32_t code, struct glyph *glyph)
{
	for (int number = FIRST_UNICODE; number < CHINESE; number++) {
		const struct area *area = area_get(number);

		if (!!area->format->width == fixed && area_glyph(rom, area, code, glyph))
			return true;
	}
	return false;
}

bool face_glyph(struct rom *rom, const struct face *face, const struct area *language,
		uint32_t code, struct glyph *glyph)
{
	const struct format *format = face_format(face);

	for (const uint8_t *number = face->areas; *number; number++)
		if (area_glyph(rom, area_get(*number), code, glyph))
			return true;
	if (format->height != language->format->height)
		return false;
	if (unicode_glyph(rom, format->width, code, glyph) ||
	    unicode_glyph(rom, !format->width, code, glyph) ||
	    area_glyph(rom, language, code, glyph))
		return true;
	for (int number = CHINESE; number <= JAPANESE; number++)
		if (area_get(number) != language && area_glyph(rom, area_get(number), code, glyph))
			return true;
	return false;
}
