# SPDX-License-Identifier: GPL-2.0
"""Errors whose text is one line that names the cure. Programs catch them as luma.core's."""

import sys
from functools import cache
from importlib import import_module
from typing import Any


def _lumas(name: str) -> Any:
    try:
        return getattr(import_module("luma.core.error"), name)
    except ImportError:  # A program for another library needs no luma.core.
        return Exception


class PanelError(_lumas("Error")):  # type: ignore[misc]
    """`python3 -m nhd_oled` prints these without a traceback."""


class NoPanel(PanelError, _lumas("DeviceNotFoundError")):  # type: ignore[misc]
    pass


class NoPermission(PanelError, _lumas("DevicePermissionError")):  # type: ignore[misc]
    pass


class WrongMode(PanelError, _lumas("DeviceDisplayModeError")):  # type: ignore[misc]
    pass


JOIN_VIDEO = 'join the group video, with "sudo adduser $USER video", and log in again'


def install_hint(debian: str, pypi: str) -> str:
    """Return how to get a missing library, which has these two names."""
    in_environment = sys.prefix != sys.base_prefix
    return f'run "pip install {pypi}"' if in_environment else f'run "sudo apt install {debian}"'


@cache
def warn(text: str) -> None:
    """Say once what is left undone, where the program can go on without it."""
    print(f"nhd_oled: {text}", file=sys.stderr)
