# SPDX-License-Identifier: GPL-2.0
"""A call waits for what it should, and for nothing else. One that hangs loses the guest."""

from contextlib import nullcontext

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.kms import NONBLOCK, PAGE_FLIP_EVENT
from rig.machine.panel import wait_until
from support import SUPPORT
from support.controls import name, power_curve, set_attribute, set_brightness, sleep
from support.fences import Fence, heap_buffer
from support.terminals import KD_GRAPHICS, KD_TEXT, KDSETMODE, terminal_ioctl

FOR_EVER_MS = 10**6


def test_each_wait_for_vsync_takes_one_refresh(boot):
    """This guest's clock follows its instructions, so a call takes far less than a refresh."""
    panel = boot(Wiring("nhd223"), icount="shift=0,sleep=off", kmemleak=False).panels[0]
    guest, count = panel.guest, 20
    set_attribute(panel, "scrub_interval", 0)
    guest.install(SUPPORT / "vsync.c")

    def refreshes(work):
        return float(guest.sh(f"vsync /dev/fb{panel.fb_number} {count} {work}")) * 114

    once_each = pytest.approx(count, abs=1)
    with panel.fbdev() as fb:
        fb.set_pages(2)
        for work in "nothing", "draw", "pan", "only-pan":
            assert refreshes(work) == once_each, work
        with panel.card() as card:
            card.show(Picture.marked(*panel.size))
            for work in "nothing", "draw":
                assert refreshes(work) == once_each, f"{work}, under a DRM master"
        fb.blank()
        assert refreshes("nothing") == once_each, "blanked"


@pytest.mark.parametrize("wired", [Wiring("nhd223", "i2c"), Wiring("nhd312", "spi")], ids=name)
def test_nothing_waits_for_a_retry_that_hangs_on_the_bus(guest, wired):
    panel = guest.attach(wired)
    with panel.fbdev() as fb:
        fb.set_pages(2)
        panel.bus.dead = True
        fb.write(Picture.noise(*panel.size, 1))
        assert wait_until(lambda: panel.bus.errors >= 3)
        panel.bus.stall_ms = FOR_EVER_MS
        errors = panel.bus.errors
        wait_until(lambda: panel.bus.errors > errors, 2)
        errors = panel.bus.errors

        fb.write(Picture.noise(*panel.size, 2), 0, panel.size[1])
        fb.pan(0, panel.size[1])
        fb.wait_for_vsync()
        fb.set_depth(16)
        fb.blank()
        fb.blank(0)
        set_brightness(panel, 9)
        set_attribute(panel, "hw_scroll", 0)
    with panel.card() as card:
        card.show(frame := Picture.noise(*panel.size, 3))
        if wired.glass.levels > 2:
            card.commit({"GAMMA_LUT": power_curve(2.2)})
        assert panel.bus.errors == errors, "the retry has hung all the while"

        panel.bus.dead, panel.bus.stall_ms = False, 0
        panel.expect(frame)
        assert wait_until(lambda: panel.drive == 15), "the contrast of brightness 9"


@pytest.mark.parametrize("explicit", [False, True], ids=["implicit", "explicit too"])
def test_a_nonblocking_commit_does_not_wait_for_its_fence(guest, explicit):
    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        card.show(old := Picture.marked(*panel.size))
        dma_buf, buffer = heap_buffer(guest, card)
        fence, other = Fence(guest), Fence(guest)
        fence.guard(dma_buf)
        values = {"FB_ID": buffer.id, **({"IN_FENCE_FD": other.fd} if explicit else {})}
        card.commit(values, NONBLOCK | PAGE_FLIP_EVENT)
        other.signal()

        buffer.draw(new := Picture.noise(*panel.size))
        panel.settle()
        assert panel.glass() == old
        fence.signal()
        card.event()
        assert panel.glass() == panel.expected(new)


def stall(panel, card, blocking):
    """Show black, have the next commit wait for a fence, and return the fence."""
    guest = panel.guest
    dma_buf, buffer = heap_buffer(guest, card)
    card.set_crtc(buffer)
    fence = Fence(guest)
    if blocking:
        fence.guard(dma_buf)
        # A child of the program redraws the buffer. It holds the plane's lock meanwhile.
        guest.install(SUPPORT / "dirty.c")
        guest.sh(f"dirty {card.fd} {buffer.id} &>/tmp/dirty &")
        sleep(guest, 1)
        assert guest.sh("pidof dirty"), guest.read("/tmp/dirty")
    else:
        own = card.buffer(Picture.filled(*panel.size))
        card.commit({"FB_ID": own.id, "IN_FENCE_FD": fence.fd}, NONBLOCK)
    return fence


BOTH_KINDS = pytest.mark.parametrize("blocking", [False, True], ids=["nonblocking", "blocking"])


@BOTH_KINDS
@pytest.mark.parametrize("master", [True, False], ids=["master", "master dropped"])
def test_the_console_lock_is_not_held_behind_a_fence(guest, blocking, master):
    panel = guest.attach(Wiring("nhd312"))
    with panel.fbdev() as fb, panel.card() as card:
        fence, black = stall(panel, card, blocking), Picture.filled(*panel.size)
        card.set_master(master)
        fb.write(Picture.noise(*panel.size))
        sleep(guest, 0.1)

        # These take the console lock, but for the last, which takes a lock that they wait for.
        fb.blank()
        fb.set_depth(16)
        with pytest.raises(OSError, match="busy") if master else nullcontext():
            fb.pan(0, 0)
        fb.write(frame := Picture.marked(*panel.size))
        fb.wait_for_vsync()
        assert panel.glass() == black

        fence.signal()
        if master:
            sleep(guest, 0.2)
        panel.expect(black if master else frame)


@BOTH_KINDS
def test_a_blank_takes_effect_after_the_fence(guest, blocking):
    panel = guest.attach(Wiring("nhd312"))
    with panel.fbdev() as fb, panel.card() as card:
        fence = stall(panel, card, blocking)
        card.set_master(False)
        fb.set_depth(16)
        fb.blank()
        assert panel.lit
        fence.signal()
        assert wait_until(lambda: not panel.lit)

        fb.write(frame := Picture.marked(*panel.size))
        fb.pan(0, 0)
        panel.expect(frame)


@BOTH_KINDS
def test_timers_and_attributes_wait_for_no_fence(guest, blocking):
    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        fence = stall(panel, card, blocking)
        set_attribute(panel, "invert", 1)
        assert panel.glass() == Picture.filled(*panel.size, 255)
        set_attribute(panel, "shift_interval", 1)
        set_attribute(panel, "idle_timeout", 3)
        assert wait_until(lambda: not panel.lit, 30)
        set_attribute(panel, "scrub_interval", 5)
        fence.signal()


def test_a_request_that_was_refused_under_a_master_never_runs(guest):
    panel = guest.attach(Wiring("nhd312"))
    with panel.fbdev() as fb, panel.card() as card:
        buffer = card.buffer(frame := Picture.marked(*panel.size))
        for depth in (8, 32) * 10:
            card.set_master(True)
            card.set_crtc(buffer)
            fb.set_depth(depth)
            card.set_master(False)
            sleep(guest, 0.03)
            assert panel.glass() == frame


@pytest.mark.parametrize("work", ["only-pan", "pan"])
def test_no_terminal_waits_for_the_bus(guest, work):
    """A transfer hangs for ever, while one program pans and another one sets the depth."""
    panel = guest.attach(Wiring("nhd223", "i2c"))
    guest.install(SUPPORT / "vsync.c")
    with panel.fbdev() as fb:
        fb.set_pages(2)
        fb.write(Picture.noise(*panel.size), 0, panel.size[1])
        panel.settle()
        panel.bus.stall_ms, panel.bus.dead = FOR_EVER_MS, True
        guest.sh(f"vsync {fb.path} 1000000 {work} &>/dev/null &")
        assert wait_until(lambda: panel.bus.errors)

        fb.set_depth(16)
        for line in range(50):
            guest.write("/dev/tty2", f"line {line}\n")
        assert b"line 49" in guest.read_bytes("/dev/vcs2") and panel.bus.errors == 1
        panel.bus.stall_ms, panel.bus.dead = 0, False


def test_a_page_is_taken_at_the_pan_and_never_shows_half_drawn(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", hz=20_000))
    height = panel.size[1]
    with panel.fbdev() as fb:
        fb.set_pages(2)
        panel.settle()
        panel.bus.paced = True
        frames = [Picture.noise(*panel.size, seed) for seed in range(12)]
        seen = set()
        for number, frame in enumerate(frames, 1):
            top = number % 2 * height
            fb.store(Picture.filled(*panel.size, 255), 0, top)
            seen.add(panel.glass())
            fb.store(frame, 0, top)
            fb.pan(0, top)
            seen.add(panel.glass())
        panel.expect(frames[-1], 30)
    assert seen <= {Picture.filled(*panel.size), *map(panel.expected, frames)}


@BOTH_KINDS
def test_text_mode_takes_the_glass_from_a_master_after_the_fence(guest, blocking):
    """Xorg returns its terminal to text mode while it is still DRM master."""
    panel = guest.attach(Wiring("nhd312"))
    panel.take_console()
    guest.write("/dev/tty1", "\033c\033[?25lback in text mode")
    assert wait_until(lambda: any(panel.glass().pixels))
    panel.settle()
    text = panel.glass()
    terminal_ioctl(guest, 1, KDSETMODE, KD_GRAPHICS)
    with panel.card() as card:
        fence = stall(panel, card, blocking)
        terminal_ioctl(guest, 1, KDSETMODE, KD_TEXT)
        fence.signal()
        panel.expect(text)
