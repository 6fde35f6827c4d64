# SPDX-License-Identifier: GPL-2.0
"""A frame that changes most of the glass is written out of view, and then shown in one step."""

import random

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from support.controls import set_attribute

BOTH = pytest.mark.parametrize("module", ["nhd223", "nhd312"])


def start_line(panel):
    return panel.register(0xA1 if panel.wiring.glass.controller == 1322 else 0x40)[0]


def show(panel, card, frame):
    """Show a frame, and return what it cost."""
    before = panel.traffic
    panel.watch(panel.expected(frame))
    card.show(frame)
    assert panel.glass() == panel.expected(frame)
    return panel.traffic - before


def show_whole(panel, card, seed):
    """Show new noise, which has to appear all at once."""
    cost = show(panel, card, frame := Picture.noise(*panel.mode, seed))
    assert (cost.cells_in_view, panel.status.changes) == (0, 1), f"start line {start_line(panel)}"
    assert cost.cells and not panel.flickered
    return frame


def scrolled(frame, rows, seed):
    """Return the frame moved up, or down if `rows` is negative, with noise in the gap."""
    width, height = frame.size
    kept = frame.cropped(0, max(rows, 0), width, height - abs(rows))
    return Picture.noise(width, height, seed).pasted(kept, 0, max(-rows, 0))


@pytest.mark.parametrize(
    ("module", "bus", "rotation"),
    [
        ("nhd223", "i2c", 0),
        ("nhd223", "spi", 90),
        ("nhd223", "6800", 180),
        ("nhd312", "spi", 0),
        ("nhd312", "spi3", 180),
        ("nhd27", "spi", 270),
    ],
)
def test_no_cell_of_a_full_change_is_written_in_view(guest, module, bus, rotation):
    panel = guest.attach(Wiring(module, bus, node={"rotation": rotation}))
    with panel.card() as card:
        card.show(Picture.filled(*panel.mode))
        for seed in 1, 2, 3, 1, 4:
            show_whole(panel, card, seed)
        # These come again while the hidden half still holds them.
        for seed in 1, 4:
            frame = Picture.noise(*panel.mode, seed)
            assert (show(panel, card, frame).cells_in_view, panel.status.changes) == (0, 1)


@BOTH
def test_a_full_write_to_the_framebuffer(guest, module):
    panel = guest.attach(Wiring(module))
    with panel.fbdev() as fb:
        before = panel.traffic
        for seed in range(3):
            fb.write(frame := Picture.noise(*panel.size, seed))
            panel.expect(frame)
        assert (panel.traffic - before).cells_in_view == 0


@BOTH
def test_full_changes_between_scrolls_and_small_changes(guest, module):
    panel = guest.attach(Wiring(module))
    rng = random.Random(5)
    with panel.card() as card:
        frame = show_whole(panel, card, 0)
        for seed, rows in enumerate([8, -16, 3, 1, -5, 8, 12, -1], 1):
            line = start_line(panel)
            show(panel, card, frame := scrolled(frame, rows, 100 + seed))
            assert start_line(panel) != line
            x, y = rng.randrange(frame.width - 9), rng.randrange(frame.height - 9)
            show(panel, card, frame.pasted(Picture.noise(9, 9, seed), x, y))
            frame = show_whole(panel, card, seed)


def test_a_start_line_between_two_pages_is_put_right_once(guest):
    """Whole frames would cost a fifth page each. The move back cannot be made out of view."""
    panel = guest.attach(Wiring("nhd223"))
    with panel.card() as card:
        frame = show_whole(panel, card, 0)
        for rows in range(1, 8):
            show(panel, card, scrolled(frame, rows, 100))
            assert start_line(panel) % 8
            costs = [show(panel, card, frame := Picture.noise(128, 32, seed)) for seed in range(4)]
            assert sum(cost.cells_in_view for cost in costs) <= 128
            assert costs[-1].cells <= 4 * 128


@BOTH
def test_a_small_change_stays_in_place(guest, module):
    panel = guest.attach(Wiring(module))
    width, height = panel.size
    with panel.card() as card:
        for seed in 1, 2:
            frame, line = show_whole(panel, card, seed), start_line(panel)
            for rectangle in (8, 8, 8, 8), (0, 0, width, height // 4), (0, 0, width // 4, height):
                part = frame.cropped(*rectangle).inverted()
                cost = show(panel, card, frame := frame.pasted(part, *rectangle[:2]))
                cells = len(part.pixels) // (8 if module == "nhd223" else 4)
                assert (cost.cells, cost.cells_in_view, start_line(panel)) == (cells, cells, line)


@BOTH
def test_full_changes_after_a_recovery(guest, module):
    panel = guest.attach(Wiring(module))
    with panel.card() as card:
        card.show(Picture.filled(*panel.size))
        for seed, (at, kind) in enumerate([(0, "fail"), (3, "cut"), (300, "cut"), (300, "late")]):
            panel.bus.inject(at, kind)
            show(panel, card, Picture.noise(*panel.size, 10 + seed))
            assert not panel.bus.fault
            for later in 20, 30:
                show_whole(panel, card, later + seed)

        panel.lose_power()
        set_attribute(panel, "reinit", 1)
        for seed in 1, 2:
            show_whole(panel, card, seed)


@BOTH
def test_a_full_change_that_meets_a_bus_error_is_still_shown_in_one_step(guest, module):
    panel = guest.attach(Wiring(module))
    with panel.card() as card:
        show_whole(panel, card, 0)
        for seed in 1, 2:
            panel.bus.inject(300)
            show(panel, card, Picture.noise(*panel.size, seed))
            assert (panel.bus.errors, panel.status.changes) == (seed, 1)


@pytest.mark.parametrize(
    ("module", "hw_scroll"), [("nhd223", 0), ("nhd312", 0), ("adafruit128x64", 1), ("ssd1309", 1)]
)
def test_without_a_hidden_half_frames_are_written_in_place(guest, module, hw_scroll):
    panel = guest.attach(Wiring(module))
    with panel.card() as card:
        show(panel, card, frame := Picture.noise(*panel.size))
        set_attribute(panel, "hw_scroll", hw_scroll)
        assert panel.glass() == panel.expected(frame)
        for seed in 1, 2:
            cost = show(panel, card, Picture.noise(*panel.size, seed))
            assert (cost.cells_in_view, start_line(panel)) == (cost.cells, 0)
