// SPDX-License-Identifier: GPL-2.0

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "cards.h"
#include "report.h"
#include "sysfs.h"
#include "terminals.h"

#define CARD_PREFIX	"/dev/dri/card"
#define SPARE_NAME	"/dev/dri/.nhd-oled"

static bool is_panel(const char *card)
{
	char *driver __autofree = sysfs_link("/sys/class/drm/%s/device/driver", basename(card));

	return starts_with(driver ?: "", "nhd-oled");
}

static bool has_connector(const char *card)
{
	glob_t connectors __autoglob = sysfs_glob("/sys/class/drm/%s-*", basename(card));

	return connectors.gl_pathc;
}

/* Make a node the newest of its folder. In between, its name is a link to it, so it never fails. */
static void renew(const char *card)
{
	struct stat node;

	/* udev has yet to set this node up, and calls us again when it has. */
	if (stat(card, &node) || !(node.st_mode & 0070) || symlink(SPARE_NAME, SPARE_NAME))
		return;
	if (renameat2(AT_FDCWD, SPARE_NAME, AT_FDCWD, card, RENAME_EXCHANGE))
		unlink(SPARE_NAME);
	else
		rename(SPARE_NAME, card);
}

int cards_list_monitor_first(void)
{
	bool has_panel = false;

	int lock __autoclose = terminals_lock();

	glob_t links __autoglob = sysfs_glob(CARD_PREFIX "0[0-9]*");

	glob_t cards __autoglob = {};

	for (size_t i = 0; i < links.gl_pathc; i++)
		unlink(links.gl_pathv[i]);

	glob(CARD_PREFIX "[0-9]*", GLOB_NOSORT, NULL, &cards);
	for (size_t i = 0; i < cards.gl_pathc; i++) {
		if (is_panel(cards.gl_pathv[i])) {
			renew(cards.gl_pathv[i]);
			has_panel = true;
		}
	}
	/* The newest is listed first. Among themselves, the links keep the order of their cards. */
	for (size_t i = cards.gl_pathc; has_panel && i--;) {
		const char *card = cards.gl_pathv[i];

		char *link __autofree = xprintf(CARD_PREFIX "0%s", card + strlen(CARD_PREFIX));

		if (!is_panel(card) && has_connector(card) && symlink(basename(card), link))
			return fail_errno("cannot make %s", link);
	}
	return 0;
}
