# SPDX-License-Identifier: GPL-2.0
"""Frames and settings reach the glass while allocations fail."""

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from support.controls import name, set_attribute
from support.memory_faults import starving_workers, write_starving

BUSES = [Wiring("nhd312", "spi"), Wiring("nhd312", "spi3"), Wiring("nhd223", "i2c")]


@pytest.mark.parametrize("wired", [*BUSES, Wiring("nhd223", "8080")], ids=name)
def test_sending_a_frame_allocates_nothing(guest, wired):
    panel = guest.attach(wired)
    with panel.fbdev() as fb, starving_workers(guest):
        fb.write(frame := Picture.noise(*panel.size))
        panel.expect(frame)
        fb.write(part := Picture.noise(96, 16, 2), 8, 8)
        panel.expect(frame.pasted(part, 8, 8))
    assert panel.counters()["errors"] == 0 and guest.log(level=4) == ""


def test_invert_gives_the_new_picture_or_an_error(guest):
    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        for nth in range(1, 12):
            done = write_starving(guest, nth, f"{panel.sysfs}/invert", 1)
            assert panel.glass() == (frame.inverted() if done else frame), nth
            set_attribute(panel, "invert", 0)
    assert done
