# SPDX-License-Identifier: GPL-2.0
"""The glass equals the frame, whichever way a program draws."""

import random

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring

PAIRS = [Wiring("nhd223", "spi"), Wiring("nhd223", "i2c"), Wiring("nhd312", "spi")]


@pytest.fixture(params=PAIRS, ids=lambda wiring: f"{wiring.module}-{wiring.bus}")
def panel(request, guest):
    return guest.attach(request.param)


def rectangles(width, height):
    """Each corner and edge, then odd rectangles that straddle pages and column addresses."""
    yield from [(x, y, 1, 1) for x in (0, width - 1) for y in (0, height - 1)]
    yield from [(0, 0, width, 1), (0, height - 1, width, 1)]
    yield from [(0, 0, 1, height), (width - 1, 0, 1, height)]
    yield from [(3, 7, 2, 2), (width - 7, height - 9, 7, 9)]
    rng = random.Random(2)
    for _ in range(4):
        x, y = rng.randrange(width), rng.randrange(height)
        yield x, y, rng.randint(1, width - x), rng.randint(1, min(height - y, 13))


def inverted(frame, rectangle):
    part = frame.cropped(*rectangle)
    return Picture(*part.size, part.pixels.translate(bytes(range(255, -1, -1))))


def changes(frame):
    """Yield rectangles, their new pixels, of which every one shows, and the frame with them."""
    for rectangle in rectangles(*frame.size):
        part = inverted(frame, rectangle)
        frame = frame.pasted(part, *rectangle[:2])
        yield rectangle, part, frame


@pytest.mark.parametrize("way", ["write", "store"], ids=["write", "mmap"])
def test_fbdev(panel, way):
    frame = Picture.noise(*panel.mode)
    with panel.fbdev() as fb:
        assert (fb.size, fb.bits_per_pixel) == (panel.size, 32)
        draw = getattr(fb, way)
        draw(frame)
        panel.expect(frame)
        for (x, y, *_), part, changed in changes(frame):
            draw(part, x, y)
            panel.expect(changed)


def test_kms(panel):
    """A call that has returned, or sent its event, has put its frame on the glass."""
    frame = Picture.noise(*panel.mode)
    with panel.card() as card:
        front, back = card.buffer(frame), card.buffer()
        card.set_crtc(front)
        assert panel.glass() == panel.expected(frame)

        for _, _, changed in changes(frame):
            back.draw(changed)
            card.flip(back)
            assert panel.glass() == panel.expected(changed), "page flip"
            front, back = back, front

        for report in card.dirty, lambda buffer, clip: card.damage(buffer, [clip]):
            for rectangle, part, frame in changes(changed):
                front.draw(part, *rectangle[:2])
                report(front, rectangle)
                assert panel.glass() == panel.expected(frame), (report, rectangle)
            changed = frame

        front.draw(changed := list(changes(frame))[-1][2])
        card.dirty(front, *rectangles(*frame.size))
        assert panel.glass() == panel.expected(changed), "overlapping clips"


def test_only_changes_are_sent(panel):
    frame = Picture.noise(*panel.mode)
    with panel.card() as card:
        card.show(frame)
        before = panel.traffic
        card.show(frame)
        card.flip(same := card.buffer(frame))
        assert panel.traffic == before

        same.draw(part := inverted(frame, (40, 8, 6, 8)), 40, 8)
        card.dirty(same)
        assert panel.glass() == panel.expected(frame.pasted(part, 40, 8))
        cost = panel.traffic - before
        # One page of six columns, or eight rows of two column addresses
        assert cost.pixel_bytes == (6 if panel.wiring.glass.levels == 2 else 32)
        assert cost.bytes - cost.pixel_bytes <= 13


def test_every_grey_and_colour(panel):
    """Without luma, grey is the brightest channel, so that no colour vanishes on black."""
    panel.guest.write(f"{panel.sysfs}/luma", 0)
    width, height = panel.mode
    ramp = Picture(width, height, bytes(range(256)) * (width * height // 256))
    with panel.card() as card:
        card.set_crtc(buffer := card.buffer(ramp))
        assert panel.glass() == panel.expected(ramp)

        colours = random.Random(3).randbytes(4 * width * height)
        buffer.put(colours, width)
        card.dirty(buffer)
        brightest = bytes(max(colours[at : at + 3]) for at in range(0, len(colours), 4))
        assert panel.glass() == panel.expected(Picture(width, height, brightest))


def test_console(panel):
    """fbcon's text reaches the glass, also as it scrolls, and in the colours of a boot log."""
    guest = panel.guest
    panel.take_console()
    guest.write("/dev/tty1", "\033c\033[?25l")

    def shows_framebuffer():
        data = guest.read_bytes(f"/dev/fb{panel.fb_number}")
        brightest = bytes(map(max, data[0::4], data[1::4], data[2::4]))
        panel.expect(Picture(*panel.mode, brightest))
        return bytes(bool(pixel) for pixel in panel.glass().pixels)

    for line in range(12):
        guest.write("/dev/tty1", f"\nline {line}")
    assert any(shows_framebuffer())

    ink = set()
    for colour in "37", "0;32", "0;31", "1;31", "0;34":
        guest.write("/dev/tty1", f"\033[H\033[2J\033[{colour}mOK FAILED")
        ink.add(shows_framebuffer())
    assert len(ink) == 1
    assert any(ink.pop())


def test_mmap_loses_no_write(guest):
    """A page fault can race with the flush, after which that page would go unnoticed."""
    panel = guest.attach(Wiring("nhd223"))
    with panel.fbdev() as fb:
        for seed in range(100):
            fb.store(frame := Picture.noise(*panel.mode, seed))
            panel.expect(frame)
