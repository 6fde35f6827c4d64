/* SPDX-License-Identifier: GPL-2.0 */
#ifndef COMMANDS_H
#define COMMANDS_H

/* The row for getopt_long() that every command has. */
#define HELP_OPTION	{ "help", no_argument, NULL, 'h' }

int cmd_setup(int argc, char **argv);
int cmd_doctor(int argc, char **argv);
int cmd_console(int argc, char **argv);
int cmd_light(int argc, char **argv);
int cmd_test(int argc, char **argv);
int cmd_show(int argc, char **argv);
int cmd_screenshot(int argc, char **argv);
int cmd_font(int argc, char **argv);
int cmd_text(int argc, char **argv);

#endif
