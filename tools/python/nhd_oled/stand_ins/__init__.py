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
from importlib.machinery import ModuleSpec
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
    "luma.oled.device": ("luma_devices", "patch_devices"),
}
# Debian's package and PyPI's for each library that such programs use
LIBRARIES = {
    "luma": ("python3-luma.oled", "luma.oled"),
    "luma.core": ("python3-luma.core", "luma.core"),
    "luma.oled": ("python3-luma.oled", "luma.oled"),
    "PIL": ("python3-pil", "pillow"),
    "RPi": ("python3-rpi-lgpio", "rpi-lgpio"),
    **{name: (f"python3-{name}", name) for name in ("spidev", "smbus", "smbus2")},
    **{name: (f"python3-{name}", name) for name in ("lgpio", "gpiozero")},
}


class _Loader:
    """Runs a module's own loader, and then the patch."""

    def __init__(self, name: str, real: Any) -> None:
        self._name, self._real = name, real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def create_module(self, spec: ModuleSpec) -> Any:
        return self._real.create_module(spec)

    def exec_module(self, module: ModuleType) -> None:
        self._real.exec_module(module)
        file, function = PATCHES[self._name]
        getattr(import_module(f"{__name__}.{file}"), function)(module)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in PATCHES:
            return None
        others = (finder for finder in sys.meta_path if finder is not self)
        spec = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        if spec is not None:
            loader: Any = _Loader(name, spec.loader)
            spec.loader = loader
        return spec


def _print_errors_as_one_line() -> None:
    usual = sys.excepthook

    def hook(kind: type[BaseException], error: BaseException, at: TracebackType | None) -> None:
        from ..errors import PanelError, install_hint

        if isinstance(error, PanelError):
            print(f"nhd_oled: {error}", file=sys.stderr)
        elif isinstance(error, ModuleNotFoundError) and error.name in LIBRARIES:
            hint = install_hint(*LIBRARIES[error.name])
            print(f"nhd_oled: the library {error.name} is missing: {hint}", file=sys.stderr)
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
