/* SPDX-License-Identifier: GPL-2.0 */
/* The characters that are drawn without a font: blocks, and a box for what no font has. */
#ifndef FONT_DRAWN_H
#define FONT_DRAWN_H

#include "stamp.h"

/* Whether a character is a part of its cell, such as a half. Those of a bar must fit together. */
bool drawn_is_block(uint32_t code);

/* Return the stamp of a block, of a tab, which is empty, or else the box. */
struct stamp drawn_stamp(const struct style *style, uint32_t code);

#endif
