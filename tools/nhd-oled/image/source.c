// SPDX-License-Identifier: GPL-2.0

#include "base/report.h"
#include "decoders.h"

static bool is_within_limit(struct source *source, uint64_t size)
{
	if (size <= (uint64_t)source->limit_mib << 20)
		return true;
	fail("%s is too large: the limit is %d MiB", source->name, source->limit_mib);
	source->reported = true;
	return false;
}

bool source_fill(struct source *source)
{
	uint8_t *full = source->buffer + sizeof(source->buffer);
	ssize_t got = 0;

	source->at = source->buffer;
	source->end = source->buffer;
	if (source->ended || source->reported)
		return false;
	while (source->end < full && (got = read(source->fd, source->end, full - source->end)) > 0)
		source->end += got;
	if (got < 0) {
		fail_errno("cannot read %s", source->name);
		source->reported = true;
		return false;
	}
	source->size_read += source->end - source->at;
	source->ended = source->at == source->end;
	return !source->ended && is_within_limit(source, source->size_read);
}

struct source *source_open(const char *path, int limit_mib)
{
	struct source *source = xcalloc(1, sizeof(*source));
	bool is_input = !strcmp(path, "-");
	struct stat status;

	source->name = is_input ? "standard input" : path;
	source->limit_mib = limit_mib;
	source->fd = is_input ? dup(STDIN_FILENO) : open(path, O_RDONLY);
	if (source->fd < 0 || fstat(source->fd, &status))
		fail_errno("cannot read %s", source->name);
	else if (is_within_limit(source, status.st_size) && source_fill(source))
		return source;
	else if (source->ended)
		fail("%s is empty", source->name);
	source_close(&source);
	return NULL;
}

void source_close(struct source **source)
{
	if (*source && (*source)->fd >= 0)
		close((*source)->fd);
	free(*source);
	*source = NULL;
}

bool source_read(struct source *source, void *to, size_t size)
{
	while (size) {
		size_t part;

		if (source->at == source->end && !source_fill(source))
			return false;
		part = MIN(size, source->end - source->at);
		if (to)
			to = mempcpy(to, source->at, part);
		source->at += part;
		size -= part;
	}
	return true;
}

uint8_t *source_read_all(struct source *source, int limit_mib, size_t *size)
{
	uint8_t *data = NULL;

	source->limit_mib = limit_mib;
	*size = 0;
	do {
		size_t part = source->end - source->at;

		data = xrealloc(data, *size + part, 1);
		memcpy(data + *size, source->at, part);
		*size += part;
	} while (source_fill(source));
	/* From here on, the decoder tells whether the file ends too early. */
	source->ended = false;
	if (!source->reported)
		return data;
	free(data);
	return NULL;
}

int source_fail(struct source *source, const char *reason)
{
	if (!source->reported)
		fail("%s is damaged: %s", source->name, source->ended ? "it is cut short" : reason);
	source->reported = true;
	return FAILED;
}
