/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Changing the text of cmdline.txt, so that the change can be taken back byte for byte. A "map" is
 * the word that puts tty1 on /dev/fbN, and @fbs has a bit for each N that is meant.
 */
#ifndef BOOTFILES_ARGUMENTS_H
#define BOOTFILES_ARGUMENTS_H

#include "base/pool.h"

/*
 * A digit for each terminal, repeated by the kernel. Only tty1 goes to the panel, so that the
 * others stay on HDMI; and if the panel never comes, tty1 stays there too.
 */
#define MAP_HEAD	"fbcon=map:"
#define MAP_TAIL	"00000000000"

/* Lets nhd-oled-log.service show the live log. */
#define LOG_WORD	"nhd-oled-console.log=1"

/* The first line that is neither empty nor a comment, or NULL. The next two need one. */
const char *arguments_line(const char *text);

/* Return the text with the words that put tty1 and the log on /dev/fb@fb. */
const char *arguments_add_map(const char *text, int fb);

/* Whether the text has that map, and no later one overrules it. */
bool arguments_have_map(const char *text, int fb);

/* Return N of the last map among @fbs, or 0. */
int arguments_map(const char *text, unsigned int fbs);

/* Whether the map stands where the first boot of a card from Raspberry Pi Imager deletes it. */
bool arguments_map_is_doomed(const char *text, int fb);

/* Take out the last map among @fbs, and the log's word. Return whether there was a map. */
bool arguments_remove_map(char *text, unsigned int fbs);

#endif
