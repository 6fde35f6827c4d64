// SPDX-License-Identifier: GPL-2.0
/*
 * PBM, PGM and PPM. The header is P1 to P6, the width, the height and, but for PBM, the value of
 * white. P1 to P3 go on with decimal numbers, and P4 to P6 with the same as bits or bytes.
 */

#include "base/report.h"
#include "decoders.h"

#define MAX_WHITE	65535

struct reader {
	struct source *source;
	bool is_bitmap;		/* PBM, in which 1 is black */
	bool is_binary;
	int white;
	int byte;		/* of a binary PBM, the one in hand */
};

/* Return the next byte, with a comment as the line's end that follows it. */
static int next_character(struct source *source)
{
	int byte = source_byte(source);

	if (byte == '#')
		while (byte >= 0 && byte != '\n' && byte != '\r')
			byte = source_byte(source);
	return byte;
}

/* Read a number and the space after it, or a single digit. Return -1 if there is none. */
static int read_number(struct source *source, bool one_digit)
{
	int64_t number = 0;
	int byte;

	do
		byte = next_character(source);
	while (isspace(byte));
	if (!isdigit(byte))
		return -1;
	if (one_digit)
		return byte - '0';
	for (; isdigit(byte); byte = next_character(source))
		number = MIN(number * 10 + byte - '0', INT_MAX);
	return number;
}

/* Return value @i of a row as the file has it, or -1. */
static int read_value(struct reader *reader, int i)
{
	int high, low;

	if (!reader->is_binary)
		return read_number(reader->source, reader->is_bitmap);
	if (reader->is_bitmap) {
		if (i % 8 == 0)
			reader->byte = source_byte(reader->source);
		return reader->byte < 0 ? -1 : reader->byte >> (7 - i % 8) & 1;
	}
	high = reader->white > 255 ? source_byte(reader->source) : 0;
	low = source_byte(reader->source);
	return low < 0 ? -1 : high << 8 | low;
}

static bool read_row(struct reader *reader, uint8_t *row, int count)
{
	if (reader->is_binary && reader->white == 255)
		return source_read(reader->source, row, count);
	for (int i = 0; i < count; i++) {
		int value = read_value(reader, i);

		if (value < 0 || value > reader->white)
			return false;
		value = reader->is_bitmap ? !value : value;
		row[i] = (value * 255 + reader->white / 2) / reader->white;
	}
	return true;
}

int decode_pnm(struct source *source, struct scaler *scaler)
{
	uint8_t *row __autofree = NULL;
	struct reader reader = { .source = source };
	int kind, width, height;
	enum layout layout;

	source_byte(source);
	kind = source_byte(source) - '0';
	layout = kind % 3 ? GREY : RGB;
	reader.is_bitmap = kind % 3 == 1;
	reader.is_binary = kind > 3;
	width = read_number(source, false);
	height = read_number(source, false);
	reader.white = reader.is_bitmap ? 1 : read_number(source, false);
	if (width < 0 || height < 0 || reader.white < 1 || reader.white > MAX_WHITE)
		return source_fail(source, "its header is not that of a PBM, PGM or PPM");
	if (scaler_start(scaler, source->name, width, height))
		return FAILED;

	row = xcalloc(width, layout);
	for (int y = 0; y < height; y++) {
		if (!read_row(&reader, row, width * layout))
			return source_fail(source, "a pixel is no number from black to white");
		scaler_add(scaler, y, 0, 1, row, layout);
	}
	return 0;
}
