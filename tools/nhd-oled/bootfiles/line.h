/* SPDX-License-Identifier: GPL-2.0 */
/* Walking the lines of a boot file's text. */
#ifndef BOOTFILES_LINE_H
#define BOOTFILES_LINE_H

static inline const char *line_next(const char *line)
{
	const char *end = strchrnul(line, '\n');

	return *end ? end + 1 : end;
}

/* Return the first line from @text to @end that is neither empty nor a comment, or NULL. */
static inline const char *line_find_setting(const char *text, const char *end)
{
	for (; text < end; text = line_next(text)) {
		const char *first = text + strspn(text, " \t\r");

		if (!strchr("#\n", *first))
			return first;
	}
	return NULL;
}

#endif
