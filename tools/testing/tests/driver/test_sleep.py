# SPDX-License-Identifier: GPL-2.0
"""Blank, DPMS and suspend: dark and unpowered meanwhile, and as before afterwards."""

import base64
import gzip
import re

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.kms import ALLOW_MODESET, NONBLOCK
from rig.machine.panel import wait_until
from support.controls import apart, appearance, dress, name, power_curve, set_brightness, sleep

FRAMEBUFFER = r"fb: (\S+) end"
WIRINGS = [
    Wiring("nhd223", "i2c", reset=None),
    Wiring("nhd223", "8080", supply=4),
    Wiring("nhd312", "spi"),
    Wiring("nhd312", "spi3", supply=4, reset=None),
]


def is_off(panel):
    return not panel.lit and panel.status.powered == (panel.wiring.supply is None)


@pytest.mark.parametrize("wired", WIRINGS, ids=name)
def test_dpms_keeps_everything_and_what_was_drawn_meanwhile(guest, wired):
    panel = guest.attach(wired)
    with panel.card() as card:
        dress(panel, card)
        before = appearance(panel)
        card.dpms(False)
        assert is_off(panel)
        card.dpms(True)
        assert appearance(panel) == before

        card.dpms(False)
        traffic = panel.traffic
        card.show(frame := Picture.marked(*panel.size))
        assert is_off(panel) and panel.traffic == traffic
        panel.watch(frame)
        card.dpms(True)
        assert appearance(panel) == {**before, "glass": frame}
        assert not panel.status.wrong_pictures, "the old picture showed first"


@pytest.mark.parametrize("wired", WIRINGS, ids=name)
def test_fbdev_blank_keeps_what_was_drawn_meanwhile(guest, wired):
    panel = guest.attach(wired)
    set_brightness(panel, 9)
    frame = Picture.noise(*panel.size)
    with panel.fbdev() as fbdev:
        fbdev.write(frame)
        panel.expect(frame)
        before = appearance(panel)
        for level, draw in (1, fbdev.write), (4, fbdev.store):
            fbdev.blank(level)
            assert wait_until(lambda: is_off(panel))
            draw(patch := Picture.noise(16, 8, level), 8 * level, 9)
            frame = frame.pasted(patch, 8 * level, 9)
            sleep(guest, 0.05)
            assert is_off(panel)
            fbdev.blank(0)
            panel.expect(frame)
            assert appearance(panel) == {**before, "glass": panel.expected(frame)}


def test_brightness_and_gamma_that_are_set_in_the_dark_count(guest):
    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        dress(panel, card)
        wanted = appearance(panel)
        set_brightness(panel, 31)
        card.commit({"GAMMA_LUT": 0})
        card.dpms(False)
        set_brightness(panel, 9)
        card.commit({"GAMMA_LUT": power_curve(2.2)})
        assert not panel.lit
        card.dpms(True)
        assert appearance(panel) == wanted


def test_blanking_one_panel_leaves_another_alone(guest):
    first, second = guest.attach_all(*apart(("nhd223", "spi"), ("nhd223", "i2c")))
    second.watch()
    with first.fbdev() as fbdev:
        fbdev.blank()
        assert wait_until(lambda: not first.lit)
        assert second.lit and not second.flickered


def test_a_blank_that_the_bus_lost_is_made_up_for(guest):
    panel = guest.attach(Wiring("nhd223", "i2c", reset=None))
    with panel.card() as card:
        dress(panel, card)
        panel.bus.dead = True
        card.dpms(False)
        assert panel.lit
        panel.bus.dead = False
        assert wait_until(lambda: not panel.lit)


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
def test_the_supply_outlasts_the_light_by_100_ms(guest, module):
    """The emulator itself checks the wait after power-up, and that Display Off comes first."""
    panel = guest.attach(Wiring(module, supply=4))
    with panel.card() as card:
        dress(panel, card)
        card.commit({"ACTIVE": 0}, ALLOW_MODESET | NONBLOCK)
        assert wait_until(lambda: not panel.status.powered)
        assert guest.clock() - panel.status.last_byte_ns / 1e9 >= 0.1


def test_suspend_and_resume(boot):
    wirings = [
        Wiring("nhd223", "i2c", reset=None),
        Wiring("nhd312", "spi", supply=4),
        Wiring("nhd223", "6800", reset=26, dc=27, supply=3),
        Wiring("nhd223", "spi", number=1, reset=28, dc=29),
    ]
    cmdline = "console=tty0 fbcon=font:6x8 vt.global_cursor_default=0"
    guest = boot(*wirings, load=False, cmdline=cmdline, kmemleak=False)
    # The first panel gets the console.
    guest.sh("modprobe nhd_oled_i2c")
    guest.coldplug()
    console, *others, blanked = guest.panels
    # The kernel suspends every device, waits, and wakes by itself.
    guest.write("/sys/power/pm_test", "devices")
    guest.write("/sys/module/suspend/parameters/pm_test_delay", 1)
    guest.write("/proc/sys/kernel/printk", 7)
    for panel in others:
        dress(panel, panel.card())
    blanked.card().dpms(False)
    before = [appearance(panel) for panel in others]
    for panel in guest.panels:
        panel.watch()
    traffic = blanked.traffic

    # The agent's port does not survive this on every kernel, so the answer takes the serial line.
    guest.sh(
        "(sleep 1; echo freeze >/sys/power/state;"
        "until grep -q 'suspend exit' /dev/vcs1; do :; done;"
        f'echo "fb: $(gzip </dev/fb{console.fb_number} | base64 -w0) end" >/dev/ttyAMA0) &'
    )
    assert wait_until(lambda: re.search(FRAMEBUFFER, guest.console()), 60), guest.last_words()

    assert [panel.status.went_dark for panel in (console, *others)] == [1, 1, 1]
    assert [panel.status.power_ups for panel in others] == [2, 2]
    assert [appearance(panel) for panel in others] == before
    assert not any(panel.status.wrong_pictures for panel in others)
    assert not blanked.lit and blanked.traffic == traffic

    pixels = gzip.decompress(base64.b64decode(re.search(FRAMEBUFFER, guest.console())[1]))
    console.expect(Picture(*console.size, pixels[1::4]))
    assert any(pixels), "the kernel's last line"
