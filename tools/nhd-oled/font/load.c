// SPDX-License-Identifier: GPL-2.0
/* PC Screen Fonts, versions 1 and 2, as setfont reads them. */

#include <endian.h>
#include <unistr.h>
#include <zlib.h>

#include "base/file.h"
#include "base/report.h"
#include "vtfont.h"

#define MAX_FILE_SIZE		(1024 * 1024)

#define PSF1_MAGIC		"\x36\x04"
#define PSF1_HEADER_SIZE	4
#define PSF1_512_GLYPHS		0x01
#define PSF1_HAS_TABLE		0x06

/* In the Unicode table, these start a glyph's sequences of characters and end its entry. */
#define SEQUENCES		0xfffe
#define END_OF_GLYPH		0xffff

struct reader {
	const char *at, *end;
	int version;
	bool has_table;
};

/* Return the next entry of the Unicode table, or -1 at the end of the file. */
static long next_code(struct reader *in)
{
	const uint8_t *bytes = (const uint8_t *)in->at;
	uint32_t code;

	if (in->end - in->at < (in->version == 1 ? 2 : 1))
		return -1;
	if (in->version == 1) {
		in->at += 2;
		return bytes[0] | bytes[1] << 8;
	}
	if (bytes[0] >= 0xfe) {
		in->at++;
		return 0xff00 | bytes[0];
	}
	in->at += u8_mbtouc(&code, bytes, in->end - in->at);
	return code;
}

static bool read_table(struct reader *in, struct vtfont *font)
{
	for (int glyph = 0; glyph < font->glyph_count; glyph++) {
		bool single = true;
		long code;

		while ((code = next_code(in)) != END_OF_GLYPH) {
			if (code < 0)
				return false;
			single &= code != SEQUENCES;
			if (single)
				vtfont_map(font, code, glyph);
		}
	}
	return true;
}

static bool read_header(struct reader *in, struct vtfont *font)
{
	size_t size = in->end - in->at;
	struct psf2_header header;

	if (size >= PSF1_HEADER_SIZE && !memcmp(in->at, PSF1_MAGIC, strlen(PSF1_MAGIC))) {
		font->width = 8;
		font->height = (uint8_t)in->at[3];
		font->glyph_count = in->at[2] & PSF1_512_GLYPHS ? 512 : 256;
		in->has_table = in->at[2] & PSF1_HAS_TABLE;
		in->version = 1;
		in->at += PSF1_HEADER_SIZE;
		return true;
	}
	if (size < sizeof(header))
		return false;
	memcpy(&header, in->at, sizeof(header));
	font->width = le32toh(header.width);
	font->height = le32toh(header.height);
	font->glyph_count = le32toh(header.glyph_count);
	in->has_table = le32toh(header.flags) & PSF2_HAS_TABLE;
	in->version = 2;
	in->at += MIN(size, le32toh(header.header_size));
	return le32toh(header.magic) == PSF2_MAGIC &&
	       le32toh(header.glyph_size) == font->height * vtfont_pitch(font);
}

static int parse(const char *path, struct reader *in, struct vtfont *font)
{
	size_t glyph_size;

	if (!read_header(in, font) || !font->width || !font->height || !font->glyph_count)
		return fail("%s is not a PSF console font", path);
	if (MAX(font->width, font->height) > VTFONT_MAX_SIDE ||
	    font->glyph_count > VTFONT_MAX_GLYPHS)
		return fail("%s has %u glyphs of %ux%u: the limit is 512 of 32x32",
			    path, font->glyph_count, font->width, font->height);

	glyph_size = font->height * vtfont_pitch(font);
	if (in->end - in->at < font->glyph_count * glyph_size)
		return fail("%s is cut short in its glyphs", path);
	for (int glyph = 0; glyph < font->glyph_count; glyph++, in->at += glyph_size)
		memcpy(font->bits + vtfont_row(font, glyph, 0), in->at, glyph_size);
	if (in->has_table && !read_table(in, font))
		return fail("%s is cut short in its Unicode table", path);

	/* The console takes only fonts of 256 or 512 glyphs. */
	font->glyph_count = roundup(font->glyph_count, 256);
	return 0;
}

static int load(const char *path, struct vtfont *font)
{
	char *data __autofree = xcalloc(MAX_FILE_SIZE, 1);
	void *file = gzopen(path, "rb");
	struct reader in = { .at = data };
	int size;

	if (!file)
		return fail_errno("cannot read %s", path);
	size = gzread(file, data, MAX_FILE_SIZE);
	gzclose(file);
	in.end = data + MAX(size, 0);
	return parse(path, &in, font);
}

char *vtfont_locate(const char *name)
{
	static const char * const endings[] = { "", ".psf.gz", ".psfu.gz", ".psf", ".psfu" };

	if (file_exists("%s", name))
		return xprintf("%s", name);
	for (int i = 0; *name && i < ARRAY_SIZE(endings); i++)
		if (file_exists(CONSOLE_FONTS "/%s%s", name, endings[i]))
			return xprintf(CONSOLE_FONTS "/%s%s", name, endings[i]);
	return NULL;
}

bool vtfont_may_be_in(const char *path)
{
	struct stat status;
	uint32_t magic = 0;
	void *file;

	if (!stat(path, &status) && S_ISFIFO(status.st_mode))
		return true;
	file = gzopen(path, "rb");
	gzread(file, &magic, sizeof(magic));
	gzclose(file);
	return le32toh(magic) == PSF2_MAGIC || !memcmp(&magic, PSF1_MAGIC, strlen(PSF1_MAGIC));
}

struct vtfont *vtfont_open(const char *name)
{
	char *path __autofree = vtfont_locate(name);
	const struct builtin *builtin = builtin_find(name);
	struct vtfont *font;

	if (builtin)
		return builtin_load(builtin);
	if (!path) {
		fail("the font \"%s\" is not 6x8 or 4x6, not a file, and not in %s", name,
		     CONSOLE_FONTS);
		return NULL;
	}
	font = xcalloc(1, sizeof(*font));
	if (!load(path, font))
		return font;
	free(font);
	return NULL;
}
