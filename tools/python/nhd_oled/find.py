# SPDX-License-Identifier: GPL-2.0
"""Finding a panel's folder in sysfs, its device nodes and its properties."""

from __future__ import annotations

import os
import struct
from contextlib import suppress
from glob import glob
from pathlib import Path

from .errors import NoPanel

CARD, FRAMEBUFFER = "drm/card*", "graphics/fb*"


def panels(bus: str = "*", device: str = "*") -> list[Path]:
    """Return the panels whose bus and bus device match the shell patterns."""
    cards = Path("/sys/bus").glob(f"{bus}/drivers/nhd-oled-*/{device}/drm")
    return sorted(card.parent for card in cards)


def _kernel_name(node: str) -> str:
    """Return the kernel's name for the device at a path, such as "fb1", or an empty string."""
    with suppress(OSError):
        number = os.stat(node).st_rdev
        return Path(os.readlink(f"/sys/dev/char/{os.major(number)}:{os.minor(number)}")).name
    return ""


def node(panel: Path, kind: str) -> str | None:
    """Return the node of a panel's CARD or FRAMEBUFFER. In a container it may have any name."""
    names = [path.name for path in panel.glob(kind)]
    nodes = sorted(glob("/dev/fb*") + glob("/dev/dri/*"))
    return next((path for path in nodes if _kernel_name(path) in names), None)


def property_bytes(device: Path, name: str) -> bytes:
    """Return a property from the device tree. It is empty if absent, or hidden by a container."""
    with suppress(OSError):
        return (device / "of_node" / name).read_bytes()
    return b""


def property_cells(device: Path, name: str) -> tuple[int, ...]:
    value = property_bytes(device, name)
    return struct.unpack_from(f">{len(value) // 4}I", value)


def _only(found: list[Path], wanted: str, cure: str) -> Path:
    if len(found) > 1:  # A container sees every panel, and means the one that it was given.
        found = [panel for panel in found if node(panel, CARD)] or found
    if len(found) == 1:
        return found[0]
    if not (names := ", ".join(panel.name for panel in found or panels())):
        raise NoPanel('no panel found: "nhd-oled doctor" tells why')
    problem = "there are several panels" if found else "there is no panel"
    raise NoPanel(f"{problem}{wanted}: {cure} {names}")


def by_name(name: str | None) -> Path:
    cure = "call nhd_oled.panel() with one of"
    if name is None:
        return _only(panels(), "", cure)
    word = (_kernel_name(name) or Path(name).resolve().name) if Path(name).is_absolute() else name
    found = [
        panel
        for panel in panels()
        if word in [path.name for path in (panel, *panel.glob(CARD), *panel.glob(FRAMEBUFFER))]
    ]
    return _only(found, f' called "{name}"', cure)


def by_address(bus: str, device: str) -> Path:
    cure = 'put one there with "nhd-oled setup", or give the program the address of'
    return _only(panels(bus, device), f" at {bus} address {device}", cure)
