# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled lend`: a C program has the real bus, and the driver comes back whatever it does."""

import signal

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.boot_card import Card
from support.borrowing import STRIPES, borrower
from support.controls import backlight, name, set_attribute, set_brightness

WIRINGS = [Wiring("nhd223", bus) for bus in ("spi", "i2c", "8080")]


@pytest.fixture(autouse=True)
def installed(request):
    if "guest" in request.fixturenames:
        guest = request.getfixturevalue("guest")
        command.install(guest)
        guest.sh("rm -rf /run/nhd-oled*")


def start(panel, ending="stay"):
    """Lend a panel to a program that draws and stays. Return the process of `lend`."""
    line = f"nhd-oled lend -- {borrower(panel.guest, panel.wiring)} {ending} </tmp/words"
    pid = int(panel.guest.sh(f"{line} &>/tmp/said & echo $!"))
    panel.expect(STRIPES, timeout=120)
    return pid


def check_it_is_back(panel):
    guest = panel.guest
    assert wait_until(lambda: not guest.listdir("/run/nhd-oled-lent"), 60), guest.read("/tmp/said")
    panel.settle()
    guest.wire.violations()  # The program's own, and what the driver sent into its last command
    with panel.take_card() as card:
        card.show(frame := Picture.marked(*card.size))
        panel.expect(frame)


@pytest.mark.parametrize("wiring", [*WIRINGS, Wiring("nhd223", "i2c", reset=None)], ids=name)
def test_a_program_has_the_bus_and_the_driver_comes_back(guest, wiring):
    panel = guest.attach(wiring)
    set_attribute(panel, "idle_timeout", 999)
    set_brightness(panel, 9)
    pid = start(panel)
    assert not panel.bound or guest.exists("/dev/spidev0.0")
    assert "it is lent to a program" in guest.run("nhd-oled doctor").stdout
    for words in "text a", "lend -- true":
        assert f"{wiring.device} is lent to a program" in guest.run(f"nhd-oled {words}").stderr
    assert "a command that still runs" in guest.run("nhd-oled lend --end").stderr

    guest.call("kill", pid, signal.SIGTERM)
    check_it_is_back(panel)
    assert guest.read(f"{panel.sysfs}/idle_timeout") == "999"
    assert guest.read(f"{backlight(panel)}/brightness") == "9"
    assert not guest.exists("/dev/spidev0.0") and guest.read("/tmp/said") == ""


@pytest.mark.parametrize("victims", ["borrower", "nhd-oled", "nhd-oled borrower"])
def test_the_driver_comes_back_after_a_kill(guest, victims):
    panel = guest.attach(Wiring("nhd223"))
    start(panel)
    for victim in victims.split():
        guest.run(f"kill -9 $(grep -lx {victim} /proc/[0-9]*/comm | cut -d/ -f3)")
    check_it_is_back(panel)


def test_only_what_still_has_the_pins_is_ended(guest):
    panel = guest.attach(Wiring("nhd223"))
    script = f"sleep 999 & {borrower(guest, panel.wiring)} daemon </tmp/words"
    assert guest.run(f"nhd-oled lend -- sh -c '{script}' 2>/tmp/said", 120).status == 7
    check_it_is_back(panel)
    processes = guest.sh("cat /proc/[0-9]*/cmdline 2>/dev/null || :")
    assert "sleep\0" in processes and "borrower" not in processes


def test_the_status_and_the_user_are_the_commands(guest):
    guest.attach(Wiring("nhd223"))
    guest.write("/etc/passwd", "root:x:0:0::/root:\npi:x:1000:1000::/home/pi:\n")
    guest.write("/etc/group", "spi:x:998:pi\n")
    said = guest.sh("SUDO_UID=1000 nhd-oled lend -- sh -c 'echo $(id -u) $(id -G) $HOME'")
    assert said == "1000 1000 998 /home/pi\n"
    assert guest.run("nhd-oled lend -- sh -c 'kill -9 $$'").status == 137
    lost = guest.run("nhd-oled lend -- nowhere")
    assert lost.status == 127 and "cannot run nowhere" in lost.stderr
    assert guest.listdir("/run/nhd-oled-lent") == []


def test_a_service_lends_in_two_steps_and_the_console_comes_back(boot):
    guest = boot(Wiring("nhd223"), cmdline="fbcon=map:100000000000", kmemleak=False)
    (panel,) = guest.panels
    command.install(guest)
    guest.sh("nhd-oled lend --end; touch /tmp/said; nhd-oled console on --no-cursor")
    guest.write("/dev/tty1", "\033[2J\033[Hconsole")
    assert wait_until(lambda: any(panel.glass().pixels))
    panel.settle()
    console = panel.glass()

    guest.sh("nhd-oled lend")
    assert guest.run(f"{borrower(guest, panel.wiring)} </tmp/words", 120).status == 7
    panel.expect(STRIPES)
    with guest.opened("/dev/spidev0.0"):
        assert guest.run("nhd-oled console arrange").status == 0
    guest.sh("nhd-oled lend --end && nhd-oled lend --end")
    panel.expect(console, timeout=60)
    guest.wire.violations()


def test_refusals(guest):
    first, _, third = guest.attach_all(
        Wiring("nhd223"), Wiring("nhd312", select=1), Wiring("nhd223", "i2c", reset=None)
    )
    assert "spi0.1 needs GPIO 25 too" in guest.run("nhd-oled lend -p spi0.0 -- true").stderr
    for opened in third.fbdev, third.card:
        with opened():
            said = guest.run("nhd-oled lend -p 0-003c").stderr
            assert "agent (process 1) still draws on 0-003c" in said
    assert first.bound and third.bound and not guest.exists("/run/nhd-oled-lent")


@pytest.mark.parametrize("board", ["norns", "norns-shield", "evo-sabre", "adafruit-bonnet"])
def test_setup_points_to_it_for_a_board_with_software_of_its_own(tmp_path, board):
    assert ("nhd-oled lend" in Card(tmp_path).setup(board)) == (board != "adafruit-bonnet")
