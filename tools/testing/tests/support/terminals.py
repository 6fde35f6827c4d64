# SPDX-License-Identifier: GPL-2.0
"""A monitor beside the panel, and the calls that give a terminal a font, a screen or a size."""

import struct

from rig.machine.agent import ARRAYS
from rig.machine.panel import FBIOPUT_CON2FBMAP

KDFONTOP, KD_FONT_OP_SET_TALL, GLYPHS = 0x4B72, 4, 256
KDSETMODE, VT_ACTIVATE, VT_WAITACTIVE, TIOCSWINSZ = 0x4B3A, 0x5606, 0x5607, 0x5414
KD_TEXT, KD_GRAPHICS = 0, 1
FBIOGET_CON2FBMAP = 0x460F


def add_monitor(guest):
    """Load the kernel's virtual card, and return the number of its framebuffer."""
    before = guest.listdir("/sys/class/graphics")
    guest.sh("modprobe vkms")
    (new,) = set(guest.listdir("/sys/class/graphics")) - set(before)
    return int(new.removeprefix("fb"))


def terminal_ioctl(guest, vt, request, argument, arrays=b""):
    with guest.opened(f"/dev/tty{vt}") as tty:
        guest.ioctl(tty, request, argument, arrays)


def set_font(guest, vt, width, height):
    """Load a font whose glyphs are all solid."""
    request = struct.pack("<5I4xQ", KD_FONT_OP_SET_TALL, 0, width, height, GLYPHS, ARRAYS)
    terminal_ioctl(guest, vt, KDFONTOP, request, b"\xff" * (GLYPHS * height * ((width + 7) // 8)))


def move(guest, vt, framebuffer):
    with guest.opened(f"/dev/fb{framebuffer}") as fd:
        guest.ioctl(fd, FBIOPUT_CON2FBMAP, struct.pack("<2I", vt, framebuffer))


def size_of(guest, vt=1):
    return tuple(map(int, reversed(guest.sh(f"stty -F /dev/tty{vt} size").split())))


def framebuffer_of(guest, vt, through=0):
    """Any framebuffer that exists can be asked: `through` is its number."""
    with guest.opened(f"/dev/fb{through}") as fd:
        answer = guest.ioctl(fd, FBIOGET_CON2FBMAP, struct.pack("<2i", vt, 0))
    return struct.unpack("<2i", answer)[1]


def switch_to(guest, vt):
    for request in VT_ACTIVATE, VT_WAITACTIVE:
        terminal_ioctl(guest, vt, request, vt)
