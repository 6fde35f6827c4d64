# SPDX-License-Identifier: GPL-2.0
"""Stand-ins for a panel's D/C, reset and chip select pins in RPi.GPIO, lgpio and gpiozero.

The kernel holds the real lines, and a program that reached them would upset the controller.
"""

from __future__ import annotations

import warnings
from contextlib import suppress
from functools import cache
from glob import glob
from importlib import import_module
from typing import Any

from .port import Port, ports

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


def _listen(line: int) -> None:
    for port in _panels:
        if line in port.pins:
            port.note_input(line)


class _Library:
    """Puts its public methods in the place of a module's functions, and keeps those."""

    def __init__(self, module: Any) -> None:
        self._real = dict(vars(module))
        for name in vars(type(self)):
            if not name.startswith("_"):
                setattr(module, name, getattr(self, name))


class _RpiGpio(_Library):
    """A call without a pin of a panel goes to the library just as it came."""

    def __init__(self, module: Any) -> None:
        super().__init__(module)
        self._has_set_up_a_panel = False

    def _line(self, channel: int) -> int | None:
        """Return the GPIO line of a channel, if it is a panel's."""
        is_header = self._real["getmode"]() == self._real["BOARD"]
        line = HEADER.get(channel, -1) if is_header else channel
        return line if _is_a_panels(line) else None

    def _channels(self, arguments: tuple[Any, ...], options: dict[str, Any]) -> list[Any]:
        """Return the channels of a call, if a panel has any of them. rpi-lgpio says chanlist."""
        given = arguments[0] if arguments else options.get("channel", options.get("chanlist"))
        channels = _listed(given)
        return channels if any(self._line(each) is not None for each in channels) else []

    def setup(self, *arguments: Any, **options: Any) -> Any:
        if not (channels := self._channels(arguments, options)):
            return self._real["setup"](*arguments, **options)
        named = dict(zip(("direction", "pull_up_down", "initial"), arguments[1:]))  # noqa: B905
        named.update(item for item in options.items() if item[0] not in ("channel", "chanlist"))
        self._has_set_up_a_panel = True
        for each in channels:
            if (line := self._line(each)) is None:
                self._real["setup"](each, **named)
            elif named["direction"] != self._real["OUT"]:
                _listen(line)
            elif named.get("initial") not in (None, -1):
                _drive(line, named["initial"])

    def output(self, *arguments: Any, **options: Any) -> Any:
        if not (channels := self._channels(arguments, options)):
            return self._real["output"](*arguments, **options)
        values = _listed(arguments[1] if len(arguments) > 1 else options["value"])
        for index, each in enumerate(channels):
            level = values[index if len(values) > 1 else 0]
            if (line := self._line(each)) is None:
                self._real["output"](each, level)
            else:
                _drive(line, level)

    def input(self, channel: int) -> Any:
        if (line := self._line(channel)) is None:
            return self._real["input"](channel)
        return int(_levels.get(line, False))

    def gpio_function(self, channel: int) -> Any:
        if self._line(channel) is None:
            return self._real["gpio_function"](channel)
        return self._real["OUT"]

    def cleanup(self, *arguments: Any, **options: Any) -> Any:
        if not self._has_set_up_a_panel:
            return self._real["cleanup"](*arguments, **options)
        # The library does not know of the panel's pins. So it may warn that none is set up, and
        # forget its mode when the last other one goes.
        mode, channels = self._real["getmode"](), [*arguments, *options.values()]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if not channels or channels[0] is None:
                self._has_set_up_a_panel = False
                self._real["cleanup"]()
            elif others := [each for each in _listed(channels[0]) if self._line(each) is None]:
                self._real["cleanup"](others)
                self._real["setmode"](mode)


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, (list, tuple)) else [value]


class _Lgpio(_Library):
    # The handle of a GPIO device that cannot be opened, as in a container. A panel needs none.
    _NO_CHIP = 0x7FFF
    _IS_OUTPUT = 0x202

    def gpiochip_open(self, gpiochip: int) -> Any:
        try:
            return self._real["gpiochip_open"](gpiochip)
        except Exception:
            # Programs try one number after another, so refuse a wrong one if a right one exists.
            if glob("/dev/gpiochip*") or not ports():
                raise
            return self._NO_CHIP

    def gpiochip_close(self, handle: int) -> Any:
        return 0 if handle == self._NO_CHIP else self._real["gpiochip_close"](handle)

    def gpio_claim_output(self, handle: int, gpio: int, level: int = 0, lFlags: int = 0) -> Any:
        if not _is_a_panels(gpio):
            return self._real["gpio_claim_output"](handle, gpio, level, lFlags)
        return self.gpio_write(handle, gpio, level)

    def gpio_write(self, handle: int, gpio: int, level: int) -> Any:
        if not _is_a_panels(gpio):
            return self._real["gpio_write"](handle, gpio, level)
        _drive(gpio, level)
        return 0

    def gpio_claim_input(self, handle: int, gpio: int, lFlags: int = 0) -> Any:
        if _is_a_panels(gpio):
            _listen(gpio)
        return self._answer(0, "gpio_claim_input", handle, gpio, lFlags)

    def gpio_free(self, handle: int, gpio: int) -> Any:
        return self._answer(0, "gpio_free", handle, gpio)

    def gpio_read(self, handle: int, gpio: int) -> Any:
        return self._answer(int(_levels.get(gpio, False)), "gpio_read", handle, gpio)

    def gpio_get_mode(self, handle: int, gpio: int) -> Any:
        return self._answer(self._IS_OUTPUT, "gpio_get_mode", handle, gpio)

    def _answer(self, for_a_panel: int, function: str, handle: int, gpio: int, *rest: int) -> Any:
        if _is_a_panels(gpio):
            return for_a_panel
        return self._real[function](handle, gpio, *rest)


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
            if isinstance(self, module.InputDevice):
                _listen(_gpiozero_line(pin))
        real(self, pin, **options)

    module.GPIODevice.__init__ = __init__
