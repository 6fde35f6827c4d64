// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "rom.h"

#define ROM_SIZE	(1024 * 1024)
#define DEVICES		"/sys/bus/nvmem/devices/nhd-multi-font*/nvmem"

/* A proportional glyph starts with its width. */
#define WIDTH_BYTES	2
#define MAX_COLUMNS	16

/* The ROM has no ID, so it is recognised by the digit 8 of its 5x7 font. */
#define DIGIT_ADDRESS	0xc0
static const uint8_t digit[] = { 0x36, 0x49, 0x49, 0x49, 0x36, 0x00, 0x00, 0x00 };

/* All of the ROM takes seconds on the bus, so only what is needed is read. */
static void rom_read(struct rom *rom, uint32_t address, uint8_t *data, size_t size)
{
	ssize_t got = size;

	if (rom->copy)
		memcpy(data, rom->copy + address, size);
	else if (!rom->failed)
		got = pread(rom->fd, data, size, address);

	if (got < 0)
		fail_errno("cannot read %s", rom->path);
	else if (got != size)
		fail("%s ends early", rom->path);
	rom->failed |= got != size;
	if (rom->failed)
		memset(data, 0, size);
}

static bool is_filled(const uint8_t *data, size_t size, uint8_t value)
{
	return data[0] == value && !memcmp(data, data + 1, size - 1);
}

bool rom_is_present(void)
{
	glob_t found __autoglob = sysfs_glob(DEVICES);

	return found.gl_pathc;
}

static char *find_device(void)
{
	glob_t found __autoglob = sysfs_glob(DEVICES);

	if (found.gl_pathc)
		return xprintf("%s", found.gl_pathv[0]);
	fail("no font ROM found: only the NHD-2.23-12832UM has one, when it is set up as nhd223m.\n"
	     "Take the font 6x8, 4x6 or a console font, or give a dump of the ROM with --rom.");
	return NULL;
}

static int attach(struct rom *rom)
{
	unsigned long long size;
	struct stat status;
	size_t copied;

	if (strcmp(rom->path, "-") && !stat(rom->path, &status) && S_ISREG(status.st_mode)) {
		size = status.st_size;
		rom->fd = open(rom->path, O_RDONLY);
		if (rom->fd < 0)
			return fail_errno("cannot read %s", rom->path);
	} else {
		rom->copy = file_read(rom->path, ROM_SIZE, &copied);
		if (!rom->copy)
			return FAILED;
		size = copied;
	}
	if (size != ROM_SIZE)
		return fail("%s is too %s: it has %llu bytes, and a dump of the ROM has %d",
			    rom->path, size < ROM_SIZE ? "short" : "long", size, ROM_SIZE);
	return 0;
}

static int identify(struct rom *rom)
{
	uint8_t start[768];

	rom_read(rom, 0, start, sizeof(start));
	if (rom->failed)
		return FAILED;
	if (is_filled(start, sizeof(start), 0x00) || is_filled(start, sizeof(start), 0xff))
		return fail("%s is %s: no ROM answered; check MF_SCLK, MF_SI, MF_SO and /MF_CS2",
			    rom->path, start[0] ? "all FF" : "blank (all 00)");
	if (memcmp(start + DIGIT_ADDRESS, digit, sizeof(digit)))
		note("%s is an unknown ROM, so glyphs may be wrong: check the wires and the clock",
		     rom->path);
	return 0;
}

struct rom *rom_open(const char *path)
{
	struct rom *rom = xcalloc(1, sizeof(*rom));

	rom->fd = -1;
	rom->path = path ? xprintf("%s", path) : find_device();
	if (!rom->path || attach(rom) || identify(rom))
		rom_close(&rom);
	return rom;
}

void rom_close(struct rom **rom)
{
	if (!*rom)
		return;
	if ((*rom)->fd >= 0)
		close((*rom)->fd);
	free((*rom)->copy);
	free((*rom)->path);
	free(*rom);
	*rom = NULL;
}

struct picture *rom_glyph(struct rom *rom, const struct area *area, int index)
{
	const struct format *format = area->format;
	int header = format->width ? 0 : WIDTH_BYTES;
	int size = header + format->columns * format->height / 8;
	uint8_t data[WIDTH_BYTES + 2 * MAX_COLUMNS];
	struct picture *glyph;

	rom_read(rom, area->base + index * size, data, size);
	if (is_filled(data, size, 0xff) || (header && (data[0] || data[1] > MAX_COLUMNS)))
		return picture_new(format->width, format->height);

	/* A byte is 8 rows of a column. The real Arial "t" has stray pixels beyond its width. */
	glyph = picture_new(header ? data[1] : format->width, format->height);
	for (int y = 0; y < format->height; y++)
		for (int x = 0; x < format->columns; x++)
			if (data[header + y / 8 * format->columns + x] & BIT(y % 8))
				picture_set(glyph, x, y, 0xff);
	return glyph;
}
