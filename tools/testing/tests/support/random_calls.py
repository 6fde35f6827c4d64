# SPDX-License-Identifier: GPL-2.0
"""A seeded run of the calls that programs and the console can make, with edge values.

Any call may be refused. None may hang, make the kernel complain, return early from a wait, or
keep text from a terminal on the other screen. Afterwards the panel has to work.
"""

import struct
import time
from collections import Counter
from contextlib import suppress

from rig.hardware.picture import Picture
from rig.machine import fbdev
from rig.machine.agent import ARRAYS
from support import terminals
from support.controls import set_attribute
from support.random_commits import Commits
from support.stress import leaks

DEPTHS = 1, 8, 16, 24, 32
FBIOGETCMAP, FBIOPUTCMAP = 0x4604, 0x4605
# These move between the screens. The monitor keeps another one for itself.
MOVING, ON_THE_MONITOR = (1, 2, 3), 4
# Scrolling both ways, erasing, inserting, deleting, the far corner, colours and a block cursor
TEXTS = "\n" * 20, "x" * 300, "\033[H\033M", "\033[2J", "\033[K", "\033[3L", "\033[2M", "\033[9@"
TEXTS += "\033[9P", "\033[999;999H#", "\033[1;4;7;33;44m", "\033[?6c", "\033c"


class Calls(Commits):
    """Adds the calls on the framebuffer and the terminals to those on the card."""

    def __init__(self, guest, seed):
        super().__init__(guest, seed)
        self.monitor = terminals.add_monitor(guest)
        for vt in *MOVING, ON_THE_MONITOR:
            guest.write(f"/dev/tty{vt}", " ")
        terminals.move(guest, ON_THE_MONITOR, self.monitor)
        self.open_framebuffer()

    def open_framebuffer(self):
        """The mapping is larger than any mode's, and stays while the modes change."""
        self.fb, self.size = self.panel.fbdev(), 8 * self.panel.size[0] * self.panel.size[1]
        self.mapping = self.guest.map(self.fb.fd, self.size)

    def vt(self):
        return self.random.choice(MOVING)

    def put_any_var(self):
        self.fb.refresh()
        words = self.random.sample(range(36), self.random.randint(1, 3))
        self.fb.put_var({word: self.edge() for word in words})

    def set_depth_and_pages(self):
        depth, height = self.random.choice(DEPTHS), self.fb.size[1]
        most = 64 * height // depth
        rows = self.random.choice([height, height + 1, 2 * height, most, most + 1])
        top = self.random.choice([0, rows - height])
        self.fb.put_var({fbdev.BITS_PER_PIXEL: depth, fbdev.YRES_VIRTUAL: rows, fbdev.YOFFSET: top})

    def pan(self):
        # A DRM master makes every pan fail.
        if self.card and self.random.random() < 0.7:
            self.open_or_close_card()
        last = self.fb.var[fbdev.YRES_VIRTUAL] - self.fb.size[1]
        self.fb.pan(self.random.choice([0, 0, 0, 1]), self.random.choice([0, last, self.edge()]))

    def calls_beside_a_card(self):
        """A program's picture and its fence stay on the plane when it drops DRM master."""
        if self.random.random() < 0.7:
            self.commit_with_a_fence()
        card = self.card or self.idle_card()
        calls = self.blank, self.set_depth_and_pages, self.wait_for_vsync, self.switch_terminal
        calls += self.graphics_mode_and_back, self.move_terminal, lambda: self.fb.pan(0, 0)
        card.set_master(False)
        try:
            for call in self.random.sample(calls, 3):
                with suppress(OSError):
                    call()
        finally:
            self.signal_fence()
            card.set_master(True)

    def blank(self):
        self.fb.blank(self.random.choice([0, 0, 0, 1, 4, 5]))

    def colour_map(self):
        request = struct.pack("<2I4Q", self.edge(), self.edge(), ARRAYS, ARRAYS, ARRAYS, 0)
        command = self.random.choice([FBIOGETCMAP, FBIOPUTCMAP])
        self.guest.ioctl(self.fb.fd, command, request, self.random.randbytes(512))

    def write(self):
        offset = self.random.choice([self.edge(), self.fb.length - 1, self.fb.length])
        self.fb.write_bytes(offset, self.random.randbytes(min(self.edge(), 2**16)))

    def store(self):
        offset = self.random.randrange(self.size)
        self.guest.poke(self.mapping + offset, self.random.randbytes(self.size - offset)[:5000])

    def wait_for_vsync(self):
        start = self.guest.clock()
        for _ in range(4):
            self.fb.wait_for_vsync()
        # The first two may end a moment apart. No module refreshes faster than this.
        assert self.guest.clock() - start >= 2 / 114, "FBIO_WAITFORVSYNC returns early"

    def set_font(self):
        width = self.random.choice([1, 4, 6, 8, 9, 16, 32, 33, 64])
        height = self.random.choice([1, 6, 8, 16, 31, 32, 33, 64, 65, 128])
        # A tiny font on the monitor is many cells, which only makes the run slow.
        terminals.set_font(self.guest, self.vt(), width, max(height, 32 // width))

    def move_terminal(self):
        terminals.move(self.guest, self.vt(), self.random.choice([self.monitor, self.fb_number]))

    @property
    def fb_number(self):
        return int(self.fb.path.removeprefix("/dev/fb"))

    def switch_terminal(self):
        # The kernel ignores a switch away from a terminal in graphics mode, so do not wait for it.
        terminals.terminal_ioctl(self.guest, 1, terminals.VT_ACTIVATE, self.vt())

    def resize_terminal(self):
        """The console refuses most sizes that are larger than its screen."""
        rows, columns = (self.random.choice([0, 1, 2, self.edge() % 300]) for _ in range(2))
        size = struct.pack("<2H4x", rows, columns)
        terminals.terminal_ioctl(self.guest, self.vt(), terminals.TIOCSWINSZ, size)

    def graphics_mode_and_back(self):
        """The console checks less of a change that is made while it does not draw."""
        changes = self.resize_terminal, self.set_font, self.move_terminal, self.set_depth_and_pages
        for vt in MOVING:
            terminals.terminal_ioctl(self.guest, vt, terminals.KDSETMODE, terminals.KD_GRAPHICS)
        with suppress(OSError):
            self.random.choice(changes)()
        for vt in MOVING:
            terminals.terminal_ioctl(self.guest, vt, terminals.KDSETMODE, terminals.KD_TEXT)

    def print(self):
        self.guest.write("/dev/tty0", "".join(self.random.sample(TEXTS, 3)))

    def rebind(self):
        """The old files stay open across the unbind, and are used once more."""
        self.signal_fence()
        self.panel.unbind()
        for call in self.store, self.write, self.pan, self.set_depth_and_pages, self.print:
            with suppress(OSError):
                call()
        self.close_files()
        self.panel.bind()
        self.open_framebuffer()

    def close_files(self):
        if self.card:
            self.open_or_close_card()
        self.guest.unmap(self.mapping)
        self.fb.close()

    def check_the_monitor(self, step):
        """Writing and reading a terminal both take the console lock."""
        self.guest.write(f"/dev/tty{ON_THE_MONITOR}", f"\033[H{step:06}")
        with self.guest.opened(f"/dev/vcs{ON_THE_MONITOR}") as fd:
            assert self.guest.call("read", fd, ARRAYS, 6, at=ARRAYS, fetch=6)[1] == b"%06d" % step


WEIGHTS = {
    **dict.fromkeys(["print", "set_font", "move_terminal", "set_depth_and_pages"], 4),
    **dict.fromkeys(["put_any_var", "pan", "store", "write", "switch_terminal"], 3),
    **dict.fromkeys(["blank", "wait_for_vsync", "commit_with_a_fence", "open_or_close_card"], 2),
    **dict.fromkeys(["colour_map", "resize_terminal", "graphics_mode_and_back", "rebind"], 1),
    **dict.fromkeys(["set_any_mode", "show_any_framebuffer", "set_any_property"], 3),
    "calls_beside_a_card": 3,
    **dict.fromkeys(["report_any_damage", "wait_for_vblanks", "dpms"], 1),
}


def random_calls(boot, wiring, seed, steps, seconds):
    """Make so many calls, unless the time runs out, and return how many of each succeeded."""
    # The monitor's mode is small, since the guest draws slowly.
    guest = boot(wiring, cmdline="fbcon=font:6x8 video=Virtual-1:320x200MR", cpus=2)
    calls, done, end = Calls(guest, seed), Counter(), time.monotonic() + seconds
    for step in range(steps):
        (call,) = calls.random.choices(list(WEIGHTS), list(WEIGHTS.values()))
        try:
            with suppress(OSError):
                getattr(calls, call)()
                done[call] += 1
            calls.check_the_monitor(step)
            assert not (complaints := guest.complaints()), "\n".join(complaints)
        except Exception as error:
            error.add_note(f"seed {seed}, step {step}: {call}")
            raise
        if time.monotonic() > end:
            break

    calls.close_files()
    panel = calls.panel
    with panel.card() as card:
        card.show(frame := Picture.noise(*panel.mode, seed))
        panel.expect(frame)
        set_attribute(panel, "reinit", 1)
        assert panel.glass() == panel.expected(frame)
    panel.unbind()
    assert leaks(guest) == ""
    print(f"\nseed {seed}, {step + 1} calls, of which succeeded: {dict(sorted(done.items()))}")
    return done
