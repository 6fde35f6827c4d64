/* SPDX-License-Identifier: GPL-2.0 */
/* Reading config.txt as the Raspberry Pi's firmware does: with filters, includes and prefixes. */
#ifndef BOOTFILES_CONFIG_H
#define BOOTFILES_CONFIG_H

#include "base/util.h"
#include "wiring/wiring.h"

/* When the firmware takes a line. */
enum condition {
	ALWAYS,
	ON_SOME_BOARDS,		/* under [pi4], say, while the board is not known */
	ON_SOME_BOOTS,		/* under [tryboot], [gpio4=1] and others that change */
	AT_NO_BOOT,
};

/* Zeroed, it stands for [all]. A filter replaces one of its own type, and adds to the others. */
struct filters {
	enum condition model;
	enum condition others;
};

/* Whether the filter named "pi4", say, passes on a board such as "Raspberry Pi 400 Rev 1.0". */
bool board_is(const char *board, const char *filter);

/* These have more GPIOs than the header. @board may be NULL. */
static inline bool is_compute_module(const char *board)
{
	return board && starts_with(board, "Raspberry Pi Compute Module");
}

/* Take the filter @name, given without its brackets. @board may be NULL. */
void filters_add(struct filters *filters, const char *name, const char *board);

static inline enum condition filters_condition(const struct filters *filters)
{
	return MAX(filters->model, filters->others);
}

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

/* The file for the user's lines: config.txt, unless it sends the user to one that it includes. */
const struct config_file *locate_user_file(const struct config *config);

/**
 * locate_system_file() - find a file such as cmdline.txt under each os_prefix
 * @config: the boot partition
 * @name: as config.txt names it
 * @other_boards: also where a board that no filter names would look
 *
 * Return: the paths that exist.
 */
struct strings locate_system_file(const struct config *config, const char *name, bool other_boards);

/* The path at which the firmware looks for the overlay @name, with an @ending such as ".dtbo". */
const char *locate_overlay(const struct config *config, const char *name, const char *ending);

/* All that the firmware may put before an overlay's name. */
struct strings locate_overlay_places(const struct config *config);

/* A path at which the firmware looks for the overlay @name in vain, or NULL if there is none. */
const char *locate_missing_overlay(const struct config *config, const char *name);

#endif
