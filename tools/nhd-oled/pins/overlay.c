// SPDX-License-Identifier: GPL-2.0

#include <libfdt.h>

#include "base/file.h"
#include "bootfiles/config.h"
#include "overlay.h"

/* Twice the largest of the Pi's overlays. */
#define MAX_SIZE	(128 * 1024)
#define MAX_DEPTH	16
/* A reference to a label becomes this unlikely number plus the label's index in __fixups__. */
#define FIRST_LABEL	0x6c616200

/* Return a sound tree with room to grow and NULs at its end, to be freed; or NULL. */
static void *read_tree(const char *path)
{
	int fd __autoclose = open(path, O_RDONLY);
	void *fdt = xcalloc(2 * MAX_SIZE + 1, 1);
	ssize_t size = read(fd, fdt, MAX_SIZE);

	if (size > 0 && !fdt_check_full(fdt, size) && !fdt_open_into(fdt, fdt, 2 * MAX_SIZE))
		return fdt;
	free(fdt);
	return NULL;
}

/* The firmware's map may turn a name into another, with parameters. Return that. */
static const char *mapped_name(const struct config *config, const char *name)
{
	void *map __autofree = read_tree(locate_overlay(config, "overlay_map", ".dtb"));
	bool lacks_own = locate_missing_overlay(config, name);
	int entry = map ? fdt_subnode_offset(map, 0, name) : -1;
	const char *other;

	if (entry < 0)
		return name;
	other = fdt_stringlist_get(map, entry, "renamed", 0, NULL);
	if (!other && (config->board ? board_is(config->board, "pi5") : lacks_own))
		other = fdt_stringlist_get(map, entry, "bcm2712", 0, NULL);
	return other && *other && *other != ',' ? pool_printf("%s", other) : name;
}

/*
 * Give each reference to a label a phandle, from which overlay_label() finds the label again.
 * __fixups__ lists the places for each label as "path:property:offset".
 */
static void link_labels(void *fdt)
{
	int fixups = fdt_path_offset(fdt, "/__fixups__"), entry, index = 0;

	fdt_for_each_property_offset(entry, fdt, fixups) {
		const char *label, *place;

		fdt_getprop_by_offset(fdt, entry, &label, NULL);
		for (int i = 0; (place = fdt_stringlist_get(fdt, fixups, label, i, NULL)); i++) {
			char **parts __autofree = split(place, ":");
			long offset = parts[0] && parts[1] && parts[2] ? atol(parts[2]) : -1;
			int length = 0;
			char *value = offset < 0 ? NULL :
				      fdt_getprop_w(fdt, fdt_path_offset(fdt, parts[0]), parts[1],
						    &length);

			if (value && offset + sizeof(fdt32_t) <= length)
				fdt32_st(value + offset, FIRST_LABEL + index);
		}
		index++;
	}
}

const char *overlay_label(const struct overlay *overlay, long cell)
{
	const char *label = "";
	int entry;

	if (cell < FIRST_LABEL)
		return label;
	fdt_for_each_property_offset(entry, overlay->fdt,
				     fdt_path_offset(overlay->fdt, "/__fixups__"))
		if (cell-- == FIRST_LABEL)
			fdt_getprop_by_offset(overlay->fdt, entry, &label, NULL);
	return label;
}

long property_cell(const struct property *property, int index)
{
	if (!property || (index + 1) * sizeof(fdt32_t) > property->length)
		return -1;
	return fdt32_ld((const fdt32_t *)property->value + index);
}

const struct property *overlay_find(const struct overlay *overlay, const char *node,
				    const char *name)
{
	for (int i = 0; i < overlay->count; i++)
		if (!strcmp(overlay->list[i].name, name) && !strcmp(overlay->list[i].node, node))
			return &overlay->list[i];
	return NULL;
}

/* The phandle that a fragment has for its target, or 0. */
static uint32_t target_of(const void *fdt, int fragment)
{
	int length;
	const fdt32_t *target = fdt_getprop(fdt, fragment, "target", &length);

	return target && length == sizeof(*target) ? fdt32_ld(target) : 0;
}

/* Return where a node of the file ends up, to be freed; or NULL if it is left out. */
static char *destination(const struct overlay *overlay, int node, int depth)
{
	const char *name = fdt_get_name(overlay->fdt, node, NULL), *target;
	int parent = fdt_parent_offset(overlay->fdt, node);
	uint32_t phandle = target_of(overlay->fdt, parent);
	char *path;

	if (parent <= 0 || depth > MAX_DEPTH)
		return NULL;
	if (strcmp(name, "__overlay__")) {
		path = destination(overlay, parent, depth + 1);
		if (path)
			append(&path, "/%s", name);
		return path;
	}
	target = fdt_stringlist_get(overlay->fdt, parent, "target-path", 0, NULL) ?:
		 overlay_label(overlay, phandle);
	if (*target)
		return xprintf("%s", strcmp(target, "/") ? target : "");
	return destination(overlay, fdt_node_offset_by_phandle(overlay->fdt, phandle), depth + 1);
}

/* Add the properties of a node and of all below it, in place of those of the same name. */
static void merge(struct overlay *overlay, int node, const char *path, int depth)
{
	int at;

	fdt_for_each_property_offset(at, overlay->fdt, node) {
		struct property new = { .enabled = true }, *place;

		new.value = fdt_getprop_by_offset(overlay->fdt, at, &new.name, &new.length);
		place = (struct property *)overlay_find(overlay, path, new.name);
		new.node = place ? place->node : xprintf("%s", path);
		if (!place) {
			overlay->list = xrealloc(overlay->list, overlay->count + 1, sizeof(new));
			place = &overlay->list[overlay->count++];
		}
		*place = new;
	}
	fdt_for_each_subnode(at, overlay->fdt, node) {
		char *below __autofree = xprintf("%s/%s", path,
						 fdt_get_name(overlay->fdt, at, NULL));

		if (depth < MAX_DEPTH)
			merge(overlay, at, below, depth + 1);
	}
}

/* Merge the fragments that change the overlay's own nodes, or else the others. */
static void merge_fragments(struct overlay *overlay, bool inward)
{
	int fragment;

	fdt_for_each_subnode(fragment, overlay->fdt, 0) {
		int body = fdt_subnode_offset(overlay->fdt, fragment, "__overlay__");
		uint32_t target = target_of(overlay->fdt, fragment);

		char *path __autofree = destination(overlay, body, 0);

		if (path && inward == (target && target < FIRST_LABEL))
			merge(overlay, body, path, 0);
	}
}

static void disable_below(struct overlay *overlay, const char *node)
{
	for (struct property *each = overlay->list; each < overlay->list + overlay->count; each++)
		if (starts_with(each->node, node) && strchr("/", each->node[strlen(node)]))
			each->enabled = false;
}

const char *overlay_read(struct overlay *overlay, const struct config *config,
			 const struct config_line *line)
{
	char *rest = pool_printf("%s", mapped_name(config, line->name));
	const char *name = strsep(&rest, ","), *path = locate_overlay(config, name, ".dtbo");
	struct words words = words_parse(rest);

	/* The firmware also takes the older form of the name, which some vendors still ship. */
	overlay->fdt = read_tree(path) ?: read_tree(locate_overlay(config, name, "-overlay.dtb"));
	if (!overlay->fdt && file_exists("%s", path))
		return pool_printf("%s is no overlay that can be read", path);
	if (!overlay->fdt)
		return pool_printf("%s is missing", path);
	overlay->for_pi5 = !fdt_node_check_compatible(overlay->fdt, 0, "brcm,bcm2712");

	link_labels(overlay->fdt);
	for (int i = 0; i < line->words.count; i++)
		words_add(&words, line->words.list[i]);
	for (int i = 0; i < words.count; i++)
		override_apply(overlay->fdt, words.list[i]);
	merge_fragments(overlay, false);
	merge_fragments(overlay, true);

	for (int i = 0; i < overlay->count; i++) {
		const struct property *property = &overlay->list[i];

		if (!strcmp(property->name, "status") && !starts_with(property->value, "ok"))
			disable_below(overlay, property->node);
	}
	return NULL;
}

void overlay_free(struct overlay *overlay)
{
	while (overlay->count)
		free(overlay->list[--overlay->count].node);
	free(overlay->list);
	free(overlay->fdt);
}
