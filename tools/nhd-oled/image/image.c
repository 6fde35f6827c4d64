// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "decoders.h"
#include "image.h"

#define MAX_FILE_MIB	256

/* A file that ends within the signature matches too, so that it is reported as cut short. */
static bool has_signature(const struct source *source, const char *signature)
{
	return !memcmp(source->at, signature, MIN(strlen(signature), source->end - source->at));
}

static bool has_at(const struct source *source, size_t offset, const char *text)
{
	return source->end - source->at >= offset + strlen(text) &&
	       !memcmp(source->at + offset, text, strlen(text));
}

static bool is_pnm(const struct source *source)
{
	return source->end - source->at > 2 && source->at[0] == 'P' && source->at[1] >= '1' &&
	       source->at[1] <= '6' && (isspace(source->at[2]) || source->at[2] == '#');
}

/* Name a command that converts the file, and Debian's package with it. */
static int refuse(const struct source *source)
{
	const char *before = "convert", *after = "picture.png", *package = "imagemagick";
	/* A name that the shell would take apart is left for the user to put in. */
	bool is_plain = !source->name[strcspn(source->name, " \t\n!\"#$&'()*;<>?[\\]`{|}~")];

	if (has_at(source, 4, "ftyphei") || has_at(source, 4, "ftypmif1") ||
	    has_at(source, 4, "ftypavif")) {
		before = "heif-convert";
		package = "libheif-examples";
	} else if (memmem(source->at, source->end - source->at, "<svg", strlen("<svg"))) {
		before = "rsvg-convert -h 256";
		after = "-o picture.png";
		package = "librsvg2-bin";
	}
	return fail("%s is not a %s: convert it with \"%s %s %s\", from the package %s",
		    source->name, "PNG, JPEG, WebP, GIF, BMP or PNM", before,
		    is_plain ? source->name : "FILE", after, package);
}

static int decode_still(struct source *source, struct scaler *scaler)
{
	if (has_signature(source, "\x89PNG"))
		return decode_png(source, scaler);
	if (has_signature(source, "\xff\xd8\xff"))
		return decode_jpeg(source, scaler);
	if (has_signature(source, "BM"))
		return decode_bmp(source, scaler);
	return is_pnm(source) ? decode_pnm(source, scaler) : refuse(source);
}

int image_load(const char *path, struct scaler scaler, struct animation *animation)
{
	struct source *source __autosource = source_open(path, MAX_FILE_MIB);
	int ret;

	if (!source)
		return FAILED;
	animation->loops = 1;
	animation->total = 1;
	if (has_signature(source, "GIF8")) {
		ret = decode_gif(source, &scaler, animation);
	} else if (has_at(source, 0, "RIFF") && has_at(source, 8, "WEBP")) {
		ret = decode_webp(source, &scaler, animation);
	} else {
		ret = decode_still(source, &scaler);
		if (!ret)
			animation_add(animation, &scaler, 0);
	}
	scaler_free(&scaler);
	if (ret)
		return FAILED;
	if (animation->only > animation->total)
		return fail("there is no frame %d: the last is %d", animation->only,
			    animation->total);
	if (!scaler.keep_size)
		animation_enlarge(animation, &scaler);
	return 0;
}
