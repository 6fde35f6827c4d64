# SPDX-License-Identifier: GPL-2.0
"""The manual's recipes draw what it says. slow/test_recipes.py also runs them under systemd."""

import re

from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.recipes import LOGO, LOGO_FILE, NIGHT, SPLASH, STATUS, recipe


def follow(guest, heading):
    """Paste a recipe. The guest has no systemd, so run the commands of the unit that it enables."""
    command.install(guest)
    guest.sh("mkdir -p /etc/systemd/system")
    guest.sh(f'set -e; cd /tmp; systemctl() {{ echo "$3" > unit; }}\n{recipe(heading)}')
    name = guest.read("/tmp/unit").removesuffix(".timer")
    unit = guest.read(f"/etc/systemd/system/{name}.service")
    lines = re.findall("^ExecStart(?:Pre)?=(.*)", unit.replace("\\\n", " "), re.MULTILINE)
    script = " && ".join(lines).replace("$$", "$").replace("%%", "%")
    guest.sh(f"({script}) > /dev/null 2>&1 &")


def test_the_status_screen_is_short():
    script = recipe(STATUS).split("END")[1]
    assert "nhd-oled bar" in script and script.count("\n") < 15


def test_the_splash_recipe(guest):
    panel = guest.attach(Wiring("nhd223"))
    panel.take_console()
    guest.write("/tmp/logo.png", LOGO_FILE)
    follow(guest, SPLASH)
    panel.expect(LOGO, timeout=60)
    assert guest.sh("nhd-oled console") == "spi0.0 has no console\n"


def test_the_log_clients_recipe_leaves_a_kernel_without_one_its_console(guest, kernel):
    guest.attach(Wiring("nhd223"))
    guest.sh("mkdir -p /boot/firmware")
    guest.write("/boot/firmware/cmdline.txt", "rootwait systemd.run=x\r\n")
    said = guest.sh("reboot() { echo rebooted; }\n" + recipe("The kernel's log client"))
    has_client = "CONFIG_DRM_CLIENT_LOG=y" in (kernel.folder / ".config").read_text()
    words = b"drm_client_lib.active=log console=drm_log " if has_client else b""
    assert guest.read_bytes("/boot/firmware/cmdline.txt") == words + b"rootwait systemd.run=x\r\n"
    assert ("rebooted" in said) == has_client


def test_the_night_recipe(guest):
    panel = guest.attach(Wiring("nhd223"))
    for time, lit in ("22:00", False), ("07:00", True), ("06:58", False), ("21:58", True):
        guest.sh(f"date -s {time}")
        follow(guest, NIGHT)
        assert wait_until(lambda lit=lit: panel.lit == lit, 60)
