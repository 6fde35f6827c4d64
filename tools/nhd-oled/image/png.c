// SPDX-License-Identifier: GPL-2.0
/* PNG, through libpng, one row at a time. */

#include <png.h>

#include "base/report.h"
#include "base/srgb.h"
#include "decoders.h"

static void give_up(png_struct *png, const char *reason)
{
	source_fail(png_get_error_ptr(png), reason);
	png_longjmp(png, 1);
}

static void ignore(png_struct *png, const char *warning)
{
	(void)png;
	(void)warning;
}

static void take_bytes(png_struct *png, uint8_t *to, size_t size)
{
	if (!source_read(png_get_io_ptr(png), to, size))
		png_error(png, "it is cut short");
}

/* Whether the file's greys are in proportion to light, as those of a screenshot are. */
static bool is_linear(png_struct *png, png_info *info)
{
	png_fixed_point gamma;

	return png_get_gAMA_fixed(png, info, &gamma) && gamma == PNG_GAMMA_LINEAR;
}

static void linear_to_srgb(uint8_t *row, size_t size, enum layout layout)
{
	bool has_alpha = layout == GREY_ALPHA || layout == RGB_ALPHA;

	for (size_t i = 0; i < size; i++)
		if (!has_alpha || (i + 1) % layout)
			row[i] = srgb_from_panel(row[i]);
}

/* An interlaced file holds seven passes, each with some columns of some rows. */
static void read_rows(png_struct *png, png_info *info, struct scaler *scaler, uint8_t *row)
{
	bool interlaced = png_get_interlace_type(png, info) != PNG_INTERLACE_NONE;
	enum layout layout = png_get_channels(png, info);
	int width = png_get_image_width(png, info), height = png_get_image_height(png, info);

	for (int pass = 0; pass < (interlaced ? PNG_INTERLACE_ADAM7_PASSES : 1); pass++) {
		int left = PNG_PASS_START_COL(pass), top = PNG_PASS_START_ROW(pass);
		int across = interlaced ? PNG_PASS_COL_OFFSET(pass) : 1;
		int down = interlaced ? PNG_PASS_ROW_OFFSET(pass) : 1;

		for (int y = top; y < height && left < width; y += down) {
			png_read_row(png, row, NULL);
			if (is_linear(png, info))
				linear_to_srgb(row, png_get_rowbytes(png, info), layout);
			scaler_add(scaler, y, left, across, row, layout);
		}
	}
}

static int decode(png_struct *png, png_info *info, struct source *source, struct scaler *scaler,
		  uint8_t **row)
{
	if (setjmp(png_jmpbuf(png)))
		return FAILED;
	png_set_read_fn(png, source, take_bytes);
	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles can unpack to any size, and are of no use here. */
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_AS_DEFAULT, (const uint8_t *)"gAMA", 1);
	png_read_info(png, info);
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
