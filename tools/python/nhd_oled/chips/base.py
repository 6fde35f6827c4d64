# SPDX-License-Identifier: GPL-2.0
"""What both interpreters share: how the RAM looks on the glass, and when a frame is finished.

An interpreter takes the program's word for the picture, for on, off, invert and contrast, and for
a turn. The values of its start-up sequence are passed over, since the driver has its own.
"""

from __future__ import annotations

import atexit
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

from PIL import Image, ImageChops, ImageOps

from ..errors import PanelError, warn
from ..screen import Screen
from . import memory
from .ram import Ram

DISPLAY_OFF, DISPLAY_ON = 0xAE, 0xAF

# The bus has no word for the end of a frame. A frame is finished when the glass's last byte has
# been written, or before a byte is written again. Failing that, it is shown after two TICKs without
# data, or once the program has slept for LATEST since its first byte. Both are in seconds.
TICK, LATEST = 0.025, 0.25


def _time_asleep() -> float:
    """Return a clock that stands still while the program computes, however slow the machine."""
    return time.monotonic() - time.process_time()


@dataclass(frozen=True)
class Look:
    """The registers that change the glass at once."""

    on: bool = True
    inverse: bool = False
    all_pixels: int | None = None  # A grey that takes the place of the RAM's
    upside_down: bool = False
    start_line: int = 0


class Chip(ABC):
    """Starts as the last program has left the controller, for those that rely on its start-up."""

    # How many parameters follow a command, if any do
    PARAMETERS: Mapping[int, int]
    CONTRAST: int
    ROWS_IN_LINE: int

    def __init__(self, screen: Screen, ram: Ram, glass_bytes: int, usual_start: int) -> None:
        self.screen, self.ram = screen, ram
        self._glass_bytes, self._usual_start = glass_bytes, usual_start
        look, left = memory.recall(screen, screen.kept_picture())
        self._look = Look(**look)
        self._command = bytearray()  # One whose parameters are still to come
        self._mirrors_writes = self._is_mirrored = False
        self.is_starting = self._has_started = False
        self._keep = True
        # A picture from draw(), which goes into the RAM only if bytes are written over it
        self._drawn: Image.Image | None = left
        self._is_inherited = True
        # A 1 for each byte of the RAM that has been written since the last frame
        self._unsent = bytearray(len(ram.content))
        self._unsent_since: float | None = None
        self._quiet_ticks = 0
        self._watcher: threading.Thread | None = None
        atexit.register(self.finish, keep=True)

    @abstractmethod
    def _execute(self, opcode: int, parameters: bytes) -> None:
        """Act on a complete command, other than display on and off."""

    @abstractmethod
    def _decode(self, lines: bytes) -> Image.Image:
        """Return the picture in the glass's columns of every line."""

    @abstractmethod
    def _encode(self, grey: Image.Image) -> bytes:
        """Return the glass's columns of the lines that hold a picture."""

    @abstractmethod
    def command(self, data: bytes) -> None:
        """Take bytes that came with D/C low."""

    @abstractmethod
    def data(self, data: bytes) -> None:
        """Take bytes that came with D/C high."""

    def commands(self, words: bytes) -> None:
        """Take commands, each followed by its parameters."""
        with self.screen.lock:
            before, is_shown = self._look, False
            for word in words:
                self._command.append(word)
                opcode, *parameters = self._command
                if len(parameters) < self.PARAMETERS.get(opcode, 0):
                    continue
                self._command.clear()
                if opcode in (DISPLAY_OFF, DISPLAY_ON):
                    self._switch(is_shown := opcode == DISPLAY_ON)
                else:
                    self._execute(opcode, bytes(parameters))

            if before.on and not self._look.on:
                self.screen.show(None)
            elif is_shown or self._look != before:
                if is_shown and before.on:
                    self.screen.wake()
                self._send()

    def reset(self) -> None:
        """Act on a pulse of /RES. The glass goes off, so the driver starts the controller anew."""
        with self.screen.lock:
            self._start_afresh()
            self._look = Look(on=False)
            self._command.clear()
            self._mirrors_writes = False
            self.is_starting = True
            self.screen.show(None)

    def _switch(self, on: bool) -> None:
        """A start-up ends with display on. Without a reset, it begins with display off."""
        self._set(on=on)
        self.is_starting = not on and (self.is_starting or not self._has_started)
        self._has_started |= on

    def _note_multiplex_ratio(self) -> None:
        """Only a start-up sets that, so a second one is known by it."""
        self.is_starting |= not self._look.on
        if self.is_starting:
            self._start_afresh()

    def _start_afresh(self) -> None:
        """A program with a start-up of its own is not to show what another has left."""
        if self._is_inherited:
            self._drawn, self._is_inherited = None, False
            self._set(inverse=False, all_pixels=None)

    def _set(self, **registers: int | None) -> None:
        self._look = replace(self._look, **registers)

    def _set_contrast(self, contrast: float) -> None:
        if not self.is_starting:
            self.screen.set_contrast(contrast)

    def _leave_out(self, what: str) -> None:
        """Tell of a command that changes the picture, and that only the controller can do."""
        if not self.is_starting:
            warn(f"the controller's {what} is left out: draw the picture as it should look")

    def draw(self, grey: Image.Image, keep: bool) -> None:
        """Take a whole picture, as a short cut past its bytes."""
        with self.screen.lock:
            self._drawn, self._keep, self._is_mirrored = grey, keep, self._mirrors_writes
            self._is_inherited = False
            self._send()

    def finish(self, keep: bool) -> None:
        """Give the panel back."""
        with self.screen.lock:
            if keep:
                self._send_the_rest()
            self._unsent_since = None
            if (left := self.screen.release(keep)) is not None:
                self._remember(left if keep else None)

    def _remember(self, left: Image.Image | None) -> None:
        look = self._look
        if left is None or (look.on and not look.inverse and look.all_pixels is None):
            return memory.forget(self.screen)
        registers = {"on": look.on, "inverse": look.inverse, "all_pixels": look.all_pixels}
        with suppress(PanelError):  # The RAM may not fit the glass.
            plain = self._picture(replace(look, inverse=False, all_pixels=None))
            memory.remember(self.screen, left, registers, plain)

    def _glass_start(self) -> int:
        if self.ram.glass_start is not None:
            return self.ram.glass_start
        mirrored_start = self.ram.pitch - self._usual_start - self._glass_bytes
        return mirrored_start if self._is_mirrored else self._usual_start

    def _store_drawn(self) -> None:
        if self._drawn is not None:
            data, size = self._encode(self._drawn), self._glass_bytes
            for line in range(len(data) // size):
                start = line * self.ram.pitch + self._glass_start()
                self.ram.content[start : start + size] = data[line * size : (line + 1) * size]
            self._drawn = None

    def _write(self, data: bytes) -> None:
        with self.screen.lock:
            self._store_drawn()
            self._is_inherited = False
            self._keep, self._is_mirrored = True, self._mirrors_writes
            bottom = self._look.start_line + self.screen.size[1] - 1
            last_line = bottom // self.ROWS_IN_LINE % self.ram.height
            last_byte = last_line * self.ram.pitch + self._glass_start() + self._glass_bytes - 1
            done, is_finished = 0, False
            for run in self.ram.places(len(data)):
                if self._unsent.find(1, run.start, run.stop) >= 0:
                    self._send()
                self.ram.content[run.start : run.stop] = data[done : done + len(run)]
                self._unsent[run.start : run.stop] = b"\1" * len(run)
                self._unsent_since = self._unsent_since or _time_asleep()
                self._quiet_ticks = 0
                done += len(run)
                is_finished |= last_byte in run

            if is_finished:
                self._send()
            elif self._watcher is None or not self._watcher.is_alive():
                self._start_watcher()

    def _start_watcher(self) -> None:
        self._watcher = threading.Thread(target=self._watch, name="nhd_oled", daemon=True)
        try:
            self._watcher.start()
        except RuntimeError:  # Python is shutting down.
            self._send()

    def _watch(self) -> None:
        while True:
            time.sleep(TICK)
            with self.screen.lock:
                self._quiet_ticks += 1
                since = self._unsent_since
                if since is None or self._quiet_ticks > 2 or _time_asleep() - since > LATEST:
                    self._watcher = None
                    return self._send_the_rest()

    def _send_the_rest(self) -> None:
        """Send a frame that is only partly written. No call of the program can take an error."""
        try:
            if self._unsent_since is not None:
                self._send()
        except PanelError as error:
            warn(str(error))

    def _send(self) -> None:
        if self._unsent_since is not None:
            self._unsent, self._unsent_since = bytearray(len(self._unsent)), None
        if self._look.on:
            self.screen.show(self._picture(self._look), self._keep)

    def _picture(self, look: Look) -> Image.Image:
        if look.all_pixels is not None:
            grey = Image.new("L", self.screen.size, look.all_pixels)
        elif self._drawn is not None and not look.start_line:
            grey = self._drawn
        else:
            self._store_drawn()
            starts = range(self._glass_start(), len(self.ram.content), self.ram.pitch)
            lines = b"".join(self.ram.content[at : at + self._glass_bytes] for at in starts)
            grey = ImageChops.offset(self._decode(lines), 0, -look.start_line)
            self.screen.check_size((grey.width, min(self.screen.size)))
            grey = grey.crop((0, 0, *self.screen.size))
        if self._is_mirrored:
            grey = ImageOps.mirror(grey)
        if look.upside_down:
            grey = ImageOps.flip(grey)
        return ImageOps.invert(grey) if look.inverse and look.all_pixels is None else grey
