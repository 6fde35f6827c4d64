# SPDX-License-Identifier: GPL-2.0
"""The README's commands and a reboot, on a Pi with a monitor. slow/test_boot.py has the others."""

import pytest

from rig.hardware.picture import Picture
from support.first_boot import Pi, boot_in_order, set_up


def test_the_log_on_the_panel_and_a_login_on_the_monitor(boot, kernel, monkeypatch, tmp_path):
    if "CONFIG_KASAN=y" in (kernel.folder / ".config").read_text():
        pytest.skip("systemd takes many minutes to boot under KASAN")
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd223 spi"))
    boot_in_order(pi, "panel-first", "hdmi")
    assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (21, 4))
    pi.check_monitor_terminals(2)
    pi.check_login_on_monitor(2)
    pi.expect_log()

    # With tty1 in front, its login has the panel to itself.
    pi.guest.sh("chvt 1")
    pi.check_login_on_panel()
    pi.sh("systemd-run --wait --unit journal-only true")
    pi.await_journal("journal-only")
    assert "pi login:" in "".join(pi.text())

    # No later event undoes "off".
    pi.guest.sh("chvt 2")
    pi.sh("nhd-oled console off; systemctl start nhd-oled-console")
    pi.check_monitor_terminals(1)
    assert pi.sh("systemctl is-active nhd-oled-log || :") == "inactive\n"
    pi.expect_no_log()
    assert pi.panel.glass() == Picture.filled(128, 32)

    pi.sh("nhd-oled console restore")
    assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (21, 4))
    pi.expect_log()
