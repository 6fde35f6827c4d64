# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled text` with TrueType fonts: chosen, by default, and for what another font lacks."""

import io
import random

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFont

from support.console_fonts import written
from support.font_rom import run
from support.installed_fonts import CJK, DEJAVU, dejavu, folder, having


def draw(*words, module="nhd312", fonts=(DEJAVU,), says="", **options):
    line = "text", "--module", module, "--output", "-", *words
    done = run(*line, rom=False, **options, **having(*fonts))
    message = done.stderr.decode()
    assert says in message and bool(says) == bool(message), message
    image = Image.open(io.BytesIO(done.stdout))
    return Image.frombytes("L", image.size, image.tobytes())


def ink(image):
    return image.crop(image.getbbox())


def by_pillow(char, font, pixels):
    """Return the ink of a character without greys, as Pillow draws it."""
    image = Image.new("1", (3 * pixels, 3 * pixels))
    face = ImageFont.truetype(str(font), pixels, layout_engine=ImageFont.Layout.BASIC)
    ImageDraw.Draw(image).text((pixels, pixels), char, 1, face)
    return ink(image.convert("L"))


@pytest.mark.parametrize("char", "ŁźПжλÀÑØ")
def test_the_built_in_font_borrows_a_letter_whole_and_keeps_its_columns(char):
    assert ink(draw(" " + char)) == by_pillow(char, dejavu("SansMono"), 10)
    shown = draw(char + "H")
    assert ink(shown.crop((6, 0, 12, 16))).tobytes() == written("H").cropped(0, 0, 5, 7).pixels


def test_borrowed_capitals_stand_on_the_same_line():
    assert draw("Н").getbbox()[1::2] == draw("H").getbbox()[1::2]


def test_ideographs_come_from_an_installed_font():
    font = next(folder(CJK).glob("**/*.ttc"))
    for char in "東京한":
        shown = draw(char, module="nhd223", fonts=(DEJAVU, CJK))
        assert ink(shown) == by_pillow(char, font, 12)
    shown = draw("-f", dejavu("Serif"), "-s", "28px", "東", module="nhd223", fonts=(CJK,))
    assert ink(shown) == by_pillow("東", font, 28)


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ("Ж", ": try sudo apt install fonts-dejavu-core"),
        ("東京の한", ": try sudo apt install fonts-noto-cjk"),
        ("ก🎵", ": try sudo apt install fonts-noto-core fonts-symbola"),
        ("\ue000", "a box is drawn"),
    ],
)
def test_the_package_is_named_for_what_no_font_has(text, cure):
    assert draw(text, fonts=(), says=cure + "\n").getbbox()


@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("DejaVu Serif", "Serif"),
        ("dejavu sans:bold", "Sans-Bold"),
        ("DejaVu Sans Mono Bold", "SansMono-Bold"),
    ],
)
def test_a_font_by_its_family_or_its_file(name, file):
    shown = draw("-f", name, "-s", "3", "R", module="nhd223")
    assert ink(shown) == by_pillow("R", dejavu(file), 21)
    assert shown == draw("-f", dejavu(file), "-s", "21px", "R", module="nhd223", fonts=())


@pytest.mark.parametrize("size", ["2", "4", "fit"])
def test_large_text_is_smooth_with_greys_and_crisp_without(size):
    assert len(draw("-s", size, "Sob").getcolors()) in range(10, 17)
    assert len(draw("-s", size, "Sob", module="nhd223").getcolors()) == 2
    assert draw("-s", size, "Sob") == draw("-s", size, "-f", dejavu("SansMono"), "Sob")
    assert draw("-s", size, "-f", "6x8", "Sob") == draw("-s", size, "Sob", fonts=())


def test_a_size_holds_as_many_lines_as_the_built_in_font_enlarged():
    for size in 2, 4, 8:
        draw("-s", str(size), "\n".join(["H(gj_|"] * (8 // size)))


def test_fit_fills_the_panel_and_a_clock_keeps_still():
    left, top, right, bottom = draw("-s", "fit", "08:30").getbbox()
    assert right - left > 235 and bottom - top > 58
    colons = {draw("-s", "fit", "--valign", "middle", time).crop((0, 0, 60, 64)).tobytes()
              for time in ("1:11", "1:08", "1:47")}
    assert len(colons) == 1
    assert draw("-s", "fit", "x" * 50) == draw("x" * 50)


def test_an_accent_that_joins_no_letter_lies_clear_above_it():
    for letter in "q", "Q":
        plain, marked = (ink(draw("-s", "4", letter + mark)) for mark in ("", "\u0301"))
        rise = marked.height - plain.height
        assert marked.width == plain.width and rise > 3
        assert not ImageChops.difference(marked.crop((0, rise, *marked.size)), plain).getbbox()


@pytest.mark.parametrize("seed", range(6))
def test_a_damaged_font_gives_a_picture_or_a_refusal(tmp_path, seed):
    rng = random.Random(seed)
    data = bytearray(dejavu("SansMono").read_bytes()[: 999 if seed == 0 else None])
    for _ in range(len(data) // 100):
        data[rng.randrange(400, len(data))] = rng.randrange(256)
    (font := tmp_path / "damaged.ttf").write_bytes(data)
    line = "text", "-m", "nhd312", "-o", "-", "-f", font, "-s", "fit", "Łódź Q\u0301 0\t1"
    done = run(*line, rom=False, status=int(seed == 0))
    assert done.stdout.startswith(b"\x89PNG") if seed else b"is damaged" in done.stderr
