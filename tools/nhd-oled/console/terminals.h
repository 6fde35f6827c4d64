/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Putting terminals on a panel and taking them off. A "monitor" is any screen that is not one of
 * our panels. A function that changes something returns 0, or FAILED after a message.
 */
#ifndef CONSOLE_TERMINALS_H
#define CONSOLE_TERMINALS_H

#include "choice.h"
#include "panel/panel.h"

/* Wait until nobody else moves terminals. Close the result to let them go on. */
int terminals_lock(void);

/* Return N of the /dev/fbN of the first monitor, or -1. */
int terminals_monitor(void);

/* Find the panel that the kernel's map of terminals names, or else the first. False if none. */
bool terminals_default_panel(struct panel *panel);

/* Move every terminal that is on no monitor to the first one, but for tty@except. */
int terminals_give_to_monitor(int except);

/* Put the chosen terminal on the panel. Those that are there already get its font too. */
int terminals_place(const struct panel *panel, const struct choice *choice);

/* Put the chosen terminal on the panel, and bring it to the front. */
int terminals_show(const struct panel *panel, const struct choice *choice);

/* Take all terminals off the panel. Clear it if it had one, or if @clear is set. */
int terminals_take_off(const struct panel *panel, bool clear);

/* Print which terminal is on the panel. */
int terminals_report(const struct panel *panel);

/**
 * arrange() - put every terminal where it belongs, with its font
 *
 * The kernel's own result depends on the order in which the screens come and go. This looks only
 * at the screens that are there and at what the user has asked for, so a service can run it after
 * each such event.
 *
 * Return: 0, or FAILED after a message.
 */
int arrange(void);

#endif
