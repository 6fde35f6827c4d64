# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled console`. What it changes outlasts a panel, so each test boots its own guest."""

import gzip
import os
import re

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from rig.programs import command
from rig.programs.command import HDMI
from support import RELEASED, console_fonts
from support.console_fonts import psf2
from support.terminals import KD_GRAPHICS, KDSETMODE, framebuffer_of, size_of

TIOCVHANGUP = 0x5437
CURSOR_DEFAULT = "/sys/module/vt/parameters/global_cursor_default"
KEPT = "/etc/nhd-oled/console.conf"
# The console's own text is light grey.
TEXT_GREY = 0xAA


def drawn(name):
    return console_fonts.drawn(name, TEXT_GREY)


def expect_text(panel, glyphs, text, vt=1):
    """Write text on a cleared terminal, and wait for it on the glass."""
    panel.guest.write(f"/dev/tty{vt}", f"\033[H\033[2J{text}")
    frame = Picture.filled(*panel.mode)
    for index, character in enumerate(text):
        glyph = glyphs[character]
        row, column = divmod(index, frame.width // glyph.width)
        frame = frame.pasted(glyph, column * glyph.width, row * glyph.height)
    panel.expect(frame)


def start(boot, *wirings, **options):
    guest = boot(*wirings, kmemleak=False, **options)
    command.install(guest)
    return guest, guest.panels[0]


def test_built_in_fonts_tell_all_of_ascii_apart():
    for name in "6x8", "4x6":
        assert len({drawn(name)[chr(code)] for code in range(0x21, 0x7F)}) == 94


def test_a_login_hangs_the_terminal_up_meanwhile(boot):
    guest, _ = start(boot, Wiring("nhd223", "i2c"), cmdline="")
    steps = "nhd-oled console on --font 4x6 --no-cursor && nhd-oled console off"
    rounds = f"for round in 1 2 3 4; do {steps}; done; nhd-oled console on"
    guest.sh(f"({rounds}; touch /tmp/done) >/dev/null 2>/tmp/errors &")

    def hang_up():
        with guest.opened("/dev/tty1", os.O_RDWR | os.O_NOCTTY) as fd:
            guest.ioctl(fd, TIOCVHANGUP, 0)
        return guest.exists("/tmp/done")

    assert wait_until(hang_up, 240)
    assert guest.read("/tmp/errors") == ""
    assert size_of(guest) == (21, 4)


def test_the_only_screen(boot):
    guest, panel = start(boot, Wiring("nhd223", "i2c"), cmdline="")
    assert guest.sh("nhd-oled console") == "0-003c shows tty1\n"
    assert "console will draw over" in guest.run("nhd-oled test pattern").stderr
    own_size = size_of(guest)

    for font, size in ("6x8", (21, 4)), ("4x6", (32, 5)):
        said = guest.sh(f"nhd-oled console on --font {font} --no-cursor")
        assert size_of(guest) == size and "{}x{} characters".format(*size) in said
        glyphs = drawn(font)
        text, page = "".join(glyphs), size[0] * size[1]
        for first in range(0, len(text), page):
            expect_text(panel, glyphs, text[first : first + page])

    # Each login resets the terminal.
    guest.write("/dev/tty1", "\033c")
    panel.expect(Picture.filled(128, 32))
    panel.watch()
    panel.settle(0.5)
    assert not panel.flickered
    guest.sh("nhd-oled console on --cursor")
    panel.expect(Picture.filled(128, 32).pasted(Picture.filled(6, 1, 255), 0, 7))

    guest.sh("nhd-oled console on --no-cursor; echo text > /dev/tty1")
    assert guest.sh("nhd-oled console off") == "0-003c has no console\n"
    guest.write("/dev/tty1", "more")
    panel.settle()
    assert panel.glass() == Picture.filled(128, 32) and guest.read(CURSOR_DEFAULT) == "1"
    assert guest.run("nhd-oled test pattern").stderr == ""

    panel.take_console()
    assert size_of(guest) == own_size
    guest.sh("nhd-oled console off && nhd-oled console --no-cursor")
    expect_text(panel, drawn("6x8"), "back")

    # The cursor comes back on each terminal that had lost it.
    guest.sh("nhd-oled console on --vt 3 --no-cursor && nhd-oled console off")
    panel.take_console(3)
    assert wait_until(lambda: any(panel.glass().pixels))
    with panel.card():
        done = guest.run("nhd-oled console on")
        assert done.status == 1 and "a program holds 0-003c" in done.stderr


def test_beside_another_screen_and_across_a_boot(boot):
    def start_both():
        guest = boot(nodes=HDMI, cmdline="", kmemleak=False)
        command.install(guest)
        return guest, guest.attach(Wiring("nhd312"))

    guest, panel = start_both()
    other_size = size_of(guest, 2)
    with guest.opened("/dev/tty1") as fd:
        guest.ioctl(fd, KDSETMODE, KD_GRAPHICS)
        assert "a graphical program has tty1" in guest.run("nhd-oled console on").stderr
        guest.ioctl(fd, KDSETMODE, 0)

    # A program that opens the card at once must not catch the switch half done.
    guest.sh("nhd-oled console on --vt 2 --no-cursor --persist && sleep 1 < /dev/dri/card1")
    assert (framebuffer_of(guest, 1), framebuffer_of(guest, 2)) == (0, 1)
    assert size_of(guest, 2) == (42, 8)
    expect_text(panel, drawn("6x8"), "21°C┌─┐Üé", vt=2)
    kept = guest.read(KEPT)
    guest.sh("chvt 1")
    assert guest.sh("nhd-oled console status") == "spi0.0 has tty2, but tty1 is in front\n"

    guest.sh("chvt 2 && nhd-oled console off --persist")
    assert (framebuffer_of(guest, 2), size_of(guest, 2)) == (0, other_size)
    assert panel.glass() == Picture.filled(256, 64)
    panel.take_console(2)
    assert guest.sh("nhd-oled console restore") == "spi0.0 has no console\n"
    assert not guest.complaints()
    guest.shut_down()

    guest, panel = start_both()
    unit = (PROJECT / "tools/nhd-oled/console/nhd-oled-console.service").read_text()
    at_boot = unit.split("ExecStart=")[1].strip()
    assert guest.sh(at_boot) == "" and framebuffer_of(guest, 1) == 0
    guest.sh("mkdir /etc/nhd-oled")
    guest.write(KEPT, f"{kept}\ncolour=red")
    assert 'console.conf:7: bad setting "colour"' in guest.run(at_boot).stderr
    guest.write(KEPT, "\ufeff" + kept.replace("\n", " \r\n").replace("=", " = "))
    guest.sh(at_boot)
    expect_text(panel, drawn("6x8"), "again", vt=2)

    # A screen that comes later neither switches terminals nor undoes the user's last word.
    guest.sh(f"chvt 1 && {at_boot}")
    assert guest.sh("nhd-oled console") == "spi0.0 has tty2, but tty1 is in front\n"
    guest.sh(f"nhd-oled console off && {at_boot}")
    assert framebuffer_of(guest, 2) == 0

    # The kept terminal does not push a desktop aside.
    guest.sh("chvt 7")
    guest.ioctl(guest.open("/dev/tty7"), KDSETMODE, KD_GRAPHICS)
    guest.sh("nhd-oled console restore")
    assert guest.sh("nhd-oled console") == "spi0.0 has tty2, but tty7 is in front\n"


@pytest.mark.parametrize(
    ("cmdline", "screens"),
    [("", [0, 1, 1]), ("fbcon=map:100000000000", [0, 1, 1]), ("fbcon=map:110", [1, 1, 0])],
)
def test_a_monitor_that_comes_after_the_panel(boot, cmdline, screens):
    """The monitor gets its terminals and its font, unless the map is the user's own."""
    guest, _ = start(boot, Wiring("nhd223"), cmdline=cmdline)
    guest.sh("nhd-oled console restore && modprobe vkms && nhd-oled console restore")
    assert [framebuffer_of(guest, vt) for vt in (1, 2, 3)] == screens
    if screens[2]:
        assert size_of(guest, 2) == (128, 48)
        assert size_of(guest, 1) == ((21, 4) if cmdline else (16, 4))


def test_what_the_released_version_kept_still_holds(boot):
    guest, panel = start(boot, Wiring("nhd312"), cmdline="")
    guest.sh("mkdir -p /etc/nhd-oled '/home/pi/my fonts'")
    guest.write("/home/pi/my fonts/vga8.psf.gz", console_fonts.from_debian("Uni2-VGA8"))

    def restore(text):
        guest.sh("nhd-oled console on --vt 1")
        guest.write(KEPT, text)
        return guest.sh("nhd-oled console restore"), guest.read(CURSOR_DEFAULT)

    for name, result in [
        ("on", ("spi0.0 shows tty2, with 64x10 characters\n", "0")),
        ("font", ("spi0.0 shows tty3, with 32x8 characters\n", "1")),
        ("off", ("spi0.0 has no console\n", "1")),
    ]:
        kept = (RELEASED / f"console-{name}.conf").read_text()
        assert restore(kept) == result
        # As people edit it
        assert restore(re.sub("=(.*)", r"=\1  # mine", kept)) == result
        assert restore(re.sub("=(.*)", r' = "\1" ; mine', kept)) == result

    guest.sh("cp /home/pi/my*/* '/tmp/font #1' && nhd-oled console on --persist -f '/tmp/font #1'")
    assert "32x8 characters" in restore(guest.read(KEPT))[0]


def test_fonts_from_files(boot):
    guest, panel = start(boot, Wiring("nhd312"))

    def picture(rows, width, height):
        bits = Picture(len(rows) * 8 // height, height, b"".join(map(spread, rows)))
        return bits.cropped(0, 0, width, height)

    def spread(byte):
        return bytes(TEXT_GREY * (byte >> 7 - bit & 1) for bit in range(8))

    # Three glyphs of 10x12, of which the last also has a sequence, which the console cannot use
    rows = bytes(24) + Picture.noise(48, 1).pixels
    table = b" \xff" + "Жx".encode() + b"\xff" + "€".encode() + b"\xfeEx\xff"
    guest.write("/tmp/a font.psf", wide := psf2(10, 12, rows, table))
    guest.sh("cd /tmp && nhd-oled console on --no-cursor --persist --font 'a font.psf'")
    assert "\nfont=/tmp/a font.psf\n" in guest.read(KEPT)
    first, second = (picture(rows[n : n + 24], 10, 12) for n in (24, 48))
    expect_text(panel, {"Ж": first, "x": first, "€": second}, "Ж€x")

    # A font that a later run cannot open again serves until then, but cannot be kept.
    guest.write("/tmp/two\nlines.psf", wide)
    for feed, font in [
        ("", "/tmp/two?lines.psf"),
        ("cat /tmp/two?lines.psf |", "/proc/self/fd/0"),
        ("rm -f /tmp/p; mkfifo /tmp/p; cat /tmp/two?lines.psf >/tmp/p &", "/tmp/p"),
    ]:
        guest.sh(f"nhd-oled console on --font 4x6; {feed} nhd-oled console on --font {font}")
        assert size_of(guest) == (25, 5)
        done = guest.run(f"{feed} nhd-oled console on --persist --font {font}")
        assert done.status == 1 and "cannot keep the font" in done.stderr
    assert "\nfont=/tmp/a font.psf\n" in guest.read(KEPT)

    # One of Debian's: PSF1, gzipped, with 512 glyphs
    packed = console_fonts.from_debian("Uni2-VGA8")
    guest.write("/tmp/vga.psf.gz", packed)
    guest.sh("nhd-oled console on --font /tmp/vga.psf.gz")
    data = gzip.decompress(packed)
    assert data[:4] == b"\x36\x04\x03\x08"
    entries = data[4 + 512 * 8 :].decode("utf-16-le").split("\uffff")
    places = {c: next(n for n, entry in enumerate(entries) if c in entry) for c in "Aж"}
    glyphs = {c: picture(data[4 + 8 * n :][:8], 8, 8) for c, n in places.items()}
    expect_text(panel, glyphs, "Aж")

    # An installed font goes by its name, for the console and for text.
    installed = "/usr/share/consolefonts/Uni2-VGA8.psf.gz"
    guest.sh(f"mkdir -p /usr/share/consolefonts && mv /tmp/vga.psf.gz {installed}")
    guest.sh("nhd-oled console off && nhd-oled text --font Uni2-VGA8 ж")
    assert panel.glass() == Picture.filled(256, 64).pasted(glyphs["ж"].quantised(2), 0, 0)
    guest.sh("nhd-oled console on --no-cursor --persist --font Uni2-VGA8")
    assert f"\nfont={installed}\n" in guest.read(KEPT)
    expect_text(panel, glyphs, "жA")

    for content, cause in [
        (b"", "not a PSF console font"),
        (wide[:20], "not a PSF console font"),
        (wide[:50], "cut short in its glyphs"),
        (wide[:-1], "cut short in its Unicode table"),
        (psf2(8, 1, bytes(513)), "the limit is 512 of 32x32"),
        (psf2(8, 33, bytes(33)), "the limit is 512 of 32x32"),
    ]:
        guest.write("/tmp/bad.psf", content)
        done = guest.run("nhd-oled console on --font /tmp/bad.psf")
        assert done.status == 1 and cause in done.stderr
    assert "not 6x8 or 4x6" in guest.run("nhd-oled console on --font 5x7").stderr
    assert size_of(guest) == (32, 8)
