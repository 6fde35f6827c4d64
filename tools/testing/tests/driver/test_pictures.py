# SPDX-License-Identifier: GPL-2.0
"""Every way up, every format and layout of a framebuffer, and glass that no table lists."""

from dataclasses import replace

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import MODULES, Wiring

FORMATS = ["XRGB8888", "RGB565", "R8"]
# One module for each geometry. The others differ from these in name and millimetres alone.
GEOMETRIES = ["nhd223", "nhd312", "nhd27", "adafruit128x64"]
# With the four turns, one mirror gives all eight ways up. The rest pin which comes first.
WAYS_UP = [(turn, axes) for turn in (0, 90, 180, 270) for axes in ("", "x")]
WAYS_UP += [(0, "y"), (90, "y"), (270, "xy")]


def test_the_tests_turn_counter_clockwise():
    assert Picture(3, 2, b"abcdef").turned(90) == Picture(2, 3, b"cfbead")
    assert Picture(3, 2, b"abcdef").mirrored(x=True) == Picture(3, 2, b"cbafed")


@pytest.mark.parametrize(("rotation", "axes"), WAYS_UP)
def test_every_way_up(guest, rotation, axes):
    node = {"rotation": rotation, **{f"newhaven,mirror-{axis}": True for axis in axes}}
    wirings = [
        Wiring(module, select=n, reset=n, dc=10 + n, node=node)
        for n, module in enumerate(GEOMETRIES)
    ]
    for panel in guest.attach_all(*wirings):
        with panel.card() as card:
            assert card.size == panel.mode
            assert (card.millimetres[0] < card.millimetres[1]) == (rotation in (90, 270))
            card.show(frame := Picture.marked(*card.size))
            assert panel.glass() == panel.expected(frame), panel.wiring.module

            # Damage has to turn with the picture, in each format.
            pixel_format = FORMATS[WAYS_UP.index((rotation, axes)) % 3]
            card.set_crtc(buffer := card.buffer(frame, pixel_format))
            for clip in (3, 5, 11, 14), (frame.width - 7, frame.height - 3, 7, 3):
                buffer.draw(part := Picture.noise(*clip[2:]), *clip[:2])
                card.dirty(buffer, clip)
                frame = frame.pasted(part, *clip[:2])
                assert panel.glass() == panel.expected(frame), panel.wiring.module


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_formats_pitches_offsets_and_panning(guest, module, rotation):
    panel = guest.attach(Wiring(module, node={"rotation": rotation}))
    width, height = panel.mode
    with panel.card() as card:
        assert card.formats() == [b"XR24", b"RG16", b"R8  ", b"AR24", b"XB24", b"AB24"]
        for seed, pixel_format in enumerate(FORMATS):
            for padding, offset in (0, 0), (12, 0), (0, 4100), (52, 24):
                frame = Picture.noise(width, height, seed + padding + offset)
                card.set_crtc(card.buffer(frame, pixel_format, padding, offset))
                assert panel.glass() == panel.expected(frame), (pixel_format, padding, offset)

            large = Picture.noise(width + 37, height + 21, seed)
            buffer = card.buffer(large, pixel_format, padding=8, offset=16)
            for x, y in (0, 0), (0, 8), (37, 21), (5, 3):
                card.set_crtc(buffer, x, y)
                assert panel.glass() == panel.expected(large.cropped(x, y, width, height))

            # Clips are in the framebuffer's terms: across the view's edge, inside it, and outside.
            for clip in (2, 1, 9, 9), (20, 17, 5, 6), (width + 10, 0, 9, 9):
                buffer.draw(part := Picture.noise(*clip[2:]), *clip[:2])
                card.dirty(buffer, clip)
                large = large.pasted(part, *clip[:2])
                assert panel.glass() == panel.expected(large.cropped(5, 3, width, height))


@pytest.mark.parametrize(
    ("module", "greys"),
    [("nhd223", [255, 123, 255, 130, 255]), ("nhd312", [76, 124, 150, 76, 29])],
)
def test_the_primaries_of_rgb565(guest, module, greys):
    panel = guest.attach(Wiring(module))
    with panel.card() as card:
        card.set_crtc(buffer := card.buffer(pixel_format="RGB565"))
        for word, grey in zip([0xF800, 0x7BEF, 0x07E0, 0x0400, 0x001F], greys, strict=True):
            buffer.put(word.to_bytes(2, "little") * panel.size[0] * panel.size[1], panel.size[0])
            card.dirty(buffer)
            assert panel.glass() == panel.expected(Picture.filled(*panel.size, grey))


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_a_16_bit_fbdev_with_a_second_page(boot, module):
    width, height = size = MODULES[module].width, MODULES[module].height
    options = f"fbcon=map:9 video={width}x{height}-16 drm_kms_helper.drm_fbdev_overalloc=200"
    panel = boot(Wiring(module), cmdline=options, kmemleak=False).panels[0]
    with panel.fbdev() as fb:
        assert (fb.size, fb.bits_per_pixel) == (size, 16)
        for seed, draw in enumerate([fb.write, fb.store]):
            draw(frame := Picture.noise(*size, seed))
            panel.expect(frame)

        for seed, draw in enumerate([fb.write, fb.store], 2):
            draw(hidden := Picture.noise(*size, seed), 0, height)
            fb.pan(0, height)
            panel.expect(hidden)
            draw(hidden := Picture.marked(*size), 0, height)
            panel.expect(hidden)
            fb.pan(0, 0)
            panel.expect(frame)


@pytest.mark.parametrize("rotation", [0, 180])
@pytest.mark.parametrize(
    ("module", "offset"), [("nhd223", 0), ("adafruit128x64", 2), ("nhd312", 0), ("nhd312", 56)]
)
def test_a_column_offset(guest, module, offset, rotation):
    glass = replace(MODULES[module], first_column=offset)
    panel = guest.attach(Wiring(glass, node={"solomon,col-offset": offset, "rotation": rotation}))
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() == panel.expected(frame)


UNLISTED = {
    "SSD1305, rows in sequence": (
        replace(MODULES["nhd223"], com_layout=0x02),
        {"newhaven,registers": bytes.fromhex("da02 d9f1 9131323334")},
        {0xDA: "02", 0xD9: "f1", 0x91: "31323334", 0xDB: "08"},
    ),
    "SSD1322, ZJY": (
        replace(MODULES["nhd312"], first_column=0x18, remapped=True),
        {"newhaven,registers": bytes.fromhex("a01611 bb17"), "solomon,col-offset": 0x18},
        {0xA0: "1611", 0xBB: "17", 0xBE: "07"},
    ),
}


@pytest.mark.parametrize("name", UNLISTED)
def test_an_unlisted_module_needs_no_rebuild(guest, name):
    glass, node, registers = UNLISTED[name]
    frame = Picture.marked(glass.width, glass.height)
    described, plain = guest.attach_all(
        Wiring(glass, node=node), Wiring(glass, select=1, reset=26, dc=27)
    )
    with described.card() as card, plain.card() as other:
        card.show(frame)
        other.show(frame)
        assert described.glass() == frame
        assert {opcode: described.register(opcode).hex() for opcode in registers} == registers
        # The properties are what did it. Without them the glass may show unwritten RAM as well.
        assert plain.glass() != frame
    plain.unbind()
    assert all(line.startswith("unwritten") for line in plain.violations())
