# SPDX-License-Identifier: GPL-2.0
"""The models put each byte where the datasheets say, and report truly on it."""

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from support.hand_driven import I2C, HandDriven

# A module, what follows its start-up, and the pixels that are then lit
PLACES = [
    ("nhd223", "101 180", {(0, 0): 15, (1, 7): 15}),
    ("nhd223", "21 83 83 22 02 03 101 180", {(127, 16): 15, (127, 31): 15}),
    ("nhd223", "21 05 06 22 01 01 1ff 100 102", {(1, 9): 15}),
    ("nhd223", "20 01 22 00 01 101 101 101", {(0, 0): 15, (0, 8): 15, (1, 0): 15}),
    ("nhd223", "20 02 b3 11 04 101", {(16, 24): 15}),
    ("nhd223", "101 a0", {(0, 0): 15}),
    ("nhd223", "a0 c0 21 00 7f 101", {(127, 31): 15}),
    ("nhd223", "180 22 07 07 21 04 83" + " 100" * 127 + " 180 7f", {(0, 8): 15, (127, 0): 15}),
    ("nhd223", "101 ae", {}),
    # A3 keeps the top 8 rows fixed, and lets the start line turn the next 16.
    ("nhd223", "101 22 01 01 101 a3 08 10 41", {(0, 0): 15, (1, 23): 15}),
    ("ssd1309", "21 7f 7f 22 06 07 101 180", {(127, 48): 15, (127, 63): 15}),
    ("ssd1309", "a0 c0 101", {(127, 63): 15}),
    ("ssd1309", "101 41", {(0, 63): 15}),
    ("ssd1309", "26 ae ae ae ae ae ae ae 101", {(0, 0): 15}),
    ("nhd312", "5c 112 134", {(0, 0): 1, (1, 0): 2, (2, 0): 3, (3, 0): 4}),
    ("nhd312", "15 15b 15b 75 13e 13f 5c 100 101 100 102", {(255, 62): 1, (255, 63): 2}),
    ("nhd312", "5c 110 100 5c 120 100", {(0, 0): 1, (4, 0): 2}),
    ("nhd312", "a0 110 111 5c 110 100", {(3, 0): 1}),
    ("nhd312", "a0 115 111 5c 110 100 120 100", {(0, 0): 1, (0, 1): 2}),
    ("nhd312", "a0 106 111 5c 112 100", {(255, 63): 1, (254, 63): 2}),
    ("nhd312", "5c 1f0 100 75 17f 17f 5c" + " 100" * 128 + " a1 17f", {(0, 1): 15}),
    ("nhd312", "5c 1f0 100 a4", {}),
    ("nhd312", "5c 1f0 100 a8 101 13f", {}),
    ("nhd27", "a0 116 111 5c 133 1f0", {(0, 0): 3, (1, 0): 7}),
]


@pytest.mark.parametrize(("module", "words", "pixels"), PLACES, ids=lambda text: str(text)[:24])
def test_place(module, words, pixels):
    model = HandDriven(module).start().send(words)
    assert model.lit_pixels() == pixels
    assert model.rules() == set()


@pytest.mark.parametrize(
    ("module", "pixel", "spoilers"),
    [
        ("nhd223", "102", ["a7", "a5", "da 02", "da 32", "d3 01", "a8 1e", "c0", "2f"]),
        ("nhd312", "5c 1f0 100", ["a7", "a5", "a0 114 101", "a2 101", "ca 13e", "a0 104 111"]),
    ],
)
def test_a_wrong_register_shows(module, pixel, spoilers):
    for words in spoilers:
        model = HandDriven(module).start().send(pixel)
        right = model.glass()
        assert model.send(words).glass() != right, words


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_noise_and_mess(module):
    model = HandDriven(module).start()
    model.lose_power()
    assert not model.lit
    assert 0.4 < len(model.send("ca 13f a0 114 111 af").lit_pixels()) / len(model.glass().pixels)

    messy = HandDriven(module, dirty=True)
    assert messy.lit
    assert any(messy.start().glass().pixels)


def test_a_locked_ssd1309_ignores_all_but_its_key():
    model = HandDriven("ssd1309").start()
    assert model.send("fd 16 101 a7").lit_pixels() == {}
    assert model.send("fd 12 102").lit_pixels() == {(0, 1): 15}


@pytest.mark.parametrize(
    ("module", "words", "cells", "in_view"),
    [
        ("nhd223", "100 1ff", 2, 2),
        ("nhd223", "ae 1ff", 1, 0),
        ("nhd223", "22 04 07 1ff", 1, 0),
        ("nhd223", "21 03 04 1ff 1ff", 2, 1),
        ("nhd223", "a0 21 7f 80 1ff 1ff", 2, 1),
        ("nhd223", "60 1ff 22 04 04 1ff 1ff", 3, 2),
        # With a start line of 4, the low four bits of page 0 are off the glass.
        ("nhd223", "44 10f 11f", 2, 1),
        ("nhd312", "5c 100 100 1ff 1ff", 2, 2),
        ("nhd312", "75 13f 140 15 15b 15c 5c" + " 1ff" * 8, 4, 1),
        ("nhd312", "a1 140 5c 1ff 1ff", 1, 0),
        ("nhd27", "a0 116 111 15 11b 11c 5c" + " 1ff" * 4, 2, 1),
    ],
    ids=lambda text: str(text)[:24],
)
def test_cells_written_in_view(module, words, cells, in_view):
    model = HandDriven(module).start()
    before = model.traffic
    assert before.cells and not before.cells_in_view
    cost = model.send(words).traffic - before
    assert (cost.cells, cost.cells_in_view) == (cells, in_view)


def test_the_ssd1322_is_lit_at_contrast_0_and_dims_with_the_pre_charge():
    model = HandDriven("nhd312").start().send("c1 100 bb 11f")
    glow = model.light
    assert model.drive == 0 < glow
    model.watch()
    assert model.send("bb 10f").light == glow / 2
    assert model.flickered
    assert model.send("c1 110").light == glow / 2 + 16
    assert model.send("ae").light == 0
    assert HandDriven("nhd223").start().send("81 00").light == 0


def test_a_command_cut_short_takes_the_next_bytes():
    model = HandDriven("nhd223", "i2c")
    model.serial([0x00, 0x81], kind=I2C)
    model.serial([0x00, 0xAF], kind=I2C)
    assert (model.drive, model.lit) == (0xAF, False)


def test_i2c_framing_address_and_cost():
    model = HandDriven("nhd223", "i2c", cautious=False)
    model.serial([0x40, 0xFF], kind=I2C, address=0x3D)
    model.serial(bytes.fromhex("80 e3 c0 11 40 80 40"), kind=I2C)
    assert model.trace() == [0xE3, 0x111, 0x180, 0x140]
    assert (model.traffic.bytes, model.traffic.messages, model.traffic.pixel_bytes) == (7, 1, 3)
    assert model.traffic.microseconds == pytest.approx((8 * 9 + 2) / 0.4 + 20)


def test_nine_bit_words_and_their_cost():
    model = HandDriven("nhd312", "spi3")
    model.serial(bytes.fromhex("c1 00 42 01"), bits=9, hz=1_000_000)
    assert model.register(0xC1) == b"\x42"
    assert model.traffic.microseconds == pytest.approx(18 + 20)


def test_drive_and_greys():
    model = HandDriven("nhd312").send("c1 180 c7 107")
    assert model.drive == 64
    linear = [0, *range(0, 113, 8)]
    assert model.send("b8 " + " ".join(f"{0x101 + n:x}" for n in range(15))).greys == linear
    assert model.send("00").greys == list(range(16))
    assert model.send("b9").greys == linear


@pytest.mark.parametrize(
    ("words", "flickers"),
    [
        ("a6 af 81 80 100", False),
        ("100 100 101", False),
        ("101", True),
        ("ae af", True),
        ("a7 a6", True),
        ("81 00 81 80", True),
        ("21 04 04 22 00 00 101 100", True),
    ],
)
def test_flicker(words, flickers):
    model = HandDriven("nhd223").start()
    model.watch(Picture.filled(128, 32).pasted(Picture.filled(1, 1, 255), 2, 0))
    assert model.send(words).flickered == flickers


def test_lost_bytes():
    model = HandDriven("nhd223").start()
    model.lose(after=1, count=2)
    assert model.send("101 102 104 108").lit_pixels() == {(0, 0): 15, (1, 3): 15}


def test_png(tmp_path):
    model = HandDriven("nhd312").start().send("5c 1f1 180")
    model.png(tmp_path / "glass.png", scale=2, colour=0x00FF80)
    image = Image.open(tmp_path / "glass.png").convert("RGB")
    assert image.size == (512, 128)
    # In the linear table, level 1 has no pulse, and level 8 half the light of 15.
    assert [image.getpixel((x, 1)) for x in (1, 3, 5)] == [(0, 255, 128), (0, 0, 0), (0, 186, 93)]
