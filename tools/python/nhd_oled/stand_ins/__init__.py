# SPDX-License-Identifier: GPL-2.0
"""Stand-ins for the buses and pins of a panel, under the libraries that programs use.

A library is patched when it is imported. What a program sends to a panel's address or pins then
goes to an interpreter, and all else reaches the hardware through the library's own code.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType, TracebackType
from typing import Any

# The file of this folder, and its function, that patch each module
PATCHES = {
    "spidev": ("spi", "patch_spidev"),
    "Adafruit_PureIO.spi": ("spi", "patch_blinka"),
    "smbus": ("i2c", "patch"),
    "smbus2": ("i2c", "patch"),
    "Adafruit_PureIO.smbus": ("i2c", "patch"),
    "RPi.GPIO": ("pins", "patch_rpi_gpio"),
    "lgpio": ("pins", "patch_lgpio"),
    "gpiozero": ("pins", "patch_gpiozero"),
    "luma.core.interface.serial": ("luma_interfaces", "patch_serial"),
    "luma.core.interface.parallel": ("luma_interfaces", "patch_parallel"),
    "luma.oled.const": ("luma_devices", "patch_const"),
    "luma.oled.device": ("luma_devices", "patch_devices"),
}
# A panel needs none of these, so a missing one is made up. Programs try one library after
# another, though, and must find the real one: each is listed with those that could be next.
OPTIONAL: dict[str, list[str]] = {
    "spidev": [],
    "smbus": ["smbus2"],
    "smbus2": ["smbus"],
    "RPi": ["lgpio"],
    "RPi.GPIO": [],
    "lgpio": ["RPi"],
    "luma.oled": [],
    "luma.oled.const": [],
    "luma.oled.device": [],
}


class _Loader:
    """Runs a module's own loader, if it has one, and then the patch."""

    def __init__(self, name: str, real: Any) -> None:
        self._name, self._real = name, real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def create_module(self, spec: ModuleSpec) -> Any:
        return self._real and self._real.create_module(spec)

    def exec_module(self, module: ModuleType) -> None:
        try:
            if self._real:
                self._real.exec_module(module)
        except RuntimeError:  # This is how RPi.GPIO refuses a machine that it does not know.
            if self._name != "RPi.GPIO":
                raise
        if self._name in PATCHES:
            file, function = PATCHES[self._name]
            getattr(import_module(f"{__name__}.{file}"), function)(module)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in PATCHES and name not in OPTIONAL:
            return None
        others = (finder for finder in sys.meta_path if finder is not self)
        spec = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        if spec is None and name in OPTIONAL and not any(map(PathFinder.find_spec, OPTIONAL[name])):
            spec = ModuleSpec(name, None, is_package=True)
        elif spec is None or name not in PATCHES:
            return spec
        loader: Any = _Loader(name, spec.loader)
        spec.loader = loader
        return spec


def _print_errors_as_one_line() -> None:
    usual = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        from ..errors import PanelError

        if isinstance(error, PanelError):
            print(f"nhd_oled: {error}", file=sys.stderr)
        else:
            usual(kind, error, at)

    sys.excepthook = hook


def install() -> None:
    """Put the stand-ins in place, here and in each Python that this process starts or becomes."""
    if any(isinstance(finder, _Finder) for finder in sys.meta_path):
        return
    sys.meta_path.insert(0, _Finder())
    _print_errors_as_one_line()

    startup = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "startup")
    folders = os.environ["PYTHONPATH"].split(os.pathsep) if os.environ.get("PYTHONPATH") else []
    if startup not in folders:
        os.environ["PYTHONPATH"] = os.pathsep.join([startup, *folders])
