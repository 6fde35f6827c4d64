# SPDX-License-Identifier: GPL-2.0
"""luma.oled's device classes on a panel: display() takes a short cut past the bytes.

All else is luma.oled's own code. Where that is missing, or too old to know the SSD1305, plain
classes with the same names and parameters take its place.
"""

from __future__ import annotations

from functools import wraps
from importlib import import_module
from typing import Any

from luma.core import const
from luma.core.interface.serial import i2c
from PIL import Image

from ..chips import Kind, Ssd1305, Ssd1322
from ..device import Panel, to_grey
from ..errors import NoPanel, install_hint
from .luma_interfaces import port_of

# Each class that draws on a panel: whose commands it sends, and its default size. The first is
# the default of luma's --display, where luma.oled is not installed.
DEVICES: dict[str, tuple[Kind, int, int]] = {
    "ssd1306": (Ssd1305, 128, 64),
    "ssd1305": (Ssd1305, 128, 32),
    "ssd1309": (Ssd1305, 128, 64),
    "sh1106": (Ssd1305, 128, 64),
    "ssd1322": (Ssd1322, 256, 64),
    "ssd1322_nhd": (Ssd1322, 128, 64),
}
# The remap that these classes start with. Only a change from it is a turn.
REMAPS = {"ssd1322": 0x14, "ssd1322_nhd": 0x16}
OTHER_DEVICES = (
    *("ssd1315", "ssd1316", "ssd1325", "ssd1327", "ssd1331", "ssd1351", "ssd1362", "ssd1363"),
    *("sh1107", "ch1115", "ws0010", "winstar_weh"),
)


def _patch(kind: Any, name: str) -> None:
    real_init, real_display, real_cleanup = kind.__init__, kind.display, kind.cleanup

    @wraps(real_init)
    def __init__(self: Any, serial_interface: Any = None, *rest: Any, **options: Any) -> None:
        serial_interface = serial_interface or i2c()
        if port := port_of(serial_interface):
            chip = port.use_chip(DEVICES[name][0])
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


def _needs_luma_oled(name: str) -> NoPanel:
    hint = install_hint("python3-luma.oled", "luma.oled")
    return NoPanel(f"this {name} is no panel of the driver, so it needs luma.oled: {hint}")


class _PlainDevice(Panel):
    """Takes the place of a class of DEVICES where only luma.core is installed."""

    luma_name: str

    def __init__(
        self,
        serial_interface: object = None,
        width: int | None = None,
        height: int | None = None,
        rotate: int = 0,
        mode: str = "RGB",
        framebuffer: object = None,
        **_: object,
    ) -> None:
        interface = serial_interface or i2c()
        port = port_of(interface)
        if port is None or self.luma_name not in DEVICES:
            raise _needs_luma_oled(self.luma_name)
        chip, default_width, default_height = DEVICES[self.luma_name]
        if self.luma_name == "ssd1322_nhd":  # luma.oled ignores the size for this module.
            width = height = None
        size = width or default_width, height or default_height
        super().__init__(port.folder, size, rotate, mode if chip is Ssd1322 else "1")
        self.framebuffer, self._serial_interface = framebuffer, interface
        # Programs take the opcodes for command() from here.
        controller = "ssd1322" if self._chip.screen.has_greys else "ssd1306"
        self._const = getattr(import_module("luma.oled.const"), controller)


def patch_const(module: Any) -> None:
    if not hasattr(module, "ssd1306"):
        module.ssd1306 = module.sh1106 = const.common
        module.ssd1322 = type("ssd1322", (const.common,), {"SETCONTRAST": Ssd1322.CONTRAST})


def patch_devices(module: Any) -> None:
    if not hasattr(module, "ssd1306"):
        module.__all__ = [*DEVICES, *OTHER_DEVICES]
        for name in module.__all__:
            setattr(module, name, type(name, (_PlainDevice,), {"luma_name": name}))
        return
    # ssd1309 is an ssd1306 with nothing added.
    for name in DEVICES.keys() & vars(module).keys() - {"ssd1309"}:
        _patch(getattr(module, name), name)
    _prolong_start_up(module.ssd1322_nhd)
    if not hasattr(module, "ssd1305"):
        module.ssd1305 = _ssd1305(module.ssd1306)
        module.__all__.append("ssd1305")
