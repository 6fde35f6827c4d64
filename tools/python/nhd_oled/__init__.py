# SPDX-License-Identifier: GPL-2.0
"""luma.core devices on the panels of the nhd-oled driver.

New programs call panel(). One that drives the bus runs as `python3 -m nhd_oled PROGRAM.py`.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .device import Panel

__all__ = ["panel"]


def panel(name: str | None = None, *, rotate: int = 0, mode: str | None = None) -> Panel:
    """Return a luma.core device on a panel.

    `name` picks one of several panels: a bus device such as "spi0.0" or "1-003c", or the path of
    its framebuffer or card. `rotate` counts quarter turns clockwise. `mode` is "1" or "RGB", and
    by default "RGB" where the panel has greys. A failure raises an error of luma.core.error.
    """
    # Imported late, since a program under `python3 -m nhd_oled` may do without luma.core.
    from . import device, find

    return device.Panel(find.by_name(name), rotate=rotate, mode=mode)
