/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's virtual terminals, numbered from 1, and the framebuffers that show them.
 * A function that changes something returns 0, or FAILED after a message.
 */
#ifndef CONSOLE_VT_H
#define CONSOLE_VT_H

#include "font/vtfont.h"

/* What the command remembers until the next boot */
#define VT_MEMORY	"/run/nhd-oled"

/* The terminals that get a login. Later ones start with the font of the one in front. */
#define LOGIN_TERMINALS	6

/* The terminal in the foreground, which is the only one that the kernel draws; or -1. */
int vt_active(void);

/* N of the /dev/fbN that a terminal is on, or -1. */
int vt_framebuffer(int vt);

/* Whether a desktop or a splash screen has a terminal, so that the kernel draws no text there. */
bool vt_is_graphical(int vt);

/* The same for the one in front. Who may not ask takes any but a login's for a desktop. */
bool vt_front_is_graphical(void);

/* Let the kernel make a terminal that nobody has opened yet. */
void vt_create(int vt);

/* Move a terminal to /dev/fb@fb. */
int vt_move(int vt, int fb);

/* Take all terminals off all framebuffers, until the next vt_move(). */
int vt_unbind(void);

/* Bring a terminal to the foreground, and wait until it is there. */
int vt_activate(int vt);

/* Give a terminal a font, and remember the one that it had before the first such call. */
int vt_set_font(int vt, const struct vtfont *font);

/* Show or hide the cursor, in a way that survives the terminal's reset at each login. */
int vt_set_cursor(int vt, bool visible);

/* Bring back the old font and cursor, if vt_set_font() has changed the terminal. */
int vt_restore(int vt);

/* Replace a font that is small enough to be a panel's by the default of the terminal's screen. */
int vt_enlarge_font(int vt);

#endif
