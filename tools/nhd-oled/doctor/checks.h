/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The doctor's checks, in the order in which a panel comes to life. None changes a setting.
 * A node is the path of a device-tree node in sysfs, a device that of a bus device.
 */
#ifndef DOCTOR_CHECKS_H
#define DOCTOR_CHECKS_H

#include "base/util.h"
#include "panel/panel.h"
#include "wiring/parameter.h"

/* config.txt in @folder, or NULL, against the number of panels in the running device tree. */
#define NOT_RUNNING	(-1)	/* the folder is for another machine */
void check_boot(const char *folder, int nodes);

/* Return whether the kernel has the driver for a bus. */
bool check_module(enum bus bus);

/* Explain why the kernel has made no device of a node. */
void check_missing_device(const char *node);

/* Explain why the driver has not taken a device. */
void check_unbound_device(const char *node, const char *device);

/* Whether a node, whose device is called @name, has no_ack on a controller that needs ACKs. */
bool no_ack_is_futile(const char *node, const char *name);
void report_no_ack(void);

/* The bus of a panel that the driver has taken. */
void check_bus(const char *node, const struct panel *panel, enum bus bus);

/* Everything that keeps a working panel dark. */
void check_picture(const struct panel *panel);

/* Print what a report on a panel needs. Nothing in it tells whose machine this is. */
void print_facts(const struct panel *panel);

/* Return the last line of the kernel's log that matches a shell pattern, or NULL. */
char *kernel_log(const char *pattern);

enum label { HEADING, GOOD, SKIPPED, DOUBTFUL, BAD, CURE };

/* Print a line with a label before it. */
__printf(2, 3) void say(enum label label, const char *format, ...);

#define heading(...)	say(HEADING, __VA_ARGS__)
/* A check that has passed, and one that could not be made. */
#define good(...)	say(GOOD, __VA_ARGS__)
#define skipped(...)	say(SKIPPED, __VA_ARGS__)
/* What does not keep the panel dark, and what does. A cure() follows each. */
#define warning(...)	say(DOUBTFUL, __VA_ARGS__)
#define problem(...)	say(BAD, __VA_ARGS__)
#define cure(...)	say(CURE, __VA_ARGS__)

int problem_count(void);

#endif
