/* SPDX-License-Identifier: GPL-2.0 */
/* The eight ways in which a picture can lie on the glass. */
#ifndef BASE_ORIENTATION_H
#define BASE_ORIENTATION_H

#include "util.h"

/* As in the driver, the mirrors act first. */
struct orientation {
	int degrees;		/* counter-clockwise */
	bool mirror_x;
	bool mirror_y;
};

/* Turn the place of a pixel in a picture of @width by @height into its place on the glass. */
void orientation_apply(struct orientation orientation, int width, int height, int *x, int *y);

/* The driver uses @used and the picture looks like @seen. Return what would make it upright. */
struct orientation orientation_correct(struct orientation used, struct orientation seen);

#endif
