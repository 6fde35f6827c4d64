// SPDX-License-Identifier: GPL-2.0

#include <unictype.h>
#include <uniwidth.h>

#include "base/report.h"
#include "font/stamp.h"
#include "font/vtfont.h"
#include "typeface.h"

/* From this size on, the default font is OUTLINE_DEFAULT. Below, the built-in one is clearer. */
#define FIRST_OUTLINE_SIZE	11

/* The least sizes at which the letters of a script can be told apart. */
#define LEGIBLE_LETTER		10	/* only without greys */
#define LEGIBLE_IDEOGRAPH	12
#define LEGIBLE_DOTS		14

/* A font with more stamps forgets them before the next text, so an endless one takes no more. */
#define MAX_STAMPS		256

static int fail_no_font(const char *name)
{
	char *names __autofree = face_names();

	return bad_usage("there is no font \"%s\": choose from %s, %s, or the ROM's %s", name,
			 "6x8, 4x6, a file, a family that \"fc-list : family\" prints",
			 "a name in " CONSOLE_FONTS, names);
}

/* Open a font file at @path, or else the installed font @name. */
static int open_with_freetype(struct typeface *typeface, const char *name, const char *path)
{
	struct freetype *font;

	if (path && access(path, R_OK))
		return fail_errno("cannot read %s", path);
	font = path ? freetype_open(path, 0) : installed_open(name);
	if (!font && !path)
		return fail_no_font(name);
	if (!font)
		return fail("%s is not a TrueType, OpenType, PSF, BDF or PCF font, or is damaged",
			    path);
	if (font->has_outlines) {
		typeface->outlines = font;
		return 0;
	}
	typeface->bitmaps = font;
	return freetype_choose_bitmaps(font, typeface->pixels, &typeface->cell);
}

int typeface_open(struct typeface *typeface)
{
	char *path __autofree = NULL;
	const char *name = typeface->name;

	if (!name && (typeface->dump || typeface->by_index || rom_is_present()))
		name = faces->name;
	name = name ?: BUILTIN_DEFAULT;
	path = vtfont_locate(name);
	typeface->face = face_find(name);

	if (typeface->face) {
		typeface->rom = rom_open(typeface->dump);
		if (!typeface->rom)
			return FAILED;
		typeface->cell.width = face_format(typeface->face)->width;
		typeface->cell.line = face_format(typeface->face)->height;
	} else if (builtin_find(name) || (path && vtfont_may_be_in(path))) {
		typeface->console = vtfont_open(name);
		if (!typeface->console)
			return FAILED;
		typeface->cell.width = typeface->console->width;
		typeface->cell.line = typeface->console->height;
	} else {
		return open_with_freetype(typeface, name, path);
	}
	if (typeface->pixels && (typeface->rom || typeface->name))
		return bad_usage("this font has one size: give a factor, or use --font sans");
	return 0;
}

static void free_fonts(struct typeface *typeface)
{
	while (typeface->own) {
		struct font *first = typeface->own;

		typeface->own = first->next;
		font_free(first);
	}
}

void typeface_close(struct typeface *typeface)
{
	free_fonts(typeface);
	installed_free(typeface->installed);
	freetype_close(typeface->outlines);
	freetype_close(typeface->bitmaps);
	free(typeface->console);
	rom_close(&typeface->rom);
}

int typeface_usual_size(const struct typeface *typeface)
{
	if (typeface->pixels && !typeface->bitmaps)
		return typeface->pixels;
	/* One step is too small for an outline font to be read. */
	return typeface->cell.line ? SIZE_STEP : 2 * SIZE_STEP;
}

/* Go by the kana or Hangul of a text, then by the locale. */
static const char *detect_language(const uint32_t *codes, int length)
{
	static const char * const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };
	const char *locale = "";

	for (int i = 0; i < length; i++) {
		bool is_kana = codes[i] >= 0x3041 && codes[i] <= 0x30fa;
		bool is_hangul = codes[i] >= 0xac00 && codes[i] <= 0xd7a3;

		if (is_kana || is_hangul)
			return is_kana ? "ja" : "ko";
	}
	for (int i = 0; i < ARRAY_SIZE(variables) && !*locale; i++)
		locale = getenv(variables[i]) ?: "";
	return language_area(locale) ? locale : "zh";
}

static bool takes_outlines(struct typeface *typeface, int size)
{
	if (typeface->name || typeface->rom)
		return typeface->outlines;
	if (size >= FIRST_OUTLINE_SIZE && !typeface->tried_default) {
		typeface->outlines = installed_open(OUTLINE_DEFAULT);
		typeface->tried_default = true;
	}
	return size >= FIRST_OUTLINE_SIZE && typeface->outlines;
}

static struct font *new_own_font(struct typeface *typeface, int size)
{
	int line = howmany(size * 8, SIZE_STEP);
	struct style style = typeface->cell;

	if (takes_outlines(typeface, size)) {
		/* A fifth of the line is for the tails of g and y. */
		style = (struct style){ size, .line = line, .baseline = line - (line + 2) / 5,
					.factor = 1, .smooth = typeface->smooth };
		return font_new((struct glyph_source){ .file = typeface->outlines }, style);
	}
	style.factor = size / SIZE_STEP;
	return font_new((struct glyph_source){ typeface->console, typeface->bitmaps, typeface->rom,
					       typeface->face,
					       language_area(typeface->text_language) }, style);
}

void typeface_prepare(struct typeface *typeface, int size, const uint32_t *codes, int length)
{
	const char *language = typeface->language ?: detect_language(codes, length);
	const struct stamp *digit;
	struct style style;

	for (struct font *font = typeface->own; font; font = font->next)
		if (font->stamp_count > MAX_STAMPS)
			font_forget(font);
	if (size == typeface->size && language == typeface->text_language)
		return;
	free_fonts(typeface);
	if (language != typeface->text_language) {
		installed_free(typeface->installed);
		typeface->installed = NULL;
	}
	typeface->size = size;
	typeface->text_language = language;
	typeface->own = new_own_font(typeface, size);

	style = typeface->own->style;
	digit = style.pixels ? font_character(typeface->own, '0') : NULL;
	style.width = digit ? digit->advance : style.width;
	typeface->drawn = font_new((struct glyph_source){}, style);
	typeface->own->next = typeface->drawn;
}

int typeface_line(const struct typeface *typeface)
{
	return typeface->own->style.line * typeface->own->style.factor;
}

const struct stamp *typeface_digit(const struct typeface *typeface)
{
	return font_character(typeface->own, '0') ?: font_character(typeface->drawn, '0');
}

/* Return the size below which outlines lose the dots and hooks that tell letters apart. */
static int legible_size(uint32_t code)
{
	switch (hb_unicode_script(hb_unicode_funcs_get_default(), code)) {
	case HB_SCRIPT_LATIN:
	case HB_SCRIPT_GREEK:
	case HB_SCRIPT_CYRILLIC:
	case HB_SCRIPT_HEBREW:
		return LEGIBLE_LETTER;
	default:
		if (uc_width(code, "UTF-8") == 2)
			return LEGIBLE_IDEOGRAPH;
		return uc_is_alpha(code) ? LEGIBLE_DOTS : LEGIBLE_LETTER;
	}
}

/* Return how an outline font is to draw @code among the characters of the own font. */
static struct style style_for(const struct typeface *typeface, uint32_t code)
{
	struct style style = typeface->own->style;
	const struct stamp *capital;

	/* Beside a bitmap font, a letter has no greys, and is as high as that font's capitals. */
	if (!style.pixels) {
		capital = font_character(typeface->own, 'H');
		if (!capital || !capital->picture->height)
			capital = font_character(typeface->drawn, 'H');
		/* A capital fills about 7/10 of the em square. */
		style.pixels = capital->picture->height / style.factor * 10 / 7;
		style.baseline = stamp_bottom(capital) / style.factor;
		style.smooth = typeface->smooth && legible_size(code) > LEGIBLE_LETTER;
		style.in_cell = legible_size(code) == LEGIBLE_LETTER && uc_is_alpha(code);
	}
	if (!style.smooth || legible_size(code) > LEGIBLE_LETTER)
		style.pixels = MAX(style.pixels, legible_size(code));
	return style;
}

/* Return the font that draws a @file in a @style, which is made on first use. */
static struct font *font_for(struct typeface *typeface, const struct freetype *file,
			     struct style style)
{
	struct font **font;

	for (font = &typeface->own; *font; font = &(*font)->next)
		if ((*font)->source.file == file && (*font)->style.pixels == style.pixels &&
		    (*font)->style.smooth == style.smooth &&
		    (*font)->style.in_cell == style.in_cell)
			return *font;
	*font = font_new((struct glyph_source){ .file = file }, style);
	return *font;
}

static bool has_all(struct font *font, const uint32_t *codes, int count)
{
	while (count && font_character(font, codes[count - 1]))
		count--;
	return !count;
}

static struct font *borrow(struct typeface *typeface, const uint32_t *codes, int count)
{
	const struct freetype *own = typeface->own->source.file, *file;
	struct font *font;

	if (!typeface->installed)
		typeface->installed = installed_sort(own ? own->is_monospace : typeface->cell.width,
						     own && own->is_bold, typeface->text_language);
	file = installed_find(typeface->installed, codes, count);
	font = file ? font_for(typeface, file, style_for(typeface, *codes)) : NULL;
	return font && has_all(font, codes, count) ? font : NULL;
}

struct font *typeface_font(struct typeface *typeface, const uint32_t *codes, int count)
{
	struct font *font = typeface->own;
	bool has_outlines = font_has_outlines(font);

	if (has_outlines)
		font = font_for(typeface, font->source.file, style_for(typeface, *codes));
	/* The blocks of an outline font are made for its own lines, which are higher than ours. */
	if (*codes == '\t' || (has_outlines && drawn_is_block(*codes)))
		return count > 1 ? NULL : typeface->drawn;
	if (has_all(font, codes, count))
		return font;
	if (count == 1 && (*codes == REPLACEMENT || drawn_is_block(*codes)))
		return typeface->drawn;
	font = borrow(typeface, codes, count);
	if (font || count > 1)
		return font;
	missing_add(&typeface->missing, *codes);
	return typeface->drawn;
}
