# SPDX-License-Identifier: GPL-2.0
"""What goes over the bus for a frame. The time is the emulator's model, and never a clock's."""

import hashlib

import pytest

from bench.scenes import scene
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring

SCENES = "still", "clock", "corners", "meters", "marquee", "log", "video"
# Microseconds a frame, in the order of SCENES. Other seeds may take 30% more.
LIMITS = {
    ("nhd223", "i2c"): (0, 400, 900, 5200, 3300, 2900, 11900),
    ("nhd223", "spi"): (0, 70, 145, 660, 325, 330, 1095),
    ("nhd312", "spi"): (0, 150, 310, 2700, 880, 1000, 6750),
}
NO_SCRUB = {"newhaven,scrub-interval-sec": 0}


def cost(panel, card, frames):
    """Show the frames, each exactly, and return the traffic of all but the first."""
    card.show(frames[0])
    before = panel.traffic
    for frame in frames[1:]:
        card.show(frame)
        panel.expect(frame, timeout=0)
    return panel.traffic - before


def scrolled(size, rows, count):
    width, height = size
    tall = Picture.noise(width, height + abs(rows) * count)
    frames = [tall.cropped(0, abs(rows) * n, width, height) for n in range(count + 1)]
    return frames if rows > 0 else frames[::-1]


@pytest.mark.parametrize("seed, digest", [(0, "d9f6f529c3dbca4b"), (7, "6fd4811323c9c109")])
def test_scenes_stay_the_same(seed, digest):
    frames = (f for size in ((128, 32), (256, 64)) for n in SCENES for f in scene(n, size, seed))
    assert hashlib.sha256(b"".join(f.pixels for f in frames)).hexdigest().startswith(digest)


@pytest.mark.parametrize("module, bus", LIMITS)
@pytest.mark.parametrize("seed, slack", [(0, 1), (7, 1.3)])
def test_limits(guest, module, bus, seed, slack):
    panel = guest.attach(Wiring(module, bus, node=NO_SCRUB))
    with panel.card() as card:
        for name, limit in zip(SCENES, LIMITS[module, bus], strict=True):
            frames = scene(name, panel.size, seed)
            assert cost(panel, card, frames).microseconds / (len(frames) - 1) <= limit * slack, name


@pytest.mark.parametrize("module, bus", [("nhd223", "i2c"), ("nhd312", "spi")])
@pytest.mark.parametrize("rotation", [0, 180])
def test_a_scroll_costs_its_new_rows(guest, module, bus, rotation):
    panel = guest.attach(Wiring(module, bus, node={**NO_SCRUB, "rotation": rotation}))
    width, height = panel.size
    with panel.card() as card:
        for rows in 1, -3, 8, -16, 13:
            # Enough to cross the end of the RAM, but for the smallest steps.
            count = min(2 * height // abs(rows) + 1, 12)
            sent = cost(panel, card, scrolled(panel.size, rows, count)).pixel_bytes / count
            pages = (abs(rows) + 14) // 8
            assert sent <= (pages * width if module == "nhd223" else abs(rows) * width / 2), rows


def test_new_rows_are_written_off_the_glass(guest):
    panel = guest.attach(Wiring("nhd312", node=NO_SCRUB))
    frames = scrolled(panel.size, 8, 17)
    with panel.card() as card:
        card.show(frames[0])
        start = panel.register(0xA1)[0]
        for frame in frames[1:]:
            panel.watch(panel.expected(frame))
            card.show(frame)
            assert not panel.flickered
        assert panel.register(0xA1) == bytes([(start + 17 * 8) % 128])


@pytest.mark.parametrize("by", ["sysfs", "device tree"])
def test_scrolling_has_an_off_switch(guest, by):
    node = {**NO_SCRUB, "newhaven,no-hw-scroll": by != "sysfs"}
    panel = guest.attach(Wiring("nhd312", node=node))
    frames = scrolled(panel.size, 8, 2)
    with panel.card() as card:
        cost(panel, card, frames[:2])
        if by == "sysfs":
            # The first frame went into the hidden half.
            assert panel.register(0xA1) == bytes([64 + 8])
            guest.write(f"{panel.sysfs}/hw_scroll", 0)
            panel.expect(frames[1], timeout=0)
        assert guest.read(f"{panel.sysfs}/hw_scroll") == "0"
        assert cost(panel, card, frames[1:]).pixel_bytes == 8192
        assert panel.register(0xA1) == b"\0"


@pytest.mark.parametrize("module, row_bytes", [("nhd223", 128), ("nhd312", 1024)])
def test_a_console_line_costs_about_one_text_row(boot, module, row_bytes):
    # The driver waits for a pause in the drawing, which a busy host must not cause.
    guest = boot(Wiring(module, node=NO_SCRUB), icount="shift=0", kmemleak=False)
    panel = guest.panels[0]
    panel.take_console()
    width, height = panel.size

    def line(number):
        digest = hashlib.sha256(bytes([number])).hexdigest()
        guest.write("/dev/tty1", f"\033[?25l\r\n{digest[: width // 8 - 1]}")
        panel.settle(0.05)

    for number in range(height // 8 + 1):
        line(number)
    before = panel.traffic
    for number in range(20, 26):
        line(number)
    with panel.fbdev() as fbdev:
        pixels = guest.peek(fbdev.address, 4 * width * height)
    panel.expect(Picture(width, height, pixels[::4]))
    # The scroll and the new text may come as two updates.
    assert 0 < (panel.traffic - before).pixel_bytes / 6 <= 2 * row_bytes


@pytest.mark.parametrize(
    "module, bus, messages",
    [("nhd223", "i2c", (2, 2, 1)), ("nhd223", "spi", (2, 2, 1)), ("nhd312", "spi", (6, 4, 1))],
)
def test_no_needless_command(guest, module, bus, messages):
    """A new window, then one on the same rows, then that one again."""
    panel = guest.attach(Wiring(module, bus, node=NO_SCRUB))
    dot, black = Picture.filled(1, 1, 255), Picture.filled(*panel.size)
    left = black.pasted(dot, 3, 9)
    frames = [black, left, left.pasted(dot, 100, 9), left]
    with panel.card() as card:
        sent = [cost(panel, card, frames[n : n + 2]) for n in range(3)]
    assert tuple(each.messages for each in sent) == messages
    assert {each.pixel_bytes for each in sent} == {1 if module == "nhd223" else 2}


def test_counters_match_the_wire(guest):
    panel = guest.attach(Wiring("nhd312", node=NO_SCRUB))
    frames = scene("corners", panel.size)
    with panel.card() as card:
        card.show(frames[0])
        before = panel.counters()
        sent = cost(panel, card, frames)
        counted = {name: count - before[name] for name, count in panel.counters().items()}
        start, *rows = guest.read(f"/sys/kernel/debug/dri/{panel.card_number}/mirror").splitlines()
        top = panel.register(0xA1)[0]
    assert counted == {"frames": 12, "bytes": sent.bytes, "messages": sent.messages, "errors": 0}
    assert start == f"start: {top}" and len(rows) == 128
    rows = (2 * rows)[top:]
    assert bytes(17 * int(digit, 16) for digit in "".join(rows[:64])) == frames[-1].pixels
