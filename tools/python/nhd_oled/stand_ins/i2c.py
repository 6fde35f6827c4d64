# SPDX-License-Identifier: GPL-2.0
"""A stand-in for the class SMBus of smbus, of smbus2, and of the library under Blinka."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from .port import Port, low_bytes, ports

READ = 1  # The flag of a message of i2c_rdwr()

# For each method that writes, the message that its arguments after the address make
WRITES: dict[str, Callable[..., bytes]] = {
    "write_quick": lambda: b"",
    "write_byte": lambda value: low_bytes([value]),
    "write_bytes": low_bytes,
    "write_byte_data": lambda register, value: low_bytes([register, value]),
    "write_word_data": lambda register, value: low_bytes([register, value, value >> 8]),
    "write_block_data": lambda register, data: low_bytes([register, len(data), *data]),
    "write_i2c_block_data": lambda register, data: low_bytes([register, *data]),
}
# Programs read only to see whether the panel is there.
READS: dict[str, Callable[..., Any]] = {
    "read_byte": lambda: 0,
    "read_bytes": bytes,
    "read_byte_data": lambda register: 0,
    "read_word_data": lambda register: 0,
    "read_i2c_block_data": lambda register, length=32: [0] * length,
}


class SMBus:
    """On a bus with a panel, the real one is opened only when another address is used."""

    _real_class: Any = None
    _real: Any = None
    # The kernel's number for the bus
    number: str | None = None

    def __init__(self, bus: int | str | None = None, *arguments: Any, **options: Any) -> None:
        self._arguments = arguments, options
        self._panels: dict[int, Port] = {}
        if bus not in (None, -1):
            self.open(bus)

    def open(self, bus: Any) -> None:
        self.close()
        self._bus, self.number = bus, bus_number(bus)
        found = ports("i2c", f"{self.number}-*")
        self._panels = {int(port.name.partition("-")[2], 16): port for port in found}
        if not found:
            self._hardware()

    def close(self) -> None:
        real, self._real = self._real, None
        if real:
            real.close()

    def __enter__(self) -> SMBus:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _hardware(self) -> Any:
        if self._real is None:
            arguments, options = self._arguments
            self._real = self._real_class(self._bus, *arguments, **options)
        return self._real

    def __getattr__(self, name: str) -> Any:
        if name in WRITES or name in READS:
            return partial(self._transfer, name)
        if name.startswith("_") or self.number is None:
            raise AttributeError(name)
        return getattr(self._hardware(), name)

    def _transfer(self, method: str, *arguments: Any, **options: Any) -> Any:
        named = {key: value for key, value in options.items() if key not in ("i2c_addr", "force")}
        port = self._panels.get(arguments[0] if arguments else options.get("i2c_addr", -1))
        if port is None:
            return getattr(self._hardware(), method)(*arguments, **options)
        if method in READS:
            return READS[method](*arguments[1:], **named)
        return port.write_i2c(WRITES[method](*arguments[1:], **named))

    def i2c_rdwr(self, *messages: Any) -> None:
        if others := [message for message in messages if message.addr not in self._panels]:
            self._hardware().i2c_rdwr(*others)
        for message in messages:
            if message.addr in self._panels and not message.flags & READ:
                self._panels[message.addr].write_i2c(bytes(message))


def bus_number(bus: int | str) -> str:
    """A bus is given by its number, or by the path of its node."""
    return os.path.realpath(str(bus)).rpartition("/")[2].removeprefix("i2c-")


def patch(module: Any) -> None:
    module.SMBus = type("SMBus", (SMBus,), {"_real_class": module.SMBus})
