#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""A line of text over a bar, drawn with Pillow: status.py TEXT PERCENT [FRAMEBUFFER]"""

import fcntl
import struct
import sys

from PIL import Image, ImageDraw

FBIOGET_VSCREENINFO, FBIOPAN_DISPLAY = 0x4600, 0x4606


def encode(image: Image.Image, depth: int) -> bytes:
    """Return a grey image as the rows of a framebuffer with `depth` bits a pixel."""
    if depth == 1:
        return image.point(lambda grey: 255 * (grey >= 128), "1").tobytes("raw", "1;R")
    if depth == 16:
        low = image.point(lambda grey: (grey << 3 & 0xE0) | grey >> 3)
        high = image.point(lambda grey: (grey & 0xF8) | grey >> 5)
        return Image.merge("LA", (low, high)).tobytes()
    return image.convert({8: "L", 24: "RGB", 32: "RGBX"}[depth]).tobytes()


class Panel:
    """The framebuffer of a panel, at whichever depth and page it has been left."""

    def __init__(self, path: str = "/dev/fb-oled") -> None:
        self.path = path
        with open(path, "rb") as framebuffer:
            self.mode = fcntl.ioctl(framebuffer, FBIOGET_VSCREENINFO, bytes(160))
        # The virtual size and the x offset lie between these. There may be pages out of view.
        self.width, self.height, self.top, self.depth = struct.unpack_from("2I12x2I", self.mode)

    def display(self, image: Image.Image) -> None:
        """Whole frames are fine: the driver sends only the pixels that have changed."""
        with open(self.path, "r+b", buffering=0) as framebuffer:
            framebuffer.seek(self.top * self.width * self.depth // 8)
            framebuffer.write(encode(image.convert("L"), self.depth))
            # This brings the framebuffer to the front, if another program's picture covers it.
            fcntl.ioctl(framebuffer, FBIOPAN_DISPLAY, self.mode)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    text, percent = sys.argv[1], int(sys.argv[2])
    panel = Panel(*sys.argv[3:4])

    image = Image.new("L", (panel.width, panel.height))
    draw = ImageDraw.Draw(image)
    draw.text((0, 0), text, fill=255)
    right, top, bottom = panel.width - 1, panel.height - 10, panel.height - 1
    draw.rectangle((0, top, right, bottom), outline=255)
    draw.rectangle((0, top, right * percent // 100, bottom), fill=255)
    panel.display(image)


if __name__ == "__main__":
    main()
