// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <string.h>

#include "words.h"

bool matches(const char *pattern, const char *text)
{
	return !fnmatch(pattern, text, FNM_EXTMATCH);
}

char *words_value(const char *words, const char *name)
{
	char **list __autofree = split(words, ",");
	const char *value = NULL;

	for (char **word = list; *word; word++)
		if (starts_with(*word, name) && strcspn(*word, "=") == strlen(name))
			value = strchr(*word, '=') ? strchr(*word, '=') + 1 : "";
	return value ? xprintf("%s", value) : NULL;
}

long words_number(const char *words, const char *name, long fallback)
{
	char *value __autofree = words_value(words, name);

	return value ? strtol(value, NULL, 0) : fallback;
}

bool words_have(const char *words, const char *name)
{
	char *value __autofree = words_value(words, name);

	return value && !is_off(value);
}

bool is_off(const char *value)
{
	return matches("@(0|n|no|off|false|disabled)", value);
}
