# SPDX-License-Identifier: GPL-2.0
"""A panel's framebuffer, whose picture is on the glass while no program has the card open."""

import fcntl
import os
import struct

from PIL import Image

FBIOGET_VSCREENINFO, FBIOPUT_VSCREENINFO, FBIOGET_FSCREENINFO = 0x4600, 0x4601, 0x4602
RGB565 = [(grey >> 3) << 11 | (grey >> 2) << 5 | grey >> 3 for grey in range(256)]
# Pillow's names for each depth
LAYOUTS = {
    **{1: ("1", "1;R"), 8: ("L", "L")},
    **{16: ("RGB", "BGR;16"), 24: ("RGB", "BGR"), 32: ("RGB", "BGRX")},
}


def encode(grey: Image.Image, depth: int, pitch: int) -> bytes:
    """Return a grey picture in a framebuffer's format, with `pitch` bytes to a row."""
    if depth == 1:  # The leftmost pixel is in bit 0.
        return grey.point([0] * 128 + [255] * 128, "1").tobytes("raw", "1;R", pitch)
    bands = [grey] * (depth // 8)
    if depth == 16:
        bands = [grey.point([word >> shift & 255 for word in RGB565]) for shift in (0, 8)]
    mode = ("L", "LA", "RGB", "RGBA")[len(bands) - 1]
    return Image.merge(mode, bands).tobytes("raw", mode, pitch)


def decode(data: bytes, size: tuple[int, int], depth: int, pitch: int) -> Image.Image:
    """Return the grey picture that a framebuffer's bytes hold."""
    mode, layout = LAYOUTS[depth]
    return Image.frombytes(mode, size, data, "raw", layout, pitch).convert("L")


class Framebuffer:
    """Takes the depth and the page as they are, and changes neither."""

    def __init__(self, path: str) -> None:
        self._file = open(path, "r+b", buffering=0)

    def _variable_info(self) -> bytes:
        return fcntl.ioctl(self._file, FBIOGET_VSCREENINFO, bytes(160))

    def _seek_page(self) -> tuple[tuple[int, int], int, int]:
        """Go to the page that is shown. Return its size, its depth and the bytes of a row."""
        width, height, top, depth = struct.unpack_from("2I12x2I", self._variable_info())
        fixed_info = fcntl.ioctl(self._file, FBIOGET_FSCREENINFO, bytes(80))
        pitch = struct.unpack_from("16sL4I3HI", fixed_info)[-1]
        self._file.seek(top * pitch)
        return (width, height), depth, pitch

    def write(self, grey: Image.Image) -> None:
        _, depth, pitch = self._seek_page()
        self._file.write(encode(grey, depth, pitch))

    def read(self) -> Image.Image:
        size, depth, pitch = self._seek_page()
        return decode(self._file.read(size[1] * pitch), size, depth, pitch)

    def holds(self, grey: Image.Image) -> bool:
        size, depth, pitch = self._seek_page()
        return self.read() == decode(encode(grey, depth, pitch), size, depth, pitch)

    def is_covered(self) -> bool:
        """As the card's master, tell whether a command with --for has a lock here."""
        try:
            os.lockf(self._file.fileno(), os.F_TEST, 0)
        except (BlockingIOError, PermissionError):
            return True
        return False

    def close(self) -> None:
        self._file.close()

    def clear(self) -> None:
        """Leave nothing but the console's text. Call this as the card's master, or that shows."""
        info = self._variable_info()
        width, height = struct.unpack_from("2I", info)
        self.write(Image.new("L", (width, height)))
        # Setting the mode, even to what it is, makes a console on this framebuffer redraw itself.
        fcntl.ioctl(self._file, FBIOPUT_VSCREENINFO, info)
