// SPDX-License-Identifier: GPL-2.0
/*
 * WebP, through libwebp. It wants the whole file, and gives the whole picture at once. So it is
 * told to shrink or crop a large photo. A lossless picture, an alpha channel and the frames of an
 * animation are held at their full size all the same, and have lower limits.
 */

#include <webp/decode.h>
#include <webp/demux.h>

#include "base/report.h"
#include "decoders.h"

#define MAX_FILE_MIB		48
#define MAX_LOSSLESS_MEGAPIXELS	16
#define MAX_ANIMATED_MEGAPIXELS	4
#define MAX_OUTPUT_PIXELS	4000000

/* WebPBitstreamFeatures has no name for this value of its format. */
#define LOSSY			1

static int fail_webp(struct source *source, VP8StatusCode status)
{
	if (status == VP8_STATUS_OUT_OF_MEMORY)
		return fail("out of memory");
	source->ended = status == VP8_STATUS_NOT_ENOUGH_DATA;
	return source_fail(source, "libwebp cannot decode it");
}

static void add_rows(struct scaler *scaler, const uint8_t *pixels, int height, size_t stride)
{
	for (int y = 0; y < height; y++)
		scaler_add(scaler, y, 0, 1, pixels + y * stride, RGB_ALPHA);
}

/* Leave the scaler as much of the picture as MAX_OUTPUT_PIXELS allows. */
static void reduce(struct scaler *scaler, WebPDecoderOptions *options)
{
	struct axis *x = &scaler->x, *y = &scaler->y;

	if (scaler->keep_size) {
		/* libwebp starts at even places only. */
		options->use_cropping = true;
		options->crop_left = x->first & ~1;
		options->crop_top = y->first & ~1;
		x->first &= 1;
		y->first &= 1;
		options->crop_width = x->first + x->count;
		options->crop_height = y->first + y->count;
	}
	while (x->count * y->count > MAX_OUTPUT_PIXELS) {
		x->count = howmany(x->count, 2);
		y->count = howmany(y->count, 2);
		options->use_scaling = true;
		options->scaled_width = x->count;
		options->scaled_height = y->count;
	}
}

static int decode_still(struct source *source, const WebPData *file, struct scaler *scaler,
			struct animation *animation)
{
	WebPDecoderConfig config;
	VP8StatusCode status;

	if (!WebPInitDecoderConfig(&config))
		return fail("cannot start libwebp");
	config.output.colorspace = MODE_RGBA;
	reduce(scaler, &config.options);
	status = WebPDecode(file->bytes, file->size, &config);
	if (status)
		return fail_webp(source, status);
	add_rows(scaler, config.output.u.RGBA.rgba, config.output.height,
		 config.output.u.RGBA.stride);
	WebPFreeDecBuffer(&config.output);
	animation_add(animation, scaler, 0);
	return 0;
}

static int read_frames(struct source *source, WebPAnimDecoder *decoder, struct scaler *scaler,
		       struct animation *animation)
{
	WebPAnimInfo info;
	uint8_t *canvas;

	if (!WebPAnimDecoderGetInfo(decoder, &info) || !info.frame_count)
		return fail_webp(source, VP8_STATUS_BITSTREAM_ERROR);
	if (animation_check(source->name, info.frame_count,
			    (uint64_t)info.frame_count * info.canvas_width * info.canvas_height))
		return FAILED;
	animation->loops = info.loop_count;
	animation->total = info.frame_count;
	for (int n = 1, end_ms = 0; animation_goes_on(animation, n); n++) {
		int start_ms = end_ms;

		if (!WebPAnimDecoderGetNext(decoder, &canvas, &end_ms))
			return fail_webp(source, VP8_STATUS_BITSTREAM_ERROR);
		if (!animation_wants(animation, n))
			continue;
		add_rows(scaler, canvas, info.canvas_height, info.canvas_width * RGB_ALPHA);
		animation_add(animation, scaler, (unsigned int)end_ms - start_ms);
	}
	return 0;
}

static int decode_animated(struct source *source, const WebPData *file, struct scaler *scaler,
			   struct animation *animation)
{
	WebPAnimDecoder *decoder = WebPAnimDecoderNew(file, NULL);
	int ret;

	if (!decoder)
		return fail_webp(source, VP8_STATUS_BITSTREAM_ERROR);
	ret = read_frames(source, decoder, scaler, animation);
	WebPAnimDecoderDelete(decoder);
	return ret;
}

static void read_orientation(const WebPData *file, struct scaler *scaler)
{
	WebPDemuxer *chunks = WebPDemux(file);
	WebPChunkIterator exif;

	if (chunks && WebPDemuxGetChunk(chunks, "EXIF", 1, &exif))
		scaler->orientation = exif_orientation(exif.chunk.bytes, exif.chunk.size);
	WebPDemuxDelete(chunks);
}

int decode_webp(struct source *source, struct scaler *scaler, struct animation *animation)
{
	uint8_t *bytes __autofree = NULL;
	WebPBitstreamFeatures features;
	VP8StatusCode status;
	WebPData file;
	int most;

	bytes = source_read_all(source, MAX_FILE_MIB, &file.size);
	if (!bytes)
		return FAILED;
	file.bytes = bytes;
	status = WebPGetFeatures(file.bytes, file.size, &features);
	if (status)
		return fail_webp(source, status);
	read_orientation(&file, scaler);
	if (scaler_start(scaler, source->name, features.width, features.height))
		return FAILED;

	most = features.has_animation ? MAX_ANIMATED_MEGAPIXELS : MAX_LOSSLESS_MEGAPIXELS;
	if ((features.format != LOSSY || features.has_alpha) &&
	    features.width * features.height > most * 1000000)
		return fail("%s is too large at %dx%d: the limit is %d megapixels for %s WebP",
			    source->name, features.width, features.height, most,
			    features.has_animation ? "an animated" : "a lossless or transparent");
	if (features.has_animation)
		return decode_animated(source, &file, scaler, animation);
	return decode_still(source, &file, scaler, animation);
}
