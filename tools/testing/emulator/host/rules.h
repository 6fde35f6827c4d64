/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The list of rules that the guest has broken. A rule is broken by:
 *
 * undefined  a command that the chip does not have
 * parameter  a value outside the datasheet's range
 * dc         a parameter at the wrong D/C level, or D/C changing during a transfer
 * no-5c      SSD1322 data that follows no Write RAM command
 * outside    a window or a write beyond the RAM
 * mode       a page-mode command in another mode, or bytes to a locked SSD1309 or SSD1322
 * unwritten  showing RAM that has not been written since power-up
 * word       chip select rising inside a word, or pixels ending inside a column address
 * control    a byte that is no I2C control byte, where one is due
 * clock      more than 4 MHz (SSD1305), 10 MHz (the others) or 400 kHz (I2C); SPI mode 1 or 2
 * limit      an SPI message longer than the controller takes
 * reset      a pulse under 3 us (SSD1305, SSD1309) or 100 us (SSD1322), or bytes during one
 * power      bytes without a supply or in an SSD1322's first 300 ms; cutting it while lit
 * timing     a parallel cycle under 300 ns; by the SSD1309's datasheet, a strobe or pause under
 *            60 ns, setup under 40 ns, or no hold
 * read       a read strobe on the parallel bus
 * early      a byte within 20 ms of a reset, which look-alike controllers need
 * mixed      commands and pixels in one I2C message, which no driver known to run on glass sends
 *
 * Only a "cautious" panel checks what other drivers break without harm on real glass: early,
 * mixed, unwritten, page-mode commands, D3 40 and AB 00. An injected fault can leave the chip in
 * the middle of a command, so the rules about commands rest from then until the next Display On.
 */
#ifndef RULES_H
#define RULES_H

#include "state.h"

/* Notes a broken rule of the pins or their timing. */
void violation(struct panel *panel, const char *rule, const char *format, ...);
/* Notes a broken rule of the command protocol, unless an injected fault explains it. */
void protocol_violation(struct panel *panel, const char *rule, const char *format, ...);
/* Returns and forgets the broken rules, as lines of "rule: detail". */
const char *rules_take_violations(struct panel *panel);

#endif
