// SPDX-License-Identifier: GPL-2.0

#include <libexif/exif-data.h>

#include "decoders.h"

static const char header[] = "Exif\0";

/* By the value of the tag, from 1 to 8. */
static const struct orientation upright[] = {
	[2] = { .mirror_x = true },
	[3] = { .degrees = 180 },
	[4] = { .mirror_y = true },
	[5] = { .degrees = 90, .mirror_x = true },
	[6] = { .degrees = 270 },
	[7] = { .degrees = 270, .mirror_x = true },
	[8] = { .degrees = 90 },
};

struct orientation exif_orientation(const uint8_t *data, size_t size)
{
	uint8_t *whole __autofree = xcalloc(sizeof(header) + size, 1);
	bool has_header = size >= sizeof(header) && !memcmp(data, header, sizeof(header));
	const ExifEntry *entry = NULL;
	ExifData *exif;
	int value = 0;

	memcpy(whole, header, sizeof(header));
	memcpy(whole + (has_header ? 0 : sizeof(header)), data, size);
	exif = exif_data_new_from_data(whole, sizeof(header) + size);
	if (exif)
		entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
		value = exif_get_short(entry->data, exif_data_get_byte_order(exif));
	exif_data_unref(exif);
	return upright[value < ARRAY_SIZE(upright) ? value : 0];
}
