// SPDX-License-Identifier: GPL-2.0

#include <uninorm.h>
#include <unistr.h>

#include "base/report.h"
#include "font/stamp.h"
#include "plain.h"

#define SHIFT_OUT		0x0e
#define SHIFT_IN		0x0f
#define ESC			0x1b
#define DELETE			0x7f
#define CSI			0x9b
#define LAST_CONTROL		0x9f
#define FIRST_ACCENT		0x300
#define LINE_SEPARATOR		0x2028
#define PARAGRAPH_SEPARATOR	0x2029

/* What u8_mbtoucr() returns for a character whose last bytes have not come yet. */
#define INCOMPLETE		(-2)

/* Return the state after @code, by the grammar of ECMA-48. */
static enum escape next_escape(enum escape state, uint32_t code)
{
	if (code == ESC)
		return ESCAPE_BEGUN;
	if (code == CSI || (state == ESCAPE_BEGUN && code == '['))
		return ESCAPE_CSI;
	if (state == ESCAPE_BEGUN && code <= '~' && memchr("]PX^_", code, 5))
		return ESCAPE_STRING;

	switch (state) {
	case ESCAPE_BEGUN:
	case ESCAPE_SHORT:
		return code < '0' ? ESCAPE_SHORT : NO_ESCAPE;
	case ESCAPE_CSI:
		return code < '@' ? ESCAPE_CSI : NO_ESCAPE;
	case ESCAPE_STRING:
		return code == '\a' ? NO_ESCAPE : ESCAPE_STRING;
	default:
		return NO_ESCAPE;
	}
}

static void end_line(struct plain *plain)
{
	plain->codes[plain->length++] = '\n';
	plain->line_start = plain->length;
	plain->after_return = false;
}

static void put_character(struct plain *plain, uint32_t code)
{
	if (plain->after_return && plain->overwrite)
		plain->length = plain->line_start;
	else if (plain->after_return)
		end_line(plain);
	plain->after_return = false;

	if (plain->length - plain->line_start == PLAIN_MAX_LINE) {
		if (plain->cut)
			return;
		end_line(plain);
	}
	if (code >= FIRST_ACCENT && plain->length) {
		uint32_t joined = uc_composition(plain->codes[plain->length - 1], code);

		if (joined) {
			plain->codes[plain->length - 1] = joined;
			return;
		}
	}
	plain->codes[plain->length++] = code;
}

static uint32_t without_control(struct plain *plain, uint32_t code)
{
	if (code == '\t' || (code >= ' ' && code < DELETE) || code > LAST_CONTROL)
		return code;
	if (!plain->told_of_control)
		note("U+%04X is a control character, so a box is drawn: is the text UTF-8?", code);
	plain->told_of_control = true;
	return REPLACEMENT;
}

static void take_code(struct plain *plain, uint32_t code)
{
	enum escape before = plain->escape;

	/* A sequence that is never finished hides no more than the rest of its line. */
	plain->escape = code == '\n' ? NO_ESCAPE : next_escape(before, code);
	if (code != '\n' && (before || plain->escape))
		return;

	switch (code) {
	case '\n':
	case '\v':
	case '\f':
	case LINE_SEPARATOR:
	case PARAGRAPH_SEPARATOR:
		end_line(plain);
		break;
	case '\r':
		plain->after_return = true;
		break;
	case '\b':
		plain->length = MAX(plain->length - 1, plain->line_start);
		break;
	case '\a':
	case SHIFT_OUT:
	case SHIFT_IN:
		break;
	default:
		put_character(plain, without_control(plain, code));
	}
}

/* Take the character at @at, and return how many bytes that was. Several bad ones get one box. */
static int take_character(struct plain *plain, const uint8_t *at, size_t size)
{
	uint32_t code;
	bool is_bad = u8_mbtoucr(&code, at, size) < 0;

	size = u8_mbtouc(&code, at, size);
	if (is_bad && !plain->told_of_bad_character)
		note("byte %ju of the text (%02X) is not UTF-8: convert it with iconv",
		     (uintmax_t)plain->bytes_done + 1, *at);
	if (!is_bad || !plain->in_bad_character)
		take_code(plain, code);
	plain->told_of_bad_character |= is_bad;
	plain->in_bad_character = is_bad;
	plain->bytes_done += size;
	return size;
}

void plain_add(struct plain *plain, const char *bytes, size_t size, bool are_last)
{
	uint8_t *text __autofree = xcalloc(plain->partial_size + size, 1);
	uint8_t *end = mempcpy(mempcpy(text, plain->partial, plain->partial_size), bytes, size);
	const uint8_t *at = text;
	uint32_t code;

	/* A byte gives at most a line's end and a character. */
	plain->codes = xrealloc(plain->codes, plain->length + 2 * (end - text), sizeof(code));
	while (at < end && (are_last || u8_mbtoucr(&code, at, end - at) != INCOMPLETE))
		at += take_character(plain, at, end - at);
	plain->partial_size = end - at;
	memcpy(plain->partial, at, plain->partial_size);
}

void plain_keep_lines(struct plain *plain, int count)
{
	/* A '\n' at the very end starts no line yet. */
	for (int start = plain->length - 1; start > 0; start--) {
		if (plain->codes[start - 1] != '\n' || --count)
			continue;
		plain->length -= start;
		plain->line_start -= start;
		memmove(plain->codes, plain->codes + start, plain->length * sizeof(*plain->codes));
		return;
	}
}

void plain_free(struct plain *plain)
{
	free(plain->codes);
}
