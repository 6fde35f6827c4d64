# SPDX-License-Identifier: GPL-2.0
"""The command and the examples work in whichever mode another program has left the framebuffer."""

import io

import pytest
from PIL import Image, ImageDraw

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.programs import command
from support.console_fonts import written
from support.picture_files import encoded, light, on_glass

EXAMPLES = PROJECT / "tools/examples"
# Each depth, with the number of pages and the first row in view
MODES = [(depth, 1, 0) for depth in (1, 8, 16, 24)] + [(32, 2, 0), (32, 2, 64)]
MODES += [(1, 2, 64), (8, 2, 21), (16, 2, 64), (24, 2, 64)]
DARK = Picture.filled(256, 64)


def attach(guest, depth=32, pages=1, top=0):
    command.install(guest)
    panel = guest.attach(Wiring("nhd312"))
    with panel.fbdev() as fb:
        fb.set_depth(depth)
        fb.set_pages(pages)
        fb.pan(0, top)
    return panel


def saved(guest, line):
    guest.sh(f"nhd-oled {line} /tmp/out.png")
    image = Image.open(io.BytesIO(guest.read_bytes("/tmp/out.png")))
    image = on_glass(image) if line.endswith("-o") else image
    return Picture(*image.size, image.tobytes())


def show(guest, picture):
    guest.write("/tmp/in.png", encoded(Image.frombytes("L", picture.size, picture.pixels)))
    guest.sh("nhd-oled show /tmp/in.png")


@pytest.mark.parametrize(("depth", "pages", "top"), MODES)
def test_show_text_test_and_screenshot(guest, depth, pages, top):
    panel = attach(guest, depth, pages, top)
    levels = 2 if depth == 1 else 16
    with panel.fbdev() as fb:
        mode = fb.var

    show(guest, frame := Picture.noise(256, 64).quantised(levels))
    assert panel.glass() == frame == saved(guest, "screenshot")
    guest.sh("nhd-oled text hello")
    assert panel.glass() == DARK.pasted(written("hello"), 0, 0)
    done = guest.run("nhd-oled test pattern")
    assert panel.glass() == saved(guest, "test -m nhd312 -o").quantised(levels)
    assert ("the greys cannot show" in done.stderr) == (depth == 1)
    with panel.fbdev() as fb:
        assert fb.var == mode


def test_show_dithers_for_one_bit_on_a_grey_panel(guest):
    panel = attach(guest, 1)
    show(guest, Picture.filled(256, 64, 156))
    assert panel.glass().pixels.count(255) == pytest.approx(256 * 64 * light(156), rel=0.03)


@pytest.mark.parametrize(("depth", "pages", "top"), MODES[:4] + MODES[5:7])
def test_console_on_and_off(guest, depth, pages, top):
    panel = attach(guest, depth, pages, top)
    assert "42x8 characters" in guest.sh("nhd-oled console on --no-cursor")
    guest.write("/dev/tty1", "\033[H\033[2Jhello")
    # The console's text is light grey, where the depth has one.
    grey = bytes(pixel & (0xFF if depth == 1 else 0xAA) for pixel in written("hello").pixels)
    panel.expect(DARK.pasted(Picture(30, 8, grey), 0, 0))
    assert saved(guest, "screenshot") == panel.glass()
    assert guest.sh("nhd-oled console off") == "spi0.0 has no console\n"
    assert panel.glass() == DARK


@pytest.mark.parametrize("pixel_format", ["XRGB8888", "RGB565"])
def test_screenshot_follows_luma_and_invert(guest, pixel_format):
    panel, seen = attach(guest), set()
    with panel.card() as card:
        buffer = card.buffer(DARK, pixel_format)
        # Random bytes are random colours in each format.
        guest.poke(buffer.address, Picture.noise(buffer.pitch, 64).pixels)
        card.set_crtc(buffer)
        for luma, invert in (0, 0), (1, 0), (1, 1):
            guest.write(f"{panel.sysfs}/luma", luma)
            guest.write(f"{panel.sysfs}/invert", invert)
            card.set_crtc(buffer)
            panel.expect(shot := saved(guest, "screenshot"))
            seen.add(shot)
    assert len(seen) == 3


def test_the_examples(guest):
    python = guest.python("pillow", ["python3-pil"])
    headers = command.libraries("arm64") / "usr/include/libdrm"
    bounce = guest.install(EXAMPLES / "bounce.c", f"-I{headers}")
    text = Image.new("L", DARK.size)
    ImageDraw.Draw(text).text((0, 0), "CPU", fill=255)
    bar = Picture.filled(256, 10, 255).pasted(Picture.filled(127, 8), 128, 1)
    wanted = Picture(*text.size, text.tobytes()).pasted(bar, 0, 54)

    panel = attach(guest)
    status = f"{python} {guest.path(EXAMPLES / 'status.py')} CPU 50 /dev/fb{panel.fb_number}"
    for depth, pages, top in MODES[4:5] + MODES[6:]:
        with panel.fbdev() as fb:
            fb.set_depth(depth)
            fb.set_pages(pages)
            fb.pan(0, top)
        panel.expect(DARK)
        guest.sh(status, timeout=180)
        panel.expect(wanted.quantised(2) if depth == 1 else wanted)
        # The framebuffer's picture comes back when a DRM program ends.
        sent = panel.bus.bytes
        guest.sh(f"{bounce} 3")
        assert panel.bus.bytes > sent
        panel.expect(wanted.quantised(2) if depth == 1 else wanted)
