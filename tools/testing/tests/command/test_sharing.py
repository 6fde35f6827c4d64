# SPDX-License-Identifier: GPL-2.0
"""The command beside other programs and the console, in a container, and `nhd-oled light`."""

import signal

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.console_fonts import written
from support.container import container
from support.controls import backlight, set_attribute, set_brightness
from support.picture_files import put_gif

TEXT = "nhd-oled text --font 6x8"


@pytest.fixture(autouse=True)
def installed(guest):
    command.install(guest)


def words(panel, text):
    return Picture.filled(*panel.size).pasted(written(text), 0, 0)


def test_an_alert_shows_over_an_idle_program_and_the_console_keeps_off(guest):
    panel = guest.attach(Wiring("nhd223"))
    panel.take_console()
    with panel.card() as card:
        card.show(Picture.marked(128, 32))
        card.set_master(False)
        guest.sh(f"{TEXT} alert")
        assert panel.glass() == words(panel, "alert")
        guest.write("/dev/tty1", "\033[?25l\033[2J\033[Hconsole")
        panel.settle()
        assert panel.glass() == words(panel, "alert")
    assert wait_until(lambda: panel.glass() != words(panel, "alert"))


def test_the_last_picture_stays_when_an_older_program_ends(guest):
    panel = guest.attach(Wiring("nhd223"))
    guest.sh(f"{TEXT} splash")
    panel.expect(words(panel, "splash"))
    frames = put_gif(guest, [1, 60000], repeats=0)
    pid = int(guest.sh("nhd-oled show /tmp/in.gif > /dev/null 2>&1 & echo $!"))
    panel.expect(frames[1], timeout=60)
    assert "a program holds spi0.0" in guest.run("nhd-oled console on").stderr

    guest.sh(f"{TEXT} alert")
    panel.watch(words(panel, "alert"))
    guest.call("kill", pid, signal.SIGKILL)
    panel.settle()
    assert panel.glass() == words(panel, "alert")
    assert not panel.flickered


def test_the_command_waits_for_a_program_that_soon_lets_go(guest):
    panel = guest.attach(Wiring("nhd223"))
    guest.sh(f"sleep 1 < /dev/dri/card{panel.card_number} & sleep 0.3; {TEXT} late")
    assert panel.glass() == words(panel, "late")


def test_a_container_with_only_the_nodes_of_one_panel(guest):
    other, panel = guest.attach_all(Wiring("nhd223", "i2c", reset=None), Wiring("nhd312"))
    guest.sh("echo pi:x:1000:1000::/tmp:/bin/sh > /etc/passwd; chmod 1777 /tmp")

    def inside(line):
        return guest.run(f"{container(panel)} su pi -c '/usr/local/bin/{line}'")

    for text, choice in ("one", ""), ("two", "-p /dev/fb-oled"):
        done = inside(f"{TEXT} {choice} {text}")
        assert (done.status, done.stderr) == (0, "")
        assert panel.glass() == words(panel, text)
    assert inside("nhd-oled screenshot /tmp/seen.png").status == 0
    assert "--device /dev/fb-oled" in inside(f"{TEXT} -p {other.wiring.device} no").stderr
    assert inside("nhd-oled light").stdout.startswith("spi0.0 is on")
    assert "outside the container" in inside("nhd-oled light off").stderr


def test_light(guest):
    panel = guest.attach(Wiring("nhd312"))

    def light(word):
        guest.sh(f"nhd-oled light {word}")
        return guest.sh("nhd-oled light").strip()

    for word, level in ("31", 31), ("100%", 31), ("1%", 1), ("50%", 16), ("7", 7):
        assert light(word) == f"spi0.0 is on, at level {level} of 31"
        assert guest.read(f"{backlight(panel)}/brightness") == str(level)
    drive = panel.drive

    for off in "off", "0", "0%":
        assert light(off) == "spi0.0 is off"
        guest.sh(f"{TEXT} night {off}")
        assert not panel.lit
        light("on")
        assert (panel.glass(), panel.drive) == (words(panel, f"night {off}"), drive)

    light("off")
    set_brightness(panel, 31)
    assert not panel.lit
    light("20")
    assert panel.lit

    set_brightness(panel, 0)
    assert light("") == "spi0.0 is off"
    light("on")
    assert panel.lit

    set_attribute(panel, "idle_timeout", 1)
    assert wait_until(lambda: not panel.lit)
    traffic = panel.traffic
    guest.sh("nhd-oled light on")
    assert panel.traffic != traffic

    for word in "32", "101%", "%", "5%%", "dim", "1.5", "on off", "-- -1":
        assert guest.run(f"nhd-oled light {word}").status == 2


def test_a_panel_that_no_device_tree_describes(guest):
    panel = guest.connect(Wiring("ssd1309", "i2c", reset=None))
    guest.apply(f"{panel.wiring.host_source()}}};")
    guest.write("/sys/bus/i2c/devices/i2c-0/new_device", "ssd1309-128x64 0x3c")
    guest.coldplug()
    guest.sh(f"{TEXT} found")
    assert panel.glass() == words(panel, "found")
