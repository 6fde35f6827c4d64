// SPDX-License-Identifier: GPL-2.0
/* A test pattern, and advice that is worked out from the parameters in use. */

#include "base/file.h"
#include "base/orientation.h"
#include "base/sysfs.h"
#include "doctor/checks.h"
#include "drawing.h"
#include "font/vtfont.h"
#include "panel/trial.h"

#define LIT		255
#define STAIR_STEPS	4
#define STEP_HEIGHT	4

#define WEAK_SUPPLY	"a weak supply: measure VDD at the module"

static const char help[] =
	"Usage: nhd-oled test [PART] [OPTION...]\n"
	"Test the glass, say what you should see, and name the cure for each fault.\n"
	"Without a PART, all of them follow each other, for a few seconds each:\n\n"
	"  flip      frames that are written out of view, and then shown at once\n"
	"  scroll    scrolling by the chip\n"
	"  scrub     sending all registers again to lit glass; needs root\n"
	"  dim       the lowest pre-charge of an SSD1322\n"
	"  pattern   orientation, offset and greys; it stays, and --output writes it";

/* Each step is one column address wide, so a wrong offset takes whole steps away. */
static void draw_stairs(struct picture *glass, const struct model *model)
{
	int step = model->chip->column_pixels / model->pixel_segments;
	int height = STAIR_STEPS * STEP_HEIGHT;
	int top = (glass->height - height) / 2, middle = glass->height / 2;
	int ring = glass->width - STAIR_STEPS * step - 8, plus = STAIR_STEPS * step + 3;

	picture_fill(glass, 0, top - 2, 1, height + 3, 0);
	picture_fill(glass, glass->width - 1, top - 2, 1, height + 3, 0);
	for (int i = 0; i < STAIR_STEPS; i++) {
		int y = top + i * STEP_HEIGHT;

		picture_fill(glass, i * step, y, step, STEP_HEIGHT - 1, LIT);
		picture_fill(glass, glass->width - (i + 1) * step, y, step, STEP_HEIGHT - 1, LIT);
	}
	picture_fill(glass, plus, middle, 5, 1, LIT);
	picture_fill(glass, plus + 2, middle - 2, 1, 5, LIT);
	/* A ring and not a minus, which would be hard to find when turned. */
	picture_fill(glass, ring, middle - 2, 5, 5, LIT);
	picture_fill(glass, ring + 1, middle - 1, 3, 3, 0);
}

/* Draw what belongs to the glass's own rows and columns, whichever way up it is. */
static struct picture *draw_glass(const struct model *model)
{
	struct picture *glass = picture_new(model->width, model->height);
	int width = glass->width, height = glass->height;
	int side = width / 2 - 14, margin = width / 8, length = MIN(side - margin, height - 6);
	int bar = width / 128 * 2;

	picture_fill(glass, 0, 0, width, height, LIT);
	picture_fill(glass, 1, 1, width - 2, height - 2, 0);
	draw_stairs(glass, model);
	for (int i = 0; i < length; i++)
		picture_set(glass, side - length + i, (height - length) / 2 + i, LIT);

	if (model->chip->levels == 2) {
		for (int y = 3; y < height - 3; y++)
			for (int x = 0; x < 16 * bar; x++)
				picture_set(glass, width - side + x, y, (x + y) % 2 ? 0 : LIT);
		return glass;
	}
	/* Two rows of eight, since one row would leave the greys too narrow to compare. */
	for (int level = 0; level < 16; level++) {
		int row = (height - 6) / 2;

		picture_fill(glass, width - side + level % 8 * 2 * bar, 3 + level / 8 * row,
			     2 * bar, row, level * 17);
	}
	return glass;
}

static void draw_word(struct picture *picture, int left, int top, const char *word)
{
	struct vtfont *font __autofree = builtin_load(builtin_find(BUILTIN_DEFAULT));

	for (; *word; word++, left += font->width) {
		struct picture *glyph __autofree = vtfont_glyph(font, *word);

		stamp_draw(&(struct stamp){ .picture = glyph }, picture, left, top);
	}
}

static struct picture *draw_pattern(const struct panel *panel, struct orientation used)
{
	struct picture *picture = picture_new(panel->width, panel->height);
	struct picture *glass __autofree = draw_glass(panel->model);
	int middle_x = panel->width / 2, middle_y = panel->height / 2;

	for (int y = 0; y < panel->height; y++) {
		for (int x = 0; x < panel->width; x++) {
			int glass_x = x, glass_y = y;

			orientation_apply(used, panel->width, panel->height, &glass_x, &glass_y);
			picture_set(picture, x, y, glass->pixels[glass_y * glass->width + glass_x]);
		}
	}
	for (int i = 0; i < 6; i++)
		picture_fill(picture, middle_x - 1 - i, middle_y - 11 + i, 2 * i + 1, 1, LIT);
	picture_fill(picture, middle_x - 2, middle_y - 5, 3, 6, LIT);
	draw_word(picture, middle_x - 9, middle_y + 3, "TOP");
	return picture;
}

static void advise_orientation(struct orientation used)
{
	static const char * const directions[] = { "up", "left", "down", "right" };

	puts("pattern: The arrow must point up, and the word TOP must not be mirrored. If not,\n"
	     "use these in place of your rotate, mirror_x and mirror_y:");
	for (int i = 1; i < 8; i++) {
		struct orientation seen = { .degrees = i % 4 * 90, .mirror_x = i >= 4 };
		struct orientation right = orientation_correct(used, seen);

		printf("  arrow %-5s %-12s rotate=%d%s%s\n", directions[i % 4],
		       seen.mirror_x ? "mirrored" : "not mirrored", right.degrees,
		       right.mirror_x ? ",mirror_x" : "", right.mirror_y ? ",mirror_y" : "");
	}
}

static void advise_offset(const struct model *model, int offset)
{
	puts("\nThe frame must be whole but for a stair of 4 steps at each end. If not:");
	if (!model_max_offset(model))
		puts("  steps lost at one end     ssd1305-128x64 as the module");
	for (int lost = 1; lost <= STAIR_STEPS; lost++)
		if (offset + lost <= model_max_offset(model))
			printf("  %d of 4 lost beside the +  offset=%d\n", lost, offset + lost);
	for (int lost = 1; lost <= MIN(STAIR_STEPS, offset); lost++)
		printf("  %d of 4 lost beside the o  offset=%d\n", lost, offset - lost);
}

/* "registers" takes one list, so a cure has to repeat the bytes that are in use. */
static char *registers_in_use(const struct screen *screen)
{
	const char *path = PATH_OF("%s/of_node/newhaven,registers", screen->panel.sysfs);
	FILE *property = screen->module ? NULL : fopen(path, "r");
	char *text = xprintf("registers=");

	if (!property)
		return text;
	for (int byte = fgetc(property); byte != EOF; byte = fgetc(property))
		append(&text, "%02x:", byte);
	fclose(property);
	return text;
}

/* No cure raises the current above the datasheet's, which would age the glass. */
static void advise_drive(const struct screen *screen)
{
	const struct model *model = screen->panel.model;

	char *registers __autofree = registers_in_use(screen);

	if (model->chip->levels == 2) {
		printf("\nThe diagonal must be straight, and the chequered field even. If not:\n"
		       "  rows interlaced           %sda:02\n"
		       "  half the rows missing     the other height: nhd223 or ssd1305-128x64\n"
		       "  field dim or streaked     " WEAK_SUPPLY "\n", registers);
		return;
	}
	puts("\nThe diagonal must be straight, and 16 greys must rise evenly. If not:");
	if (model->pixel_segments == 1)
		printf("  diagonal ragged           %sa0:10:11\n"
		       "  letters thin and faint    nhd27 as the module\n", registers);
	else
		puts("  letters twice as wide     nhd312 as the module");
	puts("  darkest greys missing     a low brightness, or " WEAK_SUPPLY "\n"
	     "  brightest greys alike     a lower brightness: nhd-oled light 20");
}

static bool is_trial(const char *name)
{
	for (const struct trial *trial = trials; trial->name; trial++)
		if (!strcmp(name, trial->name))
			return true;
	return false;
}

/* Ask whether a part looked right, and add a line to @answers. Return 0, or FAILED. */
static int ask(const char *part, char **answers)
{
	char *line __autofree = NULL;
	size_t room = 0;

	for (;;) {
		printf("Did the part \"%s\" look right? (yes or no) ", part);
		fflush(stdout);
		if (getline(&line, &room, stdin) < 0)
			return fail("the input has ended, but --report needs an answer");
		if (matches("@(y|yes|n|no)", plain_name(line)))
			break;
	}
	append(answers, "%s: %s\n", part, *plain_name(line) == 'y' ? "yes" : "no");
	putchar('\n');
	return 0;
}

/* Run the trial called @part, or all of them if that is NULL. With @answers, ask after each. */
static int run_trials(const char *part, struct screen *screen, const struct picture *pattern,
		      char **answers)
{
	for (const struct trial *trial = trials; trial->name; trial++) {
		int ret;

		if (part && strcmp(part, trial->name))
			continue;
		ret = trial->run(screen, pattern);
		if (ret == FAILED || (answers && !ret && ask(trial->name, answers)))
			return FAILED;
		if (answers && ret == TRIAL_SKIPPED)
			append(answers, "%s: skipped\n", trial->name);
	}
	return 0;
}

int cmd_test(int argc, char **argv)
{
	struct picture *pattern __autofree = NULL;
	char *answers __autofree = NULL;
	struct orientation used = {};
	struct screen screen = {};
	const struct panel *panel = &screen.panel;
	bool asks = false;
	const struct option_row options[] = {
		OPTION(0, "report", &asks, "ask what you saw, and print a block to pass on"),
		PANEL_OPTION(&screen.panel_name), OUTPUT_OPTION(&screen.output),
		MODULE_OPTION(&screen.module), { }
	};
	const char *part;
	int offset;
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	if (argc - optind > 1)
		return bad_usage("test takes one part, and no \"%s\"", argv[optind + 1]);
	part = argv[optind];
	if (part && !is_trial(part) && strcmp(part, "pattern"))
		return bad_usage("choose flip, scroll, scrub, dim or pattern, not \"%s\"", part);
	if (part && is_trial(part) && screen.output)
		return bad_usage("%s needs a panel: --output writes only the pattern", part);
	if (asks && screen.output)
		return bad_usage("--report needs a panel: leave out --output");
	ret = drawing_open(&screen);
	if (ret)
		return ret;

	offset = panel->model->offset;
	if (!screen.module) {
		const char *node = PATH_OF("%s/of_node", panel->sysfs);

		used.degrees = sysfs_cell(node, "rotation", 0);
		used.mirror_x = file_exists("%s/newhaven,mirror-x", node);
		used.mirror_y = file_exists("%s/newhaven,mirror-y", node);
		offset = sysfs_cell(node, "solomon,col-offset", offset);
	}

	pattern = draw_pattern(panel, used);
	if (!screen.output && run_trials(part, &screen, pattern, asks ? &answers : NULL))
		return FAILED;
	if (screen_draw(&screen, pattern))
		return FAILED;
	if (screen.levels < panel->model->chip->levels)
		note("/dev/fb%d is set to 1 bit a pixel, so the greys cannot show", panel->fb);
	if (screen.output && !strcmp(screen.output, "-"))
		return 0;
	if (!part || !is_trial(part)) {
		advise_orientation(used);
		advise_offset(panel->model, offset);
		advise_drive(&screen);
		putchar('\n');
		if (asks && ask("pattern", &answers))
			return FAILED;
	}
	puts("Give a parameter to \"sudo nhd-oled setup --set\", or NAME= to take one out,\n"
	     "and reboot.");
	if (asks) {
		printf("\nPlease pass this on, through the project's issue tracker:\n\n```\n%s",
		       answers);
		print_facts(panel);
		puts("```");
	}
	return 0;
}
