// SPDX-License-Identifier: GPL-2.0
/*
 * BMP, through stb_image.
 *
 * stb_image decodes a whole picture at once, knows no run-length coding, and misreads some of the
 * format's older headers. So it is given one unpacked row at a time, as a file of its own with a
 * header of version 4. bmplib reads row by row and would do all of this, but Debian 12 lacks it.
 */

#include <endian.h>
#include <stb_image.h>
#include <string.h>

#include "base/report.h"
#include "decoders.h"

/* The sizes by which the versions of the info header are told apart. */
#define OS2_INFO_SIZE	12
#define V1_INFO_SIZE	40
#define V4_INFO_SIZE	108

enum compression { PLAIN, RLE8, RLE4, BIT_FIELDS };

/* In run-length coding, what follows a count of 0. Larger values count literal pixels. */
enum escape { END_OF_ROW, END_OF_PICTURE, MOVE };

/* Little-endian. */
struct header {
	uint16_t padding;	/* not in the file: it aligns what follows */
	char signature[2];
	uint32_t file_size, reserved, pixels_offset;
	uint32_t info_size, width, height;
	uint16_t planes, bits;
	uint32_t compression, pixels_size, resolution[2], colours, important_colours;
	uint32_t masks[4];	/* red, green, blue and alpha */
	uint32_t colour_space[13];
};

/* Where a field lies in the file. */
#define OFFSET_OF(field)	(offsetof(struct header, field) - sizeof(uint16_t))

struct reader {
	struct source *source;
	int width, height, bits;
	bool top_down;
	enum compression compression;
	int next_x, next_y;	/* where the run-length coding goes on */

	/* The file for stb_image: the header, a palette if there is one, and @row. */
	struct header *header;
	uint8_t *row;
	size_t row_size;
};

/* Read any version of the header as one of version 4. Return its size in the file, or 0. */
static size_t read_header(struct source *source, struct header *header)
{
	size_t size, known;
	uint16_t os2[4];

	if (!source_read(source, header->signature, OFFSET_OF(width)))
		return 0;
	size = le32toh(header->info_size);
	if (size == OS2_INFO_SIZE) {
		if (!source_read(source, os2, sizeof(os2)))
			return 0;
		header->width = htole32(le16toh(os2[0]));
		header->height = htole32(le16toh(os2[1]));
		header->bits = os2[3];
		return OFFSET_OF(info_size) + size;
	}
	if (size < V1_INFO_SIZE || size > 2 * V4_INFO_SIZE)
		return 0;
	/* Version 1 has its three masks after the header, where later versions have them in it. */
	known = MIN(size, V4_INFO_SIZE);
	if (!source_read(source, &header->width, known - sizeof(header->info_size)) ||
	    !source_read(source, NULL, size - known))
		return 0;
	if (size == V1_INFO_SIZE && le32toh(header->compression) == BIT_FIELDS) {
		if (!source_read(source, header->masks, 3 * sizeof(*header->masks)))
			return 0;
		size += 3 * sizeof(*header->masks);
	}
	return OFFSET_OF(info_size) + size;
}

static bool is_supported(enum compression compression, int bits)
{
	if (compression == RLE8 || compression == RLE4)
		return bits == (compression == RLE8 ? 8 : 4);
	if (bits == 16 || bits == 32)
		return compression == PLAIN || compression == BIT_FIELDS;
	return compression == PLAIN && (bits == 1 || bits == 4 || bits == 8 || bits == 24);
}

/* Read the palette and skip to the pixels, which start @distance bytes on. */
static bool read_palette(struct reader *reader, size_t entry_size, size_t distance)
{
	uint32_t *palette = (uint32_t *)(reader->header + 1);

	for (int i = 0; reader->bits <= 8 && i < BIT(reader->bits) && distance >= entry_size; i++) {
		source_read(reader->source, &palette[i], entry_size);
		distance -= entry_size;
	}
	return source_read(reader->source, NULL, distance);
}

/* Make the header describe a single plain row. Run-length coding unpacks to a byte a pixel. */
static void prepare_row_file(struct reader *reader, struct header header)
{
	bool is_coded = reader->compression == RLE8 || reader->compression == RLE4;
	int bits = is_coded ? 8 : reader->bits;
	size_t before_row = sizeof(header) + (bits <= 8 ? sizeof(uint32_t) << bits : 0);

	if (bits == 32 && reader->compression == PLAIN) {
		/* The fourth byte is unused, and stb_image would take it for alpha. */
		for (int i = 0; i < 4; i++)
			header.masks[i] = htole32(0xff0000 >> 8 * i);
		header.compression = htole32(BIT_FIELDS);
	} else if (reader->compression != BIT_FIELDS) {
		header.compression = htole32(PLAIN);
	}
	header.pixels_offset = htole32(before_row - sizeof(header.padding));
	header.info_size = htole32(V4_INFO_SIZE);
	header.height = htole32(1);
	header.planes = htole16(1);
	header.bits = htole16(bits);

	reader->row_size = 4 * howmany(reader->width * bits, 32);
	reader->header = xcalloc(before_row + reader->row_size, 1);
	*reader->header = header;
	reader->row = (uint8_t *)reader->header + before_row;
}

/* Put @count pixels into the row. They come from @bytes, or all from its first if @is_run. */
static void put_pixels(struct reader *reader, const uint8_t *bytes, int count, bool is_run)
{
	for (int i = 0; i < count && reader->next_x < reader->width; i++) {
		uint8_t byte = bytes[is_run ? 0 : i * reader->bits / 8];

		if (reader->compression == RLE4)
			byte = i % 2 ? byte & 0xf : byte >> 4;
		reader->row[reader->next_x++] = byte;
	}
}

/* Unpack row @y, counted in the file's order. What the coding skips gets colour 0. */
static bool read_coded_row(struct reader *reader, int y)
{
	uint8_t code[2], bytes[256];

	memset(reader->row, 0, reader->row_size);
	while (reader->next_y == y) {
		if (!source_read(reader->source, code, sizeof(code)))
			return false;
		if (code[0]) {
			put_pixels(reader, &code[1], code[0], true);
		} else if (code[1] == END_OF_ROW || code[1] == END_OF_PICTURE) {
			reader->next_x = 0;
			reader->next_y = code[1] == END_OF_ROW ? y + 1 : reader->height;
		} else if (code[1] == MOVE) {
			if (!source_read(reader->source, bytes, 2))
				return false;
			reader->next_x = MIN(reader->next_x + bytes[0], reader->width);
			reader->next_y += bytes[1];
		} else {
			if (!source_read(reader->source, bytes,
					 2 * howmany(code[1] * reader->bits, 16)))
				return false;
			put_pixels(reader, bytes, code[1], false);
		}
	}
	return true;
}

static int read_rows(struct reader *reader, struct scaler *scaler)
{
	bool is_coded = reader->compression == RLE8 || reader->compression == RLE4;
	uint8_t *file = (uint8_t *)reader->header + sizeof(reader->header->padding);
	int size = reader->row + reader->row_size - file;

	for (int y = 0; y < reader->height; y++) {
		int width, height, layout;
		uint8_t *pixels;

		if (is_coded ? !read_coded_row(reader, y) :
			       !source_read(reader->source, reader->row, reader->row_size))
			return source_fail(reader->source, "it is cut short");
		pixels = stbi_load_from_memory(file, size, &width, &height, &layout, 0);
		if (!pixels)
			return source_fail(reader->source, stbi_failure_reason());
		scaler_add(scaler, reader->top_down ? y : reader->height - 1 - y, 0, 1, pixels,
			   layout);
		stbi_image_free(pixels);
	}
	return 0;
}

int decode_bmp(struct source *source, struct scaler *scaler)
{
	struct header header = {};
	size_t size = read_header(source, &header), offset = le32toh(header.pixels_offset);
	int64_t height = (int32_t)le32toh(header.height);
	bool is_os2 = le32toh(header.info_size) == OS2_INFO_SIZE;
	struct reader reader = {
		.source = source,
		.width = le32toh(header.width),
		.height = llabs(height),
		.top_down = height < 0,
		.bits = le16toh(header.bits),
		.compression = le32toh(header.compression),
	};
	int ret;

	if (!size || offset < size)
		return source_fail(source, "its header is not that of a BMP");
	if (!is_supported(reader.compression, reader.bits))
		return fail("%s is a rare kind of BMP (%d bits, compression %u): save it as PNG",
			    source->name, reader.bits, reader.compression);
	if (scaler_start(scaler, source->name, reader.width, reader.height))
		return FAILED;

	prepare_row_file(&reader, header);
	if (read_palette(&reader, is_os2 ? 3 : 4, offset - size))
		ret = read_rows(&reader, scaler);
	else
		ret = source_fail(source, "it is cut short");
	free(reader.header);
	return ret;
}
