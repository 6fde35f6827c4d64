# SPDX-License-Identifier: GPL-2.0
"""Drivers written elsewhere, on the emulated modules: they check the models, and set the pace."""

from ..hardware.wiring import Value, Wiring
from ..host.cache import PROJECT
from ..machine.guest import Guest
from ..machine.kms import Card

LUMA_PACKAGES = ("python3-luma.oled", "python3-spidev", "python3-smbus2")
# Mainline's drivers send the SSD1306's charge pump command.
MAINLINE_HABITS = ("has no command 8D",)
# luma.oled asks for a first phase that the datasheet calls invalid.
LUMA_HABITS = ("command B1 needs",)

_NHD223: dict[str, Value] = {
    "solomon,width": 128,
    "solomon,height": 32,
    "solomon,col-offset": 4,
    "solomon,page-offset": 0,
    "solomon,com-invdir": True,
}


def ssd130x(bus: str, module: str = "nhd223") -> Wiring:
    """Return a module as mainline's DRM driver wants it described."""
    if module == "nhd223":
        return Wiring(module, bus, node={"compatible": '"solomon,ssd1305"', **_NHD223})
    size: dict[str, Value] = {"solomon,width": 256, "solomon,height": 64}
    return Wiring(module, bus, node={"compatible": '"solomon,ssd1322"', **size})


def start_ssd130x(card: Card) -> None:
    """Light a panel of ssd130x, so that the next card.show() gives a right picture.

    That driver draws its first frame before it resets the chip, and then takes the window to be
    set still. A small update makes it send the window again.
    """
    card.set_crtc(buffer := card.buffer())
    card.dirty(buffer, (8, 8, 8, 8))


def ssd1307fb() -> Wiring:
    """Return an NHD-2.23 on I2C for mainline's fbdev driver."""
    return Wiring("nhd223", "i2c", node={"compatible": '"solomon,ssd1305fb-i2c"', **_NHD223})


def fbtft() -> Wiring:
    """Return an NHD-2.23 on an 8080 bus for the staging driver, with the module's own start-up."""
    start_up = "AE D5 10 A8 1F D3 00 40 AD 8E D8 05 20 01 A1 C8 DA 12 21 04 83 22 00 03 A4 A6 AF"
    # Each byte is given as a command, since this chip takes its parameters with D/C low.
    init = " ".join(f"0x10000{byte}" for byte in start_up.split())
    data = ", ".join(f"<&gpio {line} 0>" for line in Wiring().data)
    node: dict[str, Value] = {"compatible": '"solomon,ssd1305"', "init": f"<{init}>"}
    node |= {"width": 128, "height": 32, "buswidth": 8, "fps": 100}
    return Wiring("nhd223", "8080", node=node | {"data-gpios": None, "db-gpios": data})


def spidev(module: str = "nhd312") -> Wiring:
    """Return a module that is left to programs, on /dev/spidev0.0."""
    return Wiring(module, node={"compatible": '"rohm,dh2228fv"'})


def i2c_dev(module: str = "nhd223") -> Wiring:
    """Return a module that is left to programs, at 0x3C on /dev/i2c-0."""
    return Wiring(module, "i2c", reset=None, node={"compatible": '"nhd-oled,no-driver"'})


def luma(guest: Guest) -> str:
    """Return the command for a Python in the guest that has luma.oled, nhd_oled and the rig."""
    python = guest.python("luma", LUMA_PACKAGES)
    return python.replace("PYTHONPATH=", f"PYTHONPATH={guest.path(PROJECT / 'tools/python')}:")
