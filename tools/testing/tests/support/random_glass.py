# SPDX-License-Identifier: GPL-2.0
"""A seeded run of valid calls, beside a model that knows what the glass should show after each.

The framebuffer and a DRM program take turns. Fences, bus errors and failing allocations come
between, and the next call does not always wait for the last one to reach the glass.
"""

import errno
import random
import time
from collections import Counter

import pytest

from rig.hardware.picture import Picture
from rig.machine import fbdev
from rig.machine.kms import NONBLOCK, PAGE_FLIP_EVENT
from rig.machine.panel import wait_until
from support.controls import set_attribute, sleep
from support.fences import Fence
from support.memory_faults import starving_workers, write_starving

# What the plane can have, other than a program's picture
FRAMEBUFFER, DARK = "framebuffer", "dark"
PATIENCE = 30


class Model:
    """The public methods without arguments are the calls."""

    def __init__(self, guest, seed):
        self.guest, self.panel, self.random = guest, guest.panels[0], random.Random(seed)
        self.width, self.height = self.panel.mode
        self.fb = self.panel.fbdev()
        self.fb.set_pages(2)
        self.memory, self.top, self.inverted = Picture.filled(self.width, 2 * self.height), 0, False
        self.card = self.fence = None
        self.is_master = False
        # What is shown, and what will be once the fence has signalled
        self.shown = self.next = FRAMEBUFFER

    def _noise(self, height, depth=8):
        picture = Picture.noise(self.width, height, self.random.randrange(1000))
        return picture.quantised(2) if depth == 1 else picture

    def _request(self, wanted):
        if not self.is_master:
            self.next = wanted
            self.shown = self.shown if self.fence else wanted

    def draw(self):
        y = self.random.randrange(2 * self.height - 8)
        part = self._noise(8, self.fb.bits_per_pixel)
        self.random.choice([self.fb.write, self.fb.store])(part, 0, y)
        self.memory = self.memory.pasted(part, 0, y)

    def pan(self):
        top = self.random.choice([0, self.height])
        if self.is_master:
            with pytest.raises(OSError) as refusal:
                self.fb.pan(0, top)
            assert refusal.value.errno == errno.EBUSY
        else:
            self.fb.pan(0, top)
            self.top = top
            self._request(FRAMEBUFFER)

    def set_depth(self):
        depth = self.random.choice(sorted({1, 8, 32} - {self.fb.bits_per_pixel}))
        self.fb.put_var({fbdev.BITS_PER_PIXEL: depth, fbdev.YOFFSET: self.top})
        self.memory = Picture.filled(*self.memory.size)
        self._request(FRAMEBUFFER)

    def blank(self):
        dark = self.random.random() < 0.5
        self.fb.blank(4 if dark else 0)
        self._request(DARK if dark else FRAMEBUFFER)
        # DRM gives no way to order a blank against the next program's frame.
        if not self.fence:
            self.check()

    def wait_for_vsync(self):
        self.fb.wait_for_vsync()

    def _next_buffer(self):
        self.buffers.append(self.buffers.pop(0))
        self.buffers[0].draw(frame := self._noise(self.height))
        return self.buffers[0], frame

    def _show_as_master(self):
        self.signal_fence()
        if not self.card:
            self.card = self.panel.card()
            self.buffers = [self.card.buffer() for _ in range(3)]
        self.card.set_master(True)
        buffer, frame = self._next_buffer()
        self.card.set_crtc(buffer)
        self.shown = self.next = frame

    def _maybe_drop_master(self):
        self.is_master = self.random.random() < 0.4
        self.card.set_master(self.is_master)

    def show_frame(self):
        self._show_as_master()
        self._maybe_drop_master()

    def show_frame_with_a_fence(self):
        self._show_as_master()
        self.fence = Fence(self.guest)
        buffer, self.next = self._next_buffer()
        values = {"FB_ID": buffer.id, "IN_FENCE_FD": self.fence.fd}
        self.card.commit(values, NONBLOCK | PAGE_FLIP_EVENT)
        self._maybe_drop_master()

    def drop_master(self):
        if self.is_master:
            self.card.set_master(False)
            self.is_master = False

    def signal_fence(self):
        if self.fence:
            self.fence.signal()
            self.card.event()
            self.fence, self.shown = None, self.next
            self.check()

    def close_card(self):
        self.signal_fence()
        if self.card:
            self.card.close()
            self.card, self.is_master = None, False
            self.shown = self.next = FRAMEBUFFER

    def invert(self):
        nth, path = self.random.randint(1, 8), f"{self.panel.sysfs}/invert"
        if write_starving(self.guest, nth, path, int(not self.inverted)):
            self.inverted = not self.inverted

    def touch_timers(self):
        set_attribute(self.panel, self.random.choice(["shift_interval", "scrub_interval"]), 0)

    def break_the_bus(self):
        self.panel.bus.inject(self.random.randrange(200))

    def draw_while_allocations_fail(self):
        self.check()
        with starving_workers(self.guest):
            self.draw()
            self.check()

    def pan_while_allocations_fail(self):
        with starving_workers(self.guest):
            self.pan()
            sleep(self.guest, 0.05)

    def check(self):
        if self.shown is DARK:
            assert wait_until(lambda: not self.panel.lit, PATIENCE)
            return
        page = self.memory.cropped(0, self.top, self.width, self.height)
        picture = page if self.shown is FRAMEBUFFER else self.shown
        self.panel.expect(picture.inverted() if self.inverted else picture, PATIENCE)


CALLS = [name for name in vars(Model) if not name.startswith("_") and name != "check"]


def random_glass(boot, wiring, seed, steps, seconds):
    """Make so many calls, unless the time runs out, and return how many of each were made."""
    guest = boot(wiring, cpus=2, kmemleak=False)
    model, done, end = Model(guest, seed), [], time.monotonic() + seconds
    while len(done) < steps and time.monotonic() < end:
        done.append(model.random.choice(CALLS))
        try:
            getattr(model, done[-1])()
            if model.random.random() < 0.6:
                model.check()
                # A request that should never run would do so by now.
                sleep(guest, 0.02)
                model.check()
        except Exception as error:
            error.add_note(f"seed {seed}, step {len(done)}, after {done[-8:]}")
            raise
    assert "out of memory" not in guest.log() and "-12" not in guest.log()
    print(f"\nseed {seed}: {len(done)} calls with the glass as it should be")
    return Counter(done)
