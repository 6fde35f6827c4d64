// SPDX-License-Identifier: GPL-2.0
/*
 * In emergency mode, the panel must not go on saying that all is well. The message first lies over
 * all else, since programs may still be ending. Then it stays in the framebuffer as text, which
 * the driver dims.
 */

#include "base/report.h"
#include "base/sweeper.h"
#include "log.h"
#include "panel/screen.h"
#include "terminals.h"
#include "text/layout.h"
#include "text/plain.h"

#define COVER_MS	(10 * 60 * 1000)
/* Beside the prompt, only until that is printed. What is typed then scrolls the message away. */
#define PROMPT_COVER_MS	(10 * 1000)

/* Return the message as a picture, which beside a prompt leaves that at least a line; or NULL. */
static struct picture *draw_message(struct screen *screen, bool has_prompt)
{
	char *unit __autofree = journal_first_failure();
	char *text __autofree = NULL;
	struct typeface typeface = { .name = BUILTIN_DEFAULT };
	struct layout layout = { &typeface, screen->panel.width, screen->panel.height,
				 .size = SIZE_STEP };
	struct plain plain __autoplain = {};
	struct page page __autopage = {};
	struct picture *picture = NULL;

	append(&text, "%s%s%s", has_prompt && unit ? "" : "Emergency mode\n", unit ? "FAILED " : "",
	       unit ?: "");
	plain_add(&plain, text, strlen(text), true);
	if (!typeface_open(&typeface) && !layout_text(&layout, plain.codes, plain.length, &page)) {
		if (has_prompt)
			layout.height = MIN(page.height, layout.height - typeface_line(&typeface));
		screen->region.height = layout.height;
		picture = layout_draw(&layout, &page, screen->levels);
	}
	typeface_close(&typeface);
	return picture;
}

static int clear(void *panel)
{
	return framebuffer_clear(panel);
}

int failure_show(void)
{
	struct picture *message __autofree = NULL;
	struct screen screen = {};
	struct panel panel;
	bool has_prompt;

	if (!terminals_default_panel(&panel))
		return 0;
	has_prompt = vt_framebuffer(vt_active()) == panel.fb;
	screen.panel_name = panel.name;
	screen.cover_ms = has_prompt ? PROMPT_COVER_MS : COVER_MS;
	if (screen_open(&screen) || clear(&panel) || sweeper_start(clear, &panel))
		return FAILED;
	message = draw_message(&screen, has_prompt);
	if (!message)
		return FAILED;
	screen_close(&screen, screen_draw(&screen, message));
	if (panel_draw_log(&panel, message, screen.region))
		return FAILED;
	panel_close_card();
	return pause();
}
