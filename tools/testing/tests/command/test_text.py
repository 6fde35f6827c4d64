# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled text` without a font ROM, seen through --output."""

import io
import subprocess

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from rig.programs import command
from support.console_fonts import drawn, psf2, written
from support.font_rom import run

LARGE = Picture.filled(256, 64)


def draw(*words, module="nhd312", says="", **options):
    done = run("text", "--module", module, "--output", "-", *words, rom=False, **options)
    message = done.stderr.decode()
    assert says in message and bool(says) == bool(message), message
    image = Image.open(io.BytesIO(done.stdout))
    return Picture(*image.size, image.tobytes())


@pytest.mark.parametrize("module", ["nhd223", "nhd223m", "nhd27", "nhd312", "ssd1305-128x64"])
def test_hello_needs_no_rom(module):
    shown = draw("hello", "world", module=module)
    assert shown == Picture.filled(*shown.size).pasted(written("hello world"), 0, 0)


@pytest.mark.parametrize("font", ["6x8", "4x6"])
def test_every_character_of_a_built_in_font(font):
    text = "".join(drawn(font))
    lines = [text[at : at + 40] for at in range(0, len(text), 40)]
    assert draw("-f", font, "\n".join(lines)) == LARGE.pasted(written(*lines, font=font), 0, 0)


@pytest.mark.parametrize("words", [["-"], []])
def test_lines_of_standard_input(words):
    shown = draw(*words, stdin="\ufeffone\r\n\r\n21°C".encode())
    assert shown == LARGE.pasted(written("one", "", "21°C"), 0, 0)


@pytest.mark.parametrize("words", [["-"], [], ["--follow"]])
def test_an_empty_pipe_clears_the_panel(words):
    assert draw(*words) == LARGE


@pytest.mark.parametrize(
    ("sent", "lines"),
    [
        ("[\x1b[0;1;32m  OK  \x1b[0m] up\x1b[K", ["[  OK  ] up"]),
        ("\x1b[38:5:185ma\x1b(B\x1b[m\x0fb\x1b[?25l\x1b7c\x9b1md\a", ["abcd"]),
        ("\x1b]0;tïtle\aa \x1b]8;;file:///b\x1b\\b\x1b]8;;\x1b\\", ["a b"]),
        ("a\x1b]never ends\nb\x1b[1\nc\x1b", ["a", "b", "c"]),
        ("N\bNo_\bw\r\r\n\bnext", ["Now", "next"]),
        ("a\tb\tc\n12345678\td\n\te", ["a       b       c", "12345678        d", "        e"]),
        ("cafe\u0301 A\u030a", ["café Å"]),
    ],
)
def test_output_that_was_meant_for_a_terminal(sent, lines):
    assert draw(stdin=sent.encode()) == LARGE.pasted(written(*lines), 0, 0)


def test_any_number_of_empty_lines():
    assert draw(stdin=b"a" + b"\n" * 65000) == LARGE.pasted(written("a"), 0, 0)
    assert draw("-s", "fit", stdin=b"\n" * 65000 + b"a", says="is cut") == LARGE


def test_wrapping():
    text = "the quick brown fox jumps over\nthe lazy dog"
    small = Picture.filled(128, 32)
    lines = written("the quick brown fox", "jumps over", "the lazy dog")
    assert draw(text, module="nhd223") == small.pasted(lines, 0, 0)
    lines = written("the quick brown fox j", "the lazy dog")
    assert draw("--no-wrap", text, module="nhd223") == small.pasted(lines, 0, 0)
    lines = written(*"1234")
    assert draw("1\n2\n3\n4\n5", module="nhd223", says="is cut") == small.pasted(lines, 0, 0)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Radio: jazz-funk-soul-evening/live", ["Radio: jazz-funk-", "soul-evening/live"]),
        ("/usr/share/doc/examples/oled", ["/usr/share/doc/", "examples/oled"]),
        ("It is outside: 21\xa0degrees", ["It is outside:", "21 degrees"]),
        ("It is outside now: -12", ["It is outside now:", "-12"]),
    ],
)
def test_lines_break_by_unicodes_rules(text, lines):
    assert draw(text, module="nhd223") == Picture.filled(128, 32).pasted(written(*lines), 0, 0)


def test_any_number_of_arguments():
    line = ["prlimit", "--cpu=5", command.build("plain"), "text", "-m", "nhd223", "-o", "-"]
    done = subprocess.run([*line, *["a"] * 160_000], capture_output=True, check=True)
    shown = Picture(128, 32, Image.open(io.BytesIO(done.stdout)).tobytes())
    assert shown == Picture.filled(128, 32).pasted(written(*[" ".join("a" * 11)] * 4), 0, 0)


@pytest.mark.parametrize(
    ("options", "size", "x", "y"),
    [
        ("--size 3", 3, 0, 0),
        ("--align right", 1, 232, 0),
        ("--align center --valign middle", 1, 116, 28),
        ("--centre --valign bottom --size 2", 2, 104, 48),
        ("-a right -s 5 --valign top", 5, 136, 0),
        ("--size fit", 8, 0, 0),
    ],
)
def test_size_and_alignment(options, size, x, y):
    assert draw(*options.split(), "Away") == LARGE.pasted(written("Away", size=size), x, y)


def test_each_line_is_aligned_by_itself():
    assert draw("-a", "right", "a\nbcd") == LARGE.pasted(written("  a", "bcd"), 238, 0)


@pytest.mark.parametrize(
    ("words", "lines", "size"),
    [
        (["192.168.100.200"], ["192.168.100.200"], 2),
        (["Doors closing"], ["Doors", "closing"], 4),
        (["--no-wrap", "Doors closing"], ["Doors closing"], 3),
        (["x" * 50], ["x" * 42, "x" * 8], 1),
    ],
)
def test_fit_takes_the_largest_size_that_splits_no_word(words, lines, size):
    assert draw("-s", "fit", *words) == LARGE.pasted(written(*lines, size=size), 0, 0)


def test_a_size_beyond_the_panel_gets_a_message():
    assert draw("-s", "16", "#", module="nhd223", says="does not fit 128x32").size == (128, 32)


def test_a_missing_glyph_gets_a_box_and_a_message():
    shown = draw("aЖb", says="no font has U+0416")
    box = Picture.filled(5, 7, 255).pasted(Picture.filled(3, 5), 1, 1)
    assert shown == LARGE.pasted(written("a b"), 0, 0).pasted(box, 6, 0)


@pytest.mark.parametrize("size", [(8, 1), (10, 12), (32, 32)], ids=str)
def test_a_console_font_from_a_file(tmp_path, size):
    width, height = size
    glyph = Picture.noise(width, height).quantised(2)
    rows = Image.frombytes("L", size, glyph.pixels).convert("1").tobytes()
    (font := tmp_path / "a font.psf").write_bytes(psf2(*size, rows, "Ж".encode() + b"\xff"))
    assert draw("-f", font, "Ж Ж") == LARGE.pasted(glyph, 0, 0).pasted(glyph, 2 * width, 0)
    # Without a table, the glyphs are in the order of ASCII.
    font.write_bytes(original := psf2(*size, bytes(len(rows) * ord("A")) + rows))
    assert draw("-f", font, "A") == LARGE.pasted(glyph, 0, 0)

    done = run("text", "-m", "nhd312", "-o", font, "-f", font, "A", rom=False, status=1)
    assert b"is the font itself" in done.stderr and font.read_bytes() == original


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["-f", "arial", "a"], 1, "only the NHD-2.23-12832UM has one"),
        (["-i", "1"], 1, "no font ROM found"),
        (["-f", "6x8", "-i", "1"], 2, "takes no other font"),
        (["-f", "comic", "a"], 2, "choose from 6x8, 4x6, a file"),
        (["-f", "6x8", "-s", "20px", "a"], 2, "this font has one size"),
        (["-5°C"], 2, "put -- before it"),
        (["--follow", "log"], 2, "tail -F FILE | nhd-oled text --follow"),
        (["-f", __file__, "a"], 1, "not a TrueType, OpenType, PSF, BDF or PCF font"),
    ],
)
def test_refusal_names_the_cause(words, status, cause):
    done = run("text", "-m", "nhd312", "-o", "-", *words, rom=False, status=status)
    assert cause in done.stderr.decode()
