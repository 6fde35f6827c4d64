# SPDX-License-Identifier: GPL-2.0
"""Buffers of other drivers, shown through dma-buf."""

import errno

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.kms import NONBLOCK, Card
from support.controls import name
from support.fences import heap_buffer

EVERY_BUS = [Wiring("nhd312", "spi"), Wiring("nhd223", "i2c"), Wiring("nhd223", "8080")]
# The emulator's own exporter
EXPORTER = "/sys/kernel/debug/nhd-wire/buffer"


def draw_through(panel, card, buffer):
    """Show a frame in the buffer, and then a change to it."""
    buffer.draw(frame := Picture.marked(*panel.size))
    card.set_crtc(buffer)
    assert panel.glass() == frame
    buffer.draw(part := Picture.noise(21, 11), 30, 5)
    card.dirty(buffer, (30, 5, 21, 11))
    assert panel.glass() == panel.expected(frame.pasted(part, 30, 5))


@pytest.mark.parametrize("wired", EVERY_BUS, ids=name)
def test_a_buffer_from_the_system_heap(guest, wired):
    panel = guest.attach(wired)
    with panel.card() as card:
        draw_through(panel, card, heap_buffer(guest, card)[1])
    assert guest.log(level=4) == ""


@pytest.mark.parametrize("wired", EVERY_BUS[:2], ids=name)
def test_a_buffer_from_another_card(guest, wired):
    panel = guest.attach(wired)
    before = guest.listdir("/dev/dri")
    guest.sh("modprobe vkms")
    (node,) = (n for n in guest.listdir("/dev/dri") if n.startswith("card") and n not in before)
    with Card(guest, f"/dev/dri/{node}") as other, panel.card() as card:
        theirs = other.buffer(Picture.filled(*panel.size))
        draw_through(panel, card, card.import_buffer(fd := other.export(theirs), theirs.address))
        guest.close(fd)
    guest.sh("rmmod vkms")


@pytest.mark.parametrize("wired", EVERY_BUS[:2], ids=name)
def test_a_commit_of_an_unreadable_buffer_fails_and_changes_nothing(guest, wired):
    panel = guest.attach(wired)
    with guest.opened(EXPORTER) as exporter:
        guest.descriptors.add(fd := guest.call("ioctl", exporter, 0)[0])
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        white, shown = card.import_buffer(fd), card.properties()["FB_ID"]
        guest.write(f"{EXPORTER}_fault", 1)
        for commit in (
            lambda: card.set_crtc(white),
            lambda: card.queue_flip(white),
            lambda: card.commit({"FB_ID": white.id}, NONBLOCK),
        ):
            with pytest.raises(OSError) as failure:
                commit()
            assert failure.value.errno == errno.EIO
            assert (panel.glass(), card.properties()["FB_ID"]) == (frame, shown)

        guest.write(f"{EXPORTER}_fault", 0)
        card.flip(white)
        assert panel.glass() == Picture.filled(*panel.size, 255)
