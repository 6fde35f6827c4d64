/* SPDX-License-Identifier: GPL-2.0 */
/* What the suites share. */

#ifndef NHD_OLED_RIG_H
#define NHD_OLED_RIG_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../nhd_oled_panels.h"

/* A panel on a bus */
struct nhd_oled_pair {
	const char *name;
	struct nhd_oled_geometry geo;
	unsigned int window_cost;
};

extern const struct nhd_oled_pair nhd_oled_pairs[7];

/* What a case works on whose parameter is one of nhd_oled_pairs. */
struct nhd_oled_rig {
	struct kunit *test;
	const struct nhd_oled_geometry *geo;
	struct rnd_state random;
	struct nhd_oled_mirror mirror;
	struct nhd_oled_plan plan;
	u8 *ram;	/* the controller's, which only windows reach */
	u8 *picture;
};

struct nhd_oled_rig *nhd_oled_rig_new(struct kunit *test);
void *nhd_oled_rig_alloc(struct kunit *test, size_t size);
void nhd_oled_rig_cells(struct nhd_oled_rig *rig, u8 *cells);
unsigned int nhd_oled_level_at(const struct nhd_oled_geometry *geo, const u8 *cells, int x, int y);

static inline unsigned int nhd_oled_below(struct nhd_oled_rig *rig, unsigned int limit)
{
	return prandom_u32_state(&rig->random) % limit;
}

#endif
