# SPDX-License-Identifier: GPL-2.0
"""The other modules and boards that people own, and what real glass and real hosts ask for."""

import pytest

from rig.hardware import wiring
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from support.controls import name, set_brightness

# The properties that a board needs beside the compatible of its nearest module
BOARDS = {
    "nhd312m": {},
    "nhd55": {},
    "ssd1309": {},
    "adafruit128x64": {},
    "zjy312": {"solomon,col-offset": 0x18, "newhaven,registers": bytes.fromhex("a01611")},
    "adafruit223-2025": {"solomon,col-offset": 0},
    "adafruit128x64-u8g2": {"solomon,col-offset": 2},
    "raystar128x64": {"solomon,col-offset": 4},
}


def prove(panel):
    """Show a mark, whole frames, a scroll and a small change."""
    width, height = panel.size
    noise = Picture.noise(width, height)
    scrolled = noise.pasted(noise.cropped(0, 8, width, height - 8), 0, 0)
    changed = scrolled.pasted(Picture.noise(9, 3), width - 9, height - 3)
    with panel.card() as card:
        for frame in Picture.marked(width, height), noise.inverted(), noise, scrolled, changed:
            card.show(frame)
            assert panel.glass() == panel.expected(frame)
    assert panel.guest.log(level=4) == ""


@pytest.mark.parametrize("board", BOARDS)
def test_a_board_upright_and_upside_down(guest, board):
    wirings = [
        Wiring(board, select=n, reset=n, node={**BOARDS[board], "rotation": 180 * n})
        for n in (0, 1)
    ]
    for panel in guest.attach_all(*wirings):
        prove(panel)


@pytest.mark.parametrize("bus", ["spi", "i2c", "8080", "6800"])
def test_an_ssd1309_that_was_left_locked_and_has_no_reset_line(guest, bus):
    prove(guest.attach(Wiring("ssd1309", bus, reset=None, dirty=True)))


def test_the_ssd1309_runs_at_up_to_10_mhz(guest):
    prove(panel := guest.attach(Wiring("ssd1309", hz=32_000_000)))
    assert panel.status.fastest_hz == 10_000_000


def test_no_stray_command_to_an_ssd1309_outlasts_a_resend(guest):
    """Its scroll commands wait for seven parameters, and FD can lock it."""
    panel = guest.attach(Wiring("ssd1309"))
    with panel.card() as card:
        card.show(frame := Picture.noise(*panel.size))
        for words in "26", "29", "2c", "2f", "a3", "a3 08", "a8", "fd", "fd 16", "fd 16 fd":
            set_brightness(panel, 20)
            panel.stray(words)
            panel.bus.inject(0, "fail")
            set_brightness(panel, 9)
            assert panel.glass() == panel.expected(frame), words


@pytest.mark.parametrize(
    "wired", [Wiring("nhd223", "i2c", reset=None), Wiring("ssd1309", reset=None)], ids=name
)
def test_a_previous_owners_scroll_area(guest, wired):
    panel = guest.connect(wired)
    panel.stray("a3 08 10 af")
    guest.apply(wiring.source([wired]))
    prove(panel)
    assert panel.register(0xA3) == b"\x00\x40"


@pytest.mark.parametrize("bus", ["8080", "6800"])
def test_parallel_timing_on_a_host_whose_gpio_writes_are_posted(guest, bus):
    """As in test_parallel_timing, the delays and the module's times are stretched alike."""
    knob = "/sys/kernel/debug/nhd-wire/loops_per_jiffy"
    guest.write(knob, 1000 * int(usual := guest.read(knob)))
    panel = guest.attach(Wiring("nhd223", bus, stretch=1000, posted=True))
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() == frame
    guest.remove()
    guest.write(knob, usual)
    assert panel.violations() == []
