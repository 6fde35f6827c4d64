# SPDX-License-Identifier: GPL-2.0
"""Part of `make test-programs`: the guide's two screens on both chips, with Debian's programs."""

import io
import wave

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.picture_files import encoded
from support.recipes import PLAYER, STATUS, recipe, start, status

PATIENCE = 180


@pytest.fixture(params=["nhd223", "nhd312"])
def panel(request, boot):
    return boot(Wiring(request.param), kmemleak=False).panels[0]


def region(panel, x, y, width, height):
    """Return a region of the glass, in the measures of a 128x32 panel."""
    return panel.glass().cropped(*(n * panel.size[0] // 128 for n in (x, y, width, height)))


def share(bar):
    """Return how far a bar is filled, in percent; or None if it has no outline."""
    row = bar.rows()[bar.height // 2][2:-2]
    return 100 * row.count(255) / len(row) if all(bar.rows()[0]) else None


def expect(panel, condition):
    found = wait_until(condition, PATIENCE)
    assert found, "\n".join([*panel.glass().sketch(), panel.guest.read("/tmp/errors")])


def test_the_status_screen(panel):
    start(panel, f"hostname pi3\n{recipe(STATUS)}df -P / >/tmp/df; exec dash /etc/oled-status")
    expect(panel, lambda: share(region(panel, 28, 24, 100, 8)) is not None)
    used = int(panel.guest.read("/tmp/df").split()[-2].rstrip("%"))
    assert abs(share(region(panel, 28, 24, 100, 8)) - used) < 2
    if panel.size == (128, 32):
        assert region(panel, 0, 0, 128, 24) == status("pi3", "no network")

    before = region(panel, 0, 0, 96, 8)
    panel.guest.sh("hostname kitchen")
    expect(panel, lambda: region(panel, 0, 0, 96, 8) != before)
    assert panel.guest.read("/tmp/errors") == ""


def silence(seconds):
    with wave.open(data := io.BytesIO(), "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
        file.writeframes(b"\x80" * 8000 * seconds)
    return data.getvalue()


def test_the_players_screen(panel):
    guest, side = panel.guest, panel.size[1]
    cover = Picture.noise(side, side).quantised(2)
    guest.sh("mkdir /tmp/album /tmp/single")
    guest.write("/tmp/album/cover.png", encoded(Image.frombytes("L", cover.size, cover.pixels)))
    guest.write("/tmp/album/Sigur Rós - $(Hoppípolla) -- live in Reykjavík.wav", silence(100))
    guest.write("/tmp/single/b.wav", silence(100))
    mpv = "mpv --ao=null --no-video --quiet --pause --start=60% album/*.wav single/*.wav"
    group = start(
        panel,
        f"{recipe(PLAYER)}export DBUS_SESSION_BUS_ADDRESS=unix:path=/tmp/bus\n"
        "dbus-daemon --session --fork --address=$DBUS_SESSION_BUS_ADDRESS\n"
        f"{mpv} >&2 &\nexec dash oled-player",
    )
    expect(panel, lambda: region(panel, 0, 0, 32, 32) == cover)
    expect(panel, lambda: 58 < (share(region(panel, 36, 24, 92, 8)) or 0) < 62)
    titles = set()
    expect(panel, lambda: titles.add(region(panel, 36, 0, 92, 24).pixels) or len(titles) > 10)

    # A song without a cover must not have the last one's.
    start(panel, "DBUS_SESSION_BUS_ADDRESS=unix:path=/tmp/bus playerctl next")
    expect(panel, lambda: not any(region(panel, 0, 0, 32, 32).pixels))
    guest.call("kill", -group, 9)
