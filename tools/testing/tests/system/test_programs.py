# SPDX-License-Identifier: GPL-2.0
"""Debian's small programs on the panel. `make test-programs` adds IGT and the players."""

import re

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until

BOTH = pytest.mark.parametrize("module", ["nhd223", "nhd312"])


@pytest.fixture
def debian(guest):
    return guest.debian("tools", ["libdrm-tests", "fbset"])


@BOTH
def test_modetest_lists_the_panel(guest, debian, module):
    panel = guest.attach(Wiring(module))
    listing = guest.sh(f"{debian} modetest -M nhd-oled")
    assert re.search(r"connected\s+SPI-1", listing)
    rate = {"nhd223": 114, "nhd312": 80}[module]
    mode = re.search(r"#0 {}x{} (\S+) .*preferred".format(*panel.size), listing)
    assert round(float(mode[1])) == rate
    assert re.search(r"formats: XR24 .*RG16 R8", listing)


def shows_colour_bars(panel):
    """The upper two thirds of SMPTE's pattern are seven bars at 75%, each in another colour."""
    levels, width = panel.wiring.glass.levels, panel.size[0]
    lumas = [192, 170, 135, 113, 79, 57, 22]
    row = bytes(lumas[7 * x // width] if levels > 2 else 192 for x in range(width))
    top = panel.glass().cropped(0, 0, width, panel.size[1] // 2)
    wanted = Picture(*top.size, row * top.size[1]).quantised(levels)
    # RGB565 has no exact 75%, which moves one bar to the next of the 16 greys.
    return all(abs(a - b) <= 17 for a, b in zip(top.pixels, wanted.pixels, strict=True))


@pytest.mark.parametrize(
    ("module", "arguments"),
    [
        ("nhd223", "-s {connector}:{size}"),
        ("nhd312", "-s {connector}:{size}@RG16"),
        ("nhd312", "-a -s {connector}@{crtc}:{size} -P {plane}@{crtc}:{size} -F smpte,smpte"),
        ("nhd312", "-v -s {connector}:{size}"),
    ],
    ids=["legacy", "rgb565", "atomic", "flips"],
)
def test_modetest_draws(guest, debian, module, arguments):
    panel = guest.attach(Wiring(module))
    with panel.card() as card:
        arguments = arguments.format(**{**vars(card), "size": "{}x{}".format(*card.size)})
    # It runs until a line comes in.
    guest.sh("rm -f /tmp/key /tmp/status; mkfifo /tmp/key; : >/tmp/modetest")
    modetest = f"{debian} modetest -M nhd-oled {arguments}"
    guest.sh(f"({modetest}; echo $? >/tmp/status) <>/tmp/key >/tmp/modetest 2>&1 &")
    assert wait_until(lambda: shows_colour_bars(panel), 30), guest.read("/tmp/modetest")
    if "-v" in arguments:
        assert wait_until(lambda: "freq:" in guest.read("/tmp/modetest"), 30)
        assert panel.counters()["frames"] >= 60
    guest.write("/tmp/key", "\n\n")
    assert wait_until(lambda: guest.exists("/tmp/status") and guest.read("/tmp/status"))
    assert guest.read("/tmp/status") == "0"
    failures = re.findall(r"failed to ([a-z ]+)", guest.read("/tmp/modetest"))
    assert failures == ["set gamma"] * (module == "nhd223")
    panel.expect(Picture.filled(*panel.size))


@BOTH
def test_fbset(guest, debian, module):
    panel = guest.attach(Wiring(module))
    fbset = f"{debian} fbset -fb /dev/fb{panel.fb_number}"
    geometry = "{0} {1} {0} {1} 32".format(*panel.size)
    with panel.fbdev() as fbdev:
        fbdev.write(frame := Picture.marked(*panel.size))
    guest.sh(f"{fbset} -g {geometry}")
    assert guest.run(f"{fbset} -g 640 480 640 480 32").status != 0
    assert f"geometry {geometry}" in guest.sh(f"{fbset} -i")
    panel.expect(frame)

    for depth in 16, 1, 8, 24, 32:
        guest.sh(f"{fbset} -depth {depth}")
        assert f"geometry {geometry[:-2]}{depth}\n" in guest.sh(f"{fbset} -i")
        with panel.fbdev() as fbdev:
            fbdev.write(frame := Picture.noise(*panel.size, depth).quantised(2))
        panel.expect(frame)
