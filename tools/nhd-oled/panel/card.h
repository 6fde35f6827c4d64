/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Showing pictures through a panel's DRM card, which other programs use too.
 *
 * A program keeps the card open while it runs, and is its DRM master only to start a frame. Its
 * picture covers the framebuffer, and so the console, until somebody draws another. When the
 * card's last file is closed, DRM shows the framebuffer again. The Python module does the same.
 */
#ifndef PANEL_CARD_H
#define PANEL_CARD_H

#include "base/picture.h"

/**
 * card_take() - become the DRM master, and wait briefly if another program is
 * @path: the card's node
 * @fd: the open card, or -1 at the first call. It is meant to stay open until the program ends.
 *
 * Return: 0, or -1 with errno set. EBUSY means that the other program does not let go.
 */
int card_take(const char *path, int *fd);

/* Stop being the DRM master. */
void card_give_back(int fd);

/**
 * card_show() - show a picture, which outlasts @fd, and give the card back
 * @fd: from card_take()
 * @picture: of the panel's size
 *
 * Return: 0 once the picture is sent, or -1 with errno set.
 */
int card_show(int fd, const struct picture *picture);

/* Find the ids of the card's only CRTC and connector. Return false with errno set. */
bool card_find_output(int fd, uint32_t *crtc, uint32_t *connector);

/* As mmap(), for the buffer with a @handle. */
void *card_map(int fd, uint32_t handle, size_t size, int protection);

/* Whether another program that has taken the card still runs. */
bool card_is_shared(int fd);

/* Whether another program is the card's DRM master, or has taken it and still runs. */
bool card_is_in_use(const char *path);

#endif
