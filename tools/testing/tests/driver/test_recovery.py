# SPDX-License-Identifier: GPL-2.0
"""Recovery from faults that a plain retry does not mend. test_faults.py has bus errors."""

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.controls import name, set_attribute, sleep

SHARING_A_RESET = Wiring("nhd223", "i2c"), Wiring("nhd223", "i2c", address=0x3D)


def answer(panel, answers):
    """Make a controller stop answering, as a latched-up one does, or answer again."""
    panel.bus.acks[panel.wiring.address] = answers


def test_only_a_working_panel_holds_a_shared_reset_back(guest):
    first, second = panels = guest.attach_all(*SHARING_A_RESET)
    frames = [Picture.noise(*panel.size, seed) for seed, panel in enumerate(panels)]
    with first.card() as one, second.card() as other:
        resets = first.status.resets
        answer(first, False)
        one.show(frames[0])
        assert wait_until(lambda: first.counters()["errors"] >= 6)
        with pytest.raises(OSError):
            set_attribute(first, "reinit", 1)
        assert (first.status.resets, second.lit) == (resets, True)

        answer(second, False)
        other.show(frames[1])
        assert wait_until(lambda: first.status.resets > resets), "no retry pulses the reset"
        for panel in panels:
            resets = panel.status.resets
            # A retry that has just pulsed the line holds it until its start-up ends, which a
            # read of the counters waits for.
            for each in panels:
                each.counters()
            with pytest.raises(OSError):
                set_attribute(panel, "reinit", 1)
            assert panel.status.resets > resets

        for panel in panels:
            answer(panel, True)
        for panel, frame in zip(panels, frames, strict=True):
            panel.expect(frame)

        # Both work again, so each holds the reset back for the other.
        for asking, working in panels, panels[::-1]:
            working.watch()
            set_attribute(asking, "reinit", 1)
            assert not working.flickered


IN_PLACE = {"newhaven,no-hw-scroll": True}
# On each of these, one whole frame after another fills the same window.
ONE_WINDOW = [
    Wiring("nhd223", "i2c", node=IN_PLACE),
    Wiring("adafruit128x64", "spi"),
    Wiring("nhd312", "spi", node=IN_PLACE),
]


def whole_frames(panel):
    """Yield frames of which each differs from the last in every pixel."""
    frame = Picture.noise(*panel.size)
    while True:
        yield (frame := frame.inverted())


@pytest.mark.parametrize("wired", ONE_WINDOW, ids=name)
def test_a_stray_pixel_byte_is_mended_within_32_updates(guest, wired):
    panel = guest.attach(wired)
    frames = whole_frames(panel)
    with panel.card() as card:
        for _ in range(2):
            card.show(next(frames))
        for _ in range(2):
            panel.stray("1a5")
            # The second round begins just after a window was sent, which is the worst moment.
            for _ in range(32):
                card.show(frame := next(frames))
                if panel.glass() == panel.expected(frame):
                    break
            assert panel.glass() == panel.expected(frame)


@pytest.mark.parametrize("wired", ONE_WINDOW[::2], ids=name)
def test_a_stray_pixel_byte_is_mended_after_a_pause(guest, wired):
    panel = guest.attach(wired)
    frames = whole_frames(panel)
    with panel.card() as card:
        for _ in range(2):
            card.show(next(frames))
        panel.stray("1a5")
        sleep(guest, 1.05)
        card.show(frame := next(frames))
        assert panel.glass() == panel.expected(frame)
