# SPDX-License-Identifier: GPL-2.0
"""The kernel's console can be read: in every colour, at every depth, and after an oops."""

import struct

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support import terminals
from support.controls import set_attribute

TIOCGWINSZ, KDSETMODE, KD_TEXT, KD_GRAPHICS = 0x5413, 0x4B3A, 0, 1
BOTH = pytest.mark.parametrize("module", ["nhd223", "nhd312"])
DEPTHS = 1, 8, 16, 24, 32
# Two greys are told apart at a glance if they differ by 4 of the SSD1322's 16 levels.
CONTRAST = 4 * 17

# SGR parameters: plain, bold and dim ink on each paper, then reverse video and bright papers
PAIRS = [(ink, paper) for ink in range(8) for paper in range(8)]
STYLES = [f"3{ink};4{paper}" for ink, paper in PAIRS if ink != paper]
STYLES += [f"{weight};3{ink};4{paper}" for weight in (1, 2) for ink, paper in PAIRS]
STYLES += [f"7;3{ink};4{paper}" for ink, paper in PAIRS if ink != paper]
STYLES += [f"5;3{ink};4{paper}" for ink, paper in PAIRS]

# The colours of a menu's lines, and of the selected one
MENUS = {
    "reverse video": ("0", "7"),
    "whiptail": ("30;47", "37;41"),
    "whiptail in Debian's installer colours": ("30;47", "37;44"),
    "dialog": ("30;47", "1;37;44"),
    "mc": ("37;44", "30;46"),
    "mc's menu": ("1;37;46", "1;37;40"),
    "htop": ("0", "30;46"),
    "htop's heading": ("0", "30;42"),
}


class Console:
    """tty1 on a panel, read from the glass in character cells."""

    def __init__(self, panel):
        self.panel, self.guest = panel, panel.guest
        panel.take_console()
        with self.guest.opened("/dev/tty1") as fd:
            size = self.guest.ioctl(fd, TIOCGWINSZ, bytes(8))
        self.rows, self.columns = struct.unpack_from("<2H", size)
        self.cell_size = panel.size[0] // self.columns, panel.size[1] // self.rows
        self.clear()
        self.write("E\n\r\033[7m ")
        assert wait_until(lambda: all(self.cell(0, 1).pixels))
        letter = [bool(pixel) for pixel in self.cell(0, 0).pixels]
        # At 1 bit a pixel, fbcon shows bold by drawing a letter twice, a pixel apart.
        self.shapes = letter, list(map(max, letter, [False, *letter]))

    def write(self, text):
        self.guest.write("/dev/tty1", text)

    def clear(self):
        self.write("\033c\033[?25l")
        # The glass may be blank only because the text from before has not reached it yet.
        self.panel.settle()
        assert wait_until(lambda: len(set(self.panel.glass().pixels)) == 1)

    def cell(self, column, row, glass=None):
        width, height = self.cell_size
        return (glass or self.panel.glass()).cropped(column * width, row * height, width, height)

    def ink_and_paper(self, cell):
        """Return the two greys of a cell that shows a readable E, or else None."""
        for shape in self.shapes:
            pixels = list(zip(shape, cell.pixels, strict=True))
            ink = {grey for inked, grey in pixels if inked}
            paper = {grey for inked, grey in pixels if not inked}
            if len(ink) == len(paper) == 1 and abs(min(ink) - min(paper)) >= CONTRAST:
                return min(ink), min(paper)
        return None

    def show_letters(self, styles):
        """Write an E in each style, on one screen, and return ink_and_paper() of each."""

        def read():
            glass = self.panel.glass()
            places = (divmod(n, self.columns)[::-1] for n in range(len(styles)))
            return [self.ink_and_paper(self.cell(*place, glass)) for place in places]

        self.clear()
        self.write("".join(f"\033[0;{style}mE" for style in styles))
        wait_until(lambda: all(read()))
        return read()

    def unreadable(self, styles):
        room = self.rows * self.columns
        for screen in (styles[at : at + room] for at in range(0, len(styles), room)):
            greys = self.show_letters(screen)
            if not all(greys):
                return [style for style, found in zip(screen, greys, strict=True) if not found]
        return []


def at_depth(guest, module, depth):
    node = {} if depth == 32 else {"newhaven,bits-per-pixel": depth}
    return Console(guest.attach(Wiring(module, node=node)))


@BOTH
@pytest.mark.parametrize("depth", DEPTHS)
def test_every_pair_of_colours_can_be_read(guest, module, depth):
    assert at_depth(guest, module, depth).unreadable(STYLES) == []


@BOTH
@pytest.mark.parametrize("attribute", ["luma", "invert", "dither"])
def test_colours_can_be_read_whatever_is_set_for_pictures(guest, module, attribute):
    console = at_depth(guest, module, 32)
    set_attribute(console.panel, attribute, 1)
    assert console.unreadable(STYLES) == []


@BOTH
def test_a_selected_menu_line_stands_out(guest, module):
    console = at_depth(guest, module, 32)
    for menu, styles in MENUS.items():
        line, selected = console.show_letters(styles)
        assert line and selected, menu
        assert abs(line[1] - selected[1]) >= CONTRAST, menu


@BOTH
def test_an_erased_line_has_the_grey_of_its_paper(guest, module):
    """Programs fill a bar partly with letters and partly by erasing, and it must be one bar."""
    console = at_depth(guest, module, 32)
    for paper in range(8):
        greys = console.show_letters([f"3{ink};4{paper}" for ink in range(8) if ink != paper])
        assert all(greys) and len({found[1] for found in greys}) == 1, paper
        console.write("\033[K")
        wanted = Picture.filled(*console.cell_size, greys[0][1])
        assert wait_until(lambda: console.cell(console.columns - 1, 0) == wanted), paper  # noqa: B023


def lit(glass):
    return Picture(*glass.size, bytes(255 * bool(pixel) for pixel in glass.pixels))


@BOTH
def test_the_console_goes_on_when_a_program_changes_the_depth(guest, module):
    console = at_depth(guest, module, 32)
    panel = console.panel
    text = "".join(f"\r\nline {n}: {'jumps' * (n % 3)}" for n in range(12)) + "\r\n\033[7m "

    def print_text():
        console.clear()
        console.write(text)
        assert wait_until(lambda: all(console.cell(0, console.rows - 1).pixels))
        panel.settle()

    print_text()
    wanted = lit(panel.glass())
    with panel.fbdev() as fb:
        for depth in DEPTHS:
            fb.set_depth(depth)
            print_text()
            fb.refresh()
            assert (fb.bits_per_pixel, lit(panel.glass())) == (depth, wanted)
        fb.set_pages(2)
        print_text()
        assert lit(panel.glass()) == wanted


@BOTH
def test_the_console_comes_back_after_a_program_that_left_its_own_mode(guest, module):
    console = at_depth(guest, module, 32)
    panel = console.panel
    assert console.unreadable(STYLES[:8]) == []
    text = panel.glass()
    for depth in 16, 1:
        with guest.opened("/dev/tty1") as tty:
            guest.ioctl(tty, KDSETMODE, KD_GRAPHICS)
            with panel.fbdev() as fb:
                fb.set_depth(depth)
                fb.set_pages(2)
                fb.store(frame := Picture.marked(*panel.size), 0, panel.size[1])
                fb.pan(0, panel.size[1])
                panel.expect(frame)
            guest.ioctl(tty, KDSETMODE, KD_TEXT)
        # The letters are back in place, though they have no colours at 1 bit a pixel.
        assert wait_until(lambda: console.ink_and_paper(console.cell(7, 0)))
        assert depth == 1 or wait_until(lambda: panel.glass() == text)


def test_a_terminal_whose_font_is_larger_than_the_glass_stays_inside_the_framebuffer(boot):
    """Such a terminal keeps the rows and columns that it had on the monitor."""
    guest = boot(Wiring("nhd223"), cmdline="", kmemleak=False)
    panel, monitor = guest.panels[0], terminals.add_monitor(guest)
    for depth in DEPTHS:
        with panel.fbdev() as fb:
            terminals.move(guest, 1, monitor)
            terminals.set_font(guest, 1, 32, 64)
            fb.set_depth(depth)
            panel.take_console()
            guest.write("/dev/tty1", "A line of text\n" * 20 + "\033[H\033M\033[2J\033[9;30H#")
            # The memory holds two pages of 32 bits, of which the console has one page.
            beyond = guest.peek(guest.map(fb.fd, 2 * 128 * 32 * 4) + fb.length, 128 * 32 * 4)
            assert not any(beyond), depth

    terminals.set_font(guest, 1, 8, 8)
    guest.write("/dev/tty1", "\033c\033[?25l" + "#" * 16 * 4)
    panel.expect(Picture.filled(*panel.size, 255))


def test_the_glass_equals_the_console_after_an_oops(boot):
    cmdline = "console=tty0 loglevel=7 fbcon=font:8x8 vt.global_cursor_default=0"
    guest = boot(Wiring("nhd312"), cmdline=cmdline, kmemleak=False)
    panel = guest.panels[0]
    guest.write("/dev/tty1", "\033[H\033[2J")
    panel.settle()
    assert guest.run("echo 1 >/sys/kernel/debug/nhd-wire/oops").status != 0
    assert ["Oops" in complaint for complaint in guest.complaints()] == [True]

    text = guest.read_bytes("/dev/vcs1")
    assert b"end trace" in text
    frame = Picture(*panel.size, guest.read_bytes("/dev/fb0")[1::4][: 256 * 64])
    cells = [frame.cropped(x, y, 8, 8) for y in range(0, 64, 8) for x in range(0, 256, 8)]
    assert [any(cell.pixels) for cell in cells] == [letter != ord(" ") for letter in text]
    panel.expect(frame)
