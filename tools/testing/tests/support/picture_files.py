# SPDX-License-Identifier: GPL-2.0
"""Picture files of kinds that Pillow does not write, and running `nhd-oled show` on one."""

import io
import random
import shlex
import struct
import subprocess
import zlib

from PIL import Image

from rig.hardware.picture import Picture
from rig.programs import command

# A quarter of a Pi Zero's memory, and processor time that only a hang would reach
CAPS = f"prlimit --as={128 << 20} --cpu=20"


def run(data, *options, module="nhd312", capped=False):
    """Run `show` with the sanitizers or, since they need terabytes of addresses, under CAPS."""
    program = [*shlex.split(CAPS), command.build("plain")] if capped else [command.build()]
    line = [*program, "show", "--module", module, "--output", "-", *options, "-"]
    done = subprocess.run(line, input=data, capture_output=True)
    assert b"Sanitizer" not in done.stderr and b"runtime error" not in done.stderr, done.stderr
    return done


def encoded(image, kind="PNG", **options):
    image.save(data := io.BytesIO(), kind, **options)
    return data.getvalue()


def show(image, *options, says="", **more):
    """Return the panel's greys for an image or a file's bytes. `says` is part of the message."""
    done = run(image if isinstance(image, bytes) else encoded(image), *options, **more)
    message = done.stderr.decode()
    assert done.returncode == 0 and says in message and bool(says) == bool(message), message
    return on_glass(Image.open(io.BytesIO(done.stdout)))


def light(grey):
    """Return the share of white's light that a monitor's grey gives, by the sRGB standard."""
    return grey / 255 / 12.92 if grey <= 10 else ((grey / 255 + 0.055) / 1.055) ** 2.4


# What a preview has for each of the panel's sixteen levels
SEEN = [min(range(256), key=lambda grey: abs(light(grey) - level / 15)) for level in range(16)]


def on_glass(preview):
    """Return the panel's own greys, from 0 to 255, that a preview stands for."""
    return preview.point([17 * SEEN.index(grey) if grey in SEEN else 1 for grey in range(256)])


def sixteen_greys(width, height, seed=1):
    greys = random.Random(seed).choices(range(0, 256, 17), k=width * height)
    return Image.frombytes("L", (width, height), bytes(greys))


def png(width, height, rows=b"", interlace=0, depth=8, colour=0):
    header = struct.pack(">2I5B", width, height, depth, colour, 0, 0, interlace)
    chunks = b"IHDR" + header, b"IDAT" + zlib.compress(rows, 0), b"IEND"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


def adam7_rows(image):
    """Yield the rows of a grey image as an interlaced PNG stores them."""
    pixels, width = image.tobytes(), image.width
    passes = [(0, 8, 0, 8), (4, 8, 0, 8), (0, 4, 4, 8), (2, 4, 0, 4)]
    for left, across, top, down in [*passes, (0, 2, 2, 4), (1, 2, 0, 2), (0, 1, 1, 2)]:
        for y in range(top, image.height, down):
            if row := pixels[y * width + left : (y + 1) * width : across]:
                yield b"\0" + row


def bmp(width, height, bits, pixels, compression=0, info_size=40, masks=(), gap=0):
    """Return a BMP. If it needs a palette, that is the sixteen greys."""
    if info_size == 12:
        info = struct.pack("<I4H", info_size, width, height, 1, bits)
    else:
        info = struct.pack("<I2i2HI20x", info_size, width, height, 1, bits, compression)
    info = (info + struct.pack(f"<{len(masks)}I", *masks)).ljust(info_size, b"\0")
    if bits <= 8:
        info += b"".join(bytes([17 * n]) * (3 if info_size == 12 else 4) for n in range(16))
    offset = 14 + len(info) + gap
    return b"BM" + struct.pack("<I4xI", offset + len(pixels), offset) + info + bytes(gap) + pixels


def gif_frame(image, at=(0, 0), disposal=0, clear=None, delay=10):
    """Return an image of sixteen greys as a frame, in which the grey `clear` is transparent."""
    flags = disposal << 2 | (clear is not None)
    control = struct.pack("<4BH2B", 0x21, 0xF9, 4, flags, delay, (clear or 0) // 17, 0)
    # With codes of 8 bits and the table cleared before it grows, each pixel is one plain byte.
    indices = bytes(grey // 17 for grey in image.tobytes())
    blocks = [b"\x80" + indices[at : at + 100] for at in range(0, len(indices), 100)] + [b"\x81"]
    place = struct.pack("<B4H2B", 0x2C, *at, *image.size, 0, 7)
    return control + place + b"".join(bytes([len(block)]) + block for block in blocks) + b"\0"


def gif(width, height, *frames, repeats=None):
    screen = struct.pack("<2H3B", width, height, 0x83, 0, 0)
    screen += b"".join(bytes([17 * n]) * 3 for n in range(16))
    if repeats is not None:
        screen += b"\x21\xff\x0bNETSCAPE2.0" + struct.pack("<2BHB", 3, 1, repeats, 0)
    return b"GIF89a" + screen + b"".join(frames) + b";"


def put_gif(guest, delays, repeats=None):
    """Write a GIF in which a bar grows with each frame, and return the frames."""
    dark, bar = Picture.filled(128, 32), Image.new("L", (1, 32), 255)
    frames = [gif_frame(bar, (x, 0), delay=delay) for x, delay in enumerate(delays)]
    guest.write("/tmp/in.gif", gif(128, 32, *frames, repeats=repeats))
    return [dark.pasted(Picture.filled(x + 1, 32, 255), 0, 0) for x in range(len(delays))]
