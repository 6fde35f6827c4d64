// SPDX-License-Identifier: GPL-2.0

#include "base/file.h"
#include "drawing.h"
#include "font/vtfont.h"
#include "text/live.h"
#include "text/plain.h"

#define INPUT_LIMIT	(64 * 1024)

static const char help[] =
	"Usage: nhd-oled text [OPTION...] TEXT...\n"
	"       nhd-oled text [OPTION...] --index AREA[:FIRST[-LAST]]...\n"
	"Draw UTF-8 text. With - or no TEXT, draw the lines of standard input.\n"
	"FONT is 6x8, 4x6, a font of the ROM, a family such as \"serif:bold\", or a TrueType,\n"
	"OpenType, PSF, BDF, PCF or OTB file.";

struct request {
	struct screen screen;
	struct typeface typeface;
	struct layout layout;	/* its size is 0 unless a factor or "fit" is given */
};

static int parse_size(struct request *request, const char *word)
{
	char *unit;
	long number = strtol(word, &unit, 10);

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
	layout->width = screen->region.width;
	layout->height = screen->region.height;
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
		return live_show(screen, layout, &page);
	if (request->typeface.by_index)
		ret = lay_out_spans(layout, words, count, &page);
	else
		ret = lay_out_words(layout, words, count, &page);
	if (ret)
		return ret;
	if (page_scrolls(&page) && !screen->cover_ms && isatty(STDERR_FILENO))
		note("scrolling until Ctrl+C");
	if (page_scrolls(&page))
		return live_show(screen, layout, &page);

	picture = layout_draw(layout, &page, screen->levels);
	return screen_draw(screen, picture);
}

static int read_options(struct request *request, int argc, char **argv)
{
	struct typeface *typeface = &request->typeface;
	struct layout *layout = &request->layout;
	const char *size = NULL, *across = NULL, *down = NULL, *at = NULL, *time = NULL;
	bool centre = false, no_wrap = false, scroll = false;
	const struct option_row options[] = {
		OPTION_WITH('f', "font", "FONT", &typeface->name, "the default is 6x8"),
		OPTION_WITH('s', "size", "N", &size,
			    "N times as large; \"20px\" for TrueType; or \"fit\""),
		OPTION_WITH('a', "align", "WHERE", &across, "left, centre or right"),
		OPTION('c', "centre", &centre, "the same as --align centre"),
		OPTION(0, "center", &centre, NULL),
		OPTION_WITH(0, "valign", "WHERE", &down, "top, middle or bottom"),
		OPTION(0, "invert", &layout->invert, "dark letters on a lit ground"),
		OPTION(0, "no-wrap", &no_wrap, "cut long lines off"),
		OPTION(0, "scroll", &scroll, "move long lines along, until the command is stopped"),
		OPTION(0, "follow", &layout->follows, "show each line of input as it comes"),
		OPTION_WITH('l', "language", "L", &typeface->language,
			    "zh, ja or ko: whose shapes the ideographs take"),
		AT_OPTION(&at),
		FOR_OPTION(&time),
		PANEL_OPTION(&request->screen.panel_name),
		OUTPUT_OPTION(&request->screen.output),
		MODULE_OPTION(&request->screen.module),
		OPTION('i', "index", &typeface->by_index,
		       "draw glyphs of the font ROM by their index in an area"),
		ROM_OPTION(&typeface->dump),
		{ }
	};
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret == HELPED ? ret : bad_usage("if that is the text, put -- before it");
	if (typeface->language && !language_area(typeface->language))
		return bad_usage("--language takes zh, ja or ko");
	layout->across = centre ? ALIGN_CENTRE : ALIGN_AS_WRITTEN;
	if (scroll || no_wrap)
		layout->long_lines = scroll ? SCROLL : CUT;
	if ((size && parse_size(request, size)) ||
	    (across && parse_alignment(across, false, &layout->across)) ||
	    (down && parse_alignment(down, true, &layout->down)))
		return BAD_USAGE;
	return drawing_place(&request->screen, at, time);
}

int cmd_text(int argc, char **argv)
{
	struct request request = {};
	int count, ret = read_options(&request, argc, argv);
	bool by_index, follows;

	if (ret)
		return ret;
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
	return screen_close(&request.screen, ret);
}
