# SPDX-License-Identifier: GPL-2.0
"""A panel's DRM card, with two buffers of one byte a pixel.

A program keeps the card open while it runs, and is its DRM master only to start a frame. Its
picture covers the framebuffer, and so the console, until somebody draws another. When the card's
last file is closed, however that happens, DRM shows the framebuffer again.
"""

from __future__ import annotations

import errno
import fcntl
import mmap
import os
import select
import struct
import time
from array import array
from collections.abc import Callable
from typing import Any, NamedTuple

from PIL import Image

# From drm.h and drm_mode.h: each call's number, and the layout of its argument.
MODE_SIZE = 68
SET_MASTER, DROP_MASTER = 0x641E, 0x641F
GET_RESOURCES = 0xA0, "4Q8I"
GET_CRTC = 0xA1, f"Q7I{MODE_SIZE}s"
SET_CRTC = 0xA2, GET_CRTC[1]
GET_CONNECTOR = 0xA7, "4Q12I"
PAGE_FLIP = 0xB0, "4IQ"
CREATE_DUMB = 0xB2, "6IQ"
MAP_DUMB = 0xB3, "2IQ"
ADD_FB2 = 0xB8, "17I4Q"
GET_FB2 = 0xCE, ADD_FB2[1]
CLOSE_HANDLE = 0xB4, "I"
CLOSE_FB = 0xD0, "2I"
FORMAT_R8 = int.from_bytes(b"R8  ", "little")
PAGE_FLIP_EVENT = 1

# Seconds that are enough for a frame on the slowest bus, and between tries to take the card
PATIENCE, RETRY = 2, 0.005


def _address(buffer: array[int]) -> int:
    return buffer.buffer_info()[0]


def _zeros(count: int) -> list[int]:
    return [0] * count


def _patiently(attempt: Callable[[], None]) -> None:
    """Repeat an attempt while another program is the DRM master. In the end, raise EBUSY."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            return attempt()
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EBUSY) or error.filename:
                raise
        if time.monotonic() > deadline:
            raise OSError(errno.EBUSY, os.strerror(errno.EBUSY))
        time.sleep(RETRY)


class _Buffer(NamedTuple):
    handle: int
    pitch: int
    offset: int
    memory: mmap.mmap
    id: int


class Card:
    """Opening a card changes nothing on the glass. The first show() does."""

    def __init__(self, path: str) -> None:
        _patiently(lambda: self._open(path))
        # "nhd-oled doctor" knows a running program by this lock.
        fcntl.flock(self._fd, fcntl.LOCK_SH)
        self._events = select.poll()
        self._events.register(self._fd, select.POLLIN)
        self._flipping = False
        # The id of the buffer that this card showed last, which is 0 for a glass switched off
        self.last_shown: int | None = None

        crtc, self._connector, mode = array("I", [0]), array("I", [0]), array("B", bytes(MODE_SIZE))
        lists = 0, _address(crtc), _address(self._connector), 0
        self._call(GET_RESOURCES, *lists, 0, 1, 1, *_zeros(5))
        lists = 0, _address(mode), 0, 0
        self._call(GET_CONNECTOR, *lists, 1, 0, 0, 0, self._connector[0], *_zeros(7))
        self._crtc, self._mode = crtc[0], mode.tobytes()
        width, height = struct.unpack_from("4xH8xH", self._mode)
        self.size: tuple[int, int] = width, height
        # Only a controller with greys has a gamma table.
        self.has_greys = bool(self._call(GET_CRTC, 0, 0, self._crtc, *_zeros(5), b"")[6])
        self._buffers = [self._buffer(), self._buffer()]

    def _open(self, path: str) -> None:
        """Only a file that was opened on a free card may become its master again without root."""
        self._fd = os.open(path, os.O_RDWR | os.O_NONBLOCK)
        try:
            fcntl.ioctl(self._fd, SET_MASTER)
            # A master that leaves room for no mode makes the kernel look for modes.
            connector = array("I", [0])
            self._call(GET_RESOURCES, 0, 0, _address(connector), 0, 0, 0, 1, *_zeros(5))
            self._call(GET_CONNECTOR, *_zeros(8), connector[0], *_zeros(7))
            fcntl.ioctl(self._fd, DROP_MASTER)
        except OSError:
            os.close(self._fd)
            raise

    def _call(self, call: tuple[int, str], *fields: int | bytes) -> tuple[Any, ...]:
        number, layout = call
        argument = struct.pack(layout, *fields)
        request = 0xC0006400 | len(argument) << 16 | number
        return struct.unpack(layout, fcntl.ioctl(self._fd, request, argument))

    def _buffer(self) -> _Buffer:
        width, height = self.size
        *_, handle, pitch, length = self._call(CREATE_DUMB, height, width, 8, *_zeros(4))
        offset = self._call(MAP_DUMB, handle, 0, 0)[2]
        memory = mmap.mmap(self._fd, length, offset=offset)
        return _Buffer(handle, pitch, offset, memory, self._new_id(handle, pitch))

    def _new_id(self, handle: int, pitch: int) -> int:
        planes = handle, *_zeros(3), pitch, *_zeros(11)
        return int(self._call(ADD_FB2, 0, *self.size, FORMAT_R8, 0, *planes)[0])

    def shown(self) -> int:
        """Return the id of the buffer on the glass, whoever put it there, or 0."""
        return int(self._call(GET_CRTC, 0, 0, self._crtc, 0, 0, 0, 0, 0, b"")[3])

    def shows_own_picture(self) -> bool:
        """As the master, tell whether the glass still has the last frame of this card.

        The id of a kept frame is free once another covers it, and may be given to a third. The
        place at which a buffer is mapped is its own for as long as we have it.
        """
        if not (shown := self.shown()) or shown != self.last_shown:
            return False
        handle = self._call(GET_FB2, shown, *_zeros(20))[5]
        offset = self._call(MAP_DUMB, handle, 0, 0)[2]
        self._call(CLOSE_HANDLE, handle)
        return offset in (buffer.offset for buffer in self._buffers)

    def wait(self) -> None:
        """Wait until the last frame is on the glass."""
        if self._flipping:
            self._flipping = False
            if self._events.poll(1000 * PATIENCE):
                os.read(self._fd, 4096)

    def as_master(self, action: Callable[[], None]) -> None:
        """Wait for the last frame while others may draw, then take the card for an action."""

        def attempt() -> None:
            fcntl.ioctl(self._fd, SET_MASTER)
            try:
                action()
            finally:
                try:
                    fcntl.ioctl(self._fd, DROP_MASTER)
                except OSError:  # A signal handler has drawn meanwhile, or has closed the card.
                    pass

        self.wait()
        _patiently(attempt)

    def show(self, grey: Image.Image, keep: bool) -> None:
        """As the master, start to send a picture. Without `keep`, close() takes it away."""
        handle, pitch, _, memory, number = self._buffers[0]
        if keep:
            number = self._new_id(handle, pitch)
        memory[: pitch * grey.height] = grey.tobytes("raw", "L", pitch)
        try:
            self._call(PAGE_FLIP, self._crtc, number, PAGE_FLIP_EVENT, 0, 0)
            self._flipping = True
        except OSError:  # The glass is off, or has another program's format or frame under way.
            connectors = _address(self._connector), 1
            self._call(SET_CRTC, *connectors, self._crtc, number, 0, 0, 0, 1, self._mode)
        if keep:  # From here on, the id lives for as long as it is shown.
            self._call(CLOSE_FB, number, 0)
        self.last_shown = number
        self._buffers.reverse()

    def switch_off(self) -> None:
        """As the master, switch the glass off. The driver resets the controller to light it."""
        self._call(SET_CRTC, 0, 0, self._crtc, *_zeros(5), b"")
        self.last_shown = 0

    def close(self) -> None:
        for buffer in self._buffers:
            buffer.memory.close()
        os.close(self._fd)
