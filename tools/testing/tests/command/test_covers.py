# SPDX-License-Identifier: GPL-2.0
"""--for keeps a picture on top. python/test_module.py has it over Python programs."""

import signal

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.console_fonts import written
from support.controls import set_attribute, sleep
from support.picture_files import put_gif

DARK = Picture.filled(128, 32)


@pytest.fixture
def panel(guest):
    command.install(guest)
    return guest.attach(Wiring("nhd223"))


def words(*lines):
    return DARK.pasted(written(*lines), 0, 0)


def start(guest, arguments):
    return int(guest.sh(f"nhd-oled text {arguments} >/dev/null 2>/tmp/said & echo $!"))


def test_a_cover_ends_in_time_and_leaves_what_was_there(guest, panel):
    guest.sh("nhd-oled text before")
    guest.sh("(nhd-oled text --for 3s alert; echo $? >/tmp/status) >/dev/null 2>&1 &")
    panel.expect(words("alert"), timeout=60)
    panel.expect(words("before"), timeout=60)
    assert wait_until(lambda: guest.run("cat /tmp/status").stdout == "0\n")


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_loop_goes_on_beneath_a_cover_and_its_newest_picture_shows(guest, panel, ending):
    pid = start(guest, "--for 1h alert")
    panel.expect(words("alert"), timeout=60)
    panel.watch(words("alert"))
    assert guest.sh("for n in 1 2 3; do nhd-oled text tick $n || exit; done 2>&1") == ""
    panel.settle()
    assert not panel.flickered
    guest.call("kill", pid, ending)
    panel.expect(words("tick 3"), timeout=60)
    guest.sh("nhd-oled text --at 128x8+0+8 after")
    assert panel.glass() == words("tick 3", "after")


def test_covers_lie_in_regions_and_on_each_other(guest, panel):
    lower = start(guest, "--for 1h --at 128x16+0+8 'lower\nlower'")
    panel.expect(words("", "lower", "lower"), timeout=60)
    upper = start(guest, "--for 1h --at 128x16+0+16 'upper\nupper'")
    panel.expect(words("", "lower", "upper", "upper"), timeout=60)
    guest.sh("seq 4 | nhd-oled text")
    panel.expect(words("1", "lower", "upper", "upper"), timeout=60)
    guest.call("kill", upper, signal.SIGKILL)
    panel.expect(words("1", "lower", "lower", "4"), timeout=60)
    guest.call("kill", lower, signal.SIGKILL)
    panel.expect(words(*"1234"), timeout=60)


@pytest.mark.parametrize("line", ["text --scroll " + "wide " * 9, "show /tmp/in.gif", "bar 5%"])
def test_what_moves_ends_with_its_time_too(guest, panel, line):
    put_gif(guest, [5, 5], repeats=0)
    guest.sh("nhd-oled text before")
    traffic = panel.traffic
    guest.sh(f"nhd-oled {line} --for 2s")
    assert panel.traffic != traffic and panel.glass() == words("before")


def test_the_console_comes_back_with_what_it_printed_meanwhile(guest, panel):
    panel.take_console()
    guest.sh("nhd-oled console on --font 6x8")
    pid = start(guest, "--for 1h alert")
    panel.expect(words("alert"), timeout=60)
    guest.write("/dev/tty1", "\033[?25l\033[2J\033[Hconsole")
    sleep(guest, 0.5)
    assert panel.glass() == words("alert")
    guest.call("kill", pid, signal.SIGKILL)
    assert wait_until(lambda: panel.glass() == words("console"), 60), panel.glass().sketch()


def test_a_cover_wakes_an_idle_panel_but_only_tells_of_one_that_is_off(guest, panel):
    guest.sh("nhd-oled text same")
    set_attribute(panel, "idle_timeout", 3)
    assert wait_until(lambda: not panel.lit)
    pid = start(guest, "--for 1h same")
    assert wait_until(lambda: panel.lit, 60)
    guest.call("kill", pid, signal.SIGTERM)

    guest.sh("nhd-oled light off")
    done = guest.run("nhd-oled text --for 1s alert")
    assert done.status == 0 and "nhd-oled light on" in done.stderr
    assert not panel.lit


def test_a_cover_ends_with_its_panel(guest, panel):
    pid = start(guest, "--for 1h alert")
    panel.expect(words("alert"), timeout=60)
    panel.unbind()
    assert wait_until(lambda: not guest.exists(f"/proc/{pid}/fd/1"), 60)
    panel.bind()
    guest.sh("nhd-oled text new")
    assert panel.glass() == words("new")
