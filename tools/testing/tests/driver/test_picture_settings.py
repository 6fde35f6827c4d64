# SPDX-License-Identifier: GPL-2.0
"""The settings `luma`, `invert` and `stay_lit`, and the dim end of the backlight."""

import errno
import random
from itertools import pairwise

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.controls import backlight, set_attribute, set_brightness

BOTH = pytest.mark.parametrize("module", ["nhd223", "nhd312"])
PRECHARGE = 0xBB


@pytest.mark.parametrize("attribute", ["luma", "invert", "stay_lit"])
def test_a_setting_is_off_by_default_and_takes_only_0_and_1(guest, attribute):
    node = {f"newhaven,{attribute.replace('_', '-')}": True}
    plain, by_tree = guest.attach_all(Wiring(), Wiring(select=1, reset=26, node=node))
    assert [guest.read(f"{panel.sysfs}/{attribute}") for panel in (plain, by_tree)] == ["0", "1"]
    for value in 2, -1, "on", "\n", "1 1", 2**32:
        with pytest.raises(OSError) as refusal:
            set_attribute(by_tree, attribute, value)
        assert refusal.value.errno == errno.EINVAL
        assert guest.read(f"{by_tree.sysfs}/{attribute}") == "1"


@BOTH
@pytest.mark.parametrize("colours", [(0xFFFFFF, 0x2196F3), (0x00FF00, 0xFF0000)], ids=str)
def test_luma_tells_colours_apart_that_are_one_level_without_it(guest, module, colours):
    panel = guest.attach(Wiring(module))
    width, height = panel.size
    row = b"".join(colour.to_bytes(4, "little") * (width // 2) for colour in colours)
    with panel.fbdev() as fb:
        fb.write_bytes(0, row * height)
        flat = Picture.filled(width, height, 255)
        assert wait_until(lambda: panel.glass()[width - 1, height - 1])
        assert (panel.glass() == flat) == (module == "nhd223"), "only greys have luma by default"
        # The picture that stands is redrawn, with no help from the program.
        set_attribute(panel, "luma", 1)
        assert panel.glass()[0, 0] - panel.glass()[width - 1, height - 1] >= 4 * 17
        set_attribute(panel, "luma", 0)
        assert panel.glass() == flat


@pytest.mark.parametrize(("colour", "luma"), [(b"\xff\0\0\0", 76), (b"\0\0\xff\0", 29)])
def test_a_buffer_with_red_first(guest, colour, luma):
    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        card.set_crtc(buffer := card.buffer(pixel_format="XBGR8888"))
        buffer.put(colour * 256 * 64, 256)
        card.dirty(buffer)
        panel.expect(Picture.filled(256, 64, luma))


def test_a_panel_with_greys_can_be_told_to_do_without_luma(guest):
    panel = guest.attach(Wiring("nhd312", node={"newhaven,no-luma": True}))
    with panel.fbdev() as fb:
        fb.write_bytes(0, (0x2196F3).to_bytes(4, "little") * 256 * 64)
        panel.expect(Picture.filled(256, 64, 255))


@BOTH
def test_luma_is_that_of_bt_601_and_keeps_every_grey(guest, module):
    panel = guest.attach(Wiring(module, node={"newhaven,luma": True}))
    width, height = panel.size
    data = random.Random(4).randbytes(4 * width * height)
    channels = zip(data[2::4], data[1::4], data[0::4], strict=True)
    exact = [0.299 * red + 0.587 * green + 0.114 * blue for red, green, blue in channels]
    # Integer weights may be off by one grey.
    least, most = (
        panel.expected(Picture(width, height, bytes(min(max(round(y) + d, 0), 255) for y in exact)))
        for d in (-1, 1)
    )
    with panel.card() as card:
        card.set_crtc(buffer := card.buffer())
        buffer.put(data, width)
        card.dirty(buffer)
        pixels = zip(least.pixels, panel.glass().pixels, most.pixels, strict=True)
        assert all(low <= found <= high for low, found, high in pixels)

        ramp = Picture(width, height, bytes(range(256)) * (width * height // 256))
        for pixel_format in "XRGB8888", "R8":
            card.set_crtc(card.buffer(ramp, pixel_format))
            assert panel.glass() == panel.expected(ramp), pixel_format


@pytest.mark.parametrize("module", ["nhd223", "nhd312", "nhd27"])
def test_invert(guest, module):
    panel = guest.attach(Wiring(module, node={"newhaven,invert": True}))
    with panel.fbdev() as fb:
        fb.set_depth(1)
        fb.write(frame := Picture.marked(*panel.size))
        panel.expect(frame.inverted())
    with panel.card() as card:
        card.show(frame := Picture.noise(*panel.size))
        assert panel.glass() == panel.expected(frame).inverted()
        set_attribute(panel, "invert", 0)
        assert panel.glass() == panel.expected(frame)
        set_attribute(panel, "invert", 1)
        assert panel.glass() == panel.expected(frame).inverted()
        set_attribute(panel, "reinit", 1)
        assert panel.glass() == panel.expected(frame).inverted()
        card.dpms(False)
        assert not panel.lit


@pytest.mark.parametrize("way", ["halt", "shut_down"])
def test_stay_lit_keeps_the_last_picture(boot, way):
    stay = {"newhaven,stay-lit": True}
    guest = boot(
        Wiring("nhd312", supply=4, node=stay),
        Wiring("nhd223", "i2c", reset=26),
        # This one shares its reset line with the last, and must go dark without it.
        Wiring("nhd223", "i2c", address=0x3D, reset=26),
        kmemleak=False,
    )
    by_tree, by_file, plain = guest.panels
    set_attribute(by_file, "stay_lit", 1)
    # A shutdown script draws its last words, and does not wait for the bus.
    for panel in plain, by_tree, by_file:
        panel.bus.paced = True
        panel.fbdev().store(Picture.marked(*panel.size))
    getattr(guest, way)()
    assert [panel.lit for panel in guest.panels] == [True, True, False]
    for panel in by_tree, by_file:
        assert panel.glass() == Picture.marked(*panel.size)


def test_stay_lit_does_not_outlast_the_driver(guest):
    panel = guest.attach(Wiring(node={"newhaven,stay-lit": True}))
    assert panel.lit
    panel.unbind()
    assert not panel.lit


def test_a_pre_charge_from_the_device_tree_holds_at_every_brightness(guest):
    panel = guest.attach(Wiring("nhd312", node={"newhaven,registers": b"\xc1\x80\xbb\x1f"}))
    for level in 1, 8, 31:
        set_brightness(panel, level)
        assert panel.register(PRECHARGE) == b"\x1f"


def test_the_lowest_brightness_dims_the_pre_charge_too(guest):
    panel = guest.attach(Wiring("nhd312"))
    default = int(guest.read(f"{backlight(panel)}/brightness"))
    precharge, light = {}, {}
    for level in range(1, 32):
        set_brightness(panel, level)
        precharge[level], light[level] = panel.register(PRECHARGE)[0], panel.light
    assert precharge[default] == precharge[31] == 0x1F
    assert precharge[1] == 13, "the least that is known to have run on glass"
    assert all(a <= b for a, b in pairwise(precharge.values()))
    assert all(0 < a < b for a, b in pairwise(light.values()))

    set_brightness(panel, 1)
    set_attribute(panel, "reinit", 1)
    assert panel.light == light[1]
