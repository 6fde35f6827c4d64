// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "commands.h"
#include "font/rom.h"
#include "font/vtfont.h"

static const char help[] =
	"Usage: nhd-oled font list\n"
	"       nhd-oled font export FONT FILE\n"
	"       nhd-oled font export AREA[:FIRST[-LAST]] FILE\n"
	"List the fonts and the areas of the Multi-Font ROM, or write one as a PSF2 file.\n"
	"A FONT gets a Unicode table, for setfont and \"nhd-oled console\". An AREA gives\n"
	"its glyphs by index. FILE may be - for standard output.";

static void print_order(const struct area *area)
{
	if (!area->runs)
		printf(" by index only");
	else if (area->charset)
		printf(" %s%s", area->charset, area->runs->stroke ? ", once confirmed" : "");
	else
		for (const struct run *run = area->runs; run->last; run++)
			printf(" %04X-%04X", run->first, run->last);
	putchar('\n');
}

static int list(const char *dump)
{
	/* The list needs no ROM. A dump that the user names is opened only to check it. */
	struct rom *rom __autorom = dump ? rom_open(dump) : NULL;

	if (dump && !rom)
		return FAILED;

	printf("Area  %-29s  Address  Glyphs  Characters\n", "Contents");
	for (int number = 1; number <= AREA_COUNT; number++) {
		const struct area *area = area_get(number);

		printf("%4d  %-29s   %06X  %6d ", number, area->name, area->base, area->count);
		print_order(area);
	}

	printf("\n%-12s  %-12s  Areas\n", "Font", "For");
	for (const struct face *face = faces; face->name; face++) {
		printf("%-12s  %-12s ", face->name,
		       face_format(face)->width ? "text, export" : "text");
		for (const uint8_t *number = face->areas; *number; number++)
			printf(" %d", *number);
		putchar('\n');
	}
	for (const struct builtin *builtin = builtins; builtin->name; builtin++)
		printf("%-12s  %-12s  none: it is built in\n", builtin->name, "text");
	return 0;
}

static int export_font(const char *dump, const char *name, const char *path)
{
	struct rom *rom __autorom = NULL;
	const struct face *face = NULL;
	struct span span;

	if (strspn(name, "0123456789") == strcspn(name, ":")) {
		if (span_parse(name, &span))
			return BAD_USAGE;
	} else {
		face = face_find(name);
		if (!face) {
			char *names __autofree = face_names();

			return bad_usage("the ROM has no font \"%s\": choose from %s", name, names);
		}
		if (!face_format(face)->width)
			return bad_usage("%s has no fixed width: take latin for a console", name);
	}
	if (!strcmp(path, "-") && isatty(STDOUT_FILENO))
		return fail("a font is not for the terminal: name a file, or use a pipe");

	rom = rom_open(dump);
	if (!rom || refuse_overwrite("dump", rom->path, path))
		return FAILED;
	return face ? export_face(rom, face, path) : export_span(rom, &span, path);
}

int cmd_font(int argc, char **argv)
{
	const char *dump = NULL;
	const struct option_row options[] = { ROM_OPTION(&dump), { } };
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	argc -= optind;
	argv += optind;

	if (argc == 1 && !strcmp(argv[0], "list"))
		return list(dump);
	if (argc == 3 && !strcmp(argv[0], "export"))
		return export_font(dump, argv[1], argv[2]);
	return bad_usage("say \"font list\" or \"font export FONT FILE\"");
}
