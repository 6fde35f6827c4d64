/* SPDX-License-Identifier: GPL-2.0 */
/* The commands, and the options that several of them have. */
#ifndef COMMANDS_COMMANDS_H
#define COMMANDS_COMMANDS_H

#include <getopt.h>

/* Rows for getopt_long(), and lines for --help. */
#define HELP_OPTION	{ "help", no_argument, NULL, 'h' }
#define BOOT_OPTION	{ "boot", required_argument, NULL, 'b' }
#define BOOT_HELP	"  -b, --boot DIR      where config.txt is (default: /boot/firmware, or /boot)\n"
#define PANEL_OPTION	{ "panel", required_argument, NULL, 'p' }
#define PANEL_HELP	"  -p, --panel NAME    which of several panels: spi0.0, 1-003c, fb1...\n"
#define ROM_OPTION	{ "rom", required_argument, NULL, 'r' }
#define ROM_HELP	"  -r, --rom FILE      read a dump, and not the module's ROM\n"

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
