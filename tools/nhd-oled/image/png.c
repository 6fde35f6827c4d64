// SPDX-License-Identifier: GPL-2.0
/* PNG, through libpng, one row at a time. */

#include <math.h>
#include <png.h>

#include "base/report.h"
#include "base/srgb.h"
#include "decoders.h"

/* A gamma that is this near to sRGB's 0.45455 is meant as sRGB. */
#define SRGB_GAMMA	0.45455
#define SAME_GAMMA	0.02

/* The chunks that change the picture, each with a NUL after it */
static const char wanted[] = "gAMA\0sRGB\0eXIf";

static void give_up(png_struct *png, const char *reason)
{
	source_fail(png_get_error_ptr(png), reason);
	png_longjmp(png, 1);
}

static void ignore(__always_unused png_struct *png, __always_unused const char *warning)
{
}

static void take_bytes(png_struct *png, uint8_t *to, size_t size)
{
	if (!source_read(png_get_io_ptr(png), to, size))
		png_error(png, "it is cut short");
}

/* Find the monitor's grey for each of the file's values. A screenshot has a gamma of 1. */
static void find_greys(png_struct *png, png_info *info, uint8_t *greys)
{
	double gamma = SRGB_GAMMA;

	png_get_gAMA(png, info, &gamma);
	for (int value = 0; value < 256; value++) {
		greys[value] = value;
		if (fabs(gamma - SRGB_GAMMA) > SAME_GAMMA)
			greys[value] = srgb_from_light(lround(FULL_LIGHT *
							      pow(value / 255.0, 1 / gamma)));
	}
}

static void to_srgb(uint8_t *row, size_t size, enum layout layout, const uint8_t *greys)
{
	bool has_alpha = layout == GREY_ALPHA || layout == RGB_ALPHA;

	for (size_t i = 0; i < size; i++)
		if (!has_alpha || (i + 1) % layout)
			row[i] = greys[row[i]];
}

/* Pass over a chunk that libpng leaves to us. */
static int skip_chunk(png_struct *png, png_unknown_chunk *chunk)
{
	const struct source *source = png_get_error_ptr(png);

	if (!memcmp(chunk->name, "acTL", sizeof(chunk->name)))
		note("%s is an animated PNG, of which one frame is shown: %s", source->name,
		     "save it as GIF or WebP to play it");
	/* A chunk whose name starts with a capital cannot be done without, so libpng gives up. */
	return !isupper(*chunk->name);
}

/* An interlaced file holds seven passes, each with some columns of some rows. */
static void read_rows(png_struct *png, png_info *info, struct scaler *scaler, uint8_t *row)
{
	bool interlaced = png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
	enum layout layout = png_get_channels(png, info);
	int width = png_get_image_width(png, info), height = png_get_image_height(png, info);
	bool has_gamma = png_get_valid(png, info, PNG_INFO_gAMA);
	uint8_t greys[256];

	find_greys(png, info, greys);
	for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++) {
		int left = PNG_PASS_START_COL(pass), top = PNG_PASS_START_ROW(pass);
		int across = interlaced ? PNG_PASS_COL_OFFSET(pass) : 1;
		int down = interlaced ? PNG_PASS_ROW_OFFSET(pass) : 1;

		for (int y = top; y < height && left < width; y += down) {
			png_read_row(png, row, NULL);
			if (has_gamma)
				to_srgb(row, png_get_rowbytes(png, info), layout, greys);
			scaler_add(scaler, y, left, across, row, layout);
		}
	}
}

static int decode(png_struct *png, png_info *info, struct source *source, struct scaler *scaler,
		  uint8_t **row)
{
	uint32_t exif_size;
	uint8_t *exif;

	if (setjmp(png_jmpbuf(png)))
		return FAILED;
	png_set_read_fn(png, source, take_bytes);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles can unpack to any size, and are of no use here. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (const uint8_t *)wanted, 3);
	png_set_read_user_chunk_fn(png, NULL, skip_chunk);
	png_read_info(png, info);
	if (png_get_eXIf_1(png, info, &exif_size, &exif))
		scaler->orientation = exif_orientation(exif, exif_size);
	if (scaler_start(scaler, source->name, png_get_image_width(png, info),
			 png_get_image_height(png, info)))
		return FAILED;

	png_set_expand(png);
	png_set_scale_16(png);
	png_read_update_info(png, info);
	*row = xcalloc(png_get_rowbytes(png, info), 1);
	read_rows(png, info, scaler, *row);
	return 0;
}

int decode_png(struct source *source, struct scaler *scaler)
{
	png_struct *png = png_create_read_struct(PNG_LIBPNG_VER_STRING, source, give_up, ignore);
	png_info *info = png_create_info_struct(png);
	uint8_t *row = NULL;
	int ret = info ? decode(png, info, source, scaler, &row) : fail("cannot start libpng");

	png_destroy_read_struct(&png, &info, NULL);
	free(row);
	return ret;
}
