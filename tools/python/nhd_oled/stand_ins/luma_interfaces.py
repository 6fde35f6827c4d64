# SPDX-License-Identifier: GPL-2.0
"""luma's interface classes, on stand-ins for the bus and the pins where they lead to a panel.

An interface knows which of its pins is which. So the program's pins and speed need not be the
overlay's.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import wraps
from typing import Any

from .. import find
from .i2c import SMBus, bus_number
from .port import Port, low_bytes, port
from .spi import Wire

# The attribute of an interface that has its Port, or None if it leads to no panel
PORT = "_nhd_oled_port"


def port_of(interface: object) -> Port | None:
    found: Port | None = getattr(interface, "__dict__", {}).get(PORT)
    return found


class _Pins:
    """RPi.GPIO for one interface. The pins that it sets up in its constructor are the panel's."""

    LOW, HIGH, OUT = 0, 1, 0

    def __init__(self, interface: Any, given: Any) -> None:
        self._interface, self._given = interface, given
        self._own: set[int] = set()
        self.takes_pins = True
        # luma sets RPi.GPIO's mode here, and programs count on that. A panel needs no real pin.
        with suppress(Exception):
            self._hardware()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._hardware(), name)

    def _hardware(self) -> Any:
        self._given = self._given or self._interface.__rpi_gpio__()
        return self._given

    def setwarnings(self, state: bool) -> None:
        pass

    def setup(self, pin: int, *arguments: Any, **options: Any) -> None:
        if self.takes_pins:
            self._own.add(pin)
        elif pin not in self._own:
            self._hardware().setup(pin, *arguments, **options)

    def output(self, pin: int, level: int) -> None:
        if pin not in self._own:
            self._hardware().output(pin, level)
        elif pin == getattr(self._interface, "_DC", None):
            getattr(self._interface, PORT).set_dc(bool(level))
        elif pin == getattr(self._interface, "_RST", None):
            getattr(self._interface, PORT).set_reset(bool(level))

    def cleanup(self, *pins: Any) -> None:
        if self._given and not pins:
            self._given.cleanup()


def _attach(interface: object, bus: str, device: str, node: str | None = None) -> Port | None:
    """Look for the interface's panel. If the `node` for other devices is missing too, fail."""
    found = None
    if find.panels(bus, device) or (node and not os.path.exists(node)):
        found = port(find.by_address(bus, device))
    setattr(interface, PORT, found)
    return found


def _is_an_adapter(given: object) -> bool:
    """luma reaches an FTDI adapter on USB through these same classes."""
    return "FTDI" in type(given).__name__


def _patch_spi(kind: Any, any_select: bool) -> None:
    real: Callable[..., None] = kind.__init__

    @wraps(real)
    def __init__(
        self: Any,
        spi: Any = None,
        gpio: Any = None,
        port: int = 0,
        device: int = 0,
        bus_speed_hz: int = 8_000_000,
        *rest: Any,
        **options: Any,
    ) -> None:
        # gpio_cs_spi's constructor calls spi's, and that calls bitbang's. The first one decides.
        if PORT in vars(self) or _is_an_adapter(spi):
            vars(self).setdefault(PORT, None)
            return real(self, spi, gpio, port, device, bus_speed_hz, *rest, **options)
        name = f"spi{port}.{device}"
        if any_select and not find.panels("spi", name):
            name = f"spi{port}.*"  # The kernel has its own number for a chip select on a GPIO.
        if found := _attach(self, "spi", name, None if spi else f"/dev/spidev{port}.{device}"):
            spi, gpio, bus_speed_hz = Wire(found), _Pins(self, gpio), 8_000_000
        real(self, spi, gpio, port, device, bus_speed_hz, *rest, **options)
        if found:
            gpio.takes_pins = False

    kind.__init__ = __init__


def _patch_bitbang(kind: Any, bus: str) -> None:
    real: Callable[..., None] = kind.__init__

    @wraps(real)
    def __init__(self: Any, gpio: Any = None, *rest: Any, **options: Any) -> None:
        if PORT in vars(self) or not _attach(self, bus, "*"):
            return real(self, gpio, *rest, **options)
        real(self, pins := _Pins(self, gpio), *rest, **options)
        pins.takes_pins = False

    kind.__init__ = __init__
    _patch_writes(kind)


def _number_of(bus: Any) -> str:
    """Return the kernel's number for a bus that the program has opened, or a pattern for any."""
    if isinstance(bus, SMBus):
        return str(bus.number)
    with suppress(AttributeError, TypeError, OSError):
        return str(os.minor(os.fstat(bus.fd).st_rdev))
    return "*"


def _patch_i2c(kind: Any) -> None:
    real = kind.__init__

    @wraps(real)
    def __init__(self: Any, bus: Any = None, port: Any = 1, address: Any = 0x3C) -> None:
        number = bus_number(port) if bus is None else _number_of(bus)
        node = f"/dev/i2c-{number}" if bus is None else None
        with suppress(ValueError):  # luma has its own error for what is no address.
            name = f"{number}-{int(str(address), 0):04x}"
            if not _is_an_adapter(bus):
                _attach(self, "i2c", name, node)
        real(self, bus, port, address)

    kind.__init__ = __init__
    _patch_writes(kind)


def _patch_writes(kind: Any) -> None:
    """Hand the bytes over whole, where luma would cut them into blocks or bits."""
    real_command: Callable[..., None] = kind.command
    real_data: Callable[..., None] = kind.data

    @wraps(real_command)
    def command(self: Any, *words: int) -> None:
        if found := port_of(self):
            return found.chip.command(low_bytes(words))
        real_command(self, *words)

    @wraps(real_data)
    def data(self: Any, data: Iterable[int]) -> None:
        if found := port_of(self):
            return found.chip.data(low_bytes(data))
        real_data(self, data)

    kind.command, kind.data = command, data


def patch_serial(module: Any) -> None:
    _patch_i2c(module.i2c)
    _patch_bitbang(module.bitbang, "spi")
    _patch_spi(module.spi, any_select=False)
    _patch_spi(module.gpio_cs_spi, any_select=True)


def patch_parallel(module: Any) -> None:
    _patch_bitbang(module.bitbang_6800, "platform")
