# SPDX-License-Identifier: GPL-2.0
"""The console and the log dim by themselves, and a program's picture does not."""

import pytest

from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.controls import backlight, set_attribute

# Holds the guest's clock to its instructions. Otherwise it leaps to the next timer.
BUSY = "sh -c 'while :; do :; done' &>/dev/null & echo $! >/tmp/busy"
# Prints one entry, in the format that the log asks for.
JOURNALCTL = """#!/bin/sh
printf '_TRANSPORT=kernel\\nPRIORITY=0\\nMESSAGE=hello\\n\\n'
exec sleep 9999
"""


def start(boot, module="nhd223", **options):
    guest = boot(Wiring(module, reset=None), icount="shift=0,sleep=off", kmemleak=False, **options)
    guest.timeout = 600
    guest.sh(BUSY)
    set_attribute(guest.panels[0], "scrub_interval", 0)
    return guest, guest.panels[0]


def let_pass(guest, seconds):
    guest.sh(f"kill $(cat /tmp/busy); sleep {seconds}; {BUSY}")


def is_dimmed(panel, usual):
    return panel.lit and 0 < panel.drive <= usual / 10


def test_an_alert_wakes_a_dimmed_console(boot):
    guest, panel = start(boot, cmdline="")
    command.install(guest)
    guest.sh("dmesg -n 1; printf '\\033[?25llogin: ' >/dev/tty1")
    usual = panel.drive
    let_pass(guest, 605)
    assert is_dimmed(panel, usual)
    guest.sh("nhd-oled text --at 30x8+0+24 --for 1h alert &>/dev/null &")
    assert wait_until(lambda: panel.drive == usual, 120)


def test_the_console_dims_although_its_cursor_blinks(boot):
    guest, panel = start(boot, cmdline="")
    guest.sh("dmesg -n 1; printf 'login: ' >/dev/tty1")
    usual, level = panel.drive, guest.read(f"{backlight(panel)}/brightness")
    let_pass(guest, 595)
    assert panel.drive == usual and panel.counters()["frames"] > 1000
    let_pass(guest, 10)
    assert is_dimmed(panel, usual)
    assert guest.read(f"{backlight(panel)}/actual_brightness") == level

    guest.sh("printf pi >/dev/tty1; sleep 0.05")
    assert panel.drive == usual


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_what_brings_the_level_back(boot, module):
    guest, panel = start(boot, module, cmdline="vt.global_cursor_default=0")
    command.install(guest)
    guest.sh("dmesg -n 1; nhd-oled light 20")
    usual = panel.drive
    for action, dims_again in [
        ("nhd-oled light on", True),
        ("echo more >/dev/tty1", True),
        ("nhd-oled text picture", False),
        ("echo more >/dev/tty1", True),
        ("cat /dev/fb0 >/tmp/same; cat /tmp/same >/dev/fb0", False),
    ]:
        guest.sh(f"{action}; sleep 0.05")
        assert panel.drive == usual, action
        let_pass(guest, 601)
        assert is_dimmed(panel, usual) if dims_again else panel.drive == usual, action

    guest.sh("echo more >/dev/tty1")
    let_pass(guest, 601)
    with panel.card() as card:
        card.set_crtc(card.buffer())
        assert panel.drive == usual
        let_pass(guest, 601)
        assert panel.drive == usual
    let_pass(guest, 601)
    assert is_dimmed(panel, usual)


def test_the_live_log_dims(boot):
    guest, panel = start(boot)
    command.install(guest)
    guest.write("/usr/local/bin/journalctl", JOURNALCTL, 0o755)
    usual = panel.drive
    guest.sh("nhd-oled console log &>/tmp/said &")
    let_pass(guest, 590)
    assert any(panel.glass().pixels) and panel.drive == usual, guest.read("/tmp/said")
    let_pass(guest, 20)
    assert is_dimmed(panel, usual)


def test_a_cursor_does_not_count_against_the_idle_timeout(guest):
    panel = guest.attach(Wiring())
    panel.take_console()
    set_attribute(panel, "idle_timeout", 2)
    before = panel.counters()["frames"]
    assert wait_until(lambda: not panel.lit, 30) and panel.counters()["frames"] > before
    panel.settle(0.5)
    assert not panel.lit
    guest.write("/dev/tty1", "text")
    assert wait_until(lambda: panel.lit)
