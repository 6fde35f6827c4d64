// SPDX-License-Identifier: GPL-2.0

#include <unictype.h>

#include "base/report.h"
#include "missing.h"

/* Debian's packages, by Unicode's blocks. The first row that holds a character counts. */
static const struct cure {
	uint32_t first, last;
	const char *package;
} cures[] = {
	{ 0x00000, 0x0052f, "fonts-dejavu-core" },	/* Latin, Greek and Cyrillic */
	{ 0x01100, 0x011ff, "fonts-noto-cjk" },		/* the letters of Hangul */
	{ 0x02000, 0x02bff, "fonts-symbola" },		/* symbols */
	{ 0x02e80, 0x09fff, "fonts-noto-cjk" },		/* kana and ideographs */
	{ 0x0ac00, 0x0faff, "fonts-noto-cjk" },		/* Hangul and more ideographs */
	{ 0x0ff00, 0x0ffef, "fonts-noto-cjk" },		/* full and half widths */
	{ 0x1f000, 0x1faff, "fonts-symbola" },		/* emoji */
	{ 0x20000, 0x3ffff, "fonts-noto-cjk" },		/* rare ideographs */
};

/* Return NULL for a code that Unicode gives no meaning. */
static const char *package_for(uint32_t code)
{
	if (uc_is_property_private_use(code) || uc_is_property_unassigned_code_value(code))
		return NULL;
	for (const struct cure *cure = cures; cure < cures + ARRAY_SIZE(cures); cure++)
		if (code >= cure->first && code <= cure->last)
			return cure->package;
	return "fonts-noto-core";
}

void missing_add(struct missing *missing, uint32_t code)
{
	for (int i = 0; i < missing->count; i++)
		if (missing->codes[i] == code)
			return;
	if (missing->count < ARRAY_SIZE(missing->codes))
		missing->codes[missing->count++] = code;
}

void missing_report(struct missing *missing)
{
	char *packages __autofree = NULL;
	char *list __autofree = NULL;

	for (; missing->reported < MIN(missing->count, MISSING_MAX_NAMED); missing->reported++) {
		uint32_t code = missing->codes[missing->reported];
		const char *package = package_for(code);

		append(&list, " U+%04X", code);
		if (package && !strstr(packages ?: "", package))
			append(&packages, " %s", package);
	}
	if (list)
		note("no font has%s%s, so a box is drawn%s%s", list,
		     missing->count > MISSING_MAX_NAMED ? " and more" : "",
		     packages ? ": try sudo apt install" : "", packages ?: "");
}
