/* SPDX-License-Identifier: GPL-2.0 */
/* Glyphs from the ROM, or from a dump of it. */
#ifndef FONT_ROM_H
#define FONT_ROM_H

#include "area.h"
#include "glyph.h"

struct rom {
	char *path;
	int fd;
	uint8_t *copy;		/* of a pipe, which cannot be read twice */
	bool failed;		/* a read failed, with a message; later glyphs are empty */
};

/* Whether the driver has found a module's ROM. */
bool rom_is_present(void);

/* Open a dump, or with NULL the module's ROM. Return NULL after a message. */
struct rom *rom_open(const char *path);

#define __autorom __attribute__((cleanup(rom_close)))
void rom_close(struct rom **rom);

/* Read a glyph. One that is erased or malformed comes back empty. */
struct glyph rom_glyph(struct rom *rom, const struct area *area, int index);

#endif
