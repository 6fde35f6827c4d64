// SPDX-License-Identifier: GPL-2.0

#include <iconv.h>
#include <wchar.h>

#include "base/report.h"
#include "rom.h"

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
	struct picture *glyph __autofree = run->stroke ? rom_glyph(rom, area, run->stroke) : NULL;
	struct region ink;

	if (!glyph)
		return true;
	ink = picture_ink(glyph);
	return MAX(ink.width, ink.height) >= MAX(8, 2 * MIN(ink.width, ink.height));
}

static bool is_space(uint32_t code)
{
	return code == ' ' || code == 0xa0 || code == 0x3000;
}

struct picture *area_glyph(struct rom *rom, const struct area *area, uint32_t code)
{
	int height = area->format->height;
	bool space = is_space(code);

	if (area->charset && !to_row_cell(area->charset, &code))
		return NULL;
	for (const struct run *run = area->runs; run && run->last; run++) {
		struct picture *glyph;

		if (code < run->first || code > run->last || !is_confirmed(rom, area, run))
			continue;
		glyph = rom_glyph(rom, area, run->index + code - run->first);
		if (space ? glyph->width : !picture_is_dark(glyph))
			return glyph;
		free(glyph);
		/* A proportional space may be stored without a width. */
		return space ? picture_new(height / 4, height) : NULL;
	}
	return NULL;
}

/* Try the Unicode areas of fixed width, or else the proportional ones. */
static struct picture *unicode_glyph(struct rom *rom, bool fixed, uint32_t code)
{
	struct picture *glyph = NULL;

	for (int number = FIRST_UNICODE; number < CHINESE && !glyph; number++)
		if (!!area_get(number)->format->width == fixed)
			glyph = area_glyph(rom, area_get(number), code);
	return glyph;
}

struct picture *face_glyph(struct rom *rom, const struct face *face, const struct area *language,
			   uint32_t code)
{
	const struct format *format = face_format(face);
	struct picture *glyph = NULL;

	for (const uint8_t *number = face->areas; *number && !glyph; number++)
		glyph = area_glyph(rom, area_get(*number), code);
	if (glyph || format->height != language->format->height)
		return glyph;
	glyph = unicode_glyph(rom, format->width, code) ?: unicode_glyph(rom, !format->width, code);
	if (!glyph)
		glyph = area_glyph(rom, language, code);
	for (int number = CHINESE; number <= JAPANESE && !glyph; number++)
		glyph = area_glyph(rom, area_get(number), code);
	return glyph;
}
