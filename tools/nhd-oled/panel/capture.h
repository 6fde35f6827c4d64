/* SPDX-License-Identifier: GPL-2.0 */
#ifndef PANEL_CAPTURE_H
#define PANEL_CAPTURE_H

#include "panel.h"

/**
 * capture() - read the frame that a panel shows, whichever program drew it
 * @panel: which
 *
 * Return: a picture in the panel's own greys, to be freed; or NULL, with errno set.
 */
struct picture *capture(const struct panel *panel);

#endif
