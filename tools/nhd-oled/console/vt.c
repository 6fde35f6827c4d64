// SPDX-License-Identifier: GPL-2.0

#include <linux/fb.h>
#include <linux/vt.h>
#include <sys/ioctl.h>

#include "base/file.h"
#include "base/report.h"
#include "base/sysfs.h"
#include "vt.h"

/* The fonts and the cursor from before a change. /run is emptied at boot, when they reset. */
#define OLD_FONT	VT_MEMORY "/tty%d.font"
#define OLD_CURSOR	VT_MEMORY "/cursor"

/* A font of up to this height was chosen for a panel, by the kernel or by the user. */
#define PANEL_FONT_HEIGHT	8

#define HANG_UP_TRIES	10

#define SWITCH_POLL_US	10000
#define SWITCH_POLLS	1000

#define CURSOR_DEFAULT	"/sys/module/vt/parameters/global_cursor_default"

/* Save @data, unless an earlier run has saved the original there. */
static int remember(const char *path, const void *data, size_t size)
{
	if (!access(path, F_OK))
		return 0;
	if (mkdir(VT_MEMORY, 0755) && errno != EEXIST)
		return fail_errno("cannot make %s", VT_MEMORY);
	return file_write(path, data, size);
}

int vt_active(void)
{
	char *name __autofree = sysfs_text("/sys/class/tty/tty0/active");

	return name && starts_with(name, "tty") ? atoi(name + strlen("tty")) : -1;
}

/* Return the file that ties the terminals to the framebuffers, to be freed; or NULL. */
static char *binding(void)
{
	glob_t drivers __autoglob = sysfs_glob("/sys/class/vtconsole/vtcon*");

	for (size_t i = 0; i < drivers.gl_pathc; i++) {
		char *name __autofree = sysfs_text("%s/name", drivers.gl_pathv[i]);

		if (name && strstr(name, "frame buffer"))
			return xprintf("%s/bind", drivers.gl_pathv[i]);
	}
	return NULL;
}

/* The kernel can have terminals mapped to a framebuffer, and yet be drawing on none. */
static bool is_bound(void)
{
	char *path __autofree = binding();

	return path && sysfs_number("%s", path) > 0;
}

static int set_bound(bool bound)
{
	char *path __autofree = binding();

	return path && is_bound() != bound ? sysfs_write(path, bound ? "1" : "0") : 0;
}

/* Every framebuffer answers for all terminals. */
static int map_request(unsigned long request, struct fb_con2fbmap *map)
{
	glob_t nodes __autoglob = sysfs_glob("/dev/fb*");

	int fd __autoclose = -1;

	for (size_t i = 0; i < nodes.gl_pathc && fd < 0; i++)
		fd = open(nodes.gl_pathv[i], O_RDONLY);
	return fd < 0 ? -1 : ioctl(fd, request, map);
}

int vt_framebuffer(int vt)
{
	struct fb_con2fbmap map = { .console = vt };

	return !is_bound() || map_request(FBIOGET_CON2FBMAP, &map) ? -1 : (int)map.framebuffer;
}

int vt_move(int vt, int fb)
{
	struct fb_con2fbmap map = { .console = vt, .framebuffer = fb };

	if (map_request(FBIOPUT_CON2FBMAP, &map))
		return fail_errno("cannot move tty%d to /dev/fb%d", vt, fb);
	return set_bound(true);
}

int vt_unbind(void)
{
	return set_bound(false);
}

static int vt_open(int vt)
{
	const char *path = PATH_OF("/dev/tty%d", vt);
	int fd = open(path, O_RDWR | O_NOCTTY);

	return fd < 0 ? fail_errno("cannot open %s", path) : fd;
}

void vt_create(int vt)
{
	close(vt_open(vt));
}

/*
 * Make one ioctl() of a terminal. Each getty and each login hangs its terminal up, after which
 * all that had it open get EIO. So nothing is kept open, and such a request is repeated.
 */
static int vt_request(int vt, unsigned long request, void *argument)
{
	const char *path = PATH_OF("/dev/tty%d", vt);

	for (int tries = 1;; tries++) {
		int fd __autoclose = open(path, O_RDONLY | O_NOCTTY);
		int result = fd < 0 ? -1 : ioctl(fd, request, argument);

		if (result >= 0 || errno != EIO || tries == HANG_UP_TRIES)
			return result;
	}
}

bool vt_is_graphical(int vt)
{
	int mode;

	return !vt_request(vt, KDGETMODE, &mode) && mode != KD_TEXT;
}

/* The group tty may open tty0, which stands for the terminal in front, for writing. */
bool vt_front_is_graphical(void)
{
	int fd __autoclose = open("/dev/tty0", O_WRONLY | O_NOCTTY);
	int mode;

	if (fd < 0 || ioctl(fd, KDGETMODE, &mode))
		return vt_active() > LOGIN_TERMINALS;
	return mode != KD_TEXT;
}

/* VT_WAITACTIVE would wait for ever on a program that refuses to leave the foreground. */
int vt_activate(int vt)
{
	/* Ask through the old terminal: logind starts no login on one that somebody has open. */
	int old = MAX(vt_active(), 0);
	struct unimapdesc nothing = {};

	if (vt_request(old, VT_ACTIVATE, (void *)(long)vt))
		return fail_errno("cannot switch to tty%d", vt);
	for (int polls = 0; vt_active() != vt; polls++) {
		if (polls == SWITCH_POLLS)
			return fail("the program on tty%d does not give way: end it", vt_active());
		usleep(SWITCH_POLL_US);
	}
	/* Wait until the switch has drawn: it holds the console lock, which this request needs. */
	vt_request(old, GIO_UNIMAP, &nothing);
	return 0;
}

static int get_font(int vt, struct vtfont *font)
{
	struct unimapdesc table = { VTFONT_MAX_CODES, font->codes };
	struct console_font_op op = {
		.op = KD_FONT_OP_GET,
		.width = VTFONT_MAX_SIDE,
		.height = VTFONT_MAX_SIDE,
		.charcount = VTFONT_MAX_GLYPHS,
		.data = font->bits,
	};

	if (vt_request(vt, KDFONTOP, &op) || vt_request(vt, GIO_UNIMAP, &table))
		return -1;
	font->width = op.width;
	font->height = op.height;
	font->glyph_count = op.charcount;
	font->code_count = table.entry_ct;
	return 0;
}

static int put_font(int vt, const struct vtfont *font)
{
	struct unimapdesc table = { font->code_count, (struct unipair *)font->codes };
	struct unimapinit clear = {};
	struct console_font_op op = {
		.op = KD_FONT_OP_SET,
		.width = font->width,
		.height = font->height,
		.charcount = font->glyph_count,
		.data = (uint8_t *)font->bits,
	};

	if (vt_request(vt, KDFONTOP, &op) ||
	    (table.entry_ct &&
	     (vt_request(vt, PIO_UNIMAPCLR, &clear) || vt_request(vt, PIO_UNIMAP, &table))))
		return fail_errno("tty%d refuses a font of %ux%u", vt, font->width, font->height);
	return 0;
}

int vt_set_font(int vt, const struct vtfont *font)
{
	struct vtfont *old __autofree = xcalloc(1, sizeof(*old));
	const char *path = PATH_OF(OLD_FONT, vt);

	if (!get_font(vt, old) && remember(path, old, sizeof(*old)))
		return FAILED;
	return put_font(vt, font);
}

static int put_cursor(int vt, bool visible)
{
	int fd __autoclose = vt_open(vt);

	/* The default goes first: a getty's hang-up may drop the text, but its reset follows. */
	if (fd < 0 || sysfs_write(CURSOR_DEFAULT, visible ? "1" : "0"))
		return FAILED;
	dprintf(fd, "\033[?25%c", visible ? 'h' : 'l');
	return 0;
}

int vt_set_cursor(int vt, bool visible)
{
	if (remember(OLD_CURSOR, sysfs_number(CURSOR_DEFAULT) ? "1" : "0", 1))
		return FAILED;
	return put_cursor(vt, visible);
}

int vt_restore(int vt)
{
	glob_t changed __autoglob = sysfs_glob(VT_MEMORY "/*.font");
	struct vtfont *old __autofree = NULL;
	const char *path = PATH_OF(OLD_FONT, vt);
	long cursor = sysfs_number(OLD_CURSOR);
	size_t size;

	if (access(path, F_OK) || vt_is_graphical(vt))
		return 0;
	old = file_read(path, sizeof(*old), &size);
	if (!old || put_font(vt, old) || (cursor >= 0 && put_cursor(vt, cursor)))
		return FAILED;
	unlink(path);
	if (changed.gl_pathc == 1)
		unlink(OLD_CURSOR);
	return 0;
}

int vt_enlarge_font(int vt)
{
	struct console_font_op size = {
		.op = KD_FONT_OP_GET,
		.width = VTFONT_MAX_SIDE,
		.height = PANEL_FONT_HEIGHT,
	};
	struct console_font_op reset = { .op = KD_FONT_OP_SET_DEFAULT };

	/* The first request fails for a taller font, and for a graphical terminal. */
	if (!vt_request(vt, KDFONTOP, &size) && vt_request(vt, KDFONTOP, &reset))
		return fail_errno("tty%d refuses the default font", vt);
	return 0;
}
