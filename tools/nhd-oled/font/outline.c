// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H

#include "base/report.h"
#include "outline.h"

/* FreeType measures in 64ths of a pixel. */
#define PIXEL		64

/* No letter is this many em squares wide or high, but one in a damaged font may be. */
#define MAX_EMS		8

struct outlines {
	FT_Library library;
	FT_Face chosen;
	bool uses_fontconfig;

	/* The installed fonts, with the best for @language first. A face is opened on first use. */
	FcFontSet *installed;
	FT_Face *faces;
	const char *language;
};

struct outlines *outlines_new(void)
{
	return xcalloc(1, sizeof(struct outlines));
}

static void forget_installed(struct outlines *outlines)
{
	if (!outlines->installed)
		return;
	for (int i = 0; i < outlines->installed->nfont; i++)
		FT_Done_Face(outlines->faces[i]);
	free(outlines->faces);
	FcFontSetDestroy(outlines->installed);
}

void outlines_free(struct outlines *outlines)
{
	if (!outlines)
		return;
	forget_installed(outlines);
	FT_Done_FreeType(outlines->library);
	if (outlines->uses_fontconfig)
		FcFini();
	free(outlines);
}

static FT_Face open_file(struct outlines *outlines, const char *path, int index)
{
	FT_Face face;

	if (!outlines->library && FT_Init_FreeType(&outlines->library))
		return NULL;
	return FT_New_Face(outlines->library, path, index, &face) ? NULL : face;
}

/* Return NULL for a font of bitmaps or in colour, such as most fonts of emoji. */
static FT_Face open_installed(struct outlines *outlines, const FcPattern *font)
{
	FcBool is_outline = FcFalse, has_colour = FcFalse;
	FcChar8 *path;
	int index = 0;

	FcPatternGetBool(font, FC_OUTLINE, 0, &is_outline);
	FcPatternGetBool(font, FC_COLOR, 0, &has_colour);
	FcPatternGetInteger(font, FC_INDEX, 0, &index);
	if (!is_outline || has_colour || FcPatternGetString(font, FC_FILE, 0, &path))
		return NULL;
	return open_file(outlines, (char *)path, index);
}

int outlines_choose_file(struct outlines *outlines, const char *path)
{
	if (access(path, R_OK))
		return fail_errno("cannot read %s", path);
	outlines->chosen = open_file(outlines, path, 0);
	if (!outlines->chosen)
		return fail("%s is not a TrueType, OpenType or PSF font, or is damaged", path);
	if (!FT_IS_SCALABLE(outlines->chosen))
		return fail("%s has only bitmaps: convert it to PSF, as bdf2psf does", path);
	return 0;
}

/* Whether one of the font's names of this @kind is @name. */
static bool is_called(const FcPattern *font, const char *kind, const char *name)
{
	FcChar8 *own;

	for (int i = 0; !FcPatternGetString(font, kind, i, &own); i++)
		if (!FcStrCmpIgnoreCase(own, (const FcChar8 *)name))
			return true;
	return false;
}

static bool is_generic(const char *family)
{
	return !fnmatch("@(sans|serif|mono|monospace)", family, FNM_EXTMATCH | FNM_CASEFOLD);
}

static void apply_configuration(struct outlines *outlines, FcPattern *wish)
{
	outlines->uses_fontconfig = true;
	FcConfigSubstitute(NULL, wish, FcMatchPattern);
	FcDefaultSubstitute(wish);
}

/* fontconfig offers some font for any name, so its answer has to be checked. */
bool outlines_choose_family(struct outlines *outlines, const char *name)
{
	char *family __autofree = NULL;
	FcPattern *wish = FcNameParse((const FcChar8 *)name);
	FcFontSet *fonts;
	FcResult result;
	FcChar8 *first;

	if (!wish)
		return false;
	family = xprintf("%s", FcPatternGetString(wish, FC_FAMILY, 0, &first) ? "" : (char *)first);
	apply_configuration(outlines, wish);
	fonts = FcFontSort(NULL, wish, FcFalse, NULL, &result);
	FcPatternDestroy(wish);

	for (int i = 0; fonts && i < fonts->nfont && !outlines->chosen; i++) {
		const FcPattern *font = fonts->fonts[i];

		if (is_generic(family) || is_called(font, FC_FAMILY, family) ||
		    is_called(font, FC_FULLNAME, name))
			outlines->chosen = open_installed(outlines, font);
	}
	if (fonts)
		FcFontSetDestroy(fonts);
	return outlines->chosen;
}

static void sort_installed(struct outlines *outlines, const struct outline_style *style)
{
	FT_Face chosen = outlines->chosen;
	bool monospace = chosen ? FT_IS_FIXED_WIDTH(chosen) : style->monospace;
	bool bold = chosen && chosen->style_flags & FT_STYLE_FLAG_BOLD;
	FcPattern *wish = FcPatternCreate();
	FcResult result;

	if (monospace)
		FcPatternAddString(wish, FC_FAMILY, (const FcChar8 *)OUTLINE_DEFAULT);
	FcPatternAddString(wish, FC_FAMILY, (const FcChar8 *)"DejaVu Sans");
	FcPatternAddString(wish, FC_FAMILY, (const FcChar8 *)"sans-serif");
	FcPatternAddString(wish, FC_LANG, (const FcChar8 *)style->language);
	FcPatternAddInteger(wish, FC_WEIGHT, bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
	apply_configuration(outlines, wish);

	forget_installed(outlines);
	outlines->installed = FcFontSort(NULL, wish, FcFalse, NULL, &result) ?: FcFontSetCreate();
	outlines->faces = xcalloc(outlines->installed->nfont, sizeof(*outlines->faces));
	outlines->language = style->language;
	FcPatternDestroy(wish);
}

static struct picture *copy_bitmap(const FT_Bitmap *bitmap)
{
	struct picture *picture = picture_new(bitmap->width, bitmap->rows);

	for (int y = 0; y < picture->height; y++) {
		for (int x = 0; x < picture->width; x++) {
			const uint8_t *row = bitmap->buffer + y * bitmap->pitch;

			if (bitmap->pixel_mode == FT_PIXEL_MODE_GRAY)
				picture_set(picture, x, y, row[x]);
			else if (row[x / 8] & 0x80 >> x % 8)
				picture_set(picture, x, y, 0xff);
		}
	}
	return picture;
}

/* Hinting puts stems on whole pixels: all of them for mono, and only the level ones for greys. */
static bool render(FT_Face face, const struct outline_style *style, uint32_t code,
		   struct stamp *stamp)
{
	int hinting = style->smooth ? FT_LOAD_TARGET_LIGHT : FT_LOAD_TARGET_MONO;
	unsigned int index = face ? FT_Get_Char_Index(face, code) : 0;
	int most = MAX_EMS * style->pixels;
	FT_GlyphSlot glyph;

	if (!index || FT_Set_Pixel_Sizes(face, 0, style->pixels) ||
	    FT_Load_Glyph(face, index, FT_LOAD_NO_BITMAP | hinting))
		return false;
	glyph = face->glyph;
	if (MAX(glyph->bitmap.width, glyph->bitmap.rows) > most ||
	    FT_Render_Glyph(glyph, FT_LOAD_TARGET_MODE(hinting)))
		return false;
	*stamp = (struct stamp){
		.picture = copy_bitmap(&glyph->bitmap),
		.left = glyph->bitmap_left,
		.top = style->baseline - glyph->bitmap_top,
		.advance = MAX(0, MIN(most, (glyph->advance.x + PIXEL / 2) / PIXEL)),
		.is_outline = true,
	};
	if (picture_is_dark(stamp->picture))
		stamp->picture->height = 0;
	return true;
}

bool outlines_stamp(struct outlines *outlines, const struct outline_style *style, uint32_t code,
		    struct stamp *stamp)
{
	if (render(outlines->chosen, style, code, stamp))
		return true;
	if (outlines->language != style->language)
		sort_installed(outlines, style);

	for (int i = 0; i < outlines->installed->nfont; i++) {
		const FcPattern *font = outlines->installed->fonts[i];
		FcCharSet *characters;

		if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) ||
		    !FcCharSetHasChar(characters, code))
			continue;
		outlines->faces[i] = outlines->faces[i] ?: open_installed(outlines, font);
		if (render(outlines->faces[i], style, code, stamp))
			return true;
	}
	return false;
}
