/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The part of the system's journal that a console shows: the kernel's messages at its log level,
 * and systemd's units. Anybody may see the panel, so a unit goes by its name alone. Its description
 * can be a whole command line.
 */
#ifndef CONSOLE_JOURNAL_H
#define CONSOLE_JOURNAL_H

/* Print the last such lines, and then each new one. Return FAILED if journalctl ends. */
int journal_follow(void);

#endif
