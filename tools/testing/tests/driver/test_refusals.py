# SPDX-License-Identifier: GPL-2.0
"""A device tree that cannot work fails the probe, with the cause and the cure in the log."""

import re

import pytest

from rig.hardware.wiring import Wiring

GPIO = "<&gpio 12 0>"


def registers(module, text):
    return Wiring(module, node={"newhaven,registers": bytes.fromhex(text)})


# A wiring, and patterns that the one error message has to hold
REFUSALS = {
    "SSD1322 on I2C": (Wiring("nhd312", "i2c"), "SSD1322", "I2C", "SPI"),
    "SSD1305 without D/C": (Wiring("nhd223", "spi3"), "3-wire", "add dc-gpios"),
    "seven data lines": (Wiring(bus="8080", data=range(16, 23)), "data-gpios", r"\b7\b", "DB7"),
    "nine data lines": (Wiring(bus="8080", data=range(15, 24)), "data-gpios", r"\b9\b", "DB7"),
    "no data lines": (Wiring(bus="8080", node={"data-gpios": None}), "add data-gpios"),
    "parallel without D/C": (Wiring(bus="8080", dc=None), "dc-gpios"),
    "both sets of strobes": (
        Wiring(bus="8080", node={"enable-gpios": GPIO, "rw-gpios": "<&gpio 13 0>"}),
        *("wr-gpios", "enable-gpios"),
    ),
    "/WR with R/W": (Wiring(bus="8080", node={"rw-gpios": GPIO}), "8080", "6800"),
    "E with /RD": (Wiring(bus="6800", node={"rd-gpios": GPIO}), "8080", "6800"),
    "no strobe": (Wiring(bus="8080", wr=None, rd=None), "wr-gpios", "enable-gpios"),
    "rotation 45": (Wiring(node={"rotation": 45}), "rotation", "45", "90.*180.*270"),
    "rotation 360": (Wiring(node={"rotation": 360}), "rotation", "360", "90.*180.*270"),
    "rotation as text": (Wiring(node={"rotation": '"90"'}), "rotation"),
    "SSD1305 offset": (Wiring(node={"solomon,col-offset": 5}), "solomon,col-offset", r"\b4\b"),
    "SSD1322 offset": (Wiring("nhd28", node={"solomon,col-offset": 57}), "col-offset", "56"),
    "offset that wraps": (Wiring(node={"solomon,col-offset": 2**32 - 1}), "col-offset", r"\b4\b"),
    "no-ack on the Pi's adapter": (
        Wiring(bus="i2c", acks=False, node={"newhaven,no-ack": True}),
        *("NAK|no-ack", "i2c-gpio"),
    ),
    "SPI mode 1": (Wiring(node={"spi-cpha": True}), "spi-cp"),
    "a host too small for 3-wire": (
        Wiring("nhd312", "spi3", host={"max-transfer-size": 8}),
        "short",
    ),
    "a host too small for I2C": (Wiring(bus="i2c", host={"max-transfer-size": 1}), "i2c-gpio"),
    "a pin used twice": (Wiring(dc=25), "dc-gpios|reset-gpios"),
    "a command that is no setting": (registers("nhd223", "af"), "newhaven,registers", "(?i:af)"),
    "a register that the driver depends on": (registers("nhd312", "c120ca1f"), "CA cannot be set"),
    "the other chip's command": (registers("nhd312", "8110"), "newhaven,registers", "81"),
    "a command cut short": (registers("nhd312", "a014"), "newhaven,registers", "(?i:a0)"),
    "vertical increment": (registers("nhd312", "a01511"), "newhaven,registers", "(?i:vertical)"),
    "an interval over a day": (
        Wiring(node={"newhaven,scrub-interval-sec": 86401}),
        *("scrub-interval-sec", "86400"),
    ),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_refusal(guest, name):
    wired, *patterns = REFUSALS[name]
    panel = guest.attach(wired)
    errors = guest.log(level=3)
    assert not panel.bound, errors
    lines = [line for line in errors.splitlines() if f"{wired.device}: " in line]
    assert any(all(re.search(pattern, line) for pattern in patterns) for line in lines), errors
    assert panel.traffic.bytes == 0
    assert guest.listdir("/sys/class/drm") == ["version"]


def test_too_fast_an_i2c_bus_gets_a_warning(guest):
    """The bus's clock is not the panel's to set."""
    panel = guest.attach(Wiring(bus="i2c", hz=1_000_000))
    assert re.search("1000000 Hz.*clock-frequency.*400000", guest.log(level=4))
    panel.unbind()
    assert panel.violations() == ["clock: 1000000 Hz, where the SSD1305 takes 400000"]
