# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled font`, and what every command does with a bad dump. On the host, with sanitizers."""

import struct
import subprocess

import pytest
from PIL import Image

from rig.host import debian
from support import font_rom
from support.font_rom import TABLE, run

FONTS = {
    "5x7": ([1], (6, 8), 256),
    "7x8": ([2], (8, 8), 256),
    "8x16": ([3], (8, 16), 256),
    "latin": ([5, 6, 7, 8, 9], (8, 16), 512),
    "greek": ([5, 10], (8, 16), 256),
    "cyrillic": ([5, 11], (8, 16), 512),
    "hebrew": ([5, 12], (8, 16), 256),
    "thai": ([5, 13], (8, 16), 256),
}


def read_psf(data):
    """Return the glyphs of a PSF2 file, and the characters of each or None."""
    magic, version, start, flags, count, size, height, width = struct.unpack_from("<4s7I", data)
    assert (magic, version, size) == (b"\x72\xb5\x4a\x86", 0, (width + 7) // 8 * height)
    end = start + count * size
    glyphs = [Image.frombytes("1", (width, height), data[at:]) for at in range(start, end, size)]
    *entries, rest = data[end:].split(b"\xff")
    assert (rest, len(entries)) == (b"", count if flags else 0)
    return glyphs, [entry.decode() for entry in entries] if flags else None


def export(name, rom=None):
    return read_psf(run("font", "export", name, "-", rom=rom).stdout)


def test_list_has_the_datasheets_26_areas_and_needs_no_rom():
    areas, fonts = run("font", "list", rom=False).stdout.decode().split("\n\n")
    rows = [(int(row[:4]), int(row[38:44], 16), int(row[44:52])) for row in areas.split("\n")[1:]]
    assert rows == [(n, base, len(chars)) for n, (base, _, _, chars) in enumerate(TABLE, 1)]
    assert len(rows) == 26
    assert [row[:4] for row in areas.split("\n") if "by index only" in row] == ["  25", "  26"]
    assert [row.split()[0] for row in fonts.splitlines() if "export" in row] == list(FONTS)


@pytest.mark.parametrize("name", FONTS)
def test_a_font_has_every_character_of_its_areas_and_no_other(name):
    areas, size, count = FONTS[name]
    wanted = {c: TABLE[area - 1][2](c) for area in areas for c in font_rom.characters(area)}
    wanted["\ufffd"] = font_rom.box(*size)
    glyphs, chars = export(name)
    assert (len(glyphs), glyphs[0].size) == (count, size)
    assert sorted(filter(None, chars)) == sorted(wanted)
    for glyph, char in zip(glyphs, chars, strict=True):
        assert glyph.tobytes() == wanted.get(char, Image.new("1", size)).tobytes(), char
    assert chars[32:127] == [chr(code) for code in range(32, 127)]


@pytest.mark.parametrize("name", FONTS)
def test_kbd_reads_the_unicode_table(name, tmp_path):
    debian.install("kbd")
    run("font", "export", name, tmp_path / "font.psf")
    table = subprocess.check_output(["psfgettable", tmp_path / "font.psf"], text=True)
    codes = {chr(int(word[2:], 16)) for word in table.split() if word.startswith("U+")}
    assert codes == {"\ufffd"}.union(*map(font_rom.characters, FONTS[name][0]))


@pytest.mark.parametrize("area", range(1, 27))
def test_every_area_can_be_had_by_index(area):
    _, _, face, chars = TABLE[area - 1]
    glyphs, table = export(str(area))
    assert (len(glyphs), table) == (len(chars), None)
    for index, (glyph, char) in enumerate(zip(glyphs, chars, strict=True)):
        image = (char and face(char)) or Image.new("1", glyph.size)
        assert glyph.tobytes() == image.crop((0, 0, *glyph.size)).tobytes(), index


def test_a_part_of_an_area():
    assert export("25:0x100-511")[0] == export("25")[0][256:512]
    assert export("26:1791")[0] == export("26")[0][-1:]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "font list"),
        (["export", "latin"], "font export FONT FILE"),
        (["export", "klingon", "-"], "choose from proportional, arial, 5x7"),
        (["export", "arial", "-"], "no fixed width"),
        *((["export", span, "-"], "area from 1 to 26") for span in ("", "0", "27", ":1")),
        (["export", "25:1792", "-"], "from 0 to 1791"),
        (["export", "25:", "-"], "from 0 to 1791"),
        (["export", "25:9-8", "-"], "from 9 to 1791"),
        (["export", "25:1-2-3", "-"], "from 1 to 1791"),
    ],
)
def test_bad_usage(words, message):
    done = run("font", *words, status=2)
    assert message in done.stderr.decode()
    assert not done.stdout


BAD_DUMPS = {
    "empty": (lambda: b"", "too short: it has 0 bytes"),
    "short": (lambda: font_rom.contents()[:-1], "too short: it has 1048575 bytes"),
    "long": (lambda: font_rom.contents() + b"\0", "too l"),
    "blank": (lambda: bytes(font_rom.SIZE), "blank (all 00): no ROM answered; check MF_SCLK"),
    "ff": (lambda: b"\xff" * font_rom.SIZE, "all FF: no ROM answered; check MF_SCLK"),
}


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("kind", BAD_DUMPS)
def test_a_bad_dump_is_refused_and_the_old_file_stays(kind, piped, tmp_path):
    make, message = BAD_DUMPS[kind]
    old = tmp_path / "old"
    old.write_text("precious")
    source = {"rom": "-", "stdin": make()} if piped else {"rom": make()}
    text = ["text", "-m", "nhd223m", "-o", old, "A"]
    for words in ["font", "list"], ["font", "export", "latin", old], text:
        assert message in run(*words, status=1, **source).stderr.decode()
    assert old.read_text() == "precious"


def test_a_dump_that_cannot_be_read(tmp_path):
    assert b"No such file" in run("font", "list", rom=tmp_path / "none", status=1).stderr
    assert b"Is a directory" in run("font", "list", rom=tmp_path, status=1).stderr


def test_a_dump_may_come_through_a_pipe():
    piped = run("font", "export", "thai", "-", rom="-", stdin=font_rom.contents())
    assert piped.stdout == run("font", "export", "thai", "-").stdout


@pytest.mark.parametrize("fill", [b"\x00", b"\xff"])
def test_a_blank_area_is_not_exported(fill):
    rom = font_rom.patch(TABLE[10][0], fill * 208 * 16)
    done = run("font", "export", "cyrillic", "-", rom=rom, status=1)
    assert b"area 11 (8x16 Cyrillic)" in done.stderr
    assert not done.stdout


def test_an_unknown_rom_is_used_with_a_warning():
    known = run("font", "export", "greek", "-")
    unknown = run("font", "export", "greek", "-", rom=font_rom.patch(0xC0, b"\x37"))
    assert (known.stderr, unknown.stdout) == (b"", known.stdout)
    assert b"unknown ROM" in unknown.stderr


def test_the_dump_is_never_overwritten(tmp_path):
    dump, link = tmp_path / "dump", tmp_path / "link"
    dump.write_bytes(font_rom.contents())
    link.symlink_to(dump)
    for words in ["font", "export", "latin", link], ["text", "-m", "nhd223m", "-o", dump, "A"]:
        assert b"the dump itself" in run(*words, rom=dump, status=1).stderr
    assert dump.read_bytes() == font_rom.contents()
