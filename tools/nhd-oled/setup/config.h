/* SPDX-License-Identifier: GPL-2.0 */
/* Reading config.txt as the Raspberry Pi's firmware does: with filters, includes and prefixes. */
#ifndef CONFIG_H
#define CONFIG_H

#include "filter.h"

/* The firmware ignores the rest of a longer line. */
#define CONFIG_LINE_MAX	98

/* The lines that "setup" owns lie between these two, but others may too: see owner.h. */
#define BLOCK_BEGIN	"# nhd-oled setup: begin"
#define BLOCK_END	"# nhd-oled setup: end"
/* Where "setup" has put its word for the console. A block with neither means the usual file. */
#define BLOCK_CONSOLE		"# nhd-oled setup: console in "
#define BLOCK_NO_CONSOLE	"# nhd-oled setup: no console"

/* piCorePlayer's updates keep only what lies between two such comments. */
#define KEPT_BEGIN	"#*Begin-Custom*"
#define KEPT_END	"#*End-Custom*"

#define USUAL_OVERLAYS	"overlays/"
#define DEVICE_TREE	"/sys/firmware/devicetree/base"
#define OTHER_BOARDS	"for Armbian and the like, see \"Other boards\" in the manual"

/* The row for getopt_long() and the line for --help. */
#define BOOT_OPTION	{ "boot", required_argument, NULL, 'b' }
#define BOOT_HELP	"  -b, --boot DIR      where config.txt is (default: /boot/firmware, or /boot)\n"

/* config.txt, or a file that it includes. */
struct config_file {
	struct config_file *next;
	char *path;
	char *text;		/* NULL if there is no such file */
	bool always_read;
	bool says_not_to_edit;
	int block_order;	/* of the block's first line, or 0 if it has no block */
	int end_order;		/* of the last line that a block can follow */
};

/* A line that sets up hardware (dtoverlay, dtparam, gpio, enable_uart). */
struct config_line {
	struct config_line *next;
	bool is_overlay;
	char *name;		/* the overlay's, or else what stands before the "=" */
	char *words;		/* its parameters, each after a comma */
	char *later_words;	/* those of the dtparam lines below, which may not be for it */
	char *where;		/* file:line */
	char *section;		/* such as "[pi4]", or NULL if the line counts at every boot */
	int order;		/* its number among the lines of all files, as they are read */
	bool too_long;		/* it, or one of those dtparam lines */
	bool in_block;		/* "setup" wrote it */
};

/* A setting that filters can give several values. */
struct choice {
	char **values;		/* the first counts unless a filter picks one of the others */
	int count;
	bool per_board;		/* one of the others is for a board, and taken to be for ours */
};

struct config {
	char *folder;
	bool any_board;			/* set before reading, to keep @board unknown */
	char *board;			/* the model that will read it, or NULL if not known */
	struct config_file *files;	/* config.txt is the first */
	struct config_line *lines;	/* without those that never count */
	char *words;			/* of all dtparam lines outside the block */
	bool has_block;
	char *console;			/* the block's comment on the console, or NULL */
	struct choice cmdline, os_prefix, overlay_prefix;
};

/* Return the folder of this machine's config.txt, or NULL. */
const char *config_folder(void);

/* Whether @folder is what this machine boots from, and not a card for another. */
bool config_is_own(const char *folder);

/* Read into a zeroed @config. Return 0, or FAILED after a message. */
int config_read(struct config *config, const char *folder);

/* The same in place of what @config holds. @folder may be its own. */
int config_read_anew(struct config *config, const char *folder);

/* Whether config.txt is only a note that it has moved, as in /boot of Raspberry Pi OS. */
bool config_is_stub(const struct config *config);

/* If it is, read the real one in its place. Return 0, or FAILED after a message. */
int config_follow_stub(struct config *config);

void config_free(struct config *config);

#define __autoconfig	__attribute__((cleanup(config_free)))

#endif
