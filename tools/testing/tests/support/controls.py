# SPDX-License-Identifier: GPL-2.0
"""What the tests of faults, sleep and brightness share: a panel's controls and its state."""

import struct

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.agent import ARENA

# Every register that has a say in the picture, but for the window and the start line
REGISTERS = {
    1305: "20 2e 81 82 91 a0 a3 a4 a6 a8 ad ae c0 d3 d5 d8 d9 da db",
    1309: "20 2e 81 a0 a3 a4 a6 a8 ae c0 d3 d5 d9 da db fd",
    1322: "a0 a2 a4 a8 ab ae b1 b3 b4 b5 b6 b8 bb be c1 c7 ca d1 fd",
}


def name(wiring):
    """Return a test's id for a wiring."""
    extras = [*wiring.host, *["supply"] * (wiring.supply is not None)]
    return "-".join([wiring.module, wiring.bus, *extras, *["no-reset"] * (wiring.reset is None)])


def apart(*pairs, **options):
    """Return wirings that share nothing, so that they can share a wait."""
    return [
        Wiring(module, bus, **{"number": n, "reset": 30 + n, "dc": 40 + n, **options})
        for n, (module, bus) in enumerate(pairs)
    ]


def backlight(panel):
    return f"/sys/class/backlight/nhd-oled-{panel.wiring.device}"


def set_brightness(panel, level):
    panel.guest.write(f"{backlight(panel)}/brightness", level)


def set_attribute(panel, attribute, value):
    panel.guest.write(f"{panel.sysfs}/{attribute}", value)


def lut(values):
    """Return a GAMMA_LUT of greys from 0 to 65535."""
    return b"".join(struct.pack("<4H", value, value, value, 0) for value in values)


def power_curve(exponent):
    return lut(round(65535 * (level / 15) ** exponent) for level in range(16))


def appearance(panel):
    """Return all that the eye could tell apart."""
    opcodes = REGISTERS[panel.wiring.glass.controller].split()
    registers = {opcode: panel.register(int(opcode, 16)).hex() for opcode in opcodes}
    return {"glass": panel.glass(), "greys": panel.greys, "drive": panel.drive, **registers}


def dress(panel, card):
    """Show a picture with a brightness and a gamma that are not the defaults, and return it."""
    card.show(frame := Picture.noise(*panel.size))
    set_brightness(panel, 9)
    if panel.wiring.glass.levels > 2:
        card.commit({"GAMMA_LUT": power_curve(2.2)})
    assert panel.glass() == panel.expected(frame)
    return frame


def sleep(guest, seconds):
    """Let time pass by the guest's clock."""
    span = struct.pack("<2q", *divmod(round(seconds * 1e9), 10**9))
    guest.call("ppoll", 0, 0, ARENA, send=span, timeout=600)


def driver_log(guest):
    return [line for line in guest.log().splitlines() if "nhd-oled-" in line]
