// SPDX-License-Identifier: GPL-2.0

#include <ft2build.h>
#include FT_FREETYPE_H
#include <hb-ft.h>

#include "base/report.h"
#include "freetype.h"

/* No letter is this many em squares wide or high, but one in a damaged font may be. */
#define MAX_EMS		8

struct freetype *freetype_open(const char *path, int index)
{
	struct freetype *font;
	FT_Library library;
	FT_Face face;

	if (FT_Init_FreeType(&library))
		return NULL;
	if (FT_New_Face(library, path, index, &face)) {
		FT_Done_FreeType(library);
		return NULL;
	}
	font = xcalloc(1, sizeof(*font));
	*font = (struct freetype){
		.library = library,
		.face = face,
		.has_outlines = FT_IS_SCALABLE(face),
		.is_monospace = FT_IS_FIXED_WIDTH(face),
		.is_bold = face->style_flags & FT_STYLE_FLAG_BOLD,
	};
	return font;
}

void freetype_close(struct freetype *font)
{
	if (font)
		FT_Done_FreeType(font->library);
	free(font);
}

int freetype_choose_bitmaps(struct freetype *font, int pixels, struct style *style)
{
	char *sizes __autofree = NULL;
	FT_Face face = font->face;
	const FT_Bitmap_Size *all = face->available_sizes;
	int best = -1;

	for (int i = 0; i < face->num_fixed_sizes; i++) {
		append(&sizes, " %dpx", all[i].height);
		if (pixels ? all[i].height == pixels : best < 0 || all[i].height < all[best].height)
			best = i;
	}
	if (best < 0 || FT_Select_Size(face, best) || all[best].height < 1)
		return bad_usage("this font has only%s: give that or a factor, or use --font sans",
				 sizes ?: " damaged bitmaps");
	style->width = font->is_monospace ? face->size->metrics.max_advance / SUBPIXELS : 0;
	style->line = all[best].height;
	style->baseline = face->size->metrics.ascender / SUBPIXELS;
	return 0;
}

hb_face_t *freetype_tables(const struct freetype *font)
{
	return hb_ft_face_create_cached(font->face);
}

uint32_t freetype_glyph(const struct freetype *font, uint32_t code)
{
	return FT_Get_Char_Index(font->face, code);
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
bool freetype_draw(const struct freetype *font, const struct style *style, uint32_t glyph,
		   struct stamp *stamp)
{
	int hinting = style->smooth ? FT_LOAD_TARGET_LIGHT : FT_LOAD_TARGET_MONO;
	int most = MAX_EMS * MAX(style->pixels, style->line);
	FT_Face face = font->face;
	FT_GlyphSlot slot = face->glyph;

	if (font->has_outlines && face->size->metrics.y_ppem != style->pixels &&
	    FT_Set_Pixel_Sizes(face, 0, style->pixels))
		return false;
	if (FT_Load_Glyph(face, glyph, font->has_outlines ? FT_LOAD_NO_BITMAP | hinting : 0) ||
	    MAX(slot->bitmap.width, slot->bitmap.rows) > most ||
	    FT_Render_Glyph(slot, FT_LOAD_TARGET_MODE(hinting)))
		return false;
	*stamp = (struct stamp){
		.picture = copy_bitmap(&slot->bitmap),
		.left = slot->bitmap_left,
		.top = style->baseline - slot->bitmap_top,
		.advance = MAX(0, MIN(most, whole_pixels(slot->advance.x))),
	};
	stamp_trim(stamp);

	/* These hang a pixel lower than any letter, which is no reason for a higher row. */
	if (glyph == freetype_glyph(font, '_') || glyph == freetype_glyph(font, '|'))
		stamp->top -= MAX(0, stamp_bottom(stamp) - style->line);
	/* Bitmap fonts have the space between letters on the right. Without it, two would touch. */
	if (style->in_cell && stamp->left > 0 &&
	    stamp->left + stamp->picture->width >= stamp->advance)
		stamp->left--;
	return true;
}
