/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The data of an emulated module. rig/hardware/model.py has copies of struct panel_config and
 * struct panel_status, which must keep the same fields in the same order.
 */
#ifndef STATE_H
#define STATE_H

#include <linux/types.h>
#include <stdbool.h>

#define MAX_SEGMENTS	480
#define MAX_ROWS	128
#define MAX_PIXELS	(MAX_SEGMENTS * MAX_ROWS)
#define MAX_PARAMETERS	15
#define TRACE_SIZE	65536

/* Set in a RAM pixel, above its 4-bit level, while it still holds the noise of power-up. */
#define UNWRITTEN	0x10

enum panel_interface {
	PANEL_SPI4,
	PANEL_SPI3,
	PANEL_I2C,
	PANEL_8080,
	PANEL_6800,
};

/* How a module is built and wired. A pin is a GPIO line, or negative if it is tied inactive. */
struct panel_config {
	int controller;		/* 1305, 1309 or 1322 */
	int width, height;
	int first_column;	/* The column address at the left of an upright picture */
	int remapped;		/* An upright picture needs the column remap. */
	int segments;		/* Segment outputs for each pixel */
	int com_layout;		/* The COM pin setting that the glass's rows are wired for */
	int interface;		/* enum panel_interface */
	int bus;		/* An index of wire_shared.bus */
	int address;		/* I2C address or chip select */
	int reset, dc, supply, cs;
	int wr, rd;		/* On 6800, R/W and E */
	int data[8];
	int stretch;		/* Multiplies the parallel bus's minimum times, and @posted_ns. */
	int posted_ns;		/* How late a GPIO write may land, unless a line is read back */
	int cautious;		/* Also check rules that others break without harm. */
	int seed;		/* Of the noise in RAM */
};

/* What tests can read. */
struct panel_status {
	/* The bus */
	double bus_us;
	__u64 bytes, messages;
	__u64 pixel_bytes;
	__u64 cells;		/* RAM addresses written: a byte, or on the SSD1322 two */
	__u64 cells_in_view;	/* Those of @cells that were on the lit glass at the time */
	__u64 fastest_hz, longest_transfer;
	__u64 resets, power_ups;
	__u64 last_byte_ns;
	/* The glass */
	__u64 powered, lit;
	__u64 drive;		/* Contrast times master current, in sixteenths of a step */
	__u64 glow;		/* The light that the pre-charge adds, in the units of @drive */
	/* These four count from the last glass_watch(). */
	__u64 changes;		/* Different pictures shown */
	__u64 went_dark, wrong_pictures, drive_changes;
	__u8 pulses[16];	/* The grey table in use */
};

/* One opcode, or a range in which the distance from @first is the register's value. */
struct command {
	__u8 first, last;
	__u8 parameters;
	__u8 reset[4];		/* The register after a reset */
};

/* An empty range, which ends a table of commands */
#define END_OF_TABLE .first = 1, .last = 0

struct panel;

/* A kind of controller. */
struct controller {
	const char *name;
	const struct command *tables[2];	/* Its family's commands, and its own */
	unsigned int segments;		/* The width of the RAM, in pixels */
	unsigned int column_segments;	/* Segments in one column address */
	unsigned int max_spi_hz;
	unsigned int reset_ns;		/* The shortest reset pulse */
	unsigned int power_up_ns;	/* From power to the first command */

	/* Resets what the command tables do not cover. */
	void (*reset)(struct panel *panel);
	/* Takes a byte from the bus. */
	void (*byte)(struct panel *panel, bool dc, __u8 byte);
	/* Fills in lit, drive, glow and pulses. */
	void (*light)(const struct panel *panel, struct panel_status *status);
	/*
	 * Gives each pixel of row @y of the glass its level, with UNWRITTEN. Returns the RAM row
	 * that is shown there, or -1 if none is.
	 */
	int (*scan)(const struct panel *panel, int y, __u8 *pixels);
};

/* A controller's registers and RAM. */
struct chip {
	__u8 ram[MAX_ROWS][MAX_SEGMENTS];
	__u8 reg[256][MAX_PARAMETERS];	/* Indexed by a command's first opcode */
	const struct command *command;	/* The last command received */
	unsigned int received;		/* How many of its parameters have come */
	unsigned int column, row;	/* The write pointer */

	/* SSD1305 */
	bool modifying;			/* In read-modify-write mode */
	unsigned int saved_column;	/* Restored at the end of that mode */
	/* SSD1322 */
	int half_column;		/* The first of a column's two bytes, or -1 */
	__u8 pulses[16];
};

/* The state of the bus interface. Times are the guest's, in nanoseconds. */
struct pins {
	__u64 levels, driven;		/* A bit for each GPIO line */
	__u64 power_ready_ns;		/* When the first command may come after power-up */
	__u64 reset_fell_ns, reset_rose_ns;
	/* SPI */
	bool clocking;			/* A transfer is under way. */
	unsigned int shift, shifted;	/* The bits of the word so far, and their number */
	/* I2C */
	bool control_next;		/* The next byte is a control byte. */
	bool single;			/* The last control byte announced one byte only. */
	bool i2c_dc;
	bool carried[2];		/* This message has carried commands; pixels. */
	/* Parallel: the latest time at which each of these can have reached the pins */
	__u64 strobe_ns, latch_ns, data_ns;
	/* See panel_lose(). */
	unsigned int lose_after, lose_count;
};

struct panel {
	struct panel_config config;
	const struct controller *controller;
	struct panel_status status;
	struct pins pins;
	struct chip chip;
	unsigned int noise;		/* The state of rand_r() */
	bool unplugged;

	/*
	 * An injected fault has left the controller in a state that the driver cannot know, so
	 * protocol errors are not the driver's fault. The next Display On clears this.
	 */
	bool upset;
	char violations[4096];
	unsigned int violations_length;

	/* A ring of the bytes received, with D/C in bit 8 */
	__u16 trace[TRACE_SIZE];
	__u64 trace_head, trace_tail;

	bool ram_changed;		/* Since the last glass_observe() */
	bool row_in_view[MAX_ROWS];	/* By RAM row, as of the last glass_observe() */
	bool watching;
	__u16 allowed[MAX_PIXELS];	/* Bit n: the pixel may have level n. */
	__u8 seen[MAX_PIXELS];		/* The last picture, while watching */
};

#endif
