// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>

#include "base/pool.h"
#include "config.h"

/* Each model filter, and the models in the device tree that pass it, after "Raspberry Pi ". */
static const struct {
	const char *filter;
	const char *boards;
} model_filters[] = {
	{ "pi0", "Zero*" },
	{ "pi0w", "Zero W*|Zero 2*" },
	{ "pi02", "Zero 2*" },
	{ "pi1", "Model *|Compute Module Rev*" },
	{ "pi2", "2 *" },
	{ "pi3", "3 *|Compute Module 3*" },
	{ "pi3+", "3 Model ? Plus*|Compute Module 3 Plus*" },
	{ "pi4", "4*|Compute Module 4*" },
	{ "pi400", "400*" },
	{ "pi5", "5*|Compute Module 5*" },
	{ "pi500", "500*" },
	{ "cm0", "Compute Module 0*" },
	{ "cm1", "Compute Module Rev*" },
	{ "cm3", "Compute Module 3*" },
	{ "cm3+", "Compute Module 3 Plus*" },
	{ "cm4", "Compute Module 4 *" },
	{ "cm4s", "Compute Module 4S*" },
	{ "cm5", "Compute Module 5*" },
};

bool board_is(const char *board, const char *filter)
{
	for (int i = 0; board && i < ARRAY_SIZE(model_filters); i++)
		if (!strcasecmp(filter, model_filters[i].filter))
			return matches(pool_printf("Raspberry Pi @(%s)", model_filters[i].boards),
				       board);
	return false;
}

void filters_add(struct filters *filters, const char *name, const char *board)
{
	bool is_model = !fnmatch("@(pi|cm)[0-9]*", name, FNM_EXTMATCH | FNM_CASEFOLD);

	if (!strcasecmp(name, "all"))
		*filters = (struct filters){ ALWAYS, ALWAYS };
	else if (!strcasecmp(name, "none"))
		filters->others = AT_NO_BOOT;
	else if (is_model && board)
		filters->model = board_is(board, name) ? ALWAYS : AT_NO_BOOT;
	else if (is_model)
		filters->model = ON_SOME_BOARDS;
	else
		filters->others = MAX(filters->others, ON_SOME_BOOTS);
}
