# SPDX-License-Identifier: GPL-2.0
"""A panel's wires, as a program that drives the controller itself sees them."""

from __future__ import annotations

import atexit
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from .. import find
from ..errors import NoPanel, warn

if TYPE_CHECKING:
    from ..chips import Chip, Kind

# The bits of an I2C control byte
ONE_BYTE_FOLLOWS, DATA_FOLLOWS = 0x80, 0x40
# The overlay's defaults, for a container that hides the device tree
USUAL_DC, USUAL_RESET, USUAL_SELECTS = 24, 25, {"spi0.0": 8, "spi0.1": 7}


def low_bytes(values: Iterable[int]) -> bytes:
    """As spidev and smbus do, take the low byte of each number. Programs send such as ~pixels."""
    if isinstance(values, (bytes, bytearray)):
        return bytes(values)
    return bytes([int(value) & 0xFF for value in values])


class Port:
    def __init__(self, folder: Path) -> None:
        self.folder, self.name = folder, folder.name
        self._chip: Chip | None = None
        # The levels that the program drives, or None while it does not
        self._dc: bool | None = None
        self.is_selected: bool | None = None

        self._sees_tree = (folder / "of_node").exists()
        if self._sees_tree:
            self._dc_pin = self._pin(folder, "dc-gpios")
            reset_pin = self._pin(folder, "reset-gpios")
            select_pin = self._pin(folder, "cs-gpios")
            if self.name.startswith("spi"):
                controller, number = folder.resolve().parent, int(self.name.partition(".")[2])
                select_pin = self._pin(controller, "cs-gpios", number)
        else:
            self._dc_pin, reset_pin = USUAL_DC, USUAL_RESET
            select_pin = USUAL_SELECTS.get(self.name)
            if not self.name.startswith("spi"):
                self._dc_pin = reset_pin = None
        # Most I2C modules have no reset wire, and then the default pin is only in the way.
        self._doubts_reset = reset_pin == USUAL_RESET and "-00" in self.name
        self._doubted_levels: list[bool] = []
        on_reset = self._note_doubted_level if self._doubts_reset else self.set_reset
        pins = (self._dc_pin, self.set_dc), (reset_pin, on_reset), (select_pin, self.set_cs)
        # What each GPIO line of this panel does with a level
        self.pins: dict[int, Callable[[bool], None]] = {n: do for n, do in pins if n is not None}

    @staticmethod
    def _pin(device: Path, name: str, index: int = 0) -> int | None:
        """Each entry of a list of GPIOs is a controller, a line and flags, or a lone 0."""
        cells = find.property_cells(device, name)
        for _ in range(index):
            cells = cells[3:] if cells and cells[0] else cells[1:]
        return cells[1] if len(cells) >= 3 and cells[0] else None

    @property
    def chip(self) -> Chip:
        return self._chip or self.use_chip()

    def use_chip(self, kind: Kind | None = None) -> Chip:
        # Imported late: a program that only uses other devices on these buses needs no Pillow.
        from .. import chips

        is_first_use, self._chip = self._chip is None, chips.chip(self.folder, kind)
        if is_first_use and self._doubted_levels[-2:] == [False, True]:
            self._chip.reset()
        elif is_first_use and self._doubted_levels:
            self._warn_of_reset_pin()
        return self._chip

    def set_dc(self, level: bool) -> None:
        self._dc = level

    def set_reset(self, level: bool) -> None:
        if not level:
            self.chip.reset()

    def _note_doubted_level(self, level: bool) -> None:
        """A reset is a pulse before the first byte. All else is another use of the pin."""
        if self._chip:
            self._warn_of_reset_pin()
            return
        if not self._doubted_levels:
            atexit.register(self._warn_if_never_started)
        if self._doubted_levels[-1:] != [level]:
            self._doubted_levels = [*self._doubted_levels[-1:], level]

    def _warn_if_never_started(self) -> None:
        if not self._chip:
            self._warn_of_reset_pin()

    def note_input(self, line: int) -> None:
        if self._doubts_reset and line == USUAL_RESET:
            self._warn_of_reset_pin()

    def _warn_of_reset_pin(self) -> None:
        warn(
            f"GPIO {USUAL_RESET} does nothing, since it is the reset pin of {self.name}: "
            'to have it for something else, run "sudo nhd-oled setup --set no_reset"'
        )

    def set_cs(self, level: bool) -> None:
        self.is_selected = not level

    def write_spi(self, data: bytes) -> None:
        if self._dc is None:
            raise NoPanel(self._explain_missing_dc())
        (self.chip.data if self._dc else self.chip.command)(data)

    def _explain_missing_dc(self) -> str:
        if self._dc_pin is None:
            return f"{self.name} is on 3-wire SPI, whose words are not read: draw through luma"
        cure = 'give "nhd-oled setup" its pin as dc_pin'
        if not self._sees_tree:
            cure = 'give the container "--security-opt systempaths=unconfined" for another pin'
        return (
            f"the program does not drive GPIO {self._dc_pin}, the D/C pin of {self.name}, through "
            f"RPi.GPIO, lgpio or gpiozero: use one of these, and {cure}"
        )

    def write_i2c(self, message: bytes) -> None:
        while len(message) > 1:
            control, end = message[0], 2 if message[0] & ONE_BYTE_FOLLOWS else len(message)
            (self.chip.data if control & DATA_FOLLOWS else self.chip.command)(message[1:end])
            message = message[end:]


@cache
def port(folder: Path) -> Port:
    return Port(folder)


def ports(bus: str = "*", device: str = "*") -> list[Port]:
    """Return the panels whose bus and bus device match the shell patterns."""
    return [port(folder) for folder in find.panels(bus, device)]
