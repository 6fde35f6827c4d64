# SPDX-License-Identifier: GPL-2.0
"""/dev/fbN does what a program asks of it, or refuses: depths, pages and mappings."""

import errno
import random

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine import fbdev
from rig.machine.fbdev import Fbdev
from rig.machine.panel import wait_until
from support.controls import set_attribute, sleep

DEPTHS = 1, 8, 16, 24, 32
BOTH = pytest.mark.parametrize("module", ["nhd223", "nhd312"])
FB_ACTIVATE_TEST, FB_VISUAL_MONO10 = 2, 1


def noise(fb, seed, size=None):
    """Return noise that the framebuffer's depth can hold."""
    picture = Picture.noise(*size or fb.size, seed)
    return picture.quantised(2) if fb.bits_per_pixel == 1 else picture


def prove(panel, fb, depth):
    """Draw whole frames and parts, with write() and through a mapping."""
    width, height = panel.mode
    assert (fb.size, fb.bits_per_pixel, fb.pitch) == (panel.mode, depth, width * depth // 8)
    for seed, draw in enumerate([fb.write, fb.store], 2 * depth):
        draw(frame := noise(fb, seed))
        panel.expect(frame)
        for x, y, *size in (8, 3, 16, 2), (width - 8, height - 1, 8, 1):
            draw(part := frame.cropped(x, y, *size).inverted(), x, y)
            panel.expect(frame := frame.pasted(part, x, y))


@BOTH
def test_the_default_is_one_page_of_32_bits(guest, module):
    panel = guest.attach(Wiring(module))
    with panel.fbdev() as fb:
        assert (fb.bits_per_pixel, fb.var[fbdev.YRES_VIRTUAL]) == (32, panel.size[1])
        fb.write(frame := Picture.noise(*panel.size))
    assert guest.read_bytes(fb.path) == frame.encoded("XRGB8888"), "as `cat` takes a screenshot"


@pytest.mark.parametrize(
    ("module", "rotation"), [("nhd223", 0), ("nhd312", 0), ("nhd223", 90), ("nhd27", 180)]
)
def test_every_depth_by_ioctl(guest, module, rotation):
    panel = guest.attach(Wiring(module, node={"rotation": rotation}))
    with panel.fbdev() as fb:
        # The mapping that is made at 32 bits has to serve the other depths too.
        prove(panel, fb, 32)
        for depth in DEPTHS:
            fb.set_depth(depth)
            prove(panel, fb, depth)


@BOTH
@pytest.mark.parametrize("depth", DEPTHS)
def test_every_depth_by_property(guest, module, depth):
    panel = guest.attach(Wiring(module, node={"newhaven,bits-per-pixel": depth}))
    with panel.fbdev() as fb:
        prove(panel, fb, depth)


@pytest.mark.parametrize("depth", [0, 4, 15, 64])
def test_a_property_with_no_such_depth_is_refused(guest, depth):
    panel = guest.attach(Wiring(node={"newhaven,bits-per-pixel": depth}))
    assert not panel.bound
    assert "newhaven,bits-per-pixel" in guest.log(level=3)


def test_one_bit_has_the_layout_of_ssd1307fb(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", node={"newhaven,bits-per-pixel": 1}))
    with panel.fbdev() as fb:
        assert (fb.visual, fb.pitch) == (FB_VISUAL_MONO10, 16)
    # Bit 0 is the leftmost pixel, and a row follows a row.
    guest.write(fb.path, bytes([0x01, *[0] * 15, 0x00, 0x80]).ljust(512, b"\0"))
    dot = Picture.filled(1, 1, 255)
    panel.expect(Picture.filled(128, 32).pasted(dot, 0, 0).pasted(dot, 15, 1))


def test_the_colour_fields_tell_the_truth(guest):
    panel = guest.attach(Wiring("nhd312"))
    set_attribute(panel, "luma", 1)
    with panel.fbdev() as fb:
        for depth in 16, 24, 32:
            fb.set_depth(depth)
            for field, luma in (fbdev.RED, 76), (fbdev.GREEN, 150), (fbdev.BLUE, 29):
                offset, length = fb.var[field : field + 2]
                pixel = ((1 << length) - 1 << offset).to_bytes(depth // 8, "little")
                fb.write_bytes(0, pixel * panel.size[0] * panel.size[1])
                panel.expect(Picture.filled(*panel.size, luma))


def test_fbset_sets_a_depth_for_the_next_program(guest):
    panel = guest.attach(Wiring("nhd312"))
    debian = guest.debian("tools", ["libdrm-tests", "fbset"])
    for depth in 16, 1:
        guest.sh(f"{debian} fbset -fb /dev/fb{panel.fb_number} -depth {depth} -vyres 128")
        with panel.fbdev() as fb:
            assert fb.var[fbdev.YRES_VIRTUAL] == 128
            prove(panel, fb, depth)


@BOTH
def test_two_pages(guest, module):
    panel = guest.attach(Wiring(module))
    width, height = panel.size
    with panel.fbdev() as fb:
        for depth in DEPTHS:
            fb.set_depth(depth)
            fb.set_pages(2)
            assert fb.var[fbdev.YRES_VIRTUAL] == 2 * height <= fb.length // fb.pitch
            fb.write(shown := noise(fb, depth))
            panel.expect(shown)
            for seed, (draw, y) in enumerate([(fb.write, height), (fb.store, 0)], 100 * depth):
                draw(hidden := noise(fb, seed), 0, y)
                fb.wait_for_vsync()
                assert panel.glass() == panel.expected(shown)
                fb.pan(0, y)
                fb.wait_for_vsync()
                assert panel.glass() == panel.expected(hidden)
                draw(part := noise(fb, seed + 50, (width, 3)), 0, y + 9)
                panel.expect(shown := hidden.pasted(part, 0, 9))

        # A view may lie across both pages, and one page shows the first again.
        fb.write(tall := noise(fb, 7, (width, 2 * height)))
        fb.pan(0, 5)
        panel.expect(tall.cropped(0, 5, width, height))
        fb.set_pages(1)
        panel.expect(tall.cropped(0, 0, width, height))


def test_the_depth_and_the_page_outlast_a_kms_program_and_a_blank(guest):
    panel = guest.attach(Wiring("nhd312"))
    with panel.fbdev() as fb:
        fb.set_depth(16)
        fb.set_pages(2)
        fb.write(frame := noise(fb, 1), 0, 64)
        fb.pan(0, 64)
        with panel.card() as card:
            card.show(marked := Picture.marked(*panel.size))
            fb.write(frame := noise(fb, 2), 0, 64)
            panel.settle()
            assert panel.glass() == marked
        panel.expect(frame)

        fb.blank()
        assert wait_until(lambda: not panel.lit)
        fb.store(frame := noise(fb, 3), 0, 64)
        fb.blank(0)
        panel.expect(frame)


def test_what_cannot_be_done_is_refused_and_changes_nothing(guest):
    panel = guest.attach(Wiring("nhd223"))
    impossible = [
        *({fbdev.BITS_PER_PIXEL: depth} for depth in (2, 4, 12, 15, 30, 64, 2**31)),
        *({fbdev.XRES: width, fbdev.XRES_VIRTUAL: width} for width in (64, 256)),
        *({fbdev.YRES: height, fbdev.YRES_VIRTUAL: height} for height in (16, 64)),
        {fbdev.XRES_VIRTUAL: 256},
        *({fbdev.YRES_VIRTUAL: height} for height in (96, 2**31)),
        {fbdev.XOFFSET: 1},
        {fbdev.YOFFSET: 1},
        {fbdev.ROTATE: 1},
        {fbdev.NONSTD: 1},
    ]
    with panel.fbdev() as fb:
        fb.write(frame := Picture.marked(*panel.size))
        before, accepted = fb.var, []
        for changes in impossible:
            try:
                fb.put_var(changes)
                accepted.append(changes)
            except OSError as refusal:
                assert refusal.errno == errno.EINVAL, changes
        assert accepted == []

        fb.put_var({fbdev.BITS_PER_PIXEL: 16, fbdev.ACTIVATE: FB_ACTIVATE_TEST})
        assert fb.var == before
        for pages, x, y in (1, 0, 32), (2, 0, 33), (2, 1, 0), (2, 0, 2**32 - 1):
            fb.set_pages(pages)
            with pytest.raises(OSError) as refusal:
                fb.pan(x, y)
            assert refusal.value.errno == errno.EINVAL
        panel.expect(frame)


def test_video_on_the_command_line_gives_the_first_depth(boot):
    panel = boot(Wiring("nhd312"), cmdline="fbcon=map:9 video=256x64-16", kmemleak=False).panels[0]
    with panel.fbdev() as fb:
        prove(panel, fb, 16)
        fb.set_depth(32)
        prove(panel, fb, 32)


def test_a_mapping_through_a_second_device_node_that_is_then_removed(guest):
    """A pointer into the removed node shows under KASAN, or as a write that goes unseen."""
    panel = guest.attach(Wiring("nhd223"))
    with panel.fbdev() as first:
        for seed in range(0, 30, 10):
            guest.sh(f"mknod /tmp/second c 29 {panel.fb_number}")
            first.store(frame := noise(first, seed))
            panel.expect(frame)
            with Fbdev(guest, "/tmp/second") as second:
                second.store(frame := noise(second, seed + 1))
            guest.sh("rm /tmp/second")
            panel.expect(frame)
            sleep(guest, 0.1)  # The kernel frees an inode after an RCU grace period.
            for again in 2, 3:
                first.store(frame := noise(first, seed + again))
                panel.expect(frame)


@pytest.mark.parametrize(("module", "rotation"), [("nhd223", 0), ("nhd312", 0), ("ssd1309", 270)])
def test_any_mix_of_drawing_modes_and_settings_gives_the_right_glass(guest, module, rotation):
    panel = guest.attach(Wiring(module, node={"rotation": rotation}))
    width, height = panel.mode
    rng = random.Random(6)
    with panel.fbdev() as fb:
        fb.set_pages(2)
        memory, top, invert = Picture.filled(width, 2 * height), 0, 0
        for step in range(100):
            action = rng.choice("draw draw scroll pan depth invert hw_scroll error".split())
            if action == "draw":
                x, y = rng.randrange(0, width, 8), rng.randrange(2 * height)
                size = rng.randrange(8, width - x + 1, 8), rng.randint(1, min(2 * height - y, 12))
                rng.choice([fb.write, fb.store])(part := noise(fb, step, size), x, y)
                memory = memory.pasted(part, x, y)
            elif action == "scroll":
                kept = memory.cropped(0, rows := rng.randint(1, 12), width, 2 * height - rows)
                memory = noise(fb, step, memory.size).pasted(kept, 0, 0)
                rng.choice([fb.write, fb.store])(memory)
            elif action == "pan":
                fb.pan(0, top := rng.choice([0, height, rng.randint(0, height)]))
            elif action == "depth":
                fb.put_var({fbdev.BITS_PER_PIXEL: rng.choice(DEPTHS), fbdev.YOFFSET: top})
                fb.write(memory := noise(fb, step, memory.size))
            elif action == "invert":
                set_attribute(panel, "invert", invert := 1 - invert)
            elif action == "hw_scroll":
                set_attribute(panel, "hw_scroll", int(rng.random() < 0.7))
            else:
                panel.bus.inject(rng.randrange(200))
            view = memory.cropped(0, top, width, height)
            panel.expect(view.inverted() if invert else view)
