# SPDX-License-Identifier: GPL-2.0
"""What borrower.c sends to an NHD-2.23, and what the glass then shows."""

from rig.hardware.picture import Picture
from rig.host import build
from support import SUPPORT

START_UP = "ae d5 10 a8 1f d3 00 40 ad 8e d8 05 20 00 a1 c8 da 12 21 00 83 22 00 07 a4 a6"
# Of every byte of the RAM, the upper four rows are lit. The chip is left inverse, and in a command.
WORDS = f"{START_UP} {'10f ' * 132 * 8} af a7 81"
STRIPES = Picture(128, 32, bytes(255 * (y % 8 >= 4) for y in range(32) for _ in range(128)))


def borrower(machine, wiring):
    """Put the program into a guest, and return its command line."""
    machine.write("/tmp/words", WORDS)
    program = build.program(SUPPORT / "borrower.c").read_bytes()
    machine.run("rm /usr/local/bin/borrower")
    machine.write("/usr/local/bin/borrower", program, 0o755)
    nodes = {"spi": f"/dev/spidev{wiring.device[3:]}", "i2c": f"/dev/i2c-{wiring.number}"}
    return f"borrower {wiring.bus} {nodes.get(wiring.bus, '/dev/null')}"
