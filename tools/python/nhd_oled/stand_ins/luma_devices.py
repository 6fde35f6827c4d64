# SPDX-License-Identifier: GPL-2.0
"""luma.oled's device classes on a panel: display() takes a short cut past the bytes.

All else is luma.oled's own code. One that is too old to know the SSD1305 gets that class.
"""

from __future__ import annotations

from functools import wraps
from typing import Any

from luma.core.interface.serial import i2c
from PIL import Image

from ..chips import Kind, Ssd1305, Ssd1322
from ..device import to_grey
from .luma_interfaces import port_of

# Each class that draws on a panel, and whose commands it sends. ssd1309 is an ssd1306 as it is.
DEVICES: dict[str, Kind] = {
    **dict.fromkeys(("ssd1305", "ssd1306", "sh1106"), Ssd1305),
    **dict.fromkeys(("ssd1322", "ssd1322_nhd"), Ssd1322),
}
# The remap that these classes start with. Only a change from it is a turn.
REMAPS = {"ssd1322": 0x14, "ssd1322_nhd": 0x16}


def _patch(kind: Any, name: str) -> None:
    real_init, real_display, real_cleanup = kind.__init__, kind.display, kind.cleanup

    @wraps(real_init)
    def __init__(self: Any, serial_interface: Any = None, *rest: Any, **options: Any) -> None:
        serial_interface = serial_interface or i2c()
        if port := port_of(serial_interface):
            chip = port.use_chip(DEVICES[name])
            chip.reset()
            if isinstance(chip, Ssd1322):
                chip.upright = REMAPS[name]
        real_init(self, serial_interface, *rest, **options)

    @wraps(real_display)
    def display(self: Any, image: Image.Image) -> None:
        if port := port_of(self._serial_interface):
            if (self._w, self._h) == port.chip.screen.size:
                return port.chip.draw(to_grey(self, image), keep=self.persist)
            # A program's own subclass may know how to make another size fit.
            if type(self).__module__ == kind.__module__:
                port.chip.screen.check_size((self._w, self._h))
        real_display(self, image)

    @wraps(real_cleanup)
    def cleanup(self: Any) -> None:
        if port := port_of(self._serial_interface):
            return port.chip.finish(keep=self.persist)
        real_cleanup(self)

    kind.__init__, kind.display, kind.cleanup = __init__, display, cleanup


def _prolong_start_up(kind: Any) -> None:
    """For a class that lights the glass first, and sets its start-up contrast after that."""
    real = kind._init_sequence

    def _init_sequence(self: Any) -> None:
        real(self)
        if port := port_of(self._serial_interface):
            port.chip.is_starting = True

    kind._init_sequence = _init_sequence


def _ssd1305(ssd1306: Any) -> type:
    def __init__(
        self: Any,
        serial_interface: Any = None,
        width: int = 128,
        height: int = 32,
        *rest: Any,
        **options: Any,
    ) -> None:
        ssd1306.__init__(self, serial_interface, width, height, *rest, **options)
        if height == 32:  # Its rows alternate, and its glass starts at column 4.
            self.command(0xDA, 0x12)
            self._colstart, self._colend = 4, 132

    return type("ssd1305", (ssd1306,), {"__init__": __init__, "__module__": ssd1306.__module__})


def patch_devices(module: Any) -> None:
    for name in DEVICES.keys() & vars(module).keys():
        _patch(getattr(module, name), name)
    _prolong_start_up(module.ssd1322_nhd)
    if not hasattr(module, "ssd1305"):
        module.ssd1305 = _ssd1305(module.ssd1306)
        module.__all__.append("ssd1305")
