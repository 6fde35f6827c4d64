# SPDX-License-Identifier: GPL-2.0
"""Interpreters that turn a program's bytes for a controller into pictures for the driver."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path

from ..screen import Screen, screen
from .base import DISPLAY_OFF, DISPLAY_ON, Chip
from .ssd1305 import Ssd1305
from .ssd1322 import Ssd1322

__all__ = ["DISPLAY_OFF", "DISPLAY_ON", "Chip", "Kind", "Ssd1305", "Ssd1322", "chip"]

Kind = Callable[[Screen], Chip]


@cache
def _one_chip(panel: Path, kind: Kind) -> Chip:
    return kind(screen(panel))


def chip(panel: Path, kind: Kind | None = None) -> Chip:
    """Return a panel's interpreter: that of its own controller, unless `kind` names another."""
    return _one_chip(panel, kind or (Ssd1322 if screen(panel).has_greys else Ssd1305))
