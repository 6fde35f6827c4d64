/* SPDX-License-Identifier: GPL-2.0 */
/* One decoder for each format, and the file or pipe that it reads once from start to end. */
#ifndef IMAGE_DECODERS_H
#define IMAGE_DECODERS_H

#include "animation.h"
#include "base/orientation.h"
#include "base/util.h"

struct source {
	const char *name;	/* for messages */
	int fd;
	int limit_mib;		/* a longer file is refused */
	size_t size_read;
	bool ended;		/* a read has asked for more than there is */
	bool reported;		/* the user has been told of a fault */
	uint8_t *at, *end;	/* the unread part of @buffer */
	uint8_t buffer[65536];
};

/* Open a file, or standard input for "-", and fill the buffer. Return NULL after a message. */
struct source *source_open(const char *path, int limit_mib);

#define __autosource __attribute__((cleanup(source_close)))
void source_close(struct source **source);

/* Refill an empty buffer. Return false at the end of the file, or after a message. */
bool source_fill(struct source *source);

/* Return the next byte, or -1 if there is none. */
static inline int source_byte(struct source *source)
{
	return source->at < source->end || source_fill(source) ? *source->at++ : -1;
}

/* Read @size bytes, or skip them if @to is NULL. Return whether there were that many. */
bool source_read(struct source *source, void *to, size_t size);

/* For a library that needs the file whole. Return it, to be freed, or NULL after a message. */
uint8_t *source_read_all(struct source *source, int limit_mib, size_t *size);

/* Report that the file is cut short, or else that it is damaged for @reason. Return FAILED. */
int source_fail(struct source *source, const char *reason);

/* These start the scaler and give it every row. They return 0, or FAILED after a message. */
int decode_png(struct source *source, struct scaler *scaler);
int decode_jpeg(struct source *source, struct scaler *scaler);
int decode_bmp(struct source *source, struct scaler *scaler);
int decode_pnm(struct source *source, struct scaler *scaler);

/* These also take each frame from the scaler, and add it to @animation. */
int decode_gif(struct source *source, struct scaler *scaler, struct animation *animation);
int decode_webp(struct source *source, struct scaler *scaler, struct animation *animation);

/* Return what turns the picture upright. @data may start with "Exif", as a JPEG has it. */
struct orientation exif_orientation(const uint8_t *data, size_t size);

#endif
