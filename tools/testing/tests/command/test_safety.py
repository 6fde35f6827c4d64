# SPDX-License-Identifier: GPL-2.0
"""The command follows no forbidden link, outlives a rebind, and gives no advice that does harm."""

import re
import subprocess

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from rig.programs.command import HDMI
from support.boot_card import Card
from support.console_fonts import written


@pytest.mark.parametrize("target", ["/etc/there", "/etc/absent"])
@pytest.mark.parametrize("line", ["screenshot", "text hi --output", "test --output"])
def test_no_command_writes_through_another_users_link(guest, line, target):
    guest.attach(Wiring())
    command.install(guest)
    guest.sh(
        "echo 1 >/proc/sys/fs/protected_symlinks; chmod 1777 /tmp; echo precious >/etc/there; "
        f"rm -f /etc/absent; ln -sf {target} /tmp/now.png; chown -h 1000 /tmp/now.png"
    )
    done = guest.run(f"nhd-oled {line} /tmp/now.png")
    assert done.status == 1 and "cannot write /tmp/now.png: Permission denied" in done.stderr
    assert guest.read("/etc/there") == "precious" and not guest.exists("/etc/absent")

    guest.sh(f"chown -h 0 /tmp/now.png; nhd-oled {line} /tmp/now.png; test -L /tmp/now.png")
    assert guest.read_bytes(target).startswith(b"\x89PNG")


def test_follow_goes_on_when_the_panel_comes_back(guest):
    panel = guest.attach(Wiring("nhd223"))
    command.install(guest)
    guest.sh("rm -f /tmp/calm /tmp/said")
    lines = "while [ ! -e /tmp/calm ]; do echo $RANDOM; done; printf '\\n\\n\\n\\nend'; sleep 999"
    guest.sh(f"({lines}) 2>/dev/null | nhd-oled text --follow &>/tmp/said &")
    for _ in range(3):
        assert wait_until(lambda: any(panel.glass().pixels), 60), guest.read("/tmp/said")
        panel.unbind()
        panel.bind()
    guest.sh("touch /tmp/calm")
    last = Picture.filled(128, 32).pasted(written("end"), 0, 24)
    panel.expect(last, 60)

    # With no new line, and under another number
    number = panel.fb_number
    panel.unbind()
    guest.apply(HDMI)
    panel.bind()
    assert panel.fb_number != number
    panel.expect(last, 60)
    assert all("spi0.0 has gone" in line for line in guest.read("/tmp/said").splitlines())


@pytest.mark.parametrize("module", ["nhd223", "nhd27", "nhd312", "ssd1309"])
def test_the_tests_advice_sets_no_contrast(module, tmp_path):
    line = [command.build(), "test", "--module", module, "--output", tmp_path / "out.png"]
    advice = subprocess.check_output(line, text=True)
    assert "weak supply" in advice and not re.search("registers=(81|82|c1|c7)", advice)


def test_the_tests_advice_keeps_a_lowered_contrast(guest):
    guest.attach(Wiring("nhd223", node={"newhaven,registers": b"\x81\x40"}))
    command.install(guest)
    assert "registers=81:40:da:02\n" in guest.sh("nhd-oled test pattern")


@pytest.mark.parametrize(("module", "most"), [("nhd312", 265), ("nhd223", 120), ("nhd55", 265)])
def test_the_wires_say_what_the_module_takes(tmp_path, module, most):
    assert f"up to {most} mA from 3.3 V" in Card(tmp_path).setup(f"--dry-run {module} spi")
