# SPDX-License-Identifier: GPL-2.0
"""The Python module's interpreters, on this machine: the same bytes light the emulator alike."""

import random
import sys
import threading

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from rig.hardware.wiring import GLASSES
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from support.hand_driven import HandDriven

sys.path.insert(0, str(PROJECT / "tools/python"))

from nhd_oled import chips  # noqa: E402
from nhd_oled.screen import Screen  # noqa: E402


class Recorder:
    """Takes the place of a Screen, and keeps what it is given."""

    name, check_size = "spi0.0", Screen.check_size

    def __init__(self, glass, folder):
        (folder / "uevent").write_text(f"OF_COMPATIBLE_0={glass.compatible}\n")
        self.folder, self.size, self.lock = folder, (glass.width, glass.height), threading.RLock()
        self.frames, self.contrasts = [], []
        self.set_contrast = self.contrasts.append

    def show(self, grey, keep=False):
        self.frames.append(Picture(*self.size, (grey or Image.new("L", self.size)).tobytes()))

    def kept_picture(self):
        return Image.new("L", self.size)

    def wake(self):
        pass

    def release(self, keep):
        pass


@pytest.fixture
def make(tmp_path):
    def chip(module):
        glass = GLASSES[module]
        kind = chips.Ssd1322 if glass.controller == 1322 else chips.Ssd1305
        return kind(Recorder(glass, tmp_path))

    return chip


def send(chip, words):
    """Words are in hex, with 100 added for D/C high."""
    for word in words.split():
        dc, byte = divmod(int(word, 16), 256)
        (chip.data if dc else chip.command)(bytes([byte]))


def high(values):
    return " " + " ".join(f"1{value:02x}" for value in values)


def ssd1305_step(rng, ram_width):
    # A window as wide as the glass tells the interpreter where that starts, so these are smaller.
    column, page = rng.randrange(ram_width - 40), rng.randrange(8)
    last_column, last_page = column + rng.randrange(40), rng.randrange(page, 8)
    window = f"21 {column:x} {last_column:x} 22 {page:x} {last_page:x}"
    pixels = high(rng.randbytes(rng.randrange(1, 100)))
    return rng.choice(
        [
            f"20 0 {window}{pixels}",
            f"20 1 {window}{pixels}",
            f"20 2 b{page:x} {column & 15:x} 1{column >> 4:x}{pixels[:160]}",
            f"{0x40 + rng.randrange(64):x}",
            rng.choice(["a4", "a4", "a5", "a6", "a7", "c0", "c8", "d9 af", "d5 ae"]),
            rng.choice(["ae", "af", "af", "af"]),
        ]
    )


def ssd1322_step(rng, upright):
    column, row = rng.randrange(20, 90), rng.randrange(128)
    window = f"15{high([column, column + rng.randrange(20)])}"
    window += f" 75{high([row, rng.randrange(row, 128)])}"
    # Both segments of a pixel get the same grey, as the NHD-2.7 needs.
    pixels = high(17 * rng.randrange(16) for _ in range(2 * rng.randrange(1, 150)))
    return rng.choice(
        [
            f"a0{high([upright | rng.randrange(2), 0x11])} {window} 5c{pixels}",
            f"a0{high([upright, 0x11])} {window} 5c{pixels} b3 191",
            f"a1{high([rng.randrange(128)])}",
            rng.choice(["a4", "a5", "a6", "a6", "a6", "a7", "ae", "af", "af", "af"]),
        ]
    )


def start_up(module):
    """Return a start-up that clears the whole RAM, and a maker of further steps."""
    glass = GLASSES[module]
    if glass.controller == 1322:
        upright = 0x16 if glass.remapped else 0x14
        clear = "15 100 177 75 100 17f 5c" + " 100" * 240 * 128
        words = f"ae ca 13f a0{high([upright, 0x11])} {clear} af"
        return words, lambda rng: ssd1322_step(rng, upright)
    width = 128 if glass.controller == 1309 else 132
    words = f"ae a8 {glass.height - 1:x} a1 c8 20 0" + " 100" * width * 8 + " af"
    return words, lambda rng: ssd1305_step(rng, width)


class Both:
    def __init__(self, chip, module):
        self.chip, self.model = chip, HandDriven(module)

    def send(self, words):
        send(self.chip, words)
        self.chip.finish(keep=True)
        self.model.stray(words)
        assert self.chip.screen.frames[-1] == self.model.glass(), words[:60]


@pytest.mark.parametrize("module", ["nhd223", "adafruit128x64", "ssd1309", "nhd312", "nhd27"])
def test_any_commands_give_the_emulators_picture(make, module):
    both, (words, step), rng = Both(make(module), module), start_up(module), random.Random(1)
    both.send(words)
    for _ in range(200):
        both.send(step(rng))
    assert len(set(both.chip.screen.frames)) > 10


@pytest.mark.parametrize(
    ("module", "turn", "window", "count"),
    [
        ("nhd223", "a0 c0", "21 0 7f 22 0 3", 512),
        ("nhd223", "a0 c8", "21 0 83 22 0 3", 528),
        *[
            ("nhd312", f"a0 1{remap:02x} 111", "15 11c 15b 75 100 13f 5c", 8192)
            for remap in (0x06, 0x04, 0x16, 0x10, 0x02)
        ],
    ],
)
def test_a_turn_is_the_emulators(make, module, turn, window, count):
    both = Both(make(module), module)
    both.send(start_up(module)[0])
    both.send(f"{turn} {window}{high(random.Random(1).randbytes(count))}")


def pages(picture):
    def byte(x, page):
        return sum(bool(picture[x, 8 * page + bit]) << bit for bit in range(8))

    return [high(byte(x, page) for x in range(128)) for page in range(picture.height // 8)]


@pytest.mark.parametrize("column", [0, 2, 4])
def test_pages_come_as_whole_frames_at_any_librarys_column(make, monkeypatch, column):
    monkeypatch.setattr(chips.base, "TICK", 600)
    chip = make("nhd223")
    frames = [Picture.noise(128, 32, seed).quantised(2) for seed in range(3)]
    for frame in frames:
        for number, page in enumerate(pages(frame)):
            send(chip, f"b{number} {column} 10{page}")
    assert chip.screen.frames == frames


def test_a_part_is_shown_over_the_short_cuts_picture_without_another_call(make):
    for module, words, part in [
        ("nhd223", "b1 e 10 1ff 1ff", (2, 8, 10, 8)),
        ("nhd312", "15 11d 11d 75 103 103 5c 1ff 1ff", (4, 1, 4, 3)),
        ("nhd27", "15 11d 11d 75 103 103 5c 1ff 1ff", (2, 1, 2, 3)),
    ]:
        chip = make(module)
        picture = Picture.noise(*chip.screen.size).quantised(GLASSES[module].levels)
        chip.draw(Image.frombytes("L", picture.size, picture.pixels), keep=False)
        send(chip, words)
        wanted = picture.pasted(Picture.filled(*part[:2], 255), *part[2:])
        assert wait_until(lambda: chip.screen.frames[-1] == wanted)  # noqa: B023


@pytest.mark.parametrize(
    ("module", "words", "contrasts"),
    [
        ("nhd223", "81 a7", [0xA7]),
        ("nhd223", "ae 81 80 a8 1f af 81 10", [0x10]),
        ("nhd223", "af ae a8 1f 81 ff af ae 81 20 af", [0x20]),
        ("nhd312", "ae c1 19f ca 13f af c1 10a", [10]),
        ("nhd312", "c1 180 c7 107 c1 a6 180", [0x80, 0x40]),
    ],
)
def test_the_contrast_counts_except_in_a_start_up(make, module, words, contrasts):
    send(chip := make(module), words)
    assert chip.screen.contrasts == contrasts


@pytest.mark.parametrize("opcode", ["26", "27", "29", "2a", "2c", "2d"])
def test_the_ssd1309s_scrolls_have_seven_parameters(make, opcode):
    chip = make("ssd1309")
    send(chip, "20 0 21 0 7f 22 0 7" + high(random.Random(1).randbytes(1024)))
    picture = chip.screen.frames[-1]
    send(chip, f"{opcode} 0 0 7 7 0 41 7f 2f 2e af")
    assert chip.screen.frames[-1] == picture
