# SPDX-License-Identifier: GPL-2.0
"""The models give right pictures with drivers that were written elsewhere, for real panels."""

import pytest

from rig.hardware.picture import Picture
from rig.programs import peers


def pardon(panel, habits):
    """Accept the rules that a peer is known to break, and no others."""
    broken = panel.violations()
    assert [line for line in broken if not any(habit in line for habit in habits)] == []
    return broken


@pytest.mark.parametrize(("bus", "microseconds"), [("i2c", 11590), ("spi", 1044)])
def test_ssd130x(guest, bus, microseconds):
    panel = guest.attach(peers.ssd130x(bus))
    with panel.card() as card:
        peers.start_ssd130x(card)
        if guest.kernel.version == "7.3":
            # There, a stray terminator ends its start-up table before the multiplex ratio.
            panel.stray("a8 1f")
        for frame in Picture.marked(*panel.size), Picture.noise(*panel.size):
            before = panel.traffic
            card.show(frame)
            assert panel.glass() == panel.expected(frame)
        assert (panel.traffic - before).microseconds == pytest.approx(microseconds)
    guest.remove()
    assert "undefined: the SSD1305 has no command 8D" in pardon(panel, peers.MAINLINE_HABITS)


def test_ssd130x_is_caught_on_the_ssd1322(guest):
    panel = guest.attach(peers.ssd130x("spi", "nhd312"))
    with panel.card() as card:
        peers.start_ssd130x(card)
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() != frame
    guest.remove()
    assert {"dc", "no-5c"} <= {line.split(":")[0] for line in panel.violations()}


def test_ssd1307fb(guest):
    guest.run("rmmod ssd130x_i2c; modprobe ssd1307fb")  # Both claim its compatible.
    panel = guest.attach(peers.ssd1307fb())
    with panel.fbdev() as fb:
        for frame in Picture.marked(*panel.size), Picture.noise(*panel.size):
            fb.write(frame)
            panel.expect(frame)
    guest.remove()
    pardon(panel, peers.MAINLINE_HABITS)


@pytest.mark.parametrize(("module", "device"), [("nhd312", "ssd1322"), ("nhd27", "ssd1322_nhd")])
def test_luma(sound_spidev, guest, module, device):
    panel = guest.attach(peers.spidev(module))
    first = Picture.marked(*panel.size)
    last = first.pasted(Picture.noise(45, 19), 21, 13).quantised(16)
    guest.write("/tmp/frames", first.pixels + last.pixels)
    guest.sh(f"{peers.luma(guest)} -m rig.programs.luma_frames {device} /tmp/frames", timeout=300)
    assert panel.glass() == last
    pardon(panel, peers.LUMA_HABITS)
