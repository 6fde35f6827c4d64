# SPDX-License-Identifier: GPL-2.0
"""The shipped overlays, booted: each line of config.txt gives a right picture on its module."""

import random

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.pi import firmware


def start(boot, wirings):
    return boot(
        *wirings.values(),
        describe=False,
        nodes=firmware.header_buses(),
        edit_tree=lambda tree: firmware.apply(tree, *wirings),
    )


def check_pictures(guest):
    for panel in guest.panels:
        # The overlay names a parallel panel by its chip select.
        if panel.wiring.kind == "platform":
            panel.sysfs = f"/sys/bus/platform/devices/parallel-{panel.wiring.cs}"
        with panel.fbdev() as fb:
            fb.write(Picture.marked(*panel.mode))
    for panel in guest.panels:
        panel.expect(Picture.marked(*panel.mode))


def test_defaults(boot):
    wirings = {
        "nhd-oled-spi": Wiring("nhd312", "spi"),
        "nhd-oled-i2c": Wiring("nhd223", "i2c", number=1),
        "nhd-oled-parallel": Wiring("nhd312", "8080", cs=26, wr=12, rd=13),
    }
    guest = start(boot, wirings)
    check_pictures(guest)
    assert guest.read("/sys/bus/spi/devices/spi0.1/modalias") == "spi:spidev"
    assert guest.panels[0].status.fastest_hz == 10_000_000


def test_boards_by_name(boot):
    upside_down = {"node": {"rotation": 180}}
    wirings = {
        "nhd-oled-spi,evo-sabre": Wiring("evo-sabre", "spi", dc=27, reset=24),
        "nhd-oled-spi,norns-shield,spi0-1": Wiring("norns", select=1, dc=5, reset=6, **upside_down),
        "nhd-oled-spi,zjy312,spi1-0,dc_pin=23": Wiring("zjy312", number=1, dc=23),
        "nhd-oled-spi,nhd55,spi1-1,dc_pin=23": Wiring("nhd55", number=1, select=1, dc=23),
        "nhd-oled-i2c,adafruit-bonnet": Wiring("adafruit223", "i2c", number=1, reset=4),
        "nhd-oled-i2c,ssd1309,address=0x3d": Wiring("ssd1309", "i2c", number=1, address=0x3D),
    }
    check_pictures(start(boot, wirings))


def test_parameters(boot):
    wirings = {
        "nhd-oled-spi,nhd223m,spi0-1,dc_pin=5,reset_pin=6,rotate=180,speed=2000000": Wiring(
            "nhd223m", "spi", select=1, dc=5, reset=6, node={"rotation": 180}
        ),
        "nhd-oled-spi,nhd28,spi1-0,3wire,no_reset,mirror_x,registers=c1:40": Wiring(
            "nhd28", "spi3", number=1, reset=None, node={"newhaven,mirror-x": True}
        ),
        "nhd-oled-i2c,ssd1305-128x64,address=0x3d,reset_pin=4,rotate=90,scrub_interval=7": Wiring(
            "adafruit128x64", "i2c", number=1, address=0x3D, reset=4, node={"rotation": 90}
        ),
        "nhd-oled-parallel,nhd27,6800,no_rw,e_pin=14,cs_pin=27,d0_pin=15": Wiring(
            "nhd27", "6800", cs=27, wr=None, rd=14, data=[15, *range(17, 24)]
        ),
    }
    guest = start(boot, wirings)
    check_pictures(guest)
    with_font, three_wire, i2c, _ = guest.panels
    assert with_font.status.fastest_hz == 2_000_000
    assert three_wire.register(0xC1) == b"\x40"
    assert guest.read(f"{i2c.sysfs}/scrub_interval") == "7"

    contents = random.Random(0).randbytes(64)
    guest.wire.rom(contents, select=0)
    guest.sh("head -c 64 /sys/bus/spi/devices/spi0.0/*/nvmem >/tmp/rom")
    assert guest.read_bytes("/tmp/rom") == contents
