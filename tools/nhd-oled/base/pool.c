// SPDX-License-Identifier: GPL-2.0

#include "pool.h"

/* A leak checker sees from this list that the memory is kept on purpose. */
static struct kept {
	struct kept *next;
	void *memory;
} *pool;

void *pool_add(void *memory)
{
	struct kept *kept = xcalloc(1, sizeof(*kept));

	*kept = (struct kept){ pool, memory };
	pool = kept;
	return pool->memory;
}

void *pool_alloc(size_t size)
{
	return pool_add(xcalloc(1, size));
}

char *pool_printf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = xvprintf(format, args);
	va_end(args);
	return pool_add(text);
}

char **pool_split(const char *text, const char *separators)
{
	return pool_add(split(text, separators));
}

/* The room doubles each time that the count reaches a power of two. */
void *pool_grow(void *list, int count, size_t size)
{
	if (!count)
		return pool_alloc(size);
	return powerof2(count) ? memcpy(pool_alloc(2 * count * size), list, count * size) : list;
}

void strings_add(struct strings *strings, const char *string)
{
	strings->list = pool_grow(strings->list, strings->count, sizeof(string));
	strings->list[strings->count++] = string;
}

bool strings_have(const struct strings *strings, const char *string)
{
	for (int i = 0; i < strings->count; i++)
		if (!strcmp(strings->list[i], string))
			return true;
	return false;
}

const char *strings_join(const struct strings *strings, const char *separator)
{
	char *text = NULL;

	for (int i = 0; i < strings->count; i++)
		append(&text, "%s%s", i ? separator : "", strings->list[i]);
	return pool_add(text) ?: "";
}
