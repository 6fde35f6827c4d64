// SPDX-License-Identifier: GPL-2.0

#include "orientation.h"

void orientation_apply(struct orientation orientation, int width, int height, int *x, int *y)
{
	if (orientation.mirror_x)
		*x = width - 1 - *x;
	if (orientation.mirror_y)
		*y = height - 1 - *y;
	for (int turned = 0; turned < orientation.degrees; turned += 90) {
		int old_x = *x, old_width = width;

		*x = *y;
		*y = width - 1 - old_x;
		width = height;
		height = old_width;
	}
}

/* Whether @first and then @second equal @whole, tried on a pixel off every axis of symmetry. */
static bool compose_to(struct orientation first, struct orientation second,
		       struct orientation whole)
{
	int x = 1, y = 0, whole_x = 1, whole_y = 0;

	orientation_apply(first, 4, 4, &x, &y);
	orientation_apply(second, 4, 4, &x, &y);
	orientation_apply(whole, 4, 4, &whole_x, &whole_y);
	return x == whole_x && y == whole_y;
}

struct orientation orientation_correct(struct orientation used, struct orientation seen)
{
	struct orientation corrected = {};

	/* Try all eight orientations: four turns, and each mirror at 0 and at 90 degrees. */
	for (int i = 0; i < 8; i++) {
		corrected.mirror_x = i == 4 || i == 5;
		corrected.mirror_y = i >= 6;
		corrected.degrees = 90 * (i < 4 ? i : i % 2);
		if (compose_to(seen, corrected, used))
			break;
	}
	return corrected;
}
