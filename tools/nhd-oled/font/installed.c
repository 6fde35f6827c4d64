// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <fontconfig/fontconfig.h>

#include "freetype.h"

struct installed {
	FcFontSet *set;
	struct freetype **fonts;	/* each is opened on first use */
};

/* Return the installed fonts, with the best for @wish first. This takes over the @wish. */
static FcFontSet *sort(FcPattern *wish)
{
	static bool has_started;
	FcFontSet *set;
	FcResult result;

	if (!has_started)
		atexit(FcFini);
	has_started = true;
	FcConfigSubstitute(NULL, wish, FcMatchPattern);
	FcDefaultSubstitute(wish);
	set = FcFontSort(NULL, wish, FcFalse, NULL, &result) ?: FcFontSetCreate();
	FcPatternDestroy(wish);
	return set;
}

/* Return NULL for a font in colour, as most fonts of emoji are. */
static struct freetype *open_font(const FcPattern *font, bool needs_outlines)
{
	FcBool has_outlines = FcFalse, has_colour = FcFalse;
	FcChar8 *path;
	int index = 0;

	FcPatternGetBool(font, FC_OUTLINE, 0, &has_outlines);
	FcPatternGetBool(font, FC_COLOR, 0, &has_colour);
	FcPatternGetInteger(font, FC_INDEX, 0, &index);
	if ((needs_outlines && !has_outlines) || has_colour ||
	    FcPatternGetString(font, FC_FILE, 0, &path))
		return NULL;
	return freetype_open((char *)path, index);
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

/* fontconfig offers some font for any name, so its answer has to be checked. */
struct freetype *installed_open(const char *name)
{
	char *family __autofree = NULL;
	FcPattern *wish = FcNameParse((const FcChar8 *)name);
	struct freetype *found = NULL;
	bool is_generic;
	FcFontSet *set;
	FcChar8 *first;

	if (!wish)
		return NULL;
	family = xprintf("%s", FcPatternGetString(wish, FC_FAMILY, 0, &first) ? "" : (char *)first);
	is_generic = !fnmatch("@(sans|serif|mono|monospace)", family, FNM_EXTMATCH | FNM_CASEFOLD);
	set = sort(wish);
	for (int i = 0; i < set->nfont && !found; i++)
		if (is_generic || is_called(set->fonts[i], FC_FAMILY, family) ||
		    is_called(set->fonts[i], FC_FULLNAME, name))
			found = open_font(set->fonts[i], is_generic);
	FcFontSetDestroy(set);
	return found;
}

struct installed *installed_sort(bool monospace, bool bold, const char *language)
{
	struct installed *installed = xcalloc(1, sizeof(*installed));
	FcPattern *wish = FcPatternCreate();

	if (monospace)
		FcPatternAddString(wish, FC_FAMILY, (const FcChar8 *)OUTLINE_DEFAULT);
	FcPatternAddString(wish, FC_FAMILY, (const FcChar8 *)"DejaVu Sans");
	FcPatternAddString(wish, FC_FAMILY, (const FcChar8 *)"sans-serif");
	FcPatternAddString(wish, FC_LANG, (const FcChar8 *)language);
	FcPatternAddInteger(wish, FC_WEIGHT, bold ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
	installed->set = sort(wish);
	installed->fonts = xcalloc(installed->set->nfont, sizeof(*installed->fonts));
	return installed;
}

void installed_free(struct installed *installed)
{
	if (!installed)
		return;
	for (int i = 0; i < installed->set->nfont; i++)
		freetype_close(installed->fonts[i]);
	free(installed->fonts);
	FcFontSetDestroy(installed->set);
	free(installed);
}

const struct freetype *installed_find(struct installed *installed, const uint32_t *codes, int count)
{
	for (int i = 0; i < installed->set->nfont; i++) {
		const FcPattern *font = installed->set->fonts[i];
		FcCharSet *characters;
		int found = 0;

		if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters))
			continue;
		while (found < count && FcCharSetHasChar(characters, codes[found]))
			found++;
		if (found == count && !installed->fonts[i])
			installed->fonts[i] = open_font(font, true);
		if (found == count && installed->fonts[i])
			return installed->fonts[i];
	}
	return NULL;
}
