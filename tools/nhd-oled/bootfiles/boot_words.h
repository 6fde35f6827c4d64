/* SPDX-License-Identifier: GPL-2.0 */
/* The words that "setup" writes into cmdline.txt, and that "console" follows after the boot. */
#ifndef BOOTFILES_BOOT_WORDS_H
#define BOOTFILES_BOOT_WORDS_H

/*
 * A digit for each terminal, repeated by the kernel. Only tty1 goes to the panel, so that the
 * others stay on HDMI; and if the panel never comes, tty1 stays there too.
 */
#define MAP_HEAD	"fbcon=map:"
#define MAP_TAIL	"00000000000"

/* Lets nhd-oled-log.service show the live log. */
#define LOG_WORD	"nhd-oled-console.log=1"

#endif
