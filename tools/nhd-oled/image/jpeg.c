// SPDX-License-Identifier: GPL-2.0
/*
 * JPEG, through libjpeg.
 *
 * libjpeg keeps all 64 coefficients of every 8x8 block of a progressive file until its last scan:
 * up to 400 MB for 50 megapixels. A large photo is decoded at an eighth of its size, which takes
 * only each block's mean, the DC coefficient. So the scans with the other coefficients are
 * withheld from libjpeg, and it is given arrays that store the means alone.
 */

#include <setjmp.h>
#include <stdio.h>
#include <string.h>

/* These need stdio.h first. */
#include <jpeglib.h>
#include <jerror.h>

#include "base/report.h"
#include "base/srgb.h"
#include "decoders.h"

/* Each scan costs a pass over the whole picture. Cameras and editors write about ten. */
#define MAX_SCANS	100
#define MAX_MEMORY_MB	200

#define MARKER		0xff
#define START_OF_IMAGE	0xd8
#define START_OF_SCAN	0xda
#define EXIF_SEGMENT	(JPEG_APP0 + 1)
#define MAX_SEGMENT	(2 + 65535)

struct decoder {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_source_mgr input;
	jmp_buf escape;
	struct source *source;
	struct scaler *scaler;
	int scans;
	bool means_only;
	bool skipping;		/* the scan in hand is withheld */
	uint8_t piece[MAX_SEGMENT];
};

/* libjpeg leaves the contents of this type to the memory manager. */
struct jvirt_barray_control {
	JDIMENSION width;	/* in blocks */
	JCOEF *means;		/* of every block */
	JBLOCKARRAY window;	/* whole blocks, for the rows that libjpeg works on */
	JDIMENSION first_row, rows;
};

static void give_up(j_common_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;
	const char *name = decoder->source->name;
	char reason[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, reason);
	switch (jpeg->err->msg_code) {
	case JERR_NO_BACKING_STORE:
		fail("%s needs more than %d MB at its full size: leave out --no-scale",
		     name, MAX_MEMORY_MB);
		break;
	case JERR_OUT_OF_MEMORY:
		fail("out of memory");
		break;
	case JERR_BAD_PRECISION:
	case JERR_SOF_UNSUPPORTED:
		fail("%s is a 12-bit or lossless JPEG: save it as an ordinary one", name);
		break;
	case JERR_IMAGE_TOO_BIG:
		fail("%s is too large: %s", name, reason);
		break;
	default:
		source_fail(decoder->source, reason);
	}
	longjmp(decoder->escape, 1);
}

/* libjpeg only warns of lost pixels. Its other warnings are about harmless quirks. */
static void check_warning(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (level < 0 &&
	    (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC))
		give_up(jpeg);
}

/* Read the length and the body of the segment whose marker is in @piece. Return its whole size. */
static size_t read_segment(struct decoder *decoder)
{
	struct source *source = decoder->source;
	uint8_t *piece = decoder->piece, *body = piece + 4;
	int size = source_read(source, piece + 2, 2) ? (piece[2] << 8 | piece[3]) - 2 : -1;

	if (size < 0 || !source_read(source, body, size))
		ERREXIT(&decoder->jpeg, JERR_BAD_LENGTH);
	if (piece[1] == EXIF_SEGMENT && !decoder->scans && size > 4 && !memcmp(body, "Exif", 4))
		decoder->scaler->orientation = exif_orientation(body, size);
	if (piece[1] != START_OF_SCAN)
		return 4 + size;

	if (++decoder->scans > MAX_SCANS) {
		fail("%s has too many scans: the limit is %d", source->name, MAX_SCANS);
		longjmp(decoder->escape, 1);
	}
	/* The third byte from the end is the scan's first coefficient, and 0 is the mean. */
	decoder->skipping = decoder->means_only && decoder->jpeg.progressive_mode &&
			    size > 3 && body[size - 3];
	return decoder->skipping ? 0 : 4 + size;
}

/* Put one marker with its segment, or some of a scan's data, into @piece. Return the size. */
static size_t read_piece(struct decoder *decoder)
{
	struct source *source = decoder->source;
	uint8_t *piece = decoder->piece;
	int code = source_byte(source);

	if (code >= 0 && code != MARKER) {
		uint8_t *start = source->at - 1;
		size_t size = MIN(source->end - start, MAX_SEGMENT);

		source->at = memchr(start, MARKER, size) ?: start + size;
		memcpy(piece, start, source->at - start);
		return decoder->skipping ? 0 : source->at - start;
	}
	while (code == MARKER)
		code = source_byte(source);
	/* Some cameras leave out the end marker. libjpeg notices if pixels are missing too. */
	if (code < 0 && (source->reported || decoder->jpeg.progressive_mode))
		ERREXIT(&decoder->jpeg, JERR_INPUT_EOF);
	piece[0] = MARKER;
	piece[1] = code < 0 ? JPEG_EOI : code;

	/* An escaped FF and the restart markers belong to the scan. */
	if (piece[1] == 0 || (piece[1] >= JPEG_RST0 && piece[1] < START_OF_IMAGE))
		return decoder->skipping ? 0 : 2;
	return piece[1] == START_OF_IMAGE || piece[1] == JPEG_EOI ? 2 : read_segment(decoder);
}

static boolean fill_input(j_decompress_ptr jpeg)
{
	struct decoder *decoder = jpeg->client_data;

	decoder->input.next_input_byte = decoder->piece;
	do
		decoder->input.bytes_in_buffer = read_piece(decoder);
	while (!decoder->input.bytes_in_buffer);
	return TRUE;
}

/* libjpeg skips only within a segment, and a segment is in the buffer whole. */
static void skip_input(j_decompress_ptr jpeg, long size)
{
	size_t skipped = MIN(MAX(size, 0), jpeg->src->bytes_in_buffer);

	jpeg->src->next_input_byte += skipped;
	jpeg->src->bytes_in_buffer -= skipped;
}

static void do_nothing(__always_unused j_decompress_ptr jpeg)
{
}

static jvirt_barray_ptr request_means(j_common_ptr jpeg, int pool, __always_unused boolean zeroed,
				      JDIMENSION width, JDIMENSION height, JDIMENSION window_rows)
{
	size_t size = (size_t)width * height * sizeof(JCOEF);
	struct jvirt_barray_control *array = jpeg->mem->alloc_small(jpeg, pool, sizeof(*array));

	*array = (struct jvirt_barray_control){
		.width = width,
		.means = memset(jpeg->mem->alloc_large(jpeg, pool, size), 0, size),
		.window = jpeg->mem->alloc_barray(jpeg, pool, width, window_rows),
	};
	return array;
}

/* Save the means of the rows in the window, and fill it with other rows. */
static JBLOCKARRAY access_means(__always_unused j_common_ptr jpeg, jvirt_barray_ptr array,
				JDIMENSION first_row, JDIMENSION rows, boolean writable)
{
	JCOEF *mean = array->means + array->first_row * array->width;

	for (int y = 0; y < array->rows; y++)
		for (int x = 0; x < array->width; x++)
			*mean++ = array->window[y][x][0];

	mean = array->means + first_row * array->width;
	for (int y = 0; y < rows; y++) {
		memset(array->window[y], 0, array->width * sizeof(JBLOCK));
		for (int x = 0; x < array->width; x++)
			array->window[y][x][0] = *mean++;
	}
	array->first_row = first_row;
	array->rows = writable ? rows : 0;
	return array->window;
}

/* Let libjpeg shrink the picture, as long as two of its pixels remain for each of the frame's. */
static void shrink(struct decoder *decoder)
{
	struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
	struct axis *x = &decoder->scaler->x, *y = &decoder->scaler->y;
	int ratio = MAX(x->count / x->scaled, y->count / y->scaled);

	while (jpeg->scale_denom < DCTSIZE && 4 * jpeg->scale_denom <= ratio)
		jpeg->scale_denom *= 2;
	x->count = howmany(x->count, jpeg->scale_denom);
	y->count = howmany(y->count, jpeg->scale_denom);
	if (jpeg->scale_denom < DCTSIZE)
		return;
	decoder->means_only = true;
	jpeg->do_block_smoothing = FALSE;
	jpeg->mem->request_virt_barray = request_means;
	jpeg->mem->access_virt_barray = access_means;
}

/* Adobe's programs, which write nearly all CMYK files, store 255 for no ink. */
static void cmyk_to_grey(uint8_t *row, int width, bool adobe)
{
	int flip = adobe ? 0 : 255;

	for (int x = 0; x < width; x++) {
		const uint8_t *ink = row + 4 * x;
		int grey = srgb_from_colour(ink[0] ^ flip, ink[1] ^ flip, ink[2] ^ flip);

		row[x] = (grey * (ink[3] ^ flip) + 127) / 255;
	}
}

static int decode(struct decoder *decoder)
{
	struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
	uint8_t **row;

	if (setjmp(decoder->escape))
		return FAILED;
	jpeg_create_decompress(jpeg);
	jpeg->src = &decoder->input;
	jpeg->mem->max_memory_to_use = MAX_MEMORY_MB * 1000000L;
	jpeg_read_header(jpeg, TRUE);
	if (scaler_start(decoder->scaler, decoder->source->name, jpeg->image_width,
			 jpeg->image_height))
		return FAILED;
	shrink(decoder);

	jpeg_start_decompress(jpeg);
	row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
				      jpeg->output_width * jpeg->output_components, 1);
	for (int y = 0; y < jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, row, 1);
		if (jpeg->out_color_space == JCS_CMYK)
			cmyk_to_grey(*row, jpeg->output_width, jpeg->saw_Adobe_marker);
		scaler_add(decoder->scaler, y, 0, 1, *row,
			   jpeg->out_color_space == JCS_RGB ? RGB : GREY);
	}
	return 0;
}

int decode_jpeg(struct source *source, struct scaler *scaler)
{
	struct decoder *decoder __autofree = xcalloc(1, sizeof(*decoder));
	int ret;

	decoder->source = source;
	decoder->scaler = scaler;
	decoder->jpeg.client_data = decoder;
	decoder->jpeg.err = jpeg_std_error(&decoder->errors);
	decoder->errors.error_exit = give_up;
	decoder->errors.emit_message = check_warning;
	decoder->input = (struct jpeg_source_mgr){
		.init_source = do_nothing,
		.fill_input_buffer = fill_input,
		.skip_input_data = skip_input,
		.resync_to_restart = jpeg_resync_to_restart,
		.term_source = do_nothing,
	};
	ret = decode(decoder);
	jpeg_destroy_decompress(&decoder->jpeg);
	return ret;
}
