// SPDX-License-Identifier: GPL-2.0

#include "commands/commands.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "setup", cmd_setup, "write the lines for a panel into config.txt and cmdline.txt" },
	{ "doctor", cmd_doctor, "find out why the panel is dark" },
	{ "console", cmd_console, "put a text console on the panel, or take it off" },
	{ "light", cmd_light, "switch the glass off or on, or dim it" },
	{ "lend", cmd_lend, "give the bus and the pins to a program that drives the chip itself" },
	{ "test", cmd_test, "draw a pattern that shows a wrong offset, mirror or grey ramp" },
	{ "show", cmd_show, "draw a picture or an animation" },
	{ "bar", cmd_bar, "draw a bar that is so far filled" },
	{ "screenshot", cmd_screenshot, "save what the panel shows as a PNG" },
	{ "font", cmd_font, "list the fonts, or export one from the Multi-Font ROM" },
	{ "text", cmd_text, "draw text" },
	{ }
};

static void usage(FILE *to)
{
	fputs("Usage: nhd-oled COMMAND [OPTION...]\n"
	      "       nhd-oled --version\n"
	      "Set up, check and draw on Newhaven OLED panels.\n\n", to);
	for (const struct command *command = commands; command->name; command++)
		fprintf(to, "  %-12s%s\n", command->name, command->summary);
	fputs("\nMore: \"nhd-oled COMMAND --help\" and \"man nhd-oled\".\n", to);
}

static int run(const struct command *command, int argc, char **argv)
{
	/* getopt_long() starts its messages with argv[0]. */
	char *name __autofree = xprintf("nhd-oled %s", command->name);
	int ret;

	argv[0] = name;
	ret = command->run(argc, argv);
	if (ret == BAD_USAGE)
		fprintf(stderr, "Try \"%s --help\".\n", name);
	else if (fflush(stdout))
		ret = fail_errno("cannot write the output");
	return ret == HELPED ? 0 : -ret;
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		usage(stderr);
		return -BAD_USAGE;
	}
	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") || !strcmp(argv[1], "help")) {
		usage(stdout);
		return 0;
	}
	if (!strcmp(argv[1], "--version"))
		return puts("nhd-oled " VERSION) < 0;
	for (const struct command *command = commands; command->name; command++)
		if (!strcmp(argv[1], command->name))
			return run(command, argc - 1, argv + 1);
	return -bad_usage("there is no command \"%s\": \"nhd-oled --help\" lists them", argv[1]);
}
