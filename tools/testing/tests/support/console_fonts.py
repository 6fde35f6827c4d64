# SPDX-License-Identifier: GPL-2.0
"""What text should look like in the command's built-in fonts, and PSF files made for a test."""

import struct
from functools import cache

from PIL import Image

from rig.hardware.picture import Picture
from rig.host import debian
from rig.host.cache import PROJECT


@cache
def drawn(name, grey=255):
    """Return the glyphs of a built-in font, by character."""
    glyphs = {}
    for strip in (PROJECT / f"tools/nhd-oled/font/{name}.txt").read_text().split("\n\n")[1:]:
        heading, *rows = (line.split() for line in strip.splitlines())
        for word, *lines in zip(heading, *rows, strict=True):
            pixels = bytes(grey * (pixel == "#") for pixel in "".join(lines))
            glyphs |= dict.fromkeys(word, Picture(len(lines[0]), len(lines), pixels))
    return glyphs


def written(*lines, font="6x8", size=1):
    """Return a picture that just holds the lines, enlarged `size` times."""
    glyphs = drawn(font)
    width, height = glyphs["a"].size
    text = Picture.filled(width * max(map(len, lines)), height * len(lines))
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            if character != " ":
                text = text.pasted(glyphs[character], column * width, row * height)
    image = Image.frombytes("L", text.size, text.pixels)
    image = image.resize((text.width * size, text.height * size), Image.Resampling.NEAREST)
    return Picture(*image.size, image.tobytes())


def psf2(width, height, glyphs, table=b""):
    size = (width + 7) // 8 * height
    count = len(glyphs) // size
    header = struct.pack("<8I", 0x864AB572, 0, 32, bool(table), count, size, height, width)
    return header + glyphs + table


def from_debian(name):
    """Return a gzipped font of Debian's console-setup."""
    root = debian.unpack("vt-fonts", "bookworm", "arm64", ["console-setup-linux"], depends=False)
    return (root / f"usr/share/consolefonts/{name}.psf.gz").read_bytes()
