# SPDX-License-Identifier: GPL-2.0
"""What a controller keeps from one program to the next: its RAM, and whether it is off or inverse.

The framebuffer has only how the glass looks. Where the RAM differs from that, a note in /dev/shm
has the rest. It holds for as long as the framebuffer stays as its program has left it.
"""

from __future__ import annotations

import json
import os
import zlib
from contextlib import suppress
from typing import IO, Any

from PIL import Image

from ..screen import Screen


def _open(screen: Screen, mode: str) -> IO[bytes]:
    def own_file(path: str, flags: int) -> int:
        fd = os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK, 0o600)
        if os.fstat(fd).st_uid != os.geteuid():
            os.close(fd)
            raise PermissionError(path)
        return fd

    return open(f"/dev/shm/nhd-oled-{screen.name}-{os.geteuid()}", mode, opener=own_file)


def remember(screen: Screen, left: Image.Image, look: dict[str, Any], ram: Image.Image) -> None:
    """Note that with `left` in the framebuffer, the RAM has a picture and the registers a look."""
    with suppress(OSError), _open(screen, "ab") as note:
        note.truncate(0)
        note.write(json.dumps([zlib.crc32(left.tobytes()), look]).encode() + b"\n" + ram.tobytes())


def recall(screen: Screen, left: Image.Image) -> tuple[dict[str, Any], Image.Image]:
    """Return the look and the RAM's picture that go with `left` in the framebuffer."""
    with suppress(OSError, ValueError), _open(screen, "rb") as note:
        checksum, look = json.loads(note.readline())
        if checksum == zlib.crc32(left.tobytes()):
            return look, Image.frombytes("L", left.size, note.read())
    return {}, left


def forget(screen: Screen) -> None:
    with suppress(OSError), _open(screen, "rb") as note:
        os.unlink(note.name)
