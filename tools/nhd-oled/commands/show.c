// SPDX-License-Identifier: GPL-2.0

#include "base/srgb.h"
#include "drawing.h"
#include "image/image.h"

#define AS_THE_FILE_SAYS	(-1)

/* Greys below these are hard to see on the glass, and as good as black. */
#define DARK			64
#define BLACK			40

static const char help[] =
	"Usage: nhd-oled show [OPTION...] FILE\n"
	"Draw a PNG, JPEG, WebP, GIF, BMP or PNM (\"-\" is standard input), fitted to the\n"
	"panel and dithered. An animation is played.";

struct request {
	struct screen screen;
	bool invert, no_dither, keep_size;
	bool invert_frames;	/* the file was read without @invert, and would not show */
	long loops;
	long frame;		/* 0 for all */
};

/*
 * A picture that was drawn for the panel has its size, has black, and has only its sixteen greys.
 * They are meant as the panel's levels, even if the file does not say so.
 */
static bool is_made_for(const struct region *region, const struct picture *picture)
{
	int count = picture->width * picture->height;

	for (int i = 0; i < count; i++)
		if (picture->pixels[i] % (255 / 15))
			return false;
	return picture->width == region->width && picture->height == region->height &&
	       memchr(picture->pixels, 0, count);
}

/* Return a frame in the panel's greys, in the middle of a picture of the region's size. */
static struct picture *render(const struct request *request, const struct frame *frame)
{
	const struct region *region = &request->screen.region;
	int width = frame->grey->width, height = frame->grey->height;
	struct picture *picture = picture_new(region->width, region->height);
	struct picture *greys __autofree = picture_new(width, height);

	for (int i = 0; i < width * height; i++) {
		int grey = frame->grey->pixels[i];

		greys->pixels[i] = request->invert_frames ? frame->alpha->pixels[i] - grey : grey;
	}
	if (request->screen.levels == 2 || frame->is_scaled || !is_made_for(region, greys))
		srgb_to_panel(greys, request->screen.levels, !request->no_dither);
	picture_paste(picture, greys, (region->width - width) / 2, (region->height - height) / 2,
		      1);
	return picture;
}

static bool is_all_dark(const struct request *request, const struct animation *animation)
{
	for (int n = 0; n < animation->count; n++) {
		struct picture *picture __autofree = render(request, &animation->frames[n]);

		if (!picture_is_dark(picture))
			return false;
	}
	return true;
}

/*
 * A black logo on a transparent ground is made for white paper, and vanishes on the glass. Invert
 * it if nothing else would show, and in the other cases tell the user.
 */
static void check_visible(struct request *request, const struct animation *animation)
{
	uint64_t area = 0, opaque = 0, dark = 0, visible = 0;
	bool has_ground;

	for (int n = 0; n < animation->count; n++) {
		const struct frame *frame = &animation->frames[n];

		for (int i = 0; i < frame->grey->width * frame->grey->height; i++) {
			int alpha = frame->alpha->pixels[i];
			int grey = frame->grey->pixels[i];

			area += 255;
			opaque += alpha;
			dark += grey * 255 < DARK * alpha ? alpha : 0;
			visible += grey >= BLACK;
		}
	}
	has_ground = opaque < area;

	if (!opaque) {
		note("the picture is transparent all over, so nothing shows");
	} else if (has_ground && !request->invert && !visible && 2 * dark > opaque) {
		note("the picture is dark on a transparent ground, so it is drawn with --invert");
		request->invert_frames = true;
	} else if ((has_ground && 2 * dark > opaque) || is_all_dark(request, animation)) {
		note("the picture comes out dark: try it %s --invert",
		     request->invert ? "without" : "with");
	}
}

static int draw(struct request *request, const struct frame *frame)
{
	struct picture *picture __autofree = render(request, frame);

	return screen_draw(&request->screen, picture);
}

/* A slow bus drops frames and keeps the pace. The last frame is always drawn, and stays. */
static int play(struct request *request, const struct animation *animation)
{
	int64_t due;

	if (draw(request, animation->frames))
		return FAILED;
	if (!request->loops && !request->screen.cover_ms && isatty(STDERR_FILENO))
		note("playing until Ctrl+C; \"--loops 1\" plays it once");
	due = now_ms() + animation->frames->delay_ms;

	for (int64_t step = 1, last = (int64_t)request->loops * animation->count - 1;; step++) {
		const struct frame *frame = &animation->frames[step % animation->count];

		screen_wait(&request->screen, due, -1);
		if (screen_is_over(&request->screen))
			return 0;
		due += frame->delay_ms;
		if (step != last && now_ms() >= due)
			continue;
		if (draw(request, frame))
			return FAILED;
		if (step == last)
			return 0;
	}
}

static int show(struct request *request, const char *path)
{
	struct animation animation __autoanimation = { .only = request->frame };
	struct scaler scaler = {
		.panel_width = request->screen.region.width,
		.panel_height = request->screen.region.height,
		.keep_size = request->keep_size,
		.invert = request->invert,
	};

	if (request->screen.output && !request->frame)
		animation.only = 1;
	if (screen_protect(&request->screen, "picture", path) ||
	    image_load(path, scaler, &animation))
		return FAILED;
	if (request->loops == AS_THE_FILE_SAYS)
		request->loops = animation.loops;

	check_visible(request, &animation);
	return animation.count == 1 ? draw(request, animation.frames) : play(request, &animation);
}

int cmd_show(int argc, char **argv)
{
	struct request request = { .loops = AS_THE_FILE_SAYS };
	const char *loops = NULL, *frame = NULL, *at = NULL, *time = NULL;
	const struct option_row options[] = {
		OPTION('i', "invert", &request.invert, "light what is dark, for drawings on white"),
		OPTION(0, "no-dither", &request.no_dither,
		       "take the nearest grey, for text and line art"),
		OPTION(0, "no-scale", &request.keep_size,
		       "keep the size: centre it, and cut off what does not fit"),
		OPTION_WITH(0, "loops", "N", &loops,
			    "play N times, or for ever with 0 (default: as the file says)"),
		OPTION_WITH(0, "frame", "N", &frame,
			    "draw only this frame of an animation, counted from 1"),
		AT_OPTION(&at),
		FOR_OPTION(&time),
		PANEL_OPTION(&request.screen.panel_name),
		OUTPUT_OPTION(&request.screen.output),
		MODULE_OPTION(&request.screen.module),
		{ }
	};
	int ret = options_read(argc, argv, help, options);

	if (ret)
		return ret;
	if (option_number("--loops", loops, 0, 1000000, &request.loops) ||
	    option_number("--frame", frame, 1, 1000000, &request.frame) ||
	    drawing_place(&request.screen, at, time))
		return BAD_USAGE;
	if (argc - optind != 1)
		return bad_usage("name one picture file");
	ret = drawing_open(&request.screen);
	return ret ?: screen_close(&request.screen, show(&request, argv[optind]));
}
