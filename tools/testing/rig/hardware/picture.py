# SPDX-License-Identifier: GPL-2.0
"""Grey pictures, one byte a pixel: what tests draw, and what the glass shows."""

from __future__ import annotations

import random
from dataclasses import dataclass

BYTES_PER_PIXEL = {"XRGB8888": 4, "XBGR8888": 4, "RGB888": 3, "RGB565": 2, "R8": 1}


@dataclass(frozen=True, repr=False)
class Picture:
    width: int
    height: int
    pixels: bytes

    def __post_init__(self) -> None:
        if len(self.pixels) != self.width * self.height:
            raise ValueError(f"{len(self.pixels)} pixels for {self.width}x{self.height}")

    @staticmethod
    def filled(width: int, height: int, grey: int = 0) -> Picture:
        return Picture(width, height, bytes([grey]) * (width * height))

    @staticmethod
    def noise(width: int, height: int, seed: int = 0) -> Picture:
        return Picture(width, height, random.Random(seed).randbytes(width * height))

    @staticmethod
    def marked(width: int, height: int) -> Picture:
        """Return a one-pixel border around an F, which no turn, mirror or shift leaves alone."""
        picture = Picture.filled(width, height, 255)
        picture = picture.pasted(Picture.filled(width - 2, height - 2), 1, 1)
        for x, y, across, down in (3, 3, 2, 15), (3, 3, 11, 2), (3, 9, 7, 2):
            picture = picture.pasted(Picture.filled(across, down, 255), x, y)
        return picture

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def __getitem__(self, at: tuple[int, int]) -> int:
        return self.pixels[at[1] * self.width + at[0]]

    def __repr__(self) -> str:
        return f"<picture {self.width}x{self.height}>"

    def rows(self) -> list[bytes]:
        return [self.pixels[y * self.width : (y + 1) * self.width] for y in range(self.height)]

    def cropped(self, x: int, y: int, width: int, height: int) -> Picture:
        rows = self.rows()[y : y + height]
        return Picture(width, height, b"".join(row[x : x + width] for row in rows))

    def pasted(self, part: Picture, x: int, y: int) -> Picture:
        pixels = bytearray(self.pixels)
        for line, row in enumerate(part.rows(), y):
            pixels[line * self.width + x : line * self.width + x + part.width] = row
        return Picture(self.width, self.height, bytes(pixels))

    def mirrored(self, x: bool = False, y: bool = False) -> Picture:
        rows = self.rows()[:: -1 if y else 1]
        return Picture(*self.size, b"".join(row[:: -1 if x else 1] for row in rows))

    def inverted(self) -> Picture:
        return Picture(*self.size, self.pixels.translate(bytes(range(255, -1, -1))))

    def turned(self, degrees: int) -> Picture:
        """Return the picture turned counter-clockwise."""
        if degrees % 360 == 0:
            return self
        columns = (self.pixels[x :: self.width] for x in reversed(range(self.width)))
        return Picture(self.height, self.width, b"".join(columns)).turned(degrees - 90)

    def quantised(self, levels: int) -> Picture:
        """Return the picture on a glass of 2 or 16 levels."""
        table = bytes(grey * levels // 256 * 255 // (levels - 1) for grey in range(256))
        return Picture(*self.size, self.pixels.translate(table))

    def encoded(self, pixel_format: str) -> bytes:
        """Return the pixels in a DRM format. Each keeps its upper four bits in any of them."""
        if pixel_format == "R1":  # As ssd1307fb has it, with the left pixel in bit 0
            bits = self.pixels.translate(b"0" * 128 + b"1" * 128)[::-1]
            return int(bits, 2).to_bytes(len(bits) // 8, "little")
        size = BYTES_PER_PIXEL[pixel_format]
        data = bytearray(size * len(self.pixels))
        if pixel_format == "RGB565":
            words = [(grey >> 3) * 0x801 | grey >> 2 << 5 for grey in range(256)]
            data[0::2] = self.pixels.translate(bytes(word & 255 for word in words))
            data[1::2] = self.pixels.translate(bytes(word >> 8 for word in words))
        else:
            for channel in range(min(size, 3)):
                data[channel::size] = self.pixels
        return bytes(data)

    def sketch(self) -> list[str]:
        """Return lines of Braille, with a dot for each pixel that is not black."""
        dots = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]

        def cell(x: int, y: int) -> str:
            lit = (
                x + dx < self.width and y + dy < self.height and self[x + dx, y + dy] > 0
                for dx, dy in dots
            )
            return chr(0x2800 + sum(on << bit for bit, on in enumerate(lit)))

        return [
            "".join(cell(x, y) for x in range(0, self.width, 2)) for y in range(0, self.height, 4)
        ]

    def compare(self, wanted: Picture) -> list[str]:
        """Describe how the picture differs from another."""
        if self.size != wanted.size:
            return [f"{self} is not the size of {wanted}"]
        wrong = bytes(a != b for a, b in zip(self.pixels, wanted.pixels, strict=True))
        if not any(wrong):
            return []
        y, x = divmod(wrong.index(1), self.width)
        return [
            f"{sum(wrong)} pixels differ, first ({x}, {y}): {self[x, y]}, not {wanted[x, y]}",
            *("found:", *self.sketch()),
            *("wrong pixels:", *Picture(*self.size, wrong).sketch()),
        ]
