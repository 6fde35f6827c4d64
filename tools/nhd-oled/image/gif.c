// SPDX-License-Identifier: GPL-2.0
/*
 * GIF, through giflib. Each image of the file is painted over what the earlier ones have left.
 *
 * A small file can hold hours of decoding, so a first pass only measures it against the limits.
 */

#include <gif_lib.h>

#include "base/report.h"
#include "base/srgb.h"
#include "decoders.h"

#define MAX_FILE_MIB		64
#define MAX_FRAME_MEGAPIXELS	60

/* The canvas has one byte a pixel. 1 means transparent; a real grey 1 is stored as 0. */
#define CLEAR			1

struct decoder {
	struct source *source;
	uint8_t *data;		/* the whole file */
	size_t size, position;
	GifFileType *gif;
	GraphicsControlBlock control;	/* of the next image */

	/* The first pass finds these. */
	int width, height, frames, loops;
	uint64_t pixels;

	struct scaler *scaler;
	struct animation *animation;
	uint8_t *canvas;
	int decoded;		/* how many frames the second pass has done */
};

static const GraphicsControlBlock no_control = { .TransparentColor = NO_TRANSPARENT_COLOR };

static int take_bytes(GifFileType *gif, GifByteType *to, int size)
{
	struct decoder *decoder = gif->UserData;
	size_t left = decoder->size - decoder->position;

	decoder->source->ended |= size > left;
	size = MIN(size, left);
	memcpy(to, decoder->data + decoder->position, size);
	decoder->position += size;
	return size;
}

static int fail_gif(struct decoder *decoder, int error)
{
	return source_fail(decoder->source, GifErrorString(error) ?: "giflib cannot read it");
}

/* Each block of an extension starts with its length. */
static int read_extension(struct decoder *decoder)
{
	bool is_loop_count = false;
	GifByteType *block;
	int code;

	if (!DGifGetExtension(decoder->gif, &code, &block))
		return fail_gif(decoder, decoder->gif->Error);
	while (block) {
		if (code == GRAPHICS_EXT_FUNC_CODE)
			DGifExtensionToGCB(block[0], block + 1, &decoder->control);
		if (is_loop_count && block[0] == 3 && block[1] == 1) {
			int repeats = block[2] | block[3] << 8;

			decoder->loops = repeats ? repeats + 1 : 0;
		}
		is_loop_count = code == APPLICATION_EXT_FUNC_CODE && block[0] == 11 &&
				!memcmp(block + 1, "NETSCAPE2.0", 11);
		if (!DGifGetExtensionNext(decoder->gif, &block))
			return fail_gif(decoder, decoder->gif->Error);
	}
	return 0;
}

static int measure_image(struct decoder *decoder)
{
	const GifImageDesc *image = &decoder->gif->Image;
	const char *name = decoder->source->name;
	GifByteType *block;
	uint64_t pixels;
	int code_size;

	/* Some files give a canvas that their first image does not fit. */
	if (!decoder->frames) {
		decoder->width = MAX(decoder->gif->SWidth, image->Left + image->Width);
		decoder->height = MAX(decoder->gif->SHeight, image->Top + image->Height);
	}
	pixels = MAX((uint64_t)decoder->width * decoder->height,
		     (uint64_t)image->Width * image->Height);
	decoder->pixels += pixels;
	if (pixels > MAX_FRAME_MEGAPIXELS * 1000000)
		return fail("%s is too large at %dx%d: the limit for a GIF is %d megapixels", name,
			    MAX(decoder->width, image->Width), MAX(decoder->height, image->Height),
			    MAX_FRAME_MEGAPIXELS);
	if (animation_check(name, ++decoder->frames, decoder->pixels))
		return FAILED;

	if (!DGifGetCode(decoder->gif, &code_size, &block))
		return fail_gif(decoder, decoder->gif->Error);
	while (block)
		if (!DGifGetCodeNext(decoder->gif, &block))
			return fail_gif(decoder, decoder->gif->Error);
	return 0;
}

/* Return where row @y of the image lies on the canvas, and set @width to how much of it does. */
static uint8_t *canvas_row(const struct decoder *decoder, int y, int *width)
{
	const GifImageDesc *image = &decoder->gif->Image;

	y += image->Top;
	*width = y < decoder->height ? MAX(0, MIN(image->Width, decoder->width - image->Left)) : 0;
	return decoder->canvas + (*width ? y * decoder->width + image->Left : 0);
}

static int paint(struct decoder *decoder)
{
	/* An interlaced image holds its rows in the last four of these passes. */
	static const struct { int top, step; } passes[] = {
		{ 0, 1 }, { 0, 8 }, { 4, 8 }, { 2, 4 }, { 1, 2 },
	};
	const GifImageDesc *image = &decoder->gif->Image;
	const ColorMapObject *map = image->ColorMap ?: decoder->gif->SColorMap;

	uint8_t *line __autofree = xcalloc(image->Width, 1);
	uint8_t greys[256] = {};

	if (!map)
		return source_fail(decoder->source, "it has no palette");
	if (!image->Width || !image->Height)
		return source_fail(decoder->source, "one of its frames has no pixels");
	for (int i = 0; i < map->ColorCount; i++) {
		const GifColorType *colour = &map->Colors[i];
		int grey = srgb_from_colour(colour->Red, colour->Green, colour->Blue);

		greys[i] = grey == CLEAR ? 0 : grey;
	}
	for (int pass = image->Interlace; pass < (image->Interlace ? 5 : 1); pass++) {
		for (int y = passes[pass].top; y < image->Height; y += passes[pass].step) {
			int width;
			uint8_t *row = canvas_row(decoder, y, &width);

			if (!DGifGetLine(decoder->gif, line, image->Width))
				return fail_gif(decoder, decoder->gif->Error);
			for (int x = 0; x < width; x++)
				if (line[x] != decoder->control.TransparentColor)
					row[x] = greys[line[x]];
		}
	}
	return 0;
}

static void add_frame(struct decoder *decoder)
{
	uint8_t *row __autofree = xcalloc(decoder->width, GREY_ALPHA);
	const uint8_t *pixel = decoder->canvas;

	for (int y = 0; y < decoder->height; y++) {
		for (int x = 0; x < decoder->width; x++, pixel++) {
			row[2 * x] = *pixel;
			row[2 * x + 1] = *pixel == CLEAR ? 0 : 255;
		}
		scaler_add(decoder->scaler, y, 0, 1, row, GREY_ALPHA);
	}
	animation_add(decoder->animation, decoder->scaler, 10 * decoder->control.DelayTime);
}

static int decode_image(struct decoder *decoder)
{
	uint8_t *before __autofree = NULL;
	size_t size = decoder->width * decoder->height;
	int disposal = decoder->control.DisposalMode;

	if (disposal == DISPOSE_PREVIOUS)
		before = memcpy(xcalloc(size, 1), decoder->canvas, size);
	if (paint(decoder))
		return FAILED;
	if (animation_wants(decoder->animation, ++decoder->decoded))
		add_frame(decoder);
	if (!animation_goes_on(decoder->animation, decoder->decoded + 1))
		decoder->position = decoder->size;

	if (before)
		memcpy(decoder->canvas, before, size);
	for (int y = 0; disposal == DISPOSE_BACKGROUND && y < decoder->gif->Image.Height; y++) {
		int width;
		uint8_t *row = canvas_row(decoder, y, &width);

		memset(row, CLEAR, width);
	}
	return 0;
}

/* Go through the file, and call @on_image when the pixels of an image come next. */
static int read_records(struct decoder *decoder, int (*on_image)(struct decoder *decoder))
{
	GifRecordType type = UNDEFINED_RECORD_TYPE;
	int error, ret = 0;

	decoder->position = 0;
	decoder->control = no_control;
	decoder->gif = DGifOpen(decoder, take_bytes, &error);
	if (!decoder->gif)
		return fail_gif(decoder, error);
	/* Some files lack the byte that ends them. */
	while (!ret && type != TERMINATE_RECORD_TYPE && decoder->position < decoder->size) {
		if (!DGifGetRecordType(decoder->gif, &type) ||
		    (type == IMAGE_DESC_RECORD_TYPE && !DGifGetImageDesc(decoder->gif))) {
			ret = fail_gif(decoder, decoder->gif->Error);
		} else if (type == IMAGE_DESC_RECORD_TYPE) {
			ret = on_image(decoder);
			decoder->control = no_control;
		} else if (type == EXTENSION_RECORD_TYPE) {
			ret = read_extension(decoder);
		}
	}
	DGifCloseFile(decoder->gif, &error);
	return ret;
}

int decode_gif(struct source *source, struct scaler *scaler, struct animation *animation)
{
	struct decoder decoder = {
		.source = source,
		.loops = 1,
		.scaler = scaler,
		.animation = animation,
	};
	uint8_t *canvas __autofree = NULL;
	uint8_t *data __autofree = NULL;

	data = source_read_all(source, MAX_FILE_MIB, &decoder.size);
	decoder.data = data;
	if (!data || read_records(&decoder, measure_image))
		return FAILED;
	if (!decoder.frames)
		return source_fail(source, "it holds no picture");
	if (scaler_start(scaler, source->name, decoder.width, decoder.height))
		return FAILED;
	canvas = xcalloc(decoder.width, decoder.height);
	decoder.canvas = memset(canvas, CLEAR, decoder.width * decoder.height);
	animation->loops = decoder.loops;
	animation->total = decoder.frames;
	return animation_goes_on(animation, 1) ? read_records(&decoder, decode_image) : 0;
}
