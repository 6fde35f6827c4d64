// SPDX-License-Identifier: GPL-2.0

#include <endian.h>

#include "base/report.h"
#include "base/sysfs.h"
#include "log.h"

/* The values of MESSAGE_ID, from systemd's catalog */
#define UNIT_STARTED	"39f53479d3a045ac8e11786248231fbf"
#define UNIT_STOPPED	"9d1aaa27d60140bd96365438aad20286"
#define START_FAILED	"be02cf6855d2428ba40df7e9d022f03d"
#define UNIT_FAILED	"d9b373ed55a64feb8242e02dbe79a49c"

/* journald itself fills in the fields that begin with "_", so no program can pose as these two. */
#define JOURNALCTL	"exec journalctl --boot --system --quiet --output=export "	\
			"--output-fields=_TRANSPORT,PRIORITY,MESSAGE,MESSAGE_ID,UNIT "
#define FAILURES	"_PID=1 MESSAGE_ID=" START_FAILED " MESSAGE_ID=" UNIT_FAILED
#define LIVE		"--follow --lines=100 _TRANSPORT=kernel + " FAILURES		\
			" MESSAGE_ID=" UNIT_STARTED " MESSAGE_ID=" UNIT_STOPPED
/* This prints entries of the same form. */
#define FAILED_UNITS	"systemctl show --state=failed '*' -p Id,InactiveEnterTimestampMonotonic"

enum { TRANSPORT, PRIORITY, MESSAGE, MESSAGE_ID, UNIT, LOGGED_AT, ID, FAILED_AT, FIELD_COUNT };

static const char * const field_names[FIELD_COUNT] = {
	"_TRANSPORT", "PRIORITY", "MESSAGE", "MESSAGE_ID", "UNIT", "__MONOTONIC_TIMESTAMP",
	"Id", "InactiveEnterTimestampMonotonic",
};

/* A value that has control characters follows its name as a length and the bytes. */
static char *read_binary(FILE *journal)
{
	uint64_t size = 0;
	char *value;

	if (!fread(&size, sizeof(size), 1, journal))
		return xprintf("%s", "");
	size = le64toh(size);
	value = xcalloc(size + 1, 1);
	value[fread(value, 1, size, journal)] = '\0';
	fgetc(journal);
	return value;
}

/* Read up to an empty line, in place of the last entry's @fields. Return false at the end. */
static bool read_entry(FILE *journal, char **fields)
{
	char *line __autofree = NULL;
	size_t room = 0;

	for (int i = 0; i < FIELD_COUNT; i++) {
		free(fields[i]);
		fields[i] = NULL;
	}
	while (getline(&line, &room, journal) > 0) {
		char *value __autofree = NULL;
		char *rest = line;

		*strchrnul(line, '\n') = '\0';
		if (!*line)
			return true;
		strsep(&rest, "=");
		value = rest ? xprintf("%s", rest) : read_binary(journal);
		for (int i = 0; i < FIELD_COUNT; i++)
			if (!fields[i] && !strcmp(line, field_names[i]))
				fields[i] = xprintf("%s", value);
	}
	return false;
}

static bool reaches_console(const char *priority)
{
	return priority && atoi(priority) < sysfs_number("/proc/sys/kernel/printk");
}

/* Return what has become of a unit, or NULL if it was only skipped. */
static const char *unit_event(char * const *fields)
{
	const char *id = fields[MESSAGE_ID] ?: "";

	if (!strcmp(id, UNIT_STARTED))
		return strstr(fields[MESSAGE] ?: "", " skipped") ? NULL : "Started";
	return strcmp(id, UNIT_STOPPED) ? "FAILED" : "Stopped";
}

/*
 * The journal lacks a unit that failed before journald ran. systemd lacks a disk that it waited for
 * in vain. So this asks both.
 */
char *journal_first_failure(void)
{
	FILE *journal = popen(FAILED_UNITS "; echo; " JOURNALCTL FAILURES, "re");
	char *fields[FIELD_COUNT] = {}, *unit = NULL;
	int64_t first = INT64_MAX;

	if (!journal)
		return NULL;
	while (read_entry(journal, fields)) {
		const char *name = fields[ID] ?: fields[UNIT];
		const char *time = fields[FAILED_AT] ?: fields[LOGGED_AT];

		if (name && time && atoll(time) < first) {
			first = atoll(time);
			free(unit);
			unit = xprintf("%s", name);
		}
	}
	pclose(journal);
	return unit;
}

int journal_follow(void)
{
	FILE *journal = popen(JOURNALCTL LIVE, "re");
	char *fields[FIELD_COUNT] = {};

	char *last_event __autofree = NULL;

	if (!journal)
		return fail_errno("cannot run journalctl");
	while (read_entry(journal, fields)) {
		if (!strcmp(fields[TRANSPORT] ?: "", "kernel")) {
			if (reaches_console(fields[PRIORITY]))
				puts(fields[MESSAGE] ?: "");
		} else if (fields[UNIT] && unit_event(fields)) {
			char *event = xprintf("%s %s", unit_event(fields), fields[UNIT]);

			/* A unit that fails while it starts has two entries. */
			if (strcmp(event, last_event ?: ""))
				puts(event);
			free(last_event);
			last_event = event;
		}
		fflush(stdout);
	}
	pclose(journal);
	return fail("journalctl has ended");
}
