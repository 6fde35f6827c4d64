# SPDX-License-Identifier: GPL-2.0
"""A panel's brightness. A program may dim the glass, but never lights what the user put out."""

from __future__ import annotations

import errno
from contextlib import suppress
from pathlib import Path

from .errors import JOIN_VIDEO, warn

MAX_BRIGHTNESS = 31


def brightness_for(contrast: float) -> int:
    """Return the backlight's level that is nearest to a value of the contrast register.

    The driver's levels are even steps of lightness. Level 0 is left out: it switches the glass
    off, which contrast 0 does not.
    """

    def distance(level: int) -> float:
        return abs(255 * ((level + 5) / (MAX_BRIGHTNESS + 5)) ** 3 - contrast)

    return min(range(1, MAX_BRIGHTNESS + 1), key=distance)


class Backlight:
    def __init__(self, panel: Path) -> None:
        self._file = panel / f"backlight/nhd-oled-{panel.name}/brightness"
        # The level that this program set last, and the user's level from before
        self._ours: int | None = None
        self._users = 0

    def _level(self) -> int:
        return int(self._file.read_text())

    def set_contrast(self, contrast: float) -> None:
        try:
            if not (level := self._level()):
                return
            if level != self._ours:
                self._users = level
            self._file.write_text(str(wanted := brightness_for(contrast)))
            self._ours = wanted
        except PermissionError:
            warn(f"the contrast stays, for lack of permission for {self._file}: {JOIN_VIDEO}")
        except OSError as error:
            if error.errno != errno.EROFS:
                raise
            warn('the contrast stays, since /sys is read-only: use "nhd-oled light" on the host')

    def wake(self) -> bool:
        """End the sleep of an idle panel, by setting the level it has. Return whether that went."""
        with suppress(OSError):
            self._file.write_text(str(self._level()))
            return True
        return False

    def restore(self) -> None:
        """Go back to the user's level, unless somebody has set another meanwhile."""
        if self._ours == self._level():
            self._file.write_text(str(self._users))
        self.forget()

    def forget(self) -> None:
        self._ours = None
