/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The live log. Linux draws only the terminal in front, so while a desktop or the monitor's login
 * is there, nhd-oled-log.service fills the panel with the system's journal.
 */
#ifndef LOG_H
#define LOG_H

#include "panel.h"

/* Whether this boot starts the service, which may not have happened yet. */
bool log_is_asked_for(void);

/* Whether the log runs, is meant for this panel, and has not been turned off. */
bool log_is_on(const struct panel *panel);

/* Show the lines of standard input as the log. Return 0 at their end, or FAILED. */
int log_follow(void);

#endif
