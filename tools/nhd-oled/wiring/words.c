// SPDX-License-Identifier: GPL-2.0

#include "words.h"

struct word word_parse(const char *text)
{
	char *rest = pool_printf("%s", text);
	const char *name = strsep(&rest, "=");

	return (struct word){ name, rest };
}

const char *word_text(struct word word)
{
	return word.value ? pool_printf("%s=%s", word.name, word.value) : word.name;
}

struct words words_parse(const char *text)
{
	struct words words = {};

	for (char **item = pool_split(text, ","); *item; item++)
		if (*trim(*item))
			words_add(&words, word_parse(trim(*item)));
	return words;
}

void words_add(struct words *words, struct word word)
{
	words->list = pool_grow(words->list, words->count, sizeof(word));
	words->list[words->count++] = word;
}

const char *words_value(const struct words *words, const char *name)
{
	for (int i = words->count - 1; i >= 0; i--)
		if (!strcmp(words->list[i].name, name))
			return words->list[i].value ?: "";
	return NULL;
}

long words_number(const struct words *words, const char *name, long fallback)
{
	const char *value = words_value(words, name);

	return value ? strtol(value, NULL, 0) : fallback;
}

bool words_have(const struct words *words, const char *name)
{
	return !is_off(words_value(words, name) ?: "off");
}

bool is_off(const char *value)
{
	return matches("@(0|n|no|off|false|disabled)", value);
}
