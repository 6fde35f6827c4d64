# SPDX-License-Identifier: GPL-2.0
"""`make readme-pictures`: run the README's commands in a booted system, and save the glass."""

import re

from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from support import still_life
from support.first_boot import Pi, boot_in_order, set_up
from support.picture_files import encoded
from support.recipes import STATUS, recipe, start

README = (PROJECT / "README.md").read_text()


def line(word):
    """Return the README's line with this command of nhd-oled, without "sudo" and comment."""
    return re.search(f"^(?:sudo )?(nhd-oled {word} [^#\n]*)", README, re.MULTILINE)[1]


def save(panel, name):
    assert any(panel.glass().pixels)
    panel.png(PROJECT / "Documentation" / name, scale=4, colour=0x70D0FF)


def test_the_readmes_commands(boot, monkeypatch, tmp_path):
    folder = set_up(tmp_path, line("setup").removeprefix("nhd-oled setup "))
    pi = Pi(boot, monkeypatch, folder, Wiring("nhd312"))
    boot_in_order(pi, "monitor-first", "hdmi")
    assert wait_until(lambda: len("".join(pi.text()).split()) > 10, 60)
    pi.panel.settle(1)
    save(pi.panel, "boot-log.png")

    pi.guest.write("/debian/photo.jpg", encoded(still_life.photo(), "JPEG", quality=95))
    pi.sh(line("console"))
    for word, name in ("text", "title.png"), ("show", "photo.png"):
        before = pi.panel.glass()
        assert pi.sh(f"cd /; {line(word)} 2>&1") == ""
        assert pi.panel.glass() != before
        save(pi.panel, name)


def test_the_status_screen(boot):
    panel = boot(Wiring("nhd312"), kmemleak=False).panels[0]
    # The guest has no network.
    hostname = 'hostname() { [ "$1" ] && echo 192.168.1.23 || echo raspberrypi; }'
    start(panel, f"{hostname}\n{recipe(STATUS)}. /etc/oled-status")
    assert wait_until(lambda: panel.glass()[255, 63], 180)
    save(panel, "status.png")
