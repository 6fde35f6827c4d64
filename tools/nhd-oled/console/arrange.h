/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CONSOLE_ARRANGE_H
#define CONSOLE_ARRANGE_H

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
