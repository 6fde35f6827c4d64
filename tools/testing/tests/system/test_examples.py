# SPDX-License-Identifier: GPL-2.0
"""The programs of tools/examples draw what they say."""

import signal

import pytest
from PIL import Image, ImageDraw

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from rig.programs import command

EXAMPLES = PROJECT / "tools/examples"


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_bounce(guest, module):
    headers = command.libraries("arm64") / "usr/include/libdrm"
    program = guest.install(EXAMPLES / "bounce.c", f"-I{headers}")
    assert "no panel" in guest.run(program).stderr
    panel = guest.attach(Wiring(module))
    guest.sh(f"{program} 5")

    square, dark = Picture.filled(16, 16, 255), Picture.filled(*panel.size)
    places = set()
    pid = int(guest.sh(f"{program} 1000000 & echo $!"))

    def seen_in_three_places():
        guest.call("kill", pid, signal.SIGSTOP)
        panel.settle()
        if (glass := panel.glass()) != dark:
            y, x = divmod(glass.pixels.index(255), glass.width)
            assert glass == dark.pasted(square, x, y)
            places.add((x, y))
        guest.call("kill", pid, signal.SIGCONT)
        return len(places) == 3

    assert wait_until(seen_in_three_places, 60)


def test_status(guest):
    python = guest.python("pillow", ["python3-pil"])
    panel = guest.attach(Wiring("nhd312", node={"rotation": 90}))
    guest.sh(f"ln -sf fb{panel.fb_number} /dev/fb-oled")
    guest.sh(f"{python} {guest.path(EXAMPLES / 'status.py')} 'CPU 50' 50", timeout=180)
    guest.sh("rm /dev/fb-oled")

    text = Image.new("L", panel.mode)
    ImageDraw.Draw(text).text((0, 0), "CPU 50", fill=255)
    bar = Picture.filled(64, 10, 255).pasted(Picture.filled(31, 8), 32, 1)
    panel.expect(Picture(*text.size, text.tobytes()).pasted(bar, 0, 246))
