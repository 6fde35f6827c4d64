// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <png.h>

#include "base/file.h"
#include "base/report.h"
#include "base/srgb.h"
#include "image.h"

#define OTHER_FORMATS	"*.@(avif|bmp|gif|heic|ico|jpg|jpeg|p[bgnp]m|pdf|svg|tga|tif|tiff|webp|xbm)"

static bool encode(png_struct *png, png_info *info, const struct picture *picture, bool is_linear,
		   FILE *to)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	png_init_io(png, to);
	png_set_IHDR(png, info, picture->width, picture->height, 8, PNG_COLOR_TYPE_GRAY,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (is_linear)
		png_set_gAMA_fixed(png, info, PNG_GAMMA_LINEAR);
	png_write_info(png, info);
	for (int y = 0; y < picture->height; y++)
		png_write_row(png, picture->pixels + y * picture->width);
	png_write_end(png, NULL);
	return true;
}

static int save(const struct picture *picture, bool is_linear, const char *path)
{
	char *data __autofree = NULL;
	png_struct *png;
	png_info *info;
	FILE *memory;
	size_t size;
	bool done;

	if (!fnmatch(OTHER_FORMATS, path, FNM_EXTMATCH | FNM_CASEFOLD))
		return fail("%s would hold a PNG: give it a name that ends in .png", path);
	memory = open_memstream(&data, &size);
	if (!memory)
		return fail_errno("cannot encode %s", path);
	png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	info = png_create_info_struct(png);
	done = info && encode(png, info, picture, is_linear, memory);
	png_destroy_write_struct(&png, &info);
	if (fclose(memory) || !done)
		return fail("cannot encode %s", path);
	return file_write(path, data, size);
}

int save_preview(const struct picture *picture, const char *path)
{
	struct picture *seen __autofree = picture_new(picture->width, picture->height);

	for (int i = 0; i < picture->width * picture->height; i++)
		seen->pixels[i] = srgb_from_panel(picture->pixels[i]);
	return save(seen, false, path);
}

int save_screenshot(const struct picture *picture, const char *path)
{
	return save(picture, true, path);
}
