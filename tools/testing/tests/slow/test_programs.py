# SPDX-License-Identifier: GPL-2.0
"""Part of `make test-programs`: Debian's viewers and toolkits show a picture pixel for pixel."""

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.recipes import LIBRARIES

MESA = "libegl1 libgles2 libgl1-mesa-dri".split()
PACKAGES = "fbi fonts-dejavu-core mpv ffmpeg".split() + MESA
SDL2 = "SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX={card} ffplay -nostats -an -fs"
PROGRAMS = {
    "fbi-fbdev": "fbi -d /dev/fb-oled -noverbose {file}",
    "fbi-drm": "fbi -d /dev/dri/oled -noverbose {file}",
    "ffmpeg": "ffmpeg -nostdin -i {file} -pix_fmt bgra -f fbdev /dev/fb-oled",
    "mpv": "mpv --vo=drm --drm-device=/dev/dri/oled --keep-open --osc=no {file}",
    "sdl2": SDL2 + " {file}",
}

PYTHON_PACKAGES = "python3-pygame python3-pyqt6 qt6-qpa-plugins".split() + MESA
QT = """
from PyQt6.QtGui import QPixmap
from PyQt6.QtWidgets import QApplication, QLabel
application = QApplication([])
label = QLabel(pixmap=QPixmap("/tmp/frame.ppm"))
label.showFullScreen()
application.exec()
"""
PYGAME = """
import pygame
pygame.display.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
screen.blit(pygame.image.load("/tmp/frame.ppm"), (0, 0))
while True:
    pygame.display.flip()
    pygame.event.wait(500)
"""
QT_FBDEV = "QT_QPA_FB_HIDECURSOR=1 QT_QPA_PLATFORM=linuxfb:fb=/dev/fb-oled"
QT_DRM = "QT_QPA_FB_HIDECURSOR=1 QT_QPA_PLATFORM=linuxfb QT_QPA_FB_DRM=1"
# A program, its environment, and the framebuffer's depth
TOOLKITS = {
    "qt-fbdev": (QT, QT_FBDEV, None),
    "qt-fbdev-16": (QT, QT_FBDEV, 16),
    "qt-fbdev-24": (QT, QT_FBDEV, 24),
    "qt-drm": (QT, QT_DRM, None),
    "pygame": (PYGAME, "SDL_VIDEODRIVER=kmsdrm SDL_KMSDRM_DEVICE_INDEX={card}", None),
}


def start(guest, module, command, debian=None, depth=None):
    """Return the second of two panels, as beside HDMI, and the picture that it should show."""
    if QT_DRM not in command:  # That one opens card0, whatever it is told.
        guest.attach(Wiring(bus="i2c", reset=None))
    panel = guest.attach(Wiring(module, node={"newhaven,bits-per-pixel": depth}))
    frame = panel.expected(Picture.noise(*panel.size))
    header = "P6\n{} {}\n255\n".format(*panel.size).encode()
    guest.write("/tmp/frame.ppm", header + bytes(v for v in frame.pixels for _ in range(3)))
    command = command.format(card=panel.card_number, file="/tmp/frame.ppm")
    guest.sh(f"ln -sf fb{panel.fb_number} /dev/fb-oled")  # As udev would
    guest.sh(f"ln -sf card{panel.card_number} /dev/dri/oled")
    debian = debian or guest.debian("players", PACKAGES, "trixie")
    guest.write("/tmp/output", "")
    guest.sh(f"{debian} env LD_LIBRARY_PATH={LIBRARIES} {command} </dev/tty1 >/tmp/output 2>&1 &")
    return panel, frame


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
@pytest.mark.parametrize("program", PROGRAMS)
def test_the_picture_is_exact(guest, program, module):
    panel, frame = start(guest, module, PROGRAMS[program])
    assert wait_until(lambda: panel.glass() == frame, 180), guest.read("/tmp/output")


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
@pytest.mark.parametrize("toolkit", TOOLKITS)
def test_a_toolkit_is_exact(guest, toolkit, module):
    program, environment, depth = TOOLKITS[toolkit]
    guest.write("/tmp/program.py", program)
    debian, _, python = guest.python("toolkits", PYTHON_PACKAGES).partition(" env ")
    panel, frame = start(guest, module, f"{environment} {python} /tmp/program.py", debian, depth)
    assert guest.read(f"/sys/class/graphics/fb{panel.fb_number}/bits_per_pixel") == str(depth or 32)
    assert wait_until(lambda: panel.glass() == frame, 180), guest.read("/tmp/output")


def test_sdl2_needs_egl_even_to_draw_in_software(guest):
    no_egl = "SDL_RENDER_DRIVER=software SDL_VIDEO_EGL_DRIVER=absent.so"
    panel, _ = start(guest, "nhd312", f"{no_egl} {PROGRAMS['sdl2']}")
    assert wait_until(lambda: "Failed to create window" in guest.read("/tmp/output"), 180), (
        guest.read("/tmp/output")
    )
    assert panel.glass() == Picture.filled(*panel.size)
