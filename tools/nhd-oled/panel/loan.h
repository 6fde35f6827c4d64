/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Lending a panel: the driver lets go of it, so that a program can have the bus and the pins. A
 * record in LOANS, under the panel's name, has all that is needed to take it back.
 */
#ifndef PANEL_LOAN_H
#define PANEL_LOAN_H

#include "panel.h"

/* In the environment of the borrower, and so of what that starts */
#define LOAN_VARIABLE	"NHD_OLED_LENT"

struct loan;

/*
 * Record a loan, which changes nothing yet. Until this program and its forks have ended, nobody
 * else can end it. Return it, to be freed; or NULL after a message on why it cannot be.
 */
struct loan *loan_new(const struct panel *panel);

/* Return the loan of the panel @name, for loan_end() and to be freed; or NULL after a message. */
struct loan *loan_open(const char *name);

/* Hand the panel over, and take it back from any point. Return 0, or FAILED after a message. */
int loan_start(struct loan *loan);
int loan_end(struct loan *loan);

#endif
