// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "config.h"

enum fitness { UNFIT, HAS_BLOCK, NAMED_IN_NOTICE, NAMED_FOR_USERS };

static enum fitness fitness(const struct config_file *top, const struct config_file *file)
{
	const char *name = basename(file->path), *mention = strstr(top->text, name);

	if (!file->always_read)
		return UNFIT;
	if (top->says_not_to_edit && matches("*@(user|custom|local)*", name))
		return NAMED_FOR_USERS;
	/* One mention is the line that includes it. */
	if (top->says_not_to_edit && !file->says_not_to_edit && mention &&
	    strstr(mention + 1, name))
		return NAMED_IN_NOTICE;
	/* A block stays in a file to which the user has moved it. */
	return file->block_order ? HAS_BLOCK : UNFIT;
}

const struct config_file *locate_user_file(const struct config *config)
{
	const struct config_file *top = config->files, *found = top;

	for (const struct config_file *file = top->next; file; file = file->next)
		if (fitness(top, file) > fitness(top, found))
			found = file;
	return found;
}

struct strings locate_system_file(const struct config *config, const char *name, bool other_boards)
{
	const struct choice *prefix = &config->os_prefix;
	struct strings paths = {};

	for (int i = prefix->values.count - 1; i >= 0; i--) {
		const char *start = prefix->values.list[i], *path;

		if (!i && paths.count && prefix->per_board && !other_boards)
			break;
		/* The firmware drops a prefix that leads nowhere, and puts none before a "/". */
		if (*name == '/' || (!i && !file_exists("%s/%s%s", config->folder, start, name)))
			start = "";
		path = pool_printf("%s/%s%s", config->folder, start, name + (*name == '/'));
		if (file_exists("%s", path) && !strings_have(&paths, path))
			strings_add(&paths, path);
	}
	return paths;
}

/* The value for a normal boot, as far as it is known. */
static const char *usual(const struct choice *choice)
{
	return choice->values.list[choice->per_board ? choice->values.count - 1 : 0];
}

const char *locate_overlay(const struct config *config, const char *name, const char *ending)
{
	const char *system = usual(&config->os_prefix), *overlays = usual(&config->overlay_prefix);
	const char *start = pool_printf("%s/%s%s", config->folder, system, overlays);
	const char *shared = pool_printf("%s/%s", config->folder, overlays);

	/* A system without a README among its overlays shares those of the others, if any. */
	if (!file_exists("%sREADME", start) &&
	    (file_exists("%s", shared) || !file_exists("%s", start)))
		start = shared;
	return pool_printf("%s%s%s", start, name, ending);
}

const char *locate_missing_overlay(const struct config *config, const char *name)
{
	const char *path = locate_overlay(config, name, ".dtbo");

	return file_exists("%s", path) ? NULL : path;
}

struct strings locate_overlay_places(const struct config *config)
{
	struct strings systems = config->os_prefix.values, overlays = config->overlay_prefix.values;
	bool has_systems = systems.count > 1 || *systems.list[0];
	struct strings places = {};

	/* The firmware falls back on the defaults, which are at index -1 here. */
	for (int i = -1; i < systems.count; i++) {
		for (int j = -1; j < overlays.count; j++) {
			const char *overlay = j < 0 ? USUAL_OVERLAYS : overlays.list[j];
			const char *place = pool_printf("%s/%s%s", config->folder,
							i < 0 ? "" : systems.list[i], overlay);
			int folder = strrchr(place, '/') - place;

			/* A folder that config.txt names is made, unless a system has one. */
			if (!strings_have(&places, place) &&
			    (file_exists("%.*s/.", folder, place) ||
			     (!has_systems && strcmp(overlay, USUAL_OVERLAYS))))
				strings_add(&places, place);
		}
	}
	return places;
}
