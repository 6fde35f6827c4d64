# SPDX-License-Identifier: GPL-2.0
"""Vblanks, flips and writers that outrun the bus. Frame rates are the benchmark's to show."""

import errno
import struct
from itertools import pairwise

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.kms import NONBLOCK, PAGE_FLIP_EVENT
from rig.machine.panel import wait_until


def period(card):
    clock_khz, across, down = struct.unpack_from("<I6xH8xH", card.mode)
    return across * down / clock_khz / 1000


def hold_vblanks_on(card, count):
    """Ask for an event this many vblanks from now, until which the timer has to run."""
    card.ioctl(0x3A, "2I2q", 0x4000001, count, 0, 0)


@pytest.mark.parametrize("module, hz", [("nhd223", 114), ("nhd312", 80), ("adafruit128x64", 75)])
def test_flips_and_vblanks_keep_to_the_mode(guest, module, hz):
    panel = guest.attach(Wiring(module))
    with panel.card() as card:
        assert card.refresh == hz == round(1 / period(card))
        buffers = [card.buffer(Picture.noise(*panel.size, seed)) for seed in (0, 1)]
        card.set_crtc(buffers[0])
        # The count goes on while the timer is off, but each start gives the timer a new phase.
        stopping = [card.flip(buffers[1]), card.flip(buffers[0])]
        panel.settle(0.2)
        stopping.append(card.wait_vblank())

        hold_vblanks_on(card, 600 * hz)
        events = [card.flip(buffers[n % 2]) for n in range(10)]
        events += [card.wait_vblank() for _ in range(5)]

    for run, error in (events, 3e-6), (stopping, period(card)):
        for early, late in pairwise(run):
            frames = late.sequence - early.sequence
            assert frames >= 1
            assert late.seconds - early.seconds == pytest.approx(frames * period(card), abs=error)


def test_flips_are_never_faster_than_the_refresh(boot):
    """This guest's clock follows its instructions, so a flip takes far less than a refresh."""
    panel = boot(Wiring("nhd223"), icount="shift=0", kmemleak=False).panels[0]
    with panel.card() as card:
        card.set_crtc(buffer := card.buffer())
        start = panel.guest.clock()
        events = [card.flip(buffer) for _ in range(20)]
        assert panel.guest.clock() - start >= 19 * period(card)
    assert all(early.sequence < late.sequence for early, late in pairwise(events))


def test_a_flip_completes_after_its_frame_is_on_the_wire(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", hz=100_000))
    panel.bus.paced = True
    frame = Picture.noise(*panel.size)
    with panel.card() as card:
        card.set_crtc(card.buffer())
        event = card.flip(card.buffer(frame))
        panel.expect(frame, timeout=0)
        assert panel.status.last_byte_ns / 1e9 <= event.seconds <= guest.clock()


def test_flips_do_not_queue(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", hz=5_000))
    with panel.card() as card:
        first, second = (card.buffer(Picture.noise(*panel.size, seed)) for seed in (0, 1))
        card.set_crtc(card.buffer())
        panel.bus.paced = True
        card.commit({"FB_ID": first.id}, NONBLOCK | PAGE_FLIP_EVENT)
        with pytest.raises(OSError) as refusal:
            card.commit({"FB_ID": second.id}, NONBLOCK)
        assert refusal.value.errno == errno.EBUSY
        panel.bus.paced = False
        card.event()


def test_a_fast_writer_on_a_slow_bus_gets_its_newest_frame_next(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", hz=10_000))
    frames = [Picture.noise(*panel.size, seed) for seed in range(30)]
    with panel.fbdev() as fbdev:
        panel.bus.paced = True
        for frame in frames:
            fbdev.write(frame)
        written = panel.counters()["frames"]
        panel.expect(frames[-1])
        panel.settle()
    # One frame may have been converted but not counted yet.
    assert panel.counters()["frames"] - written <= 2


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_the_last_mmap_frame_of_a_program_is_shown(guest, module):
    panel = guest.attach(Wiring(module))
    for seed in range(5):
        frame = Picture.noise(*panel.size, seed)
        with panel.fbdev() as fbdev:
            fbdev.store(frame)
        panel.expect(frame)


def test_an_idle_panel_runs_no_timer(guest):
    def timer_runs():
        return "vblank" in guest.read("/proc/timer_list")

    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        card.show(Picture.noise(*panel.size))
        # This shows that the check can see the timer.
        hold_vblanks_on(card, 160)
        assert wait_until(timer_runs)
        card.event()
        assert wait_until(lambda: not timer_runs())
        before = panel.traffic
        panel.settle(0.3)
        assert not timer_runs() and panel.traffic == before
