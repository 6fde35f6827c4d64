# SPDX-License-Identifier: GPL-2.0
"""A stand-in for the Multi-Font ROM: Debian's free fonts, laid out by the datasheet's table.

No dump of the real ROM was at hand. Nothing here is shared with the command: each area is a
list of characters, and Python's codecs take the place of iconv.
"""

import gzip
import os
import random
import subprocess
import tempfile
import unicodedata
from functools import cache
from pathlib import Path

from PIL import Image, ImageDraw, PcfFontFile

from rig.host import debian
from rig.programs import command
from support.installed_fonts import having

SIZE = 1024 * 1024
DIGIT_8 = bytes.fromhex("36 49 49 49 36 00 00 00")


@cache
def _installed(path):
    debian.install("unifont", "xfonts-base")
    return Path("/usr/share", path)


@cache
def _hex(name):
    lines = _installed(f"unifont/{name}.hex").read_text().split()
    return {chr(int(code, 16)): bits for code, bits in (line.split(":") for line in lines)}


def _unifont(char, name="unifont"):
    bits = _hex(name)[char]
    return Image.frombytes("1", (len(bits) // 4, 16), bytes.fromhex(bits))


@cache
def _pcf(name):
    with gzip.open(_installed(f"fonts/X11/misc/{name}.pcf.gz")) as file:
        return PcfFontFile.PcfFontFile(file).glyph


def _x11(name, char, size, baseline):
    _, (left, top, _, _), _, image = _pcf(name)[ord(char)]
    cell = Image.new("1", size)
    cell.paste(image, (left, baseline + top))
    return cell


def _trim(image):
    left, _, right, _ = image.getbbox() or (0, 0, 3, 0)
    return image.crop((left, 0, min(right + 1, left + 16), 16))


# A face gives a character's picture, as wide as it advances, or None if it lacks it.


def small(char):
    if char == "8":  # The one glyph whose real bytes are known.
        page = Image.frombytes("1", (8, 6), DIGIT_8[:6])
        return page.transpose(Image.Transpose.ROTATE_90)
    return _x11("5x7", char, (6, 8), 6)


def medium(char):
    return _x11("clR7x8", char, (8, 8), 7)


def bold(char):
    return _x11("clB8x16", char, (8, 16), 13)


def arial(char):
    return _trim(bold(char))


def fixed(char):
    image = _unifont(char)
    return image if image.width == 8 else None


def proportional(char):
    joins = unicodedata.bidirectional(char) in ("AL", "NSM")
    return _unifont(char) if joins else _trim(_unifont(char))


def chinese(char):
    return _unifont(char).resize((16, 16), Image.Resampling.NEAREST)


def korean(char):
    """One row lower than `chinese`, so that a test can tell which set a symbol came from."""
    return chinese(char).crop((0, -1, 16, 15))


def japanese(char):
    return _unifont(char, "unifont_jp").resize((16, 16), Image.Resampling.NEAREST)


def lcm(char):
    return _x11("clR5x10", char, (6, 16), 8)


def _span(*limits):
    """List the characters of (first, count) pairs, with None where Unicode has no graphic."""
    chars = [chr(first + i) for first, count in limits for i in range(count)]
    return [None if unicodedata.category(char) in ("Cn", "Cc", "Cf") else char for char in chars]


def rows(codec, first, last):
    """List whole rows of a CJK set, with None for an empty cell."""
    codes = (bytes([row, cell]) for row in range(first, last + 1) for cell in range(0xA1, 0xFF))
    chars = (code.decode(codec, "replace") for code in codes)
    return [char if len(char) == 1 and char != "\ufffd" else None for char in chars]


ASCII = _span((0x20, 96))
LATIN = [
    ASCII,
    _span((0xA0, 96)),
    _span((0x100, 128)),
    _span((0x1A0, 48), (0x1F0, 16), (0x210, 16)),
    _span((0x1EA0, 96)),
]
GREEK = _span((0x370, 96))
CYRILLIC = _span((0x400, 96), (0x490, 112))
KANA = rows("euc_jp", 0xA1, 0xAF)[:1362]
KANJI = [char for char in rows("euc_jp", 0xB0, 0xF4) if char]
UNORDERED = random.Random(0).choices([char for char in ASCII if char], k=1792)

# The rows of the datasheet's table: base, bytes a glyph, face, characters.
TABLE = [
    (0, 8, small, ASCII),
    (768, 8, medium, ASCII),
    (1536, 16, bold, ASCII),
    (3072, 34, arial, ASCII),
    *zip((6336, 7872, 9408, 11456, 12736), [16] * 5, [fixed] * 5, LATIN, strict=True),
    (14272, 16, fixed, GREEK),
    (15808, 16, fixed, CYRILLIC),
    (19136, 16, fixed, _span((0x590, 112))),
    (20928, 16, fixed, _span((0xE00, 128))),
    *zip((22976, 26240, 29504, 33856, 36576), [34] * 5, [proportional] * 5, LATIN, strict=True),
    (39840, 34, proportional, GREEK),
    (43104, 34, proportional, CYRILLIC),
    (50176, 34, proportional, _span((0x600, 256), (0xFB50, 176), (0xFE70, 144))),
    (69760, 32, chinese, rows("gb2312", 0xA1, 0xA9) + rows("gb2312", 0xB0, 0xF7)),
    (379744, 32, korean, rows("euc_kr", 0xA1, 0xAC)[:1115] + rows("euc_kr", 0xB0, 0xC8)),
    (490624, 32, japanese, KANA + KANJI + [None] * 282),
    (946992, 8, small, UNORDERED),
    (961328, 10, lcm, UNORDERED),
]


def pack(face, char, size):
    """Return a glyph as the ROM stores it."""
    image = char and face(char)
    if not image:
        return bytes(size)
    width = image.width.to_bytes(2, "big") if size == 34 else b""
    columns = (size - len(width)) * 8 // image.height
    pages = (image.crop((0, top, columns, top + 8)) for top in range(0, image.height, 8))
    return width + b"".join(page.transpose(Image.Transpose.ROTATE_270).tobytes() for page in pages)


@cache
def contents():
    """Return the ROM, with noise between the areas so that a stray address shows."""
    rom = bytearray(random.Random(0).randbytes(SIZE))
    end = 0
    for base, size, face, chars in TABLE:
        assert base >= end
        end = base + size * len(chars)
        rom[base:end] = b"".join(pack(face, char, size) for char in chars)
    return bytes(rom)


def replace(area, chars):
    """Return the ROM with other characters, or another order, in an area."""
    base, size, face, old = TABLE[area - 1]
    data = b"".join(pack(face, char, size) for char in chars).ljust(size * len(old), b"\0")
    return patch(base, data)


def patch(address, data):
    return contents()[:address] + data + contents()[address + len(data) :]


def box(width=8, height=16):
    """Return the replacement mark."""
    image = Image.new("1", (width, height))
    ImageDraw.Draw(image).rectangle((0, 3 if height == 16 else 0, width - 2, height - 2), outline=1)
    return image


def characters(area):
    """Return the characters that an area, numbered from 1, has a picture for."""
    _, _, face, chars = TABLE[area - 1]
    return [char for char in chars if char and face(char)]


def picture(size, *lines, right=False):
    """Return the grey picture of lines of glyphs."""
    page = Image.new("L", size)
    for number, line in enumerate(lines):
        x = size[0] - sum(glyph.width for glyph in line) if right else 0
        for glyph in line:
            page.paste(255, (x, number * glyph.height), glyph)
            x += glyph.width
    return page


def run(*words, rom=None, stdin=b"", status=0, **environment):
    """Run the host's command on a dump: the stand-in, these bytes, this path, or none if False.

    No font is installed, unless the environment says otherwise.
    """
    clean = {key: value for key, value in os.environ.items() if not key.startswith(("LC_", "LANG"))}
    clean |= having()
    with tempfile.NamedTemporaryFile() as dump:
        if rom is None or isinstance(rom, bytes):
            dump.write(contents() if rom is None else rom)
            dump.flush()
            rom = dump.name
        line = [command.build(), words[0], *(["--rom", rom] if rom else []), *words[1:]]
        done = subprocess.run(line, input=stdin, capture_output=True, env=clean | environment)
    assert done.returncode == status, done.stderr.decode()
    assert b"Sanitizer" not in done.stderr and b"runtime error" not in done.stderr
    return done
