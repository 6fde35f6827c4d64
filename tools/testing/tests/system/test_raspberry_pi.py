# SPDX-License-Identifier: GPL-2.0
"""The shipped overlays on QEMU's Raspberry Pi 3, behind the Pi's own SPI, I2C and GPIO drivers."""

import re
import struct

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.agent import ARRAYS
from rig.machine.panel import wait_until
from rig.pi.board import Board
from rig.programs import command
from support.borrowing import STRIPES, borrower
from support.console_fonts import written
from support.controls import name

CONSOLE = "console=tty0 loglevel=7 fbcon=font:VGA8x8 vt.global_cursor_default=0"
KDFONTOP, KD_FONT_OP_GET = 0x4B72, 1
HOSTS = {"spi": "3f204000.spi", "i2c": "3f804000.i2c"}
# Each overlay line, the module that it describes, and the clock that it asks for
PANELS = {
    "nhd-oled-spi,nhd312": (Wiring("nhd312", "spi"), 10_000_000),
    "nhd-oled-spi,nhd28,3wire": (Wiring("nhd28", "spi3"), 10_000_000),
    "nhd-oled-spi,nhd223,spi0-1,dc_pin=5": (Wiring("nhd223", "spi", select=1, dc=5), 4_000_000),
    "nhd-oled-i2c,nhd223": (Wiring("nhd223", "i2c", number=1), 400_000),
}


def typeset(pi, rows):
    """Return rows of text in the console's 8x8 font, white on black."""
    with pi.opened("/dev/tty1") as tty:
        request = struct.pack("<5I4xQ", KD_FONT_OP_GET, 0, 8, 8, 256, ARRAYS)
        pi.ioctl(tty, KDFONTOP, request)
    font = pi.peek(ARRAYS, 256 * 32)
    lines = (font[32 * letter + y] for row in rows for y in range(8) for letter in row)
    pixels = bytes(255 * (line >> 7 - x & 1) for line in lines for x in range(8))
    return Picture(8 * len(rows[0]), 8 * len(rows), pixels)


def expect(pi, wanted):
    wait_until(lambda: pi.catch_up().glass() == wanted, 60)
    assert pi.panel.glass() == wanted, "\n".join([*pi.complaints(), pi.last_words()])


@pytest.mark.parametrize("overlay", PANELS)
def test_the_boot_log_is_exact(overlay):
    wiring, hz = PANELS[overlay]
    with Board(overlay, wiring, CONSOLE) as pi:
        (width, height), levels = pi.panel.size, wiring.glass.levels
        assert pi.listdir(f"/sys/bus/platform/drivers/{wiring.kind}-bcm2835/{HOSTS[wiring.kind]}")
        assert wait_until(lambda: "frame buffer device" in pi.log(), 60), pi.last_words()
        pi.write("/proc/sys/kernel/printk", 1)  # The screen has to hold still.

        rows = Picture(width // 8, height // 8, pi.read_bytes("/dev/vcs1")).rows()
        text = [row.decode().strip() for row in rows]
        assert sum(map(bool, text)) >= len(text) - 1
        assert [row for row in text if row not in pi.console()] == []

        drawn = Picture(width, height, pi.read_bytes("/dev/fb0")[1 : 4 * width * height : 4])
        expect(pi, drawn.quantised(levels))
        lit = bytes(255 * bool(grey) for grey in pi.panel.glass().pixels)
        assert Picture(width, height, lit) == typeset(pi, rows)

        # Noise has every level, and needs the longest transfers.
        frame = Picture.noise(width, height)
        pi.write("/dev/fb0", frame.encoded("XRGB8888"))
        expect(pi, frame.quantised(levels))

        assert pi.complaints() == []
        assert pi.panel.status.resets == 1
        assert 0.9 * hz < pi.panel.status.fastest_hz <= hz


# As the library bcm2835 does at its end, this makes GPIO 2 to 11 inputs behind the kernel's back.
# It also leaves reset exported, as a shell script would.
MESS = """devmem 0x3f200000 32 $(($(devmem 0x3f200000) & 0x3f))
devmem 0x3f200004 32 $(($(devmem 0x3f200004) & ~0x3f))
echo $(($(cat /sys/bus/platform/devices/3f200000.gpio/gpio/*/base) + 25)) >/sys/class/gpio/export
"""


@pytest.mark.parametrize("wiring", [Wiring("nhd223"), Wiring("nhd223", "i2c", number=1)], ids=name)
def test_a_lent_panel_comes_back_although_its_pins_were_left_in_a_mess(wiring):
    with Board(f"nhd-oled-{wiring.bus},nhd223", wiring, "iomem=relaxed fbcon=map:9") as pi:
        command.install(pi)
        draw = f"{borrower(pi, wiring)} </tmp/words; until [ -e /tmp/seen ]; do sleep 1; done"
        pi.write("/tmp/program", f"{draw}\n{MESS}")
        pi.sh("(nhd-oled lend -- sh /tmp/program; echo status $?) &>/tmp/said &")
        expect(pi, STRIPES)
        pi.write("/tmp/seen", "")
        assert wait_until(lambda: "status" in pi.read("/tmp/said"), 120)
        assert pi.read("/tmp/said") == "status 0"
        pi.sh("nhd-oled text back")
        expect(pi, Picture.filled(128, 32).pasted(written("back"), 0, 0))


def test_no_ack_is_refused_on_the_hardware_adapter():
    with Board("nhd-oled-i2c,nhd223,no_ack", Wiring("nhd223", "i2c", number=1, acks=False)) as pi:
        assert wait_until(lambda: "1-003c: probe with driver" in pi.log(3), 60), pi.last_words()
        assert re.search(r"1-003c: (error -\w+: )?newhaven,no-ack: .*i2c.gpio", pi.log(3))
        assert not pi.exists(f"{pi.sysfs}/driver")
        assert pi.complaints() == []
