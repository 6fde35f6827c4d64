# SPDX-License-Identifier: GPL-2.0
"""Stand-ins for spidev's SpiDev, and for the SPI class under Adafruit's Blinka."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from .. import find
from ..errors import NoPanel
from .port import Port, low_bytes, ports

# The driver has its own values for these, so they are only remembered.
SETTINGS = {
    **{"max_speed_hz": 8_000_000, "bits_per_word": 8, "mode": 0, "phase": 0, "polarity": 0},
    **dict.fromkeys(("cshigh", "cs_high", "no_cs", "loop", "read0", "ready"), False),
    **dict.fromkeys(("lsbfirst", "lsb_first", "threewire", "three_wire"), False),
}


class Wire:
    """An open SPI device that leads to a panel. Nothing comes back from one."""

    def __init__(self, port: Port) -> None:
        self._port = port
        vars(self).update(SETTINGS)

    def writebytes(self, values: Iterable[int], *_: Any, **__: Any) -> None:
        self._port.write_spi(low_bytes(values))

    def xfer(self, values: Iterable[int], *_: Any, **__: Any) -> list[int]:
        self.writebytes(values := list(values))
        return self.readbytes(len(values))

    def writebytes2(self, values: Any) -> None:
        """Of an array that lies in one piece, spidev sends the memory, whatever its items are."""
        with suppress(TypeError):
            if (memory := memoryview(values)).c_contiguous:
                values = memory.tobytes()
        self.writebytes(values)

    xfer2 = xfer3 = transfer = xfer

    def readbytes(self, count: int, *_: Any, **__: Any) -> list[int]:
        return [0] * count

    def open(self, bus: int, device: int) -> None:
        pass

    def close(self) -> None:
        pass

    def fileno(self) -> int:
        raise NoPanel(f"{self._port.name} has no spidev file: send with writebytes() or xfer()")


class _Proxy:
    """Passes everything on to `_target`, which is a Wire or the library's own object."""

    _real_class: Any = None
    _target: Any = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._target, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in SETTINGS:
            setattr(self._target, name, value)
        else:
            super().__setattr__(name, value)

    def _connect(self, path: str) -> Wire | None:
        """Return the way to the panel at a spidev path, or None if another device is there."""
        name = os.path.basename(path).replace("spidev", "spi")
        if found := ports("spi", name):
            return Wire(found[0])
        if not os.path.exists(path) and find.panels("spi"):
            names = ", ".join(panel.name for panel in find.panels("spi"))
            cure = f"for a panel, give the program the address of {names}"
            raise FileNotFoundError(errno.ENOENT, f"No such file or directory ({cure})", path)
        return None


class SpiDev(_Proxy):
    def __init__(self, bus: int = -1, client: int = -1) -> None:
        self._target = self._real_class()
        if bus >= 0:
            self.open(bus, client)

    def open(self, bus: int, device: int) -> None:
        self._target = self._connect(f"/dev/spidev{bus}.{device}") or self._real_class(bus, device)

    def open_path(self, path: str) -> None:
        self._target = self._connect(path) or self._real_class()
        if not isinstance(self._target, Wire):
            self._target.open_path(path)

    def close(self) -> None:
        self._target.close()

    def __enter__(self) -> SpiDev:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class BlinkaSpi(_Proxy):
    """Blinka opens a bus's first device for all of them, and drives each chip select itself."""

    def __init__(self, device: tuple[int, int] | str, *arguments: Any, **options: Any) -> None:
        path = device if isinstance(device, str) else "/dev/spidev{}.{}".format(*device)
        self._target = self._connect(path) or self._real_class(device, *arguments, **options)
        self._path = path
        bus = os.path.basename(path).replace("spidev", "spi").partition(".")[0]
        self._panels = ports("spi", f"{bus}.*")

    def _selected(self) -> Any:
        for port in self._panels:
            if port.is_selected:
                return Wire(port)
        if isinstance(self._target, Wire) and self._target._port.is_selected is False:
            cure = 'move the panel to another chip select with "nhd-oled setup"'
            raise NoPanel(f"another device needs {self._path}, which is the panel's: {cure}")
        return self._target

    def writebytes(self, *arguments: Any, **options: Any) -> Any:
        return self._selected().writebytes(*arguments, **options)

    def transfer(self, *arguments: Any, **options: Any) -> Any:
        return self._selected().transfer(*arguments, **options)


def patch_spidev(module: Any) -> None:
    SpiDev._real_class, module.SpiDev = module.SpiDev, SpiDev


def patch_blinka(module: Any) -> None:
    # The real class looks its constants up under the name that is taken from it here.
    for name, value in vars(module.SPI).items():
        if name.startswith("_IOC"):
            setattr(BlinkaSpi, name, value)
    BlinkaSpi._real_class, module.SPI = module.SPI, BlinkaSpi
