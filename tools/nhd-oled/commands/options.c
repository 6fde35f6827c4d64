// SPDX-License-Identifier: GPL-2.0

#include <getopt.h>

#include "commands.h"

#define MAX_OPTIONS	32
/* getopt_long() returns this plus its row for an option that is given by its name. */
#define BY_NAME		256

static int print_help(const char *usage, const struct option_row *rows)
{
	printf("%s\n\n", usage);
	for (const struct option_row *row = rows; row->name; row++)
		if (row->help)
			printf("  %-4s--%-14s%s\n", row->letter ? PATH_OF("-%c,", row->letter) : "",
			       PATH_OF("%s %s", row->name, row->value_name ?: ""), row->help);
	return HELPED;
}

int options_read(int argc, char **argv, const char *usage, const struct option_row *rows)
{
	struct option names[MAX_OPTIONS] = { { "help", no_argument, NULL, 'h' } };
	int option;

	char *letters __autofree = xprintf("h");

	for (int i = 0; rows[i].name; i++) {
		names[i + 1] = (struct option){ rows[i].name, !!rows[i].value, NULL, BY_NAME + i };
		if (rows[i].letter)
			append(&letters, "%c%s", rows[i].letter, rows[i].value ? ":" : "");
	}
	while ((option = getopt_long(argc, argv, letters, names, NULL)) != -1) {
		const struct option_row *row = rows + MAX(option - BY_NAME, 0);

		if (option == 'h' || option == '?')
			return option == 'h' ? print_help(usage, rows) : BAD_USAGE;
		while (option < BY_NAME && row->letter != option)
			row++;
		if (row->value)
			*row->value = optarg;
		else
			*row->flag = true;
	}
	return 0;
}
