# SPDX-License-Identifier: GPL-2.0
"""The calls on the DRM card, with edge values, for random_calls.py to choose from."""

import random
import struct

from rig.hardware.picture import BYTES_PER_PIXEL, Picture
from rig.machine.kms import FOURCC, NONBLOCK, PAGE_FLIP_EVENT
from support.fences import Fence, heap_buffer
from support.modes import near_misses

EDGES = 0, 1, 2, 7, 8, 31, 32, 33, 64, 128, 255, 256, 2048, 4096, 2**16, 2**31, 2**32 - 1


class Commits:
    def __init__(self, guest, seed):
        self.guest, self.panel, self.random = guest, guest.panels[0], random.Random(seed)
        self.card = self.fence = None

    def edge(self):
        return self.random.choice(EDGES)

    def mostly(self, value):
        return value if self.random.random() < 0.9 else self.edge()

    def open_or_close_card(self):
        self.signal_fence()
        card, self.card = self.card, None
        if card:
            card.close()
        else:
            self.card = self.panel.card()
            self.dma_buf, self.imported = heap_buffer(self.guest, self.card)
            # Large enough that a mode is never refused for want of pixels
            self.large = self.card.buffer(Picture.noise(*(2 * side for side in self.card.size)))
            self.card.set_crtc(self.large)

    def idle_card(self):
        """Return the card, open and with no commit that waits for a fence."""
        self.signal_fence()
        if not self.card:
            self.open_or_close_card()
        return self.card

    def set_any_mode(self):
        card = self.idle_card()
        modes = list(near_misses(card.mode).values())
        for mode in [*self.random.sample(modes, 8), card.mode]:
            try:
                card.set_crtc(self.large, self.mostly(0), self.mostly(0), mode)
            except OSError:
                if mode == card.mode:
                    raise

    def show_any_framebuffer(self):
        """The framebuffer ends where its memory ends, and the view in its last corner."""
        card, pixel_format = self.idle_card(), self.random.choice(list(FOURCC))
        (width, height), margin = card.size, self.random.choice([0, 1, 7])
        size = self.mostly(width + margin), self.mostly(height + margin)
        row = (width + margin) * BYTES_PER_PIXEL[pixel_format]
        pitch = row + self.random.choice([0, 1, 64])
        offset = 2 * height * self.large.pitch - (height + margin - 1) * pitch - row
        layout = self.mostly(pitch), self.mostly(offset)
        fb = card.add_framebuffer(self.large.handle, size, pixel_format, *layout)

        # A plane that hangs over the top left corner is clipped to the glass.
        over = self.random.choice([0, margin])
        values = dict.fromkeys(["SRC_X", "SRC_Y"], margin - over << 16)
        values |= {"SRC_W": width + over << 16, "SRC_H": height + over << 16}
        values |= {"CRTC_X": -over, "CRTC_Y": -over}
        values |= {"CRTC_W": width + over, "CRTC_H": height + over}
        name = self.random.choice(list(values))
        values[name] = self.random.choice([values[name]] * 3 + [values[name] - 1, self.edge()])
        card.commit({"FB_ID": fb, "CRTC_ID": card.crtc, **values})

    def set_any_property(self):
        card = self.idle_card()
        blob = self.random.choice([self.random.randbytes, bytes])(self.random.choice([16, 68, 128]))
        name, value = self.random.choice(list(card.properties().items()))
        card.commit({name: self.random.choice([value, 0, 1, -1, self.edge(), blob])})

    def report_any_damage(self):
        card, (width, height) = self.idle_card(), self.panel.mode
        x, y = self.random.randrange(2 * width), self.random.randrange(2 * height)
        clip = struct.pack("<4I", *map(self.mostly, (x, y, 2 * width, 2 * height)))
        card.commit({"FB_ID": self.large.id, "FB_DAMAGE_CLIPS": clip})

    def dpms(self):
        self.idle_card().dpms(self.random.random() < 0.7)

    def wait_for_vblanks(self):
        card, start = self.idle_card(), self.guest.clock()
        card.wait_vblank(3)
        assert self.guest.clock() - start >= 2 / card.refresh, "the wait for vblanks returns early"

    def commit_with_a_fence(self):
        card = self.idle_card()
        card.set_crtc(self.large)
        fence, values = Fence(self.guest), {"FB_ID": self.imported.id}
        if self.random.random() < 0.5:
            fence.guard(self.dma_buf)
        else:
            values["IN_FENCE_FD"] = fence.fd
        try:
            card.commit(values, NONBLOCK | PAGE_FLIP_EVENT)
        except OSError:
            fence.signal()
            raise
        self.fence = fence

    def signal_fence(self):
        """DRM makes every later commit wait for a fence, so a program has to call this first."""
        fence, self.fence = self.fence, None
        if fence:
            assert not self.card.has_event(), "the commit has completed before its fence"
            fence.signal()
            self.card.event()
