// SPDX-License-Identifier: GPL-2.0

#include <uniwidth.h>

#include "base/report.h"
#include "font/builtin.h"
#include "font/load.h"
#include "typeface.h"

/* From this size on, the default font is OUTLINE_DEFAULT. Below, the built-in one is clearer. */
#define FIRST_OUTLINE_SIZE	11

/* The least sizes at which borrowed letters, and ideographs, can be read. */
#define LEGIBLE_LETTER		9
#define LEGIBLE_IDEOGRAPH	12

#define LAST_CYRILLIC		0x52f

/* A fuller cache is emptied before the next text, so that an endless one takes no more memory. */
#define MAX_CACHED		256

/* The key of a stamp that is never looked up again. */
#define NO_CODE			UINT32_MAX

struct cached_stamp {
	struct cached_stamp *next;
	uint32_t shape;
	struct stamp stamp;
};

int typeface_open(struct typeface *typeface)
{
	char *names __autofree = NULL;
	char *path __autofree = NULL;
	const char *name = typeface->name;

	typeface->outlines = outlines_new();
	if (!name && (typeface->dump || typeface->by_index || rom_is_present()))
		name = faces->name;
	name = name ?: BUILTIN_DEFAULT;
	typeface->face = face_find(name);
	if (typeface->face) {
		typeface->rom = rom_open(typeface->dump);
		return typeface->rom ? 0 : FAILED;
	}

	path = vtfont_locate(name);
	if (builtin_find(name) || (path && vtfont_may_be_in(path))) {
		typeface->console = vtfont_open(name);
		return typeface->console ? 0 : FAILED;
	}
	if (path)
		return outlines_choose_file(typeface->outlines, path);
	if (outlines_choose_family(typeface->outlines, name))
		return 0;
	names = face_names();
	return bad_usage("there is no font \"%s\": choose from %s, %s, or the ROM's %s", name,
			 "6x8, 4x6, a file, a family that \"fc-list : family\" prints",
			 "a name in " CONSOLE_FONTS, names);
}

static void empty_cache(struct typeface *typeface)
{
	for (; typeface->cache; typeface->cache_count--) {
		struct cached_stamp *first __autofree = typeface->cache;

		typeface->cache = first->next;
		free(first->stamp.picture);
	}
}

void typeface_close(struct typeface *typeface)
{
	empty_cache(typeface);
	free(typeface->console);
	rom_close(&typeface->rom);
	outlines_free(typeface->outlines);
}

bool typeface_has_bitmaps(const struct typeface *typeface)
{
	return typeface->console || typeface->rom;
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
	if (!typeface_has_bitmaps(typeface))
		return true;
	if (typeface->name || typeface->rom || size < FIRST_OUTLINE_SIZE)
		return false;
	if (!typeface->tried_default)
		typeface->has_default = outlines_choose_family(typeface->outlines, OUTLINE_DEFAULT);
	typeface->tried_default = true;
	return typeface->has_default;
}

void typeface_prepare(struct typeface *typeface, int size, const uint32_t *codes, int length)
{
	const char *language = typeface->language ?: detect_language(codes, length);

	if (size != typeface->size || language != typeface->text_language ||
	    typeface->cache_count > MAX_CACHED)
		empty_cache(typeface);
	typeface->is_outline = takes_outlines(typeface, size);
	typeface->size = size;
	typeface->text_language = language;
}

static struct glyph bitmap_box(const struct typeface *typeface)
{
	if (typeface->console)
		return glyph_box(typeface->console->width, typeface->console->height);
	return glyph_box(face_format(typeface->face)->width, face_format(typeface->face)->height);
}

static bool bitmap_glyph(const struct typeface *typeface, uint32_t code, struct glyph *glyph)
{
	if (typeface->console)
		return vtfont_glyph(typeface->console, code, glyph);
	return face_glyph(typeface->rom, typeface->face, language_area(typeface->text_language),
			  code, glyph);
}

int typeface_line(const struct typeface *typeface)
{
	if (typeface->is_outline)
		return howmany(typeface->size * 8, SIZE_STEP);
	return bitmap_box(typeface).height * (typeface->size / SIZE_STEP);
}

/* Beside a bitmap font, a borrowed letter has no greys, and is as high as that font's capitals. */
static struct outline_style borrowed_style(const struct typeface *typeface, uint32_t code)
{
	bool is_ideograph = uc_width(code, "UTF-8") == 2;
	struct glyph capital;
	int height;

	if (!bitmap_glyph(typeface, 'H', &capital) || !glyph_ink_height(&capital))
		capital = bitmap_box(typeface);
	height = glyph_ink_height(&capital);
	return (struct outline_style){
		/* A capital fills about 7/10 of the em square. */
		.pixels = MAX(height * 10 / 7, is_ideograph ? LEGIBLE_IDEOGRAPH : LEGIBLE_LETTER),
		.baseline = glyph_ink_top(&capital) + height,
		.smooth = typeface->smooth && is_ideograph,
		.monospace = typeface->console || face_format(typeface->face)->width,
		.language = typeface->text_language,
	};
}

static bool borrow(struct typeface *typeface, const struct outline_style *style, uint32_t shape,
		   uint32_t code, struct stamp *stamp)
{
	if (outlines_stamp(typeface->outlines, style, shape, stamp) ||
	    outlines_stamp(typeface->outlines, style, code, stamp))
		return true;
	missing_add(&typeface->missing, code);
	return false;
}

/* Return the stamp before it is enlarged. */
static struct stamp make_from_bitmaps(struct typeface *typeface, uint32_t shape, uint32_t code)
{
	struct outline_style style;
	struct glyph glyph;
	struct stamp stamp;

	if (bitmap_glyph(typeface, shape, &glyph) ||
	    (shape != code && bitmap_glyph(typeface, code, &glyph)))
		return stamp_from_glyph(&glyph);

	style = borrowed_style(typeface, code);
	if (code == REPLACEMENT || !borrow(typeface, &style, shape, code, &stamp)) {
		glyph = bitmap_box(typeface);
		return stamp_from_glyph(&glyph);
	}
	/* Bitmap fonts have the space between letters on the right. Without it, two would touch. */
	if (code <= LAST_CYRILLIC && stamp.left + stamp.picture->width >= stamp.advance)
		stamp.left = MAX(stamp.left - 1, 0);
	return stamp;
}

/* Return the hollow box that stands for a missing glyph, of the size of a capital. */
static struct stamp outline_box(const struct outline_style *style)
{
	int width = style->pixels / 2, height = style->pixels * 7 / 10;
	int stroke = howmany(style->pixels, 20);
	struct picture *box = picture_new(width, height);

	picture_fill(box, 0, 0, width, height, 0xff);
	picture_fill(box, stroke, stroke, width - 2 * stroke, height - 2 * stroke, 0);
	return (struct stamp){
		.picture = box,
		.left = stroke,
		.top = style->baseline - height,
		.advance = width + 2 * stroke,
	};
}

static struct stamp make_from_outlines(struct typeface *typeface, uint32_t shape, uint32_t code)
{
	struct outline_style style = {
		.pixels = typeface->size,
		/* A fifth of the line is for the tails of g and y. */
		.baseline = typeface_line(typeface) - (typeface_line(typeface) + 2) / 5,
		.smooth = typeface->smooth,
		.language = typeface->text_language,
	};
	struct stamp stamp;

	if (!borrow(typeface, &style, shape, code, &stamp))
		return outline_box(&style);
	/* These hang a pixel lower than any letter, which is no reason for a higher row. */
	if (code == '_' || code == '|')
		stamp.top -= MAX(0, stamp_bottom(&stamp) - typeface_line(typeface));
	return stamp;
}

static const struct stamp *keep(struct typeface *typeface, uint32_t shape, struct stamp stamp)
{
	struct cached_stamp *entry = xcalloc(1, sizeof(*entry));

	if (!typeface->is_outline)
		stamp_enlarge(&stamp, typeface->size / SIZE_STEP);
	*entry = (struct cached_stamp){ typeface->cache, shape, stamp };
	typeface->cache = entry;
	typeface->cache_count++;
	return &entry->stamp;
}

const struct stamp *typeface_stamp(struct typeface *typeface, uint32_t shape, uint32_t code)
{
	for (const struct cached_stamp *entry = typeface->cache; entry; entry = entry->next)
		if (entry->shape == shape)
			return &entry->stamp;
	if (typeface->is_outline)
		return keep(typeface, shape, make_from_outlines(typeface, shape, code));
	return keep(typeface, shape, make_from_bitmaps(typeface, shape, code));
}

const struct stamp *typeface_rom_stamp(struct typeface *typeface, const struct area *area,
				       int index, int *line)
{
	struct glyph glyph = rom_glyph(typeface->rom, area, index);

	*line = glyph.height * (typeface->size / SIZE_STEP);
	return keep(typeface, NO_CODE, stamp_from_glyph(&glyph));
}
