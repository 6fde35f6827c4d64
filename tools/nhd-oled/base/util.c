// SPDX-License-Identifier: GPL-2.0

#include <fnmatch.h>
#include <time.h>

#include "report.h"

static void *need(void *memory)
{
	if (!memory) {
		note("out of memory");
		exit(EXIT_FAILURE);
	}
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return need(calloc(MAX(count, 1), size));
}

void *xrealloc(void *old, size_t count, size_t size)
{
	return need(reallocarray(old, MAX(count, 1), size));
}

char *xvprintf(const char *format, va_list args)
{
	char *text;

	return need(vasprintf(&text, format, args) < 0 ? NULL : text);
}

char *xprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = xvprintf(format, args);
	va_end(args);
	return text;
}

const char *format_path(char *path, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(path, PATH_MAX, format, args);
	va_end(args);
	return path;
}

void append(char **text, const char *format, ...)
{
	char *old __autofree = *text;
	char *more __autofree = NULL;
	va_list args;

	va_start(args, format);
	more = xvprintf(format, args);
	va_end(args);
	*text = xprintf("%s%s", old ?: "", more);
}

bool starts_with(const char *text, const char *prefix)
{
	return !strncmp(text, prefix, strlen(prefix));
}

bool matches(const char *pattern, const char *text)
{
	return !fnmatch(pattern, text, FNM_EXTMATCH);
}

char **split(const char *text, const char *separators)
{
	size_t length = text ? strlen(text) : 0, most = length / 2 + 2;
	char **parts = xcalloc(most * sizeof(*parts) + length + 1, 1);
	char *rest = memcpy(parts + most, text ?: "", length);

	for (char **part = parts; (*part = strtok_r(rest, separators, &rest)); part++)
		;
	return parts;
}

char *trim(char *text)
{
	size_t length = strlen(text);

	while (length && isspace((unsigned char)text[length - 1]))
		text[--length] = '\0';
	return text + strspn(text, " \t");
}

char *skip_bom(const char *text)
{
	static const char bom[] = "\xef\xbb\xbf";

	return (char *)text + (starts_with(text, bom) ? strlen(bom) : 0);
}

int64_t now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

bool parse_number(const char *text, long *value)
{
	char *end;

	if (!isdigit((unsigned char)text[*text == '-']))
		return false;
	errno = 0;
	*value = strtol(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	return !errno && !*end;
}

int option_number(const char *option, const char *text, long min, long max, long *value)
{
	if (text && (!parse_number(text, value) || *value < min || *value > max))
		return bad_usage("%s takes a number from %ld to %ld, not \"%s\"",
				 option, min, max, text);
	return 0;
}
