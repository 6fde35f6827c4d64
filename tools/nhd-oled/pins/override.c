// SPDX-License-Identifier: GPL-2.0
/*
 * A parameter is a list of targets. Each is a node's phandle and a string:
 *
 *   "name"  "name:4"  "name?"  "name!"	a string, the cell at a byte, a switch, an inverted switch
 *   ... "=text" or "=" <cell>		takes this value, and not the user's
 *   ... "{a=1,b=" <cell> "c,=9}"	looks the user's value up; "=9" is the default
 *   <0> "+1-2=3!4"			fragments: on, off, as the value says, and the opposite
 */

#include <libfdt.h>

#include "overlay.h"

#define CELL		sizeof(fdt32_t)
/* No real parameter reaches further into a property. */
#define MAX_OFFSET	1024

/* The bytes of a parameter that are still to be read. PADDING NULs follow @end. */
#define PADDING		(4 * CELL)
struct cursor {
	const char *at, *end;
};

/* Return the text up to one of @stops or a NUL, to be freed. */
static char *take_text(struct cursor *cursor, const char *stops)
{
	int length = strcspn(cursor->at, stops);

	cursor->at += length;
	return xprintf("%.*s", length, cursor->at - length);
}

static uint32_t take_cell(struct cursor *cursor)
{
	cursor->at += CELL;
	return fdt32_ld((const fdt32_t *)(cursor->at - CELL));
}

/* Return what follows an "=", to be freed. After an empty text comes a cell, or else a path. */
static char *take_value(struct cursor *cursor, const char *stops, bool is_string)
{
	char *text;

	if (*++cursor->at == '\'') {
		cursor->at++;
		text = take_text(cursor, "'");
		cursor->at += !!*cursor->at;
		return text;
	}
	if (*cursor->at)
		return take_text(cursor, stops);
	cursor->at++;
	if (is_string)
		return take_text(cursor, stops);
	text = xprintf("%u", take_cell(cursor));
	/* Callers step over the NUL that ends a text, and a cell has none. */
	cursor->at--;
	return text;
}

/* Read a table in braces, and return the value for @given, to be freed. */
static char *look_up(struct cursor *cursor, const char *given, bool is_string)
{
	/* A table that starts with an empty entry lets the user's value through. */
	char *fallback __autofree = cursor->at[1] == ',' ? xprintf("%s", given) : NULL;
	char *found = NULL;

	for (cursor->at++; cursor->at < cursor->end && *cursor->at != '}';) {
		char *key __autofree = take_text(cursor, "=,}");
		bool is_cell = cursor->at[0] == '=' && !cursor->at[1] && !is_string;

		char *value __autofree = *cursor->at == '=' ? take_value(cursor, ",}", is_string) :
							      NULL;

		if (!found && !strcmp(key, given))
			found = xprintf("%s", value ?: key);
		if (!fallback && !*key && value)
			fallback = xprintf("%s", value);
		if (is_cell || *cursor->at != '}')
			cursor->at++;
	}
	cursor->at++;
	return found ?: xprintf("%s", fallback ?: given);
}

static void switch_fragments(void *fdt, const char *list, bool on)
{
	while (*list) {
		char sign = *list, *end;

		char *path __autofree = xprintf("/fragment@%lu", strtoul(list + 1, &end, 10));
		bool active = sign == '+' || sign == (on ? '=' : '!');
		int body = fdt_subnode_offset(fdt, fdt_path_offset(fdt, path),
					      active ? "__dormant__" : "__overlay__");

		fdt_set_name(fdt, body, active ? "__overlay__" : "__dormant__");
		list = end;
	}
}

static void set_cell(void *fdt, int node, const char *name, size_t offset, uint32_t value)
{
	int length;
	const void *old = fdt_getprop(fdt, node, name, &length);
	size_t size = MAX(old ? length : 0, offset + CELL);

	char *new __autofree = xcalloc(size, 1);

	if (old)
		memcpy(new, old, length);
	fdt32_st(new + offset, value);
	fdt_setprop(fdt, node, name, new, size);
}

/* @kind is what follows the property's name in a target. */
static void assign(void *fdt, int node, const char *name, const char *kind, const char *value)
{
	bool on = !is_off(value);

	if (*kind == ':' && strtoul(kind + 1, NULL, 10) <= MAX_OFFSET)
		set_cell(fdt, node, name, strtoul(kind + 1, NULL, 10),
			 matches("[0-9]*", value) ? strtoul(value, NULL, 0) : on);
	else if (*kind == (on ? '?' : '!'))
		fdt_setprop_empty(fdt, node, name);
	else if (*kind == (on ? '!' : '?'))
		fdt_delprop(fdt, node, name);
	else if (!*kind && !strcmp(name, "status"))
		fdt_setprop_string(fdt, node, name, on ? "okay" : "disabled");
	else if (!*kind)
		fdt_setprop_string(fdt, node, name, value);
}

static void apply_target(void *fdt, struct cursor *cursor, const char *given)
{
	uint32_t phandle = take_cell(cursor);

	char *name __autofree = take_text(cursor, phandle ? ".;:#?![={" : "");
	char *kind __autofree = take_text(cursor, "={");
	char *value __autofree = NULL;

	if (*cursor->at == '=')
		value = take_value(cursor, "", !*kind);
	else if (*cursor->at == '{')
		value = look_up(cursor, given, !*kind);
	cursor->at++;

	if (phandle)
		assign(fdt, fdt_node_offset_by_phandle(fdt, phandle), name, kind, value ?: given);
	else
		switch_fragments(fdt, name, !is_off(given));
}

void override_apply(void *fdt, struct word word)
{
	int length, overrides = fdt_path_offset(fdt, "/__overrides__");
	const void *targets = fdt_getprop(fdt, overrides, word.name, &length);
	/* Each change moves what lies after it in the tree. */
	char *copy __autofree = targets ? xcalloc(length + PADDING, 1) : NULL;
	struct cursor cursor;

	if (!targets)
		return;
	cursor = (struct cursor){ memcpy(copy, targets, length), copy + length };
	while (cursor.at + CELL < cursor.end)
		apply_target(fdt, &cursor, word.value ?: "on");
}
