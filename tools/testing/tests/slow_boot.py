# SPDX-License-Identifier: GPL-2.0
"""`make test-boot`: the first boot on each kind of system, in both orders of probing."""

import re
from pathlib import Path

import pytest

from first_boot import PATIENCE, Pi, boot_in_order, set_up
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from test_command_recipes import recipe

# Every pair of two choices is in some row.
SYSTEMS = [
    (None, "panel-first", "console", ""),
    (None, "panel-last", "desktop", ""),
    (None, "panel-first", "desktop", "--no-console"),
    (None, "panel-last", "console", "--no-console"),
    ("hdmi", "panel-first", "desktop", ""),
    ("hdmi", "panel-last", "console", ""),
    ("hdmi", "panel-first", "console", "--no-console"),
    ("hdmi", "panel-last", "desktop", "--no-console"),
    ("dsi", "panel-first", "console", ""),
    ("dsi", "panel-last", "desktop", ""),
    ("dsi", "panel-first", "desktop", "--no-console"),
    ("dsi", "panel-last", "console", "--no-console"),
]


@pytest.mark.parametrize(("monitor", "order", "system", "option"), SYSTEMS)
def test_a_new_setup(boot, monkeypatch, tmp_path, monitor, order, system, option):
    desktop = system == "desktop"
    pi = Pi(boot, monkeypatch, set_up(tmp_path, f"nhd223 spi {option}", desktop))
    boot_in_order(pi, order, monitor, desktop)

    if monitor:
        pi.check_monitor_terminals(1 if option else 2)
    if desktop:
        assert pi.front == 7
    elif monitor:
        pi.check_login_on_monitor(1 if option else 2)
    elif not option:
        pi.check_login_on_panel()
        assert pi.front == 1

    if option:
        pi.expect_no_log()
        assert pi.panel.glass() == Picture.filled(128, 32)
    else:
        assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (21, 4))
        pi.expect_log()
        assert "PROBLEM nothing draws" not in pi.sh("nhd-oled doctor || :")


@pytest.mark.parametrize(("order", "desktop"), [("panel-first", False), ("panel-last", True)])
def test_the_upgrade_alone_cures_a_released_setup(boot, monkeypatch, order, desktop):
    files = Path(__file__).with_name("released") / "plain/after"
    pi = Pi(boot, monkeypatch, files, Wiring("nhd312"))
    boot_in_order(pi, order, "hdmi", desktop)
    assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (42, 8))
    pi.check_monitor_terminals(2)
    if desktop:
        assert pi.front == 7
        pi.expect_no_log()
    else:
        pi.expect_log()
        pi.guest.sh("chvt 2")
        pi.check_login_on_monitor(2)


def test_kmscon_on_the_panels_seat_beside_a_desktop(boot, monkeypatch, tmp_path):
    files = set_up(tmp_path, "nhd312 spi --no-console", desktop=True)
    pi = Pi(boot, monkeypatch, files, Wiring("nhd312"), kmscon=True)
    boot_in_order(pi, "panel-last", "hdmi", desktop=True)
    assert pi.panel.glass() == Picture.filled(256, 64)

    pi.sh("apt() { :; }\n" + recipe("kmscon beside a desktop"))
    # Its letters have soft edges, which no font of the kernel's has.
    assert wait_until(lambda: len(set(pi.panel.glass().pixels)) > 4, PATIENCE), pi.journal()
    pi.panel.settle(2)
    before = pi.panel.glass()
    pi.log()
    assert wait_until(lambda: pi.panel.glass() != before, PATIENCE)

    opened = pi.sh("ls -l /proc/$(systemctl show --value --property MainPID oled-kmscon)/fd")
    screens = re.findall(r"/dev/(?:dri/card|fb|tty)\d+", opened)
    assert screens == [f"/dev/dri/card{pi.panel.card_number}"]
    assert pi.front == 7 and "seat-oled" not in pi.sh("loginctl list-seats")
