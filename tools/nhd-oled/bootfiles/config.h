/* SPDX-License-Identifier: GPL-2.0 */
/* Reading config.txt as the Raspberry Pi's firmware does: with filters, includes and prefixes. */
#ifndef BOOTFILES_CONFIG_H
#define BOOTFILES_CONFIG_H

#include "filter.h"
#include "wiring/wiring.h"

/* The firmware ignores the rest of a longer line. */
#define CONFIG_LINE_MAX	98

/* The lines that "setup" owns lie between these two, but others may too: see owner.h. */
#define BLOCK_BEGIN	"# nhd-oled setup: begin"
#define BLOCK_END	"# nhd-oled setup: end"
/* Where "setup" has put its word for the console. A block with neither means the usual file. */
#define BLOCK_CONSOLE		"# nhd-oled setup: console in "
#define BLOCK_NO_CONSOLE	"# nhd-oled setup: no console"
/* Below a panel on SPI, the word that its overlay does not take. */
#define BLOCK_WORD		"# nhd-oled setup: with "

/* piCorePlayer's updates keep only what lies between two such comments. */
#define KEPT_BEGIN	"#*Begin-Custom*"
#define KEPT_END	"#*End-Custom*"

#define USUAL_OVERLAYS	"overlays/"
#define DEVICE_TREE	"/sys/firmware/devicetree/base"
#define OTHER_BOARDS	"for Armbian and the like, see \"Other boards\" in the manual"

/* config.txt, or a file that it includes. */
struct config_file {
	struct config_file *next;
	const char *path;
	const char *text;		/* NULL if there is no such file */
	bool always_read;
	bool says_not_to_edit;
	int block_order;	/* of the block's first line, or 0 if it has no block */
	int end_order;		/* of the last line that a block can follow */
};

/* A line that sets up hardware (dtoverlay, dtparam, gpio, enable_uart). */
struct config_line {
	struct config_line *next;
	bool is_overlay;
	const char *name;	/* the overlay's, or else what stands before the "=" */
	struct words words;	/* of an overlay, with those of the dtparam lines below it */
	const struct wiring *panel;	/* if it loads one of our overlays; else NULL */
	const char *where;	/* file:line */
	const char *section;	/* such as "[pi4]", or NULL if the line counts at every boot */
	int order;		/* its number among the lines of all files, as they are read */
	bool too_long;		/* it, or one of those dtparam lines */
	bool in_block;		/* "setup" wrote it */
	bool leaves;		/* this run of "setup" takes it out or replaces it */
};

/* A setting that filters can give several values. */
struct choice {
	struct strings values;	/* the first counts unless a filter picks one of the others */
	bool per_board;		/* one of the others is for a board, and taken to be for ours */
};

struct config {
	const char *folder;
	const char *board;		/* the model that will read it, or NULL if not known */
	struct config_file *files;	/* config.txt is the first */
	struct config_line *lines;	/* without those that never count */
	bool has_block;
	const char *console;		/* the block's comment on the console, or NULL */
	struct choice cmdline, os_prefix, overlay_prefix;
};

/* Return the folder of this machine's config.txt, or NULL. */
const char *config_folder(void);

/* Whether @folder is what this machine boots from, and not a card for another. */
bool config_is_own(const char *folder);

/* Return the files in @folder, or NULL after a message. @any_board leaves the board unknown. */
struct config *config_read(const char *folder, bool any_board);

/* Whether config.txt is only a note that it has moved, as in /boot of Raspberry Pi OS. */
bool config_is_stub(const struct config *config);

/* Return the folder that such a note points to, or NULL after a message. */
const char *config_follow_stub(const struct config *config);

#endif
