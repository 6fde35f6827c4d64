/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Some programs choose a screen by the order in which /dev/dri lists the cards, which follows their
 * age. Kodi and newer versions of SDL2 take the first card that is listed, and SDL 2.26 the last.
 * So a panel's card must lie between two names of the monitor's. The second name is a link with one
 * more zero, such as card01 for card1, which those programs read as the same number.
 */
#ifndef CONSOLE_CARDS_H
#define CONSOLE_CARDS_H

/* Bring about that order, after a card has come or gone. Return 0, or FAILED after a message. */
int cards_list_monitor_first(void);

#endif
