// SPDX-License-Identifier: GPL-2.0

#include <grp.h>
#include <sys/sysmacros.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "card.h"
#include "panel.h"

const char * const panel_settings[PANEL_SETTINGS] = {
	"dither", "hw_scroll", "idle_timeout", "invert", "luma", "scrub_interval", "shift_interval",
	"stay_lit", "backlight/*/brightness", "backlight/*/bl_power",
};

char *panel_setting_path(const char *device, int index)
{
	glob_t found __autoglob = sysfs_glob("%s/%s", device, panel_settings[index]);

	return found.gl_pathc ? xprintf("%s", *found.gl_pathv) : NULL;
}

/* Return N of the first "@prefixN" in a folder, or -1. */
static int child_number(const char *sysfs, const char *folder, const char *prefix)
{
	glob_t found __autoglob = sysfs_glob("%s/%s/%s[0-9]*", sysfs, folder, prefix);

	return found.gl_pathc ? atoi(basename(found.gl_pathv[0]) + strlen(prefix)) : -1;
}

/* Whether @path is a node of the device that the kernel calls @name, such as "fb1". */
static bool is_node(const char *path, const char *name)
{
	char *found __autofree = NULL;
	struct stat node;

	if (stat(path, &node) || !S_ISCHR(node.st_mode))
		return false;
	found = sysfs_link("/sys/dev/char/%u:%u", major(node.st_rdev), minor(node.st_rdev));
	return !strcmp(found ?: "", name);
}

/* A container has a node under whichever name it was given. If there is none, use the usual. */
static void find_node(char *path, size_t size, const char *prefix, int number)
{
	glob_t nodes __autoglob = sysfs_glob("/dev/{fb*,dri/*}");

	char *usual __autofree = xprintf("%s%d", prefix, number);

	snprintf(path, size, "%s", usual);
	for (size_t i = 0; i < nodes.gl_pathc && !is_node(path, basename(usual)); i++)
		if (is_node(nodes.gl_pathv[i], basename(usual)))
			snprintf(path, size, "%s", nodes.gl_pathv[i]);
}

/*
 * The uevent has the compatibles, also where a container hides the device tree. A device that
 * was made through I2C's new_device has only a modalias, with no vendor in it.
 */
static const struct model *find_model(const char *sysfs)
{
	char *uevent __autofree = sysfs_text("%s/uevent", sysfs);
	char **words __autofree = split(uevent, "\n=,:");

	for (char **word = words; *word; word++) {
		/* This one's compatible is too long for the name of an I2C device. */
		if (!strcmp(*word, "ssd1309-128x64"))
			return model_find("ssd1309");
		for (const struct model *model = models; model->parameter; model++)
			if (!strcmp(*word, strchr(model->compatible, ',') + 1))
				return model;
	}
	return NULL;
}

/* The link to the driver is the first thing to go at an unbind, and a new one has a new inode. */
static ino_t find_binding(const char *sysfs)
{
	struct stat status;

	return lstat(PATH_OF("%s/driver", sysfs), &status) ? 0 : status.st_ino;
}

bool panel_at(const char *sysfs, struct panel *panel)
{
	glob_t connector __autoglob = sysfs_glob("%s/drm/card*/card*/modes", sysfs);

	char *mode __autofree = NULL;

	snprintf(panel->name, sizeof(panel->name), "%s", basename(sysfs));
	snprintf(panel->sysfs, sizeof(panel->sysfs), "%s", sysfs);
	snprintf(panel->backlight, sizeof(panel->backlight), "/sys/class/backlight/nhd-oled-%s",
		 panel->name);
	panel->binding = find_binding(sysfs);
	panel->model = find_model(sysfs);
	panel->card = child_number(sysfs, "drm", "card");
	panel->fb = child_number(sysfs, "graphics", "fb");
	if (!panel->model || !connector.gl_pathc)
		return false;
	find_node(panel->card_path, sizeof(panel->card_path), "/dev/dri/card", panel->card);
	find_node(panel->fb_path, sizeof(panel->fb_path), "/dev/fb", panel->fb);
	mode = sysfs_text("%s", connector.gl_pathv[0]);
	return mode && sscanf(mode, "%dx%d", &panel->width, &panel->height) == 2;
}

static bool is_called(const struct panel *panel, const char *name)
{
	char *card __autofree = xprintf("card%d", panel->card);
	char *fb __autofree = xprintf("fb%d", panel->fb);
	char *target __autofree = NULL;

	if (*name == '/') {
		if (is_node(name, card) || is_node(name, fb))
			return true;
		target = sysfs_link("%s", name);
		name = target ?: name;
	}
	return !strcmp(name, panel->name) || !strcmp(name, card) || !strcmp(name, fb);
}

char *panel_lent_names(void)
{
	glob_t loans __autoglob = sysfs_glob(LOANS "/*");
	char *names = NULL;

	for (size_t i = 0; i < loans.gl_pathc; i++)
		append(&names, "%s%s", names ? ", " : "", basename(loans.gl_pathv[i]));
	return names;
}

int panel_find(const char *name, struct panel *panel)
{
	glob_t bound __autoglob = sysfs_glob("/sys/bus/*/drivers/nhd-oled-*/*");

	char *lent __autofree = panel_lent_names();
	char *names __autofree = NULL;
	int matches = 0, with_nodes = 0;
	struct panel candidate;

	for (size_t i = 0; i < bound.gl_pathc; i++) {
		if (!panel_at(bound.gl_pathv[i], &candidate))
			continue;
		append(&names, "%s%s", names ? ", " : "", candidate.name);
		if (name && !is_called(&candidate, name))
			continue;
		/* A container sees every panel in /sys, and means the one that it was given. */
		if (!with_nodes)
			*panel = candidate;
		with_nodes += !access(candidate.fb_path, F_OK);
		matches++;
	}
	if (lent && !matches)
		return fail("%s is lent to a program: end that, or run %s", lent,
			    "\"sudo nhd-oled lend --end\"");
	if (!names)
		return fail("no panel found: \"nhd-oled doctor\" tells why");
	if (!matches)
		return fail("no panel is called \"%s\": choose from %s", name, names);
	if (matches > 1 && with_nodes != 1)
		return fail("there are several panels: choose with --panel from %s", names);
	return 0;
}

bool panel_has_gone(const struct panel *panel)
{
	int error = errno;
	bool gone = find_binding(panel->sysfs) != panel->binding;

	errno = error;
	return gone;
}

/* Who may not write to a node yet has to wait for udev. */
bool panel_find_again(struct panel *panel)
{
	struct panel found;

	panel_close_card();
	if (!panel_at(panel->sysfs, &found) || !found.binding || access(found.fb_path, W_OK) ||
	    (access(found.card_path, W_OK) && errno == EACCES))
		return false;
	*panel = found;
	return true;
}

int panel_fail_to(const struct panel *panel, const char *verb, const char *path)
{
	if (panel_has_gone(panel))
		return fail("%s has gone: its driver was unbound or unloaded", panel->name);
	if (!strcmp(verb, "open"))
		return panel_fail_open(path);
	return fail_errno("cannot %s %s", verb, path);
}

int panel_fail_open(const char *path)
{
	int error = errno;
	const struct group *video = getgrnam("video");

	if (error == EACCES && geteuid() && !(video && group_member(video->gr_gid)))
		return fail("no permission for %s: join the group video, %s", path,
			    "with \"sudo adduser $USER video\", and log in again");
	if (error == ENOENT && starts_with(path, "/dev/"))
		return fail("there is no %s: %s", path,
			    "give a container \"--device /dev/fb-oled --device /dev/dri/oled\"");
	errno = error;
	return fail_errno("cannot open %s", path);
}

int panel_open(const struct panel *panel, int flags)
{
	int fd;

	if (panel->fb < 0)
		return fail("%s has no framebuffer: the kernel's DRM fbdev emulation is off",
			    panel->name);
	fd = open(panel->fb_path, flags | O_CLOEXEC);
	return fd < 0 ? panel_fail_to(panel, "open", panel->fb_path) : fd;
}

bool panel_is_blanked(const struct panel *panel)
{
	glob_t connector __autoglob = sysfs_glob("%s/drm/card*/card*/dpms", panel->sysfs);

	char *dpms __autofree = connector.gl_pathc ? sysfs_text("%s", connector.gl_pathv[0]) : NULL;

	return dpms && strcmp(dpms, "On");
}

bool panel_is_held(const struct panel *panel)
{
	return card_is_in_use(panel->card_path);
}

int panel_fail_held(const struct panel *panel)
{
	static bool told;

	if (!told)
		note("a program holds %s: end it (\"fuser -v %s\" names it)", panel->name,
		     panel->card_path);
	told = true;
	errno = EBUSY;
	return FAILED;
}
