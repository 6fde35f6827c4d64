# SPDX-License-Identifier: GPL-2.0
"""What Newhaven's Arduino examples and u8g2 send breaks no rule, and gives the right picture.

Both run on real glass, and neither runs under Linux, so each test sends their commands by hand.
"""

import pytest

from rig.hardware.picture import Picture
from support.hand_driven import HandDriven


def pixels(data):
    return " ".join(f"1{byte:02x}" for byte in data)


def by_pages(picture, column):
    """Address each page of an SSD130x with the commands of page mode, and fill it."""
    for page in range(picture.height // 8):
        yield f"{0x10 + column // 16:x} {column % 16:x} {0xB0 + page:x}"
        yield pixels(
            sum(bool(picture[x, 8 * page + bit]) << bit for bit in range(8))
            for x in range(picture.width)
        )


def by_windows(picture, width, height, segments=1):
    """Fill an SSD1322 in windows of so many pixels."""
    for top in range(0, picture.height, height):
        yield f"75 {pixels([top, top + height - 1])}"
        for left in range(0, picture.width, width):
            first = 0x1C + left * segments // 4
            yield f"15 {pixels([first, first + width * segments // 4 - 1])} 5c"
            part = picture.cropped(left, top, width, height)
            levels = [grey >> 4 for grey in part.pixels for _ in range(segments)]
            yield pixels(16 * a + b for a, b in zip(levels[::2], levels[1::2], strict=True))


def shown(module, *commands):
    model = HandDriven(module, cautious=False).send(" ".join(commands))
    assert model.violations() == []
    return model.glass()


NEWHAVEN_SSD1305 = "ae d5 10 a8 1f d3 00 40 ad 8e d8 05 20 02 a1 c8 da 12 91 3f 3f 3f 3f"
NEWHAVEN_SSD1305 += " 81 bf 82 bf d9 d2 db 08 a4 a6"


def u8g2_ssd1305(offset):
    """u8g2 scans 64 rows on any glass, and addresses pages in horizontal mode."""
    return f"ae d5 80 a8 3f d3 {offset:x} 40 20 00 a1 c8 da 12 81 cf d9 f1 db 40 2e a4 a6"


@pytest.mark.parametrize(
    ("module", "height", "column", "start_up"),
    [
        ("nhd223", 32, 4, NEWHAVEN_SSD1305),
        ("nhd223", 32, 4, u8g2_ssd1305(offset=32)),
        ("adafruit128x64-u8g2", 64, 2, u8g2_ssd1305(offset=64)),
        ("ssd1309", 64, 0, "ae d5 a0 40 20 02 a1 c8 da 12 81 6f d9 d3 db 20 2e a4 a6"),
    ],
    ids=["newhaven", "u8g2 128x32", "u8g2 128x64", "u8g2 ssd1309"],
)
def test_mono(module, height, column, start_up):
    picture = Picture.noise(128, height).quantised(2)
    assert shown(module, start_up, *by_pages(picture, column), "af") == picture


def ssd1322(remap, regulator=1):
    return (
        f"fd 112 b3 191 ca 13f a2 100 a1 100 a0 1{remap:02x} 111 b5 100 ab 10{regulator} "
        "b4 1a0 1fd c1 19f c7 10f b9 b1 1e2 d1 1a2 120 bb 11f b6 108 be 107 a6 a9"
    )


@pytest.mark.parametrize("regulator", [0, 1])
def test_newhaven_lights_the_ssd1322_before_it_draws(regulator):
    picture = Picture.noise(256, 64).quantised(16)
    drawing = by_windows(picture, 256, 64)
    assert shown("nhd312", ssd1322(0x14, regulator), "af", *drawing) == picture


@pytest.mark.parametrize(
    ("module", "remap", "segments", "degrees"), [("nhd312", 0x06, 1, 180), ("nhd27", 0x16, 2, 0)]
)
def test_u8g2_draws_tiles_on_the_ssd1322(module, remap, segments, degrees):
    picture = Picture.noise(256 // segments, 64).quantised(2)
    drawing = by_windows(picture, 8, 8, segments)
    assert shown(module, "ae", ssd1322(remap), *drawing, "af") == picture.turned(degrees)
