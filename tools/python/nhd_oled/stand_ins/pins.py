# SPDX-License-Identifier: GPL-2.0
"""Stand-ins for a panel's D/C, reset and chip select pins in RPi.GPIO, lgpio and gpiozero.

The kernel holds the real lines, and a program that reached them would upset the controller.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from glob import glob
from importlib import import_module
from typing import Any

from .port import Port, missing_library, ports

# The GPIO line at each pin of a Raspberry Pi's header
HEADER = {
    **{3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10},
    **{21: 9, 22: 25, 23: 11, 24: 8, 26: 7, 27: 0, 28: 1, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19},
    **{36: 16, 37: 26, 38: 20, 40: 21},
}

_panels: list[Port] = []
_levels: dict[int, bool] = {}


def _is_a_panels(line: int) -> bool:
    if not _panels:  # At boot, the driver may come after the program's imports.
        _panels.extend(ports())
    return any(line in port.pins for port in _panels)


def _drive(line: int, level: object) -> None:
    _levels[line] = bool(level)
    for port in _panels:
        if line in port.pins:
            port.pins[line](bool(level))


class _Library:
    """Puts its public methods in the place of a module's functions, and keeps those."""

    CONSTANTS: dict[str, int] = {}

    def __init__(self, module: Any) -> None:
        self._name, self._functions = module.__name__, dict(vars(module))
        for name, value in self.CONSTANTS.items():
            vars(module).setdefault(name, value)
        for name in vars(type(self)):
            if name.islower() and not name.startswith("_"):
                setattr(module, name, getattr(self, name))

    def _real(self, function: str, line: object) -> Callable[..., Any]:
        if function not in self._functions:
            raise missing_library(self._name, f"pin {line}")
        real: Callable[..., Any] = self._functions[function]
        return real


class _RpiGpio(_Library):
    CONSTANTS = {
        **{"LOW": 0, "HIGH": 1, "OUT": 0, "IN": 1, "BOARD": 10, "BCM": 11},
        **{"PUD_OFF": 20, "PUD_DOWN": 21, "PUD_UP": 22, "RISING": 31, "FALLING": 32, "BOTH": 33},
    }

    def __init__(self, module: Any) -> None:
        super().__init__(module)
        self._module = module
        self._mode: int | None = None
        self._uses_hardware = False

    def _line(self, channel: int) -> int | None:
        """Return the GPIO line of a channel, if it is a panel's."""
        line = HEADER.get(channel, -1) if self._mode == self._module.BOARD else channel
        return line if _is_a_panels(line) else None

    def _hardware(self, function: str, channel: int) -> Callable[..., Any]:
        """Setting the mode may open the GPIO device, so that waits until it is needed."""
        real = self._real(function, channel)
        if self._mode is not None and not self._uses_hardware:
            self._functions["setmode"](self._mode)
            self._uses_hardware = True
        return real

    def setmode(self, mode: int) -> None:
        if self._uses_hardware:
            self._functions["setmode"](mode)
        self._mode = mode

    def getmode(self) -> int | None:
        return self._mode

    def setwarnings(self, state: bool) -> None:
        if "setwarnings" in self._functions:
            self._functions["setwarnings"](state)

    def setup(self, channel: Any, direction: int, *arguments: Any, **options: Any) -> None:
        initial = options.get("initial", arguments[1] if len(arguments) > 1 else None)
        for each in _listed(channel):
            if (line := self._line(each)) is None:
                self._hardware("setup", each)(each, direction, *arguments, **options)
            elif direction == self._module.OUT and initial not in (None, -1):
                _drive(line, initial)

    def output(self, channel: Any, value: Any) -> None:
        channels, values = _listed(channel), _listed(value)
        for index, each in enumerate(channels):
            level = values[index if len(values) > 1 else 0]
            if (line := self._line(each)) is None:
                self._hardware("output", each)(each, level)
            else:
                _drive(line, level)

    def input(self, channel: int) -> Any:
        if (line := self._line(channel)) is None:
            return self._hardware("input", channel)(channel)
        return int(_levels.get(line, False))

    def gpio_function(self, channel: int) -> Any:
        if self._line(channel) is None:
            return self._hardware("gpio_function", channel)(channel)
        return self._module.OUT

    def cleanup(self, channel: Any = None) -> None:
        if channel is None:
            if self._uses_hardware:
                self._functions["cleanup"]()
            self._mode, self._uses_hardware = None, False
        elif others := [each for each in _listed(channel) if self._line(each) is None]:
            if self._uses_hardware:
                self._functions["cleanup"](others)
                # The library forgets its mode when its last channel goes.
                self._functions["setmode"](self._mode)


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, (list, tuple)) else [value]


class _Lgpio(_Library):
    # The handle of a GPIO device that cannot be opened, as in a container. A panel needs none.
    NO_CHIP = 0x7FFF
    IS_OUTPUT = 0x202

    def gpiochip_open(self, gpiochip: int) -> Any:
        try:
            return self._real("gpiochip_open", gpiochip)(gpiochip)
        except Exception:
            # Programs try one number after another, so refuse a wrong one if a right one exists.
            if "gpiochip_open" in self._functions and (glob("/dev/gpiochip*") or not ports()):
                raise
            return self.NO_CHIP

    def gpiochip_close(self, handle: int) -> Any:
        return 0 if handle == self.NO_CHIP else self._functions["gpiochip_close"](handle)

    def gpio_claim_output(self, handle: int, gpio: int, level: int = 0, lFlags: int = 0) -> Any:
        if not _is_a_panels(gpio):
            return self._real("gpio_claim_output", gpio)(handle, gpio, level, lFlags)
        return self.gpio_write(handle, gpio, level)

    def gpio_write(self, handle: int, gpio: int, level: int) -> Any:
        if not _is_a_panels(gpio):
            return self._real("gpio_write", gpio)(handle, gpio, level)
        _drive(gpio, level)
        return 0

    def gpio_claim_input(self, handle: int, gpio: int, lFlags: int = 0) -> Any:
        return self._answer(0, "gpio_claim_input", handle, gpio, lFlags)

    def gpio_free(self, handle: int, gpio: int) -> Any:
        return self._answer(0, "gpio_free", handle, gpio)

    def gpio_read(self, handle: int, gpio: int) -> Any:
        return self._answer(int(_levels.get(gpio, False)), "gpio_read", handle, gpio)

    def gpio_get_mode(self, handle: int, gpio: int) -> Any:
        return self._answer(self.IS_OUTPUT, "gpio_get_mode", handle, gpio)

    def _answer(self, for_a_panel: int, function: str, handle: int, gpio: int, *rest: int) -> Any:
        if _is_a_panels(gpio):
            return for_a_panel
        return self._real(function, gpio)(handle, gpio, *rest)


def patch_rpi_gpio(module: Any) -> None:
    _RpiGpio(module)


def patch_lgpio(module: Any) -> None:
    _Lgpio(module)


def _gpiozero_line(pin: object) -> int:
    """Return the line for any of gpiozero's names: 24, "GPIO24", "BCM24", "BOARD18" or "J8:18"."""
    name = str(pin).upper()
    with suppress(ValueError):
        if name.startswith(("BOARD", "J8:")):
            return HEADER.get(int(name.removeprefix("BOARD").removeprefix("J8:")), -1)
        return int(name.removeprefix("GPIO").removeprefix("BCM"))
    return -1


def patch_gpiozero(module: Any) -> None:
    """Give a panel's pins a factory of their own, whichever the program's other pins have."""

    @cache
    def factory() -> Any:
        mock = import_module("gpiozero.pins.mock")

        class Pin(mock.MockPin):  # type: ignore[misc,name-defined]
            def _set_state(self, value: bool) -> None:
                super()._set_state(value)
                self.clear_states()  # The mock would keep every change for ever.
                _drive(_gpiozero_line(repr(self)), value)

        return mock.MockFactory(pin_class=Pin)

    real = module.GPIODevice.__init__

    def __init__(self: Any, pin: object = None, **options: Any) -> None:
        if _is_a_panels(_gpiozero_line(pin)):
            options["pin_factory"] = factory()
        real(self, pin, **options)

    module.GPIODevice.__init__ = __init__
