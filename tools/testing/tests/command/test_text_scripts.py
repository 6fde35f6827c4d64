# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled text` spells every script right, and draws any font that FreeType reads."""

import gzip
import io
import os
import subprocess

import pytest
from PIL import Image, ImageChops, ImageFilter, PcfFontFile

from rig.host import debian
from rig.programs import command
from support.installed_fonts import DEJAVU, NOTO, TERMINUS, folder, having


def draw(*words, module="nhd312", fonts=(DEJAVU,), status=0, build="host"):
    line = [command.build(build), "text", "--module", module, "--output", "-", *words]
    done = subprocess.run(line, env=os.environ | having(*fonts), capture_output=True)
    assert done.returncode == status and bool(done.stderr) == bool(status), done.stderr
    return done.stderr.decode() if status else Image.open(io.BytesIO(done.stdout)).convert("L")


def ink(image):
    lit = image.point(lambda grey: 255 * (grey > 140))
    return lit.crop(lit.getbbox())


def by_pango(text, family, tmp_path):
    debian.install("pango1.0-tools")
    line = ["pango-view", "-q", "--dpi=72", f"--font={family} 36", "--background=black"]
    line += ["--foreground=white", "--margin=20", "-o", tmp_path / "pango.png", "-t", text]
    subprocess.run(line, env=os.environ | having(NOTO), check=True)
    return ink(Image.open(tmp_path / "pango.png").convert("L"))


def is_alike(one, other):
    """Hinting may move ink by two pixels, and no more."""
    grow, scaled = ImageFilter.MaxFilter(5), other.resize(one.size)
    stray = [ImageChops.subtract(a, b.filter(grow)) for a, b in ((one, scaled), (scaled, one))]
    near = all(abs(a - b) <= 3 for a, b in zip(one.size, other.size, strict=True))
    return near and not any(ink(each).getbbox() for each in stray)


@pytest.mark.parametrize(
    ("script", "text", "misspelt"),
    [
        ("Devanagari", "दिल", "दलि"),
        ("Devanagari", "क्षत्रिय", "क्\u200cषत्रिय"),
        ("Bengali", "সোনার", "সানোর"),
        ("Tamil", "கொஞ்சம்", "கஞொசம்"),
        ("Telugu", "శ్రీవల్లి", "శ్\u200cరీవల్లి"),
        ("Khmer", "ខ្មែរ", "ខមែរ"),
        ("Thai", "น้ำ", "นำ"),
        ("Arabic", "الأطلال", "ا\u200cل\u200cأ\u200cط\u200cل\u200cا\u200cل"),
        ("Hebrew", "שָׁלוֹם", "שלום"),
    ],
)
def test_a_word_looks_as_pango_draws_it(tmp_path, script, text, misspelt):
    family = f"Noto Sans {script}"
    shown = ink(draw("-f", family, "-s", "36px", text, fonts=(NOTO,)))
    assert is_alike(shown, by_pango(text, family, tmp_path))
    assert not is_alike(shown, by_pango(misspelt, family, tmp_path))


def test_borrowed_letters_are_shaped_too():
    fonts = DEJAVU, NOTO
    shaped = draw("-f", "Noto Sans Devanagari", "-s", "14px", "दिल", fonts=fonts)
    assert ink(draw("दिल", fonts=fonts)) == ink(shaped)


ALIKE = [
    *("بتثپني", "جحخچ", "دذ", "رزژ", "سش", "صض", "طظ", "عغ", "فق", "اأإآ", "هة"),
    *(["\u200d" + letter + "\u200d" for letter in group] for group in ("بتثپني", "جحخچ", "فق")),
    *("בכ", "דר", "הח", "aáàâä", "EFÉÈÊ", "её", "ий", "αοσ"),
]


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
@pytest.mark.parametrize(
    "options", ["", "-f 4x6", "-s 2", "-s 11px", "-s 15px", "-f sans -s 7px", "-f mono -s 9px"]
)
def test_different_letters_look_different(module, options):
    for group in ALIKE:
        pictures = [draw(*options.split(), each, module=module, build="plain") for each in group]
        assert len({picture.tobytes() for picture in pictures}) == len(group), group


@pytest.mark.parametrize("options", ["", "-f 4x6", "-s 2", "-s 3 -f 6x8", "-s 20px -f serif"])
def test_blocks_make_a_bar(options):
    boxes = [draw(*options.split(), block).getbbox() for block in "▏▎▍▌▋▊▉█"]
    assert len({(left, top, bottom) for left, top, _, bottom in boxes}) == 1
    assert [box[2] for box in boxes] == sorted(box[2] for box in boxes)
    bar = draw(*options.split(), "██▍")
    assert bar.crop(bar.getbbox()).getextrema() == (255, 255)


@pytest.fixture(scope="module")
def terminus():
    """Return Terminus of 16 pixels as a PCF file, and its letter R as Pillow reads that."""
    path = next(folder("xfonts-terminus").glob("**/ter-u16n_unicode.pcf.gz"))
    letter = PcfFontFile.PcfFontFile(io.BytesIO(gzip.decompress(path.read_bytes())))[ord("R")][3]
    return path, ink(letter.convert("L"))


def test_a_bitmap_font_is_drawn_at_its_own_size(terminus, tmp_path):
    pcf, letter = terminus
    assert ink(draw("-f", pcf, "R")) == letter
    assert ink(draw("-f", pcf, "-s", "2", "R")) == letter.resize([2 * n for n in letter.size], 0)
    assert draw("-f", pcf, "R\nR").crop((0, 16, 8, 32)) == draw("-f", pcf, "R").crop((0, 0, 8, 16))

    otb = next(folder(TERMINUS).glob("**/terminus-normal.otb"))
    assert draw("-f", otb, "-s", "16px", "Rж") == draw("-f", pcf, "Rж")
    assert draw("-f", "Terminus", "R", fonts=(TERMINUS,)) == draw("-f", otb, "-s", "12px", "R")
    assert "has only 12px 14px 16px" in draw("-f", otb, "-s", "13px", "R", status=2)


BDF = """STARTFONT 2.1
FONT -test-tiny-medium-r-normal--4-40-75-75-c-40-iso10646-1
SIZE 4 75 75
FONTBOUNDINGBOX 4 4 0 -1
STARTPROPERTIES 4
FONT_ASCENT 3
FONT_DESCENT 1
CHARSET_REGISTRY "ISO10646"
CHARSET_ENCODING "1"
ENDPROPERTIES
CHARS 1
STARTCHAR L
ENCODING 76
SWIDTH 1000 0
DWIDTH 4 0
BBX 2 2 1 0
BITMAP
80
C0
ENDCHAR
ENDFONT
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_a_bdf_file(tmp_path, ending):
    (font := tmp_path / "tiny.bdf").write_text(BDF, newline=ending)
    shown = draw("-f", font, "LL")
    lit = [(x, y) for y in range(8) for x in range(16) if shown.getpixel((x, y))]
    assert lit == [(1, 1), (5, 1), (1, 2), (2, 2), (5, 2), (6, 2)]
