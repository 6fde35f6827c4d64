# SPDX-License-Identifier: GPL-2.0
"""A panel as a luma.core device."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from luma.core.device import device
from luma.core.interface.serial import noop
from PIL import Image

from . import chips
from .errors import WrongMode

# luma.oled's weights of red, green and blue. Pillow rounds, so the last term makes it round down.
GREY_WEIGHTS = 306 / 1024, 601 / 1024, 117 / 1024, -0.5


def to_grey(luma_device: Any, image: Image.Image) -> Image.Image:
    """Return an image as the glass is to show it: grey, and turned as the device says."""
    if image.size != luma_device.size:
        raise WrongMode(
            f"the image is {image.width}x{image.height}, but the device is "
            f"{luma_device.width}x{luma_device.height}: use image.resize(device.size)"
        )
    if image.mode in ("1", "L"):
        grey = image.convert("L")
    else:
        colour = image if image.mode == "RGB" else image.convert("RGB")
        grey = colour.convert("L", GREY_WEIGHTS)
    turned: Image.Image = luma_device.preprocess(grey)
    return turned


class Panel(device):  # type: ignore[misc]
    """Starts dark. Unless `persist` is set, the picture ends with the program."""

    width: int
    height: int
    size: tuple[int, int]
    bounding_box: tuple[int, int, int, int]
    mode: str
    rotate: int
    persist: bool

    def __init__(
        self,
        folder: Path,
        size: tuple[int, int] | None = None,
        rotate: int = 0,
        mode: str | None = None,
    ) -> None:
        if rotate not in (0, 1, 2, 3):
            raise WrongMode(f"rotate={rotate!r} is no number of quarter turns: use 0, 1, 2 or 3")
        if mode not in (None, "1", "RGB", "RGBA"):
            raise WrongMode(f'luma has no mode {mode!r}: use "1" or "RGB"')
        self._chip = chips.chip(folder)
        screen = self._chip.screen
        screen.check_size(size or screen.size)
        self.capabilities(*screen.size, rotate, mode or ("RGB" if screen.has_greys else "1"))
        self._chip.reset()
        self.clear()
        self.show()
        # This arranges for cleanup() at exit, so it comes after all that can fail.
        super().__init__(serial_interface=noop())

    def display(self, image: Image.Image) -> None:
        """Show an image. This waits only if the one before it has not reached the glass yet."""
        self._chip.draw(to_grey(self, image), keep=self.persist)
        self._has_drawn = True

    def hide(self) -> None:
        """Switch the glass off. What is drawn meanwhile appears at show()."""
        self.command(chips.DISPLAY_OFF)

    def show(self) -> None:
        """Light the glass with this program's picture, also if the panel has gone idle."""
        self.command(chips.DISPLAY_ON)
        self._has_drawn = True

    def contrast(self, level: int) -> None:
        """Set the brightness, from 0 to 255, as nearly as the backlight's levels allow."""
        if not 0 <= level <= 255:
            raise WrongMode(f"contrast {level} is out of range: use 0 to 255")
        self._chip.screen.set_contrast(level)

    def command(self, *words: int) -> None:
        """Act on commands of the panel's controller, each followed by its parameters."""
        self._chip.commands(bytes(words))

    def data(self, data: Iterable[int]) -> None:
        self._chip.data(bytes(data))

    def cleanup(self) -> None:
        """Give the panel back. luma.core calls this when the program ends."""
        if self._has_drawn:
            self._has_drawn = False
            self._chip.finish(keep=self.persist)
