// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "file.h"
#include "locate.h"
#include "words.h"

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

char *locate_system_file(const struct config *config, const char *name, bool other_boards)
{
	const struct choice *prefix = &config->os_prefix;
	char *paths = NULL;

	for (int i = prefix->count - 1; i >= 0; i--) {
		char *path __autofree = NULL;
		const char *start = prefix->values[i];

		if (!i && paths && prefix->per_board && !other_boards)
			break;
		/* The firmware drops a prefix that leads nowhere, and puts none before a "/". */
		if (*name == '/' || (!i && !file_exists("%s/%s%s", config->folder, start, name)))
			start = "";
		path = xprintf("%s/%s%s", config->folder, start, name + (*name == '/'));
		if (!file_exists("%s", path))
			continue;
		append(&path, "\n");
		if (!strstr(paths ?: "", path))
			append(&paths, "%s", path);
	}
	return paths;
}

/* The value for a normal boot, as far as it is known. */
static const char *usual(const struct choice *choice)
{
	return choice->values[choice->per_board ? choice->count - 1 : 0];
}

char *locate_overlay(const struct config *config, const char *name, const char *ending)
{
	const char *system = usual(&config->os_prefix), *overlays = usual(&config->overlay_prefix);

	char *start __autofree = xprintf("%s/%s%s", config->folder, system, overlays);

	/* A system without a README among its overlays shares those of the others, if any. */
	if (!file_exists("%sREADME", start) &&
	    (file_exists("%s/%s", config->folder, overlays) || !file_exists("%s", start))) {
		free(start);
		start = xprintf("%s/%s", config->folder, overlays);
	}
	return xprintf("%s%s%s", start, name, ending);
}

char *locate_missing_overlay(const struct config *config, const char *name)
{
	char *path __autofree = locate_overlay(config, name, ".dtbo");

	return file_exists("%s", path) ? NULL : xprintf("%s", path);
}

char *locate_overlay_places(const struct config *config)
{
	const struct choice *systems = &config->os_prefix, *overlays = &config->overlay_prefix;
	bool has_systems = systems->count > 1 || *systems->values[0];
	char *places = NULL;

	/* The firmware falls back on the defaults, which are at index -1 here. */
	for (int i = -1; i < systems->count; i++) {
		for (int j = -1; j < overlays->count; j++) {
			const char *overlay = j < 0 ? USUAL_OVERLAYS : overlays->values[j];

			char *place __autofree = xprintf("%s/%s%s\n", config->folder,
							 i < 0 ? "" : systems->values[i], overlay);
			int folder = strrchr(place, '/') - place;

			/* A folder that config.txt names is made, unless a system has one. */
			if (!strstr(places ?: "", place) &&
			    (file_exists("%.*s/.", folder, place) ||
			     (!has_systems && strcmp(overlay, USUAL_OVERLAYS))))
				append(&places, "%s", place);
		}
	}
	return places;
}
