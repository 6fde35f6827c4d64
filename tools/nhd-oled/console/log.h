/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The live log. Linux draws only the terminal in front, so while a desktop or the monitor's login
 * is there, nhd-oled-log.service fills the panel with what the console would show.
 */
#ifndef CONSOLE_LOG_H
#define CONSOLE_LOG_H

#include "panel/panel.h"

/* Whether this boot starts the service, which may not have happened yet. */
bool log_is_asked_for(void);

/* Whether the log runs, is meant for this panel, and has not been turned off. */
bool log_is_on(const struct panel *panel);

/* Have systemd start the service, if it is asked for and has a panel. Do not wait for that. */
void log_start(void);

/* End the service, if it runs. Return 0 once it has ended, or FAILED after a message. */
int log_stop(void);

/* Do the service's work. Return 0 if no panel is to have the log, or FAILED after a message. */
int log_follow(void);

/*
 * The part of the system's journal that a console shows: the kernel's messages at its log level,
 * and systemd's units. Anybody may see the panel, so a unit goes by its name alone. Its description
 * can be a whole command line. Print the last such lines, and then each new one. Return FAILED if
 * journalctl ends.
 */
int journal_follow(void);

/* Return the name of the first unit that has failed in this boot, to be freed; or NULL. */
char *journal_first_failure(void);

/* The RuntimeDirectory= of nhd-oled-failure.service */
#define FAILURE_SHOWN	"/run/nhd-oled-failure"

/* Do that service's work: name that unit on the panel, until the command is ended. */
int failure_show(void);

#endif
