# SPDX-License-Identifier: GPL-2.0
"""Power-off, reboot, unbind and rmmod leave the glass dark, and end whatever the bus does."""

import errno

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.agent import GuestLost
from rig.machine.panel import wait_until
from support.controls import apart, dress, name, sleep
from support.stress import CONSOLE, Busy, holdings

# Each has one way to be darkened: a command, a command, its reset line, its supply.
WIRINGS = [
    Wiring("nhd223", "i2c", reset=None),
    Wiring("nhd223", "8080", reset=None, dc=26),
    Wiring("nhd312", "spi"),
    Wiring("nhd223", "spi", number=1, reset=None, dc=27, supply=4),
]


def in_use(boot, dead):
    """Return a guest with a console printing on I2C and a program flipping on SPI."""
    guest = boot(*WIRINGS, cmdline=f"{CONSOLE} loglevel=7", cpus=2, kmemleak=False)
    i2c, _, spi, _ = guest.panels
    i2c.take_console()
    i2c.bus.paced = True
    Busy(i2c, "print")
    flipping = Busy(spi, "flip")
    assert all(panel.lit for panel in guest.panels if panel is not spi)
    for panel in guest.panels:
        if dead and panel.wiring.kind != "platform":
            panel.bus.stall_ms, panel.bus.dead = 200, True
    return guest, flipping


def darkened(guest, dead):
    """With neither a bus, a reset line nor a supply, nothing can reach the panel on I2C."""
    return [panel.lit for panel in guest.panels] == [dead, False, False, False]


@pytest.mark.parametrize(
    "reboot, dead", [(False, False), (True, False), (False, True)], ids=["off", "reboot", "dead"]
)
def test_the_machine_goes_down(boot, reboot, dead):
    guest, _ = in_use(boot, dead)
    guest.shut_down(reboot)
    assert ("Restarting system" if reboot else "Power down") in guest.console()
    assert darkened(guest, dead)
    assert not guest.panels[-1].status.powered


def test_a_panic_darkens_a_programs_picture_and_keeps_the_consoles_text(boot):
    wirings = apart(("nhd223", "spi"), ("nhd312", "spi"), ("nhd223", "i2c"))
    guest = boot(*wirings, cmdline=CONSOLE, cpus=2, kmemleak=False)
    by_fbdev, by_drm, console = guest.panels
    by_fbdev.fbdev().write(frame := Picture.marked(*by_fbdev.size))
    by_fbdev.expect(frame)
    console.take_console()
    guest.write("/dev/tty1", "last words")
    assert wait_until(lambda: sum(map(bool, console.glass().pixels)) > 50)

    # The panic meets this one in a transfer, with its locks held.
    by_drm.card().show(Picture.marked(*by_drm.size))
    by_drm.bus.stall_ms, by_drm.bus.dead = 10**6, True
    guest.sh(f"echo 1 >{by_drm.sysfs}/invert &")
    assert wait_until(lambda: by_drm.bus.errors)

    with pytest.raises(GuestLost):
        guest.sh("echo c >/proc/sysrq-trigger")
    assert "Kernel panic" in guest.complaints()[0]
    assert wait_until(lambda: guest.has_ended), "it has to reboot"
    assert [panel.lit for panel in guest.panels] == [False, False, True]


@pytest.mark.parametrize("dead", [False, True], ids=["live", "dead"])
def test_rmmod(boot, dead):
    guest, flipping = in_use(boot, dead)
    guest.sh("rmmod nhd_oled_i2c nhd_oled_spi nhd_oled_parallel")
    assert darkened(guest, dead)
    flipping.stop()
    guest.sh("rmmod nhd_oled")

    for panel in guest.panels:
        panel.bus.dead = False
    guest.coldplug()
    assert all(panel.lit for panel in guest.panels)


@pytest.mark.parametrize("wired", WIRINGS, ids=name)
def test_unbind_with_everything_open_and_mapped(guest, wired):
    panel = guest.attach(wired)
    panel.unbind()
    before = holdings(guest)
    panel.bind()

    frame = Picture.noise(*panel.size, 1)
    with panel.fbdev() as fbdev, panel.card() as card:
        dress(panel, card)
        buffer = card.buffer(frame)
        fbdev.store(frame)
        card.queue_flip(buffer)
        panel.unbind()
        traffic = panel.traffic
        assert not panel.lit
        card.event()

        with pytest.raises(OSError) as refusal:
            card.queue_flip(buffer)
        assert refusal.value.errno == errno.ENODEV
        for draw in buffer.draw, fbdev.store, fbdev.write:
            try:
                draw(frame)
            except OSError as error:
                assert error.errno in (errno.EFAULT, errno.ENODEV)
        sleep(guest, 0.05)
    assert panel.traffic == traffic
    assert holdings(guest) == before


@pytest.mark.parametrize("role", ["flip", "map"])
def test_unbind_under_a_running_program(guest, role):
    panel = guest.attach(Wiring("nhd312"))
    program = Busy(panel, role)
    for pause in range(8):
        sleep(guest, 0.05 + pause * 0.013)
        panel.unbind()
        assert not panel.lit
        panel.bind()
    assert program.stop() > 1
