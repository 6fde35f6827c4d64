// SPDX-License-Identifier: GPL-2.0

#include <endian.h>
#include <unistr.h>

#include "base/file.h"
#include "base/pool.h"
#include "base/report.h"
#include "rom.h"
#include "vtfont.h"

#define MAX_ENTRY	4

/* The console takes fonts of these two sizes. */
#define SMALL_FONT	256
#define LARGE_FONT	512

struct slot {
	const struct picture *glyph;	/* NULL for none */
	uint32_t code;		/* 0 for none */
};

static uint8_t *put_glyph(uint8_t *to, const struct picture *glyph, int pitch, int height)
{
	for (int y = 0; y < height; y++, to += pitch)
		for (int x = 0; glyph && x < glyph->width; x++)
			to[x / 8] |= glyph->pixels[y * glyph->width + x] & 0x80 >> x % 8;
	return to;
}

/* Write a glyph's entry of the Unicode table. The ROM's characters fit three bytes of UTF-8. */
static uint8_t *put_entry(uint8_t *to, uint32_t code)
{
	if (code)
		to += u8_uctomb(to, code, MAX_ENTRY - 1);
	*to++ = PSF2_END_OF_ENTRY;
	return to;
}

static int save(const struct format *format, const struct slot *slots, int count, bool table,
		const char *path)
{
	int width = format->width ?: format->columns;
	int pitch = howmany(width, 8), size = pitch * format->height;
	struct psf2_header header = {
		.magic = htole32(PSF2_MAGIC),
		.header_size = htole32(sizeof(header)),
		.flags = htole32(table ? PSF2_HAS_TABLE : 0),
		.glyph_count = htole32(count),
		.glyph_size = htole32(size),
		.height = htole32(format->height),
		.width = htole32(width),
	};
	void *data __autofree = xcalloc(sizeof(header) + count * (size + MAX_ENTRY), 1);
	uint8_t *to = mempcpy(data, &header, sizeof(header));

	for (int i = 0; i < count; i++)
		to = put_glyph(to, slots[i].glyph, pitch, format->height);
	for (int i = 0; table && i < count; i++)
		to = put_entry(to, slots[i].code);
	return file_write(path, data, to - (uint8_t *)data);
}

/*
 * An ASCII glyph goes into the slot of its code, since the console clears with glyph 32 and keeps
 * the slot numbers on its screen when the font changes. Other glyphs fill the slots below and
 * above ASCII, after @last. Return how many of the area's glyphs have any pixels.
 */
static int add_area(struct rom *rom, const struct area *area, struct slot *slots, int *last)
{
	int found = 0;

	for (const struct run *run = area->runs; run->last; run++) {
		for (uint32_t code = run->first; code <= run->last; code++) {
			struct slot slot = { pool_add(area_glyph(rom, area, code)), code };

			if (!slot.glyph)
				continue;
			found += !picture_is_dark(slot.glyph);
			if (code > '~')
				*last = *last == ' ' - 1 ? '~' + 1 : *last + 1;
			slots[code > '~' ? *last : code] = slot;
		}
	}
	return found;
}

int export_face(struct rom *rom, const struct face *face, const char *path)
{
	struct slot *slots __autofree = xcalloc(LARGE_FONT, sizeof(*slots));
	const struct format *format = face_format(face);
	int last = 0;

	slots[last] = (struct slot){ pool_add(glyph_box(format->width, format->height)),
				     REPLACEMENT };
	for (const uint8_t *number = face->areas; *number; number++) {
		int found = add_area(rom, area_get(*number), slots, &last);

		if (rom->failed)
			return FAILED;
		if (!found)
			return fail("area %d (%s) of %s is blank: check the ROM's wires",
				    *number, area_get(*number)->name, rom->path);
	}
	return save(format, slots, last < SMALL_FONT ? SMALL_FONT : LARGE_FONT, true, path);
}

int export_span(struct rom *rom, const struct span *span, const char *path)
{
	struct slot *slots __autofree = xcalloc(span->count, sizeof(*slots));

	for (int i = 0; i < span->count; i++)
		slots[i].glyph = pool_add(rom_glyph(rom, span->area, span->first + i));
	return rom->failed ? FAILED : save(span->area->format, slots, span->count, false, path);
}
