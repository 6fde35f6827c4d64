// SPDX-License-Identifier: GPL-2.0

#include <string.h>

#include "base/file.h"
#include "base/report.h"
#include "drawing.h"
#include "font/builtin.h"
#include "font/load.h"
#include "text/live.h"
#include "text/plain.h"

#define INPUT_LIMIT	(64 * 1024)

static const char help[] =
	"Usage: nhd-oled text [OPTION...] TEXT...\n"
	"       nhd-oled text [OPTION...] --index AREA[:FIRST[-LAST]]...\n"
	"Draw UTF-8 text. With - or no TEXT, draw the lines of standard input.\n\n"
	"  -f, --font FONT     6x8, 4x6, a font of the ROM, a family such as \"serif:bold\",\n"
	"                      or a TrueType, OpenType, PSF, BDF, PCF or OTB file\n"
	"  -s, --size N        N times as large; \"20px\" for TrueType; or \"fit\"\n"
	"  -a, --align WHERE   left, centre or right\n"
	"  -c, --centre        the same as --align centre\n"
	"      --valign WHERE  top, middle or bottom\n"
	"      --no-wrap       cut long lines off\n"
	"      --scroll        move long lines along, until the command is stopped\n"
	"      --follow        show each line of standard input as it comes\n"
	"  -l, --language L    zh, ja or ko: whose shapes the ideographs take\n"
	SCREEN_HELP
	"\nFor the font ROM:\n"
	"  -i, --index         draw glyphs by their index in an area\n"
	ROM_HELP;

static const struct option options[] = {
	{ "font", required_argument, NULL, 'f' },
	{ "size", required_argument, NULL, 's' },
	{ "align", required_argument, NULL, 'a' },
	{ "centre", no_argument, NULL, 'c' },
	{ "center", no_argument, NULL, 'c' },
	{ "valign", required_argument, NULL, 'V' },
	{ "no-wrap", no_argument, NULL, 'W' },
	{ "scroll", no_argument, NULL, 'S' },
	{ "follow", no_argument, NULL, 'F' },
	{ "language", required_argument, NULL, 'l' },
	{ "index", no_argument, NULL, 'i' },
	HELP_OPTION,
	ROM_OPTION,
	PANEL_OPTION,
	OUTPUT_OPTION,
	MODULE_OPTION,
	{ }
};

struct request {
	struct screen screen;
	struct typeface typeface;
	struct layout layout;	/* its size is 0 unless a factor or "fit" is given */
};

static int parse_size(struct request *request, const char *word)
{
	char *unit;
	long number = strtol(word, &unit, 10);

	request->layout.size = 0;
	request->typeface.pixels = 0;
	if (!strcasecmp(word, "fit"))
		request->layout.size = LAYOUT_FIT;
	else if (!strcasecmp(unit, "px") && number >= SIZE_STEP && number <= LARGEST_SIZE)
		request->typeface.pixels = number;
	else if (parse_number(word, &number) && number >= 1 && number <= LARGEST_SIZE / SIZE_STEP)
		request->layout.size = number * SIZE_STEP;
	else
		return bad_usage("--size takes \"fit\" or a factor from 1 to %d, %s, not \"%s\"",
				 LARGEST_SIZE / SIZE_STEP, "or 7px to 112px", word);
	return 0;
}

static int parse_alignment(const char *word, bool down, enum alignment *alignment)
{
	const char *start = down ? "top" : "left", *end = down ? "bottom" : "right";

	if (!strcasecmp(word, start))
		*alignment = ALIGN_START;
	else if (!strcasecmp(word, end))
		*alignment = ALIGN_END;
	else if (!strcasecmp(word, "centre") || !strcasecmp(word, "center") ||
		 !strcasecmp(word, "middle"))
		*alignment = ALIGN_CENTRE;
	else
		return bad_usage("%s takes %s, %s or %s, not \"%s\"", down ? "--valign" : "--align",
				 start, down ? "middle" : "centre", end, word);
	return 0;
}

static int take_option(struct request *request, int option, const char *value)
{
	struct layout *layout = &request->layout;

	switch (option) {
	case 'f':
		request->typeface.name = value;
		return 0;
	case 's':
		return parse_size(request, value);
	case 'a':
		return parse_alignment(value, false, &layout->across);
	case 'c':
		layout->across = ALIGN_CENTRE;
		return 0;
	case 'V':
		return parse_alignment(value, true, &layout->down);
	case 'W':
		layout->long_lines = MAX(layout->long_lines, CUT);
		return 0;
	case 'S':
		layout->long_lines = SCROLL;
		return 0;
	case 'F':
		layout->follows = true;
		return 0;
	case 'l':
		request->typeface.language = value;
		return language_area(value) ? 0 : bad_usage("--language takes zh, ja or ko");
	case 'i':
		request->typeface.by_index = true;
		return 0;
	case 'r':
		request->typeface.dump = value;
		return 0;
	default:
		return drawing_option(&request->screen, option, value);
	}
}

static int lay_out_spans(const struct layout *layout, char **words, int count, struct page *page)
{
	struct span *spans __autofree = xcalloc(count, sizeof(*spans));

	if (!layout->typeface->rom)
		return bad_usage("--index draws from the ROM, and takes no other font");
	for (int i = 0; i < count; i++)
		if (span_parse(words[i], &spans[i]))
			return BAD_USAGE;
	return layout_spans(layout, spans, count, page);
}

/* With no @words, read standard input. */
static int lay_out_words(const struct layout *layout, char **words, int count, struct page *page)
{
	struct plain plain __autoplain = { .cut = layout->long_lines != WRAP };
	char *text __autofree = NULL;
	size_t size;

	for (int i = 0; i < count; i++) {
		plain_add(&plain, " ", !!i, false);
		plain_add(&plain, words[i], strlen(words[i]), true);
	}
	if (!count) {
		text = file_read("-", INPUT_LIMIT, &size);
		if (!text)
			return FAILED;
		plain_add(&plain, text, size, true);
	}
	return layout_text(layout, plain.codes, plain.length, page);
}

/* Open the font, and complete the layout for it and for the screen. */
static int prepare(struct request *request, const struct screen *screen)
{
	char *font_file __autofree = vtfont_locate(request->typeface.name ?: "");
	struct typeface *typeface = &request->typeface;
	struct layout *layout = &request->layout;
	int ret = typeface_open(typeface);

	if (ret)
		return ret;
	typeface->smooth = screen->levels > 2;
	layout->typeface = typeface;
	layout->width = screen->panel.width;
	layout->height = screen->panel.height;
	layout->size = layout->size ?: typeface_usual_size(typeface);
	return screen_protect(screen, "dump", typeface->dump) ?:
	       screen_protect(screen, "font", font_file);
}

static int draw(struct request *request, char **words, int count)
{
	const struct layout *layout = &request->layout;
	struct screen *screen = &request->screen;
	struct picture *picture __autofree = NULL;
	struct page page __autopage = { };
	int ret = prepare(request, screen);

	if (ret || (!count && screen_protect(screen, "text", "-")))
		return ret ?: FAILED;
	if (layout->follows)
		return live_follow(screen, layout);
	if (request->typeface.by_index)
		ret = lay_out_spans(layout, words, count, &page);
	else
		ret = lay_out_words(layout, words, count, &page);
	if (ret)
		return ret;
	if (page_scrolls(&page))
		return live_scroll(screen, layout, &page);

	picture = picture_new(layout->width, layout->height);
	page_draw(&page, picture);
	picture_round(picture, screen->levels);
	return screen_draw(screen, picture);
}

int cmd_text(int argc, char **argv)
{
	struct request request = { .layout = { .across = ALIGN_AS_WRITTEN } };
	const char *letters = "f:s:a:cl:ihr:" SCREEN_LETTERS;
	bool by_index, follows;
	int option, count, ret;

	while ((option = getopt_long(argc, argv, letters, options, NULL)) != -1) {
		if (option == 'h')
			return print_help(help);
		if (option == '?')
			return bad_usage("if that is the text, put -- before it");
		if (take_option(&request, option, optarg))
			return BAD_USAGE;
	}
	by_index = request.typeface.by_index;
	follows = request.layout.follows;
	count = argc - optind;
	if (!count && (by_index || (isatty(STDIN_FILENO) && !follows)))
		return bad_usage("say what to draw, or - for standard input");
	if (count == 1 && !by_index && !strcmp(argv[optind], "-"))
		count = 0;
	if (count && follows)
		return bad_usage("--follow reads standard input: try \"%s\"",
				 "tail -F FILE | nhd-oled text --follow");

	ret = drawing_open(&request.screen) ?: draw(&request, argv + optind, count);
	typeface_close(&request.typeface);
	return ret;
}
