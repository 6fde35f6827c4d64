# SPDX-License-Identifier: GPL-2.0
"""A program's view of /dev/dri/cardN, for a device with one plane, CRTC and connector.

The structures are those of the kernel's include/uapi/drm/drm.h and drm_mode.h.
"""

import os
import select
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from ..hardware.picture import BYTES_PER_PIXEL, Picture
from .agent import ARENA, ARRAYS, Agent

FOURCC = {"XRGB8888": b"XR24", "RGB565": b"RG16", "R8": b"R8  ", "XBGR8888": b"XB24"}
PAGE_FLIP_EVENT, TEST_ONLY, NONBLOCK, ALLOW_MODESET = 0x1, 0x100, 0x200, 0x400
CLIENT_CAP_ATOMIC, VBLANK_RELATIVE = 3, 1
MODE_SIZE, ROOM = 68, 64
# x, y, width and height
Rectangle = tuple[int, int, int, int]


@dataclass(frozen=True)
class Event:
    sequence: int
    seconds: float


@dataclass(frozen=True)
class Buffer:
    """A framebuffer, which the agent has mapped at `address`."""

    agent: Agent
    id: int
    address: int
    pitch: int
    format: str
    handle: int

    def draw(self, picture: Picture, x: int = 0, y: int = 0) -> None:
        self.put(picture.encoded(self.format), picture.width, x, y)

    def put(self, data: bytes, width: int, x: int = 0, y: int = 0) -> None:
        """Copy in rows of pixels that are in the buffer's format."""
        size = BYTES_PER_PIXEL[self.format]
        start, row = self.address + y * self.pitch + x * size, width * size
        rows = len(data) // row
        if row != self.pitch and rows > 1:
            merged = bytearray(self.agent.peek(start, (rows - 1) * self.pitch + row))
            for n in range(rows):
                merged[n * self.pitch : n * self.pitch + row] = data[n * row : (n + 1) * row]
            data = bytes(merged)
        self.agent.poke(start, data)


class Card:
    def __init__(self, agent: Agent, path: str) -> None:
        self.agent, self.path = agent, path
        self.fd = agent.open(path)
        self._mappings: list[int] = []
        self._current: Buffer | None = None
        self.ioctl(0x0D, "2Q", CLIENT_CAP_ATOMIC, 1, direction=1)
        self.ioctl(0xA0, "4Q8I", 0, ARRAYS, ARRAYS + 4, 0, 0, 1, 1, 0, 0, 0, 0, 0)
        self.ioctl(0xB5, "QI4x", ARRAYS + 8, 1)
        self.crtc, self.connector, self.plane = struct.unpack("<3I", agent.peek(ARRAYS, 12))
        # Asking for no modes makes the kernel probe for them.
        for modes in 0, 1:
            found = self.ioctl(
                0xA7, "4Q12I", 0, ARRAYS, 0, 0, modes, 0, 0, 0, self.connector, *[0] * 7
            )
        self.connector_type, self.millimetres = found[9], found[12:14]
        self.mode = agent.peek(ARRAYS, MODE_SIZE)
        width, height, self.refresh = struct.unpack_from("<4xH8xH8xI", self.mode)
        self.size: tuple[int, int] = width, height

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if not self.agent.lost:
            self.close()

    def close(self) -> None:
        for address in self._mappings:
            self.agent.unmap(address)
        self.agent.close(self.fd)

    def ioctl(
        self,
        number: int,
        layout: str,
        *fields: int | bytes,
        arrays: bytes = b"",
        direction: int = 3,
    ) -> tuple[Any, ...]:
        """Make a DRM ioctl whose argument has a layout of module struct, and return its fields."""
        argument = struct.pack(f"<{layout}", *fields)
        request = direction << 30 | len(argument) << 16 | ord("d") << 8 | number
        return struct.unpack(f"<{layout}", self.agent.ioctl(self.fd, request, argument, arrays))

    def set_master(self, master: bool) -> None:
        self.ioctl(0x1E if master else 0x1F, "", direction=0)

    def formats(self) -> list[bytes]:
        count = self.ioctl(0xB6, "6IQ", self.plane, 0, 0, 0, 0, ROOM, ARRAYS)[5]
        return [code for (code,) in struct.iter_unpack("4s", self.agent.peek(ARRAYS, 4 * count))]

    def buffer(
        self,
        picture: Picture | None = None,
        pixel_format: str = "XRGB8888",
        padding: int = 0,
        offset: int = 0,
    ) -> Buffer:
        """Return a framebuffer of the picture, with bytes of noise before it and after each row."""
        picture = picture or Picture.filled(*self.size)
        pitch = picture.width * BYTES_PER_PIXEL[pixel_format] + padding
        size = offset + pitch * picture.height
        handle = self.ioctl(0xB2, "6IQ", -(-size // 1024), 256, 32, 0, 0, 0, 0)[4]
        address = self.agent.map(self.fd, size, self.ioctl(0xB3, "I4xQ", handle, 0)[1])
        self._mappings.append(address)
        if padding or offset:
            self.agent.poke(address, Picture.noise(size, 1).pixels)
        fb = self.add_framebuffer(handle, picture.size, pixel_format, pitch, offset)
        buffer = Buffer(self.agent, fb, address + offset, pitch, pixel_format, handle)
        buffer.draw(picture)
        return buffer

    def add_framebuffer(
        self, handle: int, size: tuple[int, int], pixel_format: str, pitch: int, offset: int
    ) -> int:
        """Return the id of a new framebuffer in the memory that a buffer's handle names."""
        fields = 0, *size, FOURCC[pixel_format], handle, pitch, offset
        return int(self.ioctl(0xB8, "3I4s4xI12xI12xI48x", *fields)[0])

    def export(self, buffer: Buffer) -> int:
        """Return a buffer as a dma-buf's file descriptor."""
        fd: int = self.ioctl(0x2D, "2Ii", buffer.handle, os.O_RDWR | os.O_CLOEXEC, 0)[2]
        self.agent.descriptors.add(fd)
        return fd

    def import_buffer(self, fd: int, address: int = 0) -> Buffer:
        """Return a 32-bit framebuffer in a dma-buf. To draw in it, say where it is mapped."""
        handle, pitch = self.ioctl(0x2E, "2Ii", 0, 0, fd)[0], 4 * self.size[0]
        fb = self.add_framebuffer(handle, self.size, "XRGB8888", pitch, 0)
        return Buffer(self.agent, fb, address, pitch, "XRGB8888", handle)

    def set_crtc(self, buffer: Buffer, x: int = 0, y: int = 0, mode: bytes = b"") -> None:
        fields = ARRAYS, 1, self.crtc, buffer.id, x, y, 0, 1, mode or self.mode
        self.ioctl(0xA2, f"Q7I{MODE_SIZE}s", *fields, arrays=struct.pack("<I", self.connector))

    def show(self, picture: Picture) -> None:
        """Put a whole frame on the panel, with no damage clips, in a buffer kept for this."""
        if self._current:
            self._current.draw(picture)
            self.dirty(self._current)
        else:
            self._current = self.buffer(picture)
            self.set_crtc(self._current)

    def dirty(self, buffer: Buffer, *clips: Rectangle) -> None:
        arrays = b"".join(struct.pack("<4H", x, y, x + w, y + h) for x, y, w, h in clips)
        self.ioctl(0xB1, "4IQ", buffer.id, 0, 0, len(clips), ARRAYS if clips else 0, arrays=arrays)

    def queue_flip(self, buffer: Buffer) -> None:
        self.ioctl(0xB0, "4IQ", self.crtc, buffer.id, PAGE_FLIP_EVENT, 0, 0)

    def flip(self, buffer: Buffer) -> Event:
        self.queue_flip(buffer)
        return self.event()

    def event(self) -> Event:
        data = self.agent.call("read", self.fd, ARENA, 32, fetch=32)[1]
        seconds, microseconds, sequence = struct.unpack("<16x3I4x", data)
        return Event(sequence, seconds + microseconds / 1e6)

    def has_event(self) -> bool:
        # A struct pollfd, and then a timeout of zero
        request = struct.pack("<i2h16x", self.fd, select.POLLIN, 0)
        return bool(self.agent.call("ppoll", ARENA, 1, ARENA + 8, send=request)[0])

    def wait_vblank(self, count: int = 1) -> Event:
        _, sequence, seconds, microseconds = self.ioctl(0x3A, "2I2q", VBLANK_RELATIVE, count, 0, 0)
        return Event(sequence, seconds + microseconds / 1e6)

    def _values(self, target: int) -> dict[int, int]:
        count = self.ioctl(0xB9, "2Q3I4x", ARRAYS, ARRAYS + 4 * ROOM, ROOM, target, 0)[2]
        found = struct.unpack(f"<{ROOM}I{ROOM}Q", self.agent.peek(ARRAYS, 12 * ROOM))
        return dict(zip(found[:count], found[ROOM:], strict=False))

    @cached_property
    def _properties(self) -> dict[str, tuple[int, int]]:
        """Map names to their object and property. CRTC_ID is the plane's."""
        found = {}
        for target in self.connector, self.crtc, self.plane:
            for number in self._values(target):
                name = self.ioctl(0xAA, "16xI4x32s8x", number, b"")[1].rstrip(b"\0").decode()
                found[name] = target, number
        return found

    def properties(self) -> dict[str, int]:
        values = {
            target: self._values(target) for target in (self.connector, self.crtc, self.plane)
        }
        return {name: values[target][number] for name, (target, number) in self._properties.items()}

    def blob(self, data: bytes) -> int:
        return int(self.ioctl(0xBD, "Q2I", ARRAYS, len(data), 0, arrays=data)[2])

    def commit(self, values: Mapping[str, int | bytes], flags: int = ALLOW_MODESET) -> None:
        """Set properties, by name, in one atomic commit. Bytes become a blob."""
        rows = [
            (*self._properties[name], self.blob(value) if isinstance(value, bytes) else value)
            for name, value in values.items()
        ]
        n = len(rows)
        targets, numbers, settings = zip(*rows, strict=True)
        unsigned = (setting % 2**64 for setting in settings)
        arrays = struct.pack(f"<{n}Q{3 * n}I", *unsigned, *targets, *[1] * n, *numbers)
        pointers = ARRAYS + 8 * n, ARRAYS + 12 * n, ARRAYS + 16 * n, ARRAYS
        self.ioctl(0xBC, "2I4Q16x", flags, n, *pointers, arrays=arrays)

    def damage(self, buffer: Buffer, clips: Sequence[Rectangle]) -> None:
        """Commit a framebuffer with FB_DAMAGE_CLIPS."""
        blob = b"".join(struct.pack("<4i", x, y, x + w, y + h) for x, y, w, h in clips)
        self.commit({"FB_ID": buffer.id, "FB_DAMAGE_CLIPS": blob}, 0)

    def dpms(self, on: bool) -> None:
        target, number = self._properties["DPMS"]
        self.ioctl(0xAB, "Q2I", 0 if on else 3, number, target)
