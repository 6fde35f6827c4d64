# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled text`, from a dump into a PNG. On the host, with sanitizers."""

import io
import random

import pytest
from PIL import Image, ImageChops

from support import font_rom
from support.font_rom import (
    TABLE,
    box,
    chinese,
    fixed,
    japanese,
    korean,
    picture,
    proportional,
    run,
)

SMALL, LARGE = (128, 32), (256, 64)


def draw(*words, size=SMALL, **options):
    """Return the picture and the messages."""
    module = "nhd223m" if size == SMALL else "nhd312"
    done = run("text", "--module", module, "--output", "-", *words, **options)
    pixels = Image.open(io.BytesIO(done.stdout)).tobytes()
    return Image.frombytes("L", size, pixels), done.stderr.decode()


def shows(*lines, face=proportional, size=SMALL, **options):
    """Return what `draw` gives for lines that need no message."""
    return picture(size, *([face(char) for char in line] for line in lines), **options), ""


def check_characters(chars, face, *options, **source):
    for start in range(0, len(chars), 64):
        page = chars[start : start + 64]
        lines = ["".join(page[at : at + 16]) for at in range(0, len(page), 16)]
        drawn = draw(*options, "--", "\n".join(lines), size=LARGE, **source)
        assert drawn == shows(*lines, face=face, size=LARGE), lines


def samples(codec, chars):
    """Return both ends of each row of a CJK set, and some between."""
    elsewhere = {char for area in range(5, 22) for char in font_rom.characters(area)}
    rows = {}
    for char in chars:
        if char and char not in elsewhere and char != "\xad":
            rows.setdefault(char.encode(codec)[0], []).append(char)
    choice = random.Random(0).choice
    return [char for row in rows.values() for char in (row[0], choice(row), row[-1])]


@pytest.mark.parametrize(
    ("font", "areas"),
    [("5x7", [1]), ("7x8", [2]), ("8x16", [3]), ("arial", [4]), ("proportional", range(14, 21))],
)
def test_every_character_of_a_font(font, areas):
    chars = [char for area in areas for char in font_rom.characters(area)]
    check_characters(chars, TABLE[areas[0] - 1][2], "--font", font)


def test_both_ends_of_each_arabic_block():
    text = "\u0608\u06fe\ufb50\ufbff\ufe70\ufefc"
    assert draw(text) == shows(text[::-1], right=True)


@pytest.mark.parametrize(
    ("language", "codec", "area"),
    [("zh", "gb2312", 22), ("ko", "euc_kr", 23), ("ja", "euc_jp", 24)],
)
def test_every_row_of_a_cjk_set(language, codec, area):
    _, _, face, chars = TABLE[area - 1]
    check_characters(samples(codec, chars), face, "--language", language)


def test_the_rom_settles_the_order_of_the_kanji():
    rom = font_rom.replace(24, font_rom.rows("euc_jp", 0xA1, 0xF4))
    check_characters(samples("euc_jp", font_rom.KANJI), japanese, "-l", "ja", rom=rom)


@pytest.mark.parametrize(("area", "text"), [(23, "한글"), (24, "働弌")])
def test_an_order_that_the_rom_does_not_confirm_is_not_used(area, text):
    chars = TABLE[area - 1][3]
    image, message = draw(text, rom=font_rom.replace(area, chars[1115:] + chars[:1115]))
    assert image == picture(SMALL, [box(), box()])
    assert f"U+{ord(text[0]):04X}" in message


def test_the_language_comes_from_the_option_then_the_text_then_the_locale():
    assert chinese("直") != japanese("直")
    assert draw("直") == shows("直", face=chinese)
    assert draw("直", LANG="ja_JP.UTF-8") == shows("直", face=japanese)
    assert draw("直", LANG="ja_JP.UTF-8", LC_ALL="zh_CN.UTF-8") == shows("直", face=chinese)
    assert draw("直す", LANG="zh_CN.UTF-8") == shows("直す", face=japanese)
    assert draw("-l", "zh", "直す") == shows("直す", face=chinese)
    assert draw("★한") == shows("★한", face=korean)


def test_a_font_borrows_what_it_lacks():
    line = [font_rom.arial("A"), proportional("Ж"), fixed("ก"), chinese("们"), korean("한")]
    assert draw("-f", "arial", "AЖก们한") == (picture(SMALL, line), "")
    assert draw("-f", "latin", "iЖί") == shows("iЖί", face=fixed)


def test_hebrew_runs_from_the_right():
    def face(char):
        return fixed(char) if char.isalpha() else proportional(char)

    assert draw("אב (ג) 12") == shows("12 (ג) בא", face=face, right=True)
    assert draw("אבג " * 5) == shows(" ".join(["גבא"] * 4), "גבא", face=face, right=True)


def test_arabic_is_joined():
    assert draw("سلام") == shows("\ufee1\ufefc\ufeb3", right=True)


def test_a_mark_lies_over_its_letter():
    both = ImageChops.logical_or(fixed("ก"), fixed("\u0e48"))
    assert draw("ก\u0e48อ") == (picture(SMALL, [both, fixed("อ")]), "")
    both = ImageChops.logical_or(fixed("ב"), fixed("\u05b8"))
    assert draw("ב\u05b8א") == (picture(SMALL, [fixed("א"), both], right=True), "")


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("0123456789abcdef", ["0123456789abcdef"]),
        ("0123456789abcdefg", ["0123456789abcdef", "g"]),
        ("0123456789abcdef   g", ["0123456789abcdef", "g"]),
        ("one two three four", ["one two three", "four"]),
        ("\n  two\n\n \n", ["", "  two"]),
        ("", []),
    ],
)
def test_lines(text, lines):
    assert draw("-f", "latin", text) == shows(*lines, face=fixed)


def test_chinese_breaks_between_characters_but_not_before_a_stop():
    assert draw("一二三四五六七八。") == shows("一二三四五六七", "八。", face=chinese)


def test_centre():
    assert draw("-f", "latin", "--centre", "ab ") == shows(" " * 7 + "ab", face=fixed)


def test_words_are_joined():
    assert draw("one", "two") == shows("one two")


@pytest.mark.parametrize("saved", ["\ufeffa b\r\nc\r\n", "a b\rc", "a\u200b b\ufe0f\u2028c\n"])
def test_standard_input_as_people_save_it(saved):
    assert draw("-", stdin=saved.encode()) == shows("a b", "c")


def test_too_much_text_is_cut_with_a_message():
    image, message = draw("-f", "latin", "-", stdin=b"x" * 65536)
    assert image == shows("x" * 16, "x" * 16, face=fixed)[0]
    assert "does not fit 128x32" in message
    done = run("text", "-m", "nhd223m", "-o", "-", "-", stdin=b"x" * 65537, status=1)
    assert b"too large" in done.stderr


# In no set, beyond the BMP, an empty cell, a hanja, and two of EUC-JP's other sets.
@pytest.mark.parametrize("char", "☃😀\u03a2\uf900鷗ｱ")
def test_a_missing_glyph_gets_a_box_and_one_message(char):
    image, message = draw("-", stdin=f"a{char}{char}b".encode())
    assert image == picture(SMALL, [proportional("a"), box(), box(), proportional("b")])
    assert f"no font has U+{ord(char):04X}, so a box" in message and message.count("\n") == 1


@pytest.mark.parametrize("char", "\x00\x1c\x7f\x85")
def test_a_control_character_gets_a_box_and_one_message(char):
    image, message = draw("-", stdin=f"a{char}{char}b".encode())
    assert image == picture(SMALL, [proportional("a"), box(), box(), proportional("b")])
    assert f"U+{ord(char):04X} is a control character" in message and message.count("\n") == 1


def test_a_small_font_borrows_nothing_from_the_rom():
    image, message = draw("-f", "5x7", "абвгдежзи")
    assert image == picture(SMALL, [box(6, 8)] * 9)
    assert "no font has U+0430" in message
    assert "U+0437 and more" in message


@pytest.mark.parametrize("bad", map(bytes.fromhex, ["e9", "80", "e4b8", "c0af", "eda080", "ff"]))
@pytest.mark.parametrize("rest", ["", "b"])
def test_invalid_utf8_gets_a_box_and_a_message(bad, rest):
    image, message = draw(b"a" + bad + rest.encode())
    assert image == picture(SMALL, [proportional("a"), box(), *map(proportional, rest)])
    assert f"byte 2 of the text ({bad[0]:02X}) is not UTF-8" in message


def test_the_width_of_a_proportional_glyph_is_not_trusted():
    def arial(char, width, ink=b""):
        return font_rom.patch(TABLE[3][0] + 34 * (ord(char) - 32), width.to_bytes(2, "big") + ink)

    bar = Image.new("1", (2, 16), 1)
    assert draw("-f", "arial", "t", rom=arial("t", 2, b"\xff" * 32)) == (picture(SMALL, [bar]), "")
    for width in 17, 0x105:
        assert draw("-f", "arial", "t", rom=arial("t", width)) == shows("t")
    line = [Image.new("1", (4, 16)), font_rom.arial("t")]
    assert draw("-f", "arial", " t", rom=arial(" ", 0)) == (picture(SMALL, line), "")


def test_glyphs_by_index():
    chars = font_rom.UNORDERED
    lines = chars[100:121], chars[121:130]
    assert draw("--index", "25:100-129") == shows(*lines, face=font_rom.small)
    line = [font_rom.lcm(chars[1791]), japanese("亜")]
    assert draw("--index", "26:1791", "24:1362") == (picture(SMALL, line), "")
    assert "does not fit" in draw("--index", "24")[1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--index"], "say what to draw"),
        (["-f", "comic", "a"], "choose from"),
        (["-l", "fr", "a"], "zh, ja or ko"),
        (["-i", "1:0", "word"], "AREA[:FIRST[-LAST]]"),
    ],
)
def test_bad_usage(words, message):
    assert message in run("text", "-m", "nhd223m", "-o", "-", *words, status=2).stderr.decode()


@pytest.mark.parametrize("seed", range(20))
def test_noise_for_text_and_rom_gives_a_picture(seed):
    rng = random.Random(seed)
    pool = [*"a (אب\u0644\u0627\u064e\u0e48中한あ\u202e\u2067\u2069\u200d\ufeff"]
    pieces = [char.encode() for char in pool * 9] + [b"\n"] + [rng.randbytes(2) for _ in range(9)]
    rom = rng.randbytes(font_rom.SIZE) if seed % 2 else None
    image, _ = draw("-", size=LARGE, rom=rom, stdin=b"".join(rng.choices(pieces, k=200)))
    assert image.getbbox()
