// SPDX-License-Identifier: GPL-2.0

#include <glob.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "cards.h"
#include "terminals.h"

#define CARD_PREFIX	"/dev/dri/card"
#define SPARE_NAME	"/dev/dri/.nhd-oled"

static bool is_panel(const char *card)
{
	char *driver __autofree = sysfs_link("/sys/class/drm/%s/device/driver", basename(card));

	return starts_with(driver ?: "", "nhd-oled");
}

static bool is_monitor(const char *card)
{
	glob_t connectors __autoglob = sysfs_glob("/sys/class/drm/%s-*", basename(card));

	return connectors.gl_pathc && !is_panel(card);
}

/* Make a node the newest of its folder. A name that is only replaced keeps its place. */
static int renew(const char *card)
{
	struct stat node;

	/* udev has yet to set this node up, and calls us again when it has. */
	if (stat(card, &node) || !(node.st_mode & 0070) || rename(card, SPARE_NAME))
		return 0;
	return rename(SPARE_NAME, card) ? fail_errno("cannot bring %s back", card) : 0;
}

int cards_list_monitor_first(void)
{
	size_t behind_monitors = 0;
	bool has_panel = false;

	int lock __autoclose = terminals_lock();

	glob_t links __autoglob = sysfs_glob(CARD_PREFIX "0[0-9]*");

	glob_t cards __autoglob = {};

	for (size_t i = 0; i < links.gl_pathc; i++)
		unlink(links.gl_pathv[i]);

	/* The newest is listed first. */
	glob(CARD_PREFIX "[0-9]*", GLOB_NOSORT, NULL, &cards);
	for (size_t i = 0; i < cards.gl_pathc; i++) {
		has_panel |= is_panel(cards.gl_pathv[i]);
		if (is_monitor(cards.gl_pathv[i]))
			behind_monitors = i + 1;
	}
	if (!has_panel || !behind_monitors)
		return 0;

	for (size_t i = behind_monitors; i < cards.gl_pathc; i++)
		if (is_panel(cards.gl_pathv[i]) && renew(cards.gl_pathv[i]))
			return FAILED;

	/* Among themselves, the links keep the order of their cards. */
	for (size_t i = behind_monitors; i--;) {
		const char *card = cards.gl_pathv[i];

		char *link __autofree = xprintf(CARD_PREFIX "0%s", card + strlen(CARD_PREFIX));

		if (is_monitor(card) && symlink(basename(card), link))
			return fail_errno("cannot make %s", link);
	}
	return 0;
}
