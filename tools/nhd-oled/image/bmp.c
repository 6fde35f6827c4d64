// SPDX-License-Identifier: GPL-2.0
/* BMP, one row at a time. */

#include <endian.h>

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

	uint32_t masks[4];	/* of red, green, blue and alpha, for more than 8 bits */
	uint32_t palette[256];	/* little-endian, with the same masks */
	uint8_t *row;		/* as the file has it, or with a byte a pixel if that is coded */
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
	for (int i = 0; reader->bits <= 8 && i < BIT(reader->bits) && distance >= entry_size; i++) {
		source_read(reader->source, &reader->palette[i], entry_size);
		distance -= entry_size;
	}
	return source_read(reader->source, NULL, distance);
}

static bool is_coded(const struct reader *reader)
{
	return reader->compression == RLE8 || reader->compression == RLE4;
}

static void find_masks(struct reader *reader, const struct header *header)
{
	static const uint32_t fives[4] = { 0x7c00, 0x3e0, 0x1f };
	static const uint32_t bytes[4] = { 0xff0000, 0xff00, 0xff };

	for (int i = 0; i < ARRAY_SIZE(reader->masks); i++) {
		reader->masks[i] = reader->bits == 16 ? fives[i] : bytes[i];
		if (reader->compression == BIT_FIELDS)
			reader->masks[i] = le32toh(header->masks[i]);
	}
}

/* Turn pixel @x of the row into red, green, blue and alpha. */
static void unpack(const struct reader *reader, int x, uint8_t *to)
{
	int bits = is_coded(reader) ? 8 : reader->bits;
	const uint8_t *from = reader->row + x * bits / 8;
	uint32_t value = 0;

	if (bits <= 8)
		value = reader->palette[*from >> (8 - bits - x * bits % 8) & (BIT(bits) - 1)];
	else
		memcpy(&value, from, bits / 8);
	for (int i = 0; i < RGB_ALPHA; i++) {
		uint64_t mask = reader->masks[i];

		to[i] = mask ? ((le32toh(value) & mask) * 255 + mask / 2) / mask : 255;
	}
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
	uint8_t *pixels __autofree = xcalloc(reader->width, RGB_ALPHA);

	for (int y = 0; y < reader->height; y++) {
		if (is_coded(reader) ? !read_coded_row(reader, y) :
				       !source_read(reader->source, reader->row, reader->row_size))
			return source_fail(reader->source, "it is cut short");
		for (int x = 0; x < reader->width; x++)
			unpack(reader, x, pixels + x * RGB_ALPHA);
		scaler_add(scaler, reader->top_down ? y : reader->height - 1 - y, 0, 1, pixels,
			   RGB_ALPHA);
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

	find_masks(&reader, &header);
	reader.row_size = 4 * howmany(reader.width * (is_coded(&reader) ? 8 : reader.bits), 32);
	reader.row = xcalloc(reader.row_size, 1);
	if (read_palette(&reader, is_os2 ? 3 : 4, offset - size))
		ret = read_rows(&reader, scaler);
	else
		ret = source_fail(source, "it is cut short");
	free(reader.row);
	return ret;
}
