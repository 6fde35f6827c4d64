# SPDX-License-Identifier: GPL-2.0
"""Bus errors, and accidents that no error tells of. slow/test_faults.py tries every position."""

import errno
import sys

import pytest

from rig.hardware import wiring
from rig.hardware.model import MESS
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.controls import (
    apart,
    appearance,
    dress,
    driver_log,
    name,
    set_attribute,
    set_brightness,
    sleep,
)
from support.fault_sweep import PARALLEL, SERIAL, sweep

I2C, SPI = Wiring("nhd223", "i2c"), Wiring("nhd312", "spi")
# With this, the guest's clock leaps to the next timer whenever it idles.
RACING = "shift=0,sleep=off"


@pytest.mark.parametrize("wired", SERIAL, ids=name)
def test_a_fault_at_any_command_byte_is_mended_at_once(guest, wired):
    sweep(guest, wired, commands=sys.maxsize, pixels=8, whole=2)


@pytest.mark.parametrize("wired", PARALLEL, ids=name)
def test_a_failed_gpio_write_is_mended_at_once(guest, wired):
    sweep(guest, wired, commands=8 if wired.module == "nhd223" else 1, pixels=1, whole=0)


@pytest.mark.parametrize("wired", [I2C, SPI], ids=name)
@pytest.mark.parametrize("at", [0, 2, 600])
def test_a_fault_in_the_probe_does_not_fail_it(guest, wired, at):
    panel = guest.connect(wired)
    panel.watch()
    panel.bus.inject(at)
    guest.apply(wiring.source([wired]))
    assert (panel.bound, panel.lit, panel.bus.errors) == (True, True, 1)
    assert panel.status.changes == 0, "black from the start"


@pytest.mark.parametrize("wired", [I2C, SPI], ids=name)
def test_the_newest_frame_is_back_within_a_second_of_the_bus(guest, wired):
    panel = guest.attach(wired)
    panel.bus.paced = True
    with panel.card() as card:
        dress(panel, card)
        wanted = appearance(panel)
        panel.bus.inject(2, kills=True)
        for seed in 1, 2, 3:
            card.show(frame := Picture.noise(*panel.size, seed))
        # The worst moment: just after a retry, when they have backed off in full.
        assert wait_until(lambda: panel.bus.errors >= 9)
        panel.bus.dead = False
        back = guest.clock()
        panel.expect(frame)
        assert panel.status.last_byte_ns / 1e9 - back < 1
        assert appearance(panel) == {**wanted, "glass": panel.expected(frame)}


def test_a_dead_bus_is_not_tried_for_every_frame(guest):
    panel = guest.attach(I2C)
    with panel.card() as card:
        dress(panel, card)
        panel.bus.dead = True
        start = guest.clock()
        for seed in range(1, 61):
            card.show(Picture.noise(*panel.size, seed))
        assert 2 <= panel.bus.errors <= 9 + 2 * (guest.clock() - start)


def test_a_loose_wire_does_not_flood_the_log(guest):
    panel = guest.attach(I2C)
    guest.clear_log()
    for _ in range(200):
        panel.bus.inject(5)
        set_attribute(panel, "reinit", 1)
    assert panel.counters()["errors"] == 200
    assert 1 <= len(guest.log().splitlines()) <= 3
    assert "check its wiring and power" in guest.log()


def test_absent_at_boot_and_unplugged_for_an_hour(boot):
    guest = boot(I2C, load=False, icount=RACING, kmemleak=False)
    panel = guest.panels[0]
    panel.plug(False)
    guest.coldplug()
    assert panel.bound and not panel.lit
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        panel.plug()
        panel.expect(frame)

        # Nobody draws: it is the scrub that finds the panel gone.
        guest.clear_log()
        panel.plug(False)
        sleep(guest, 61)
        start, errors = guest.clock(), panel.bus.errors
        sleep(guest, 3600)
        tries = panel.bus.errors - errors
        assert 0.4 < (guest.clock() - start) / tries < 0.6
        assert len(driver_log(guest)) == 1

        panel.plug()
        panel.expect(frame)
        assert wait_until(lambda: "the panel is back" in driver_log(guest)[-1])


EVERY_BUS = [("nhd223", "i2c"), ("nhd223", "spi"), ("nhd312", "spi"), ("nhd312", "spi3")]
EVERY_BUS += [("nhd223", "6800")]


def scrub(panels):
    """Wait for one scrub of each panel, and stop them again."""
    before = [panel.traffic for panel in panels]
    for panel in panels:
        set_attribute(panel, "scrub_interval", 1)
    for panel, old in zip(panels, before, strict=True):
        assert wait_until(lambda: panel.traffic != old), "no scrub came"  # noqa: B023
        # This write waits for the scrub to end.
        set_attribute(panel, "scrub_interval", 0)


def test_the_scrub_mends_what_no_error_tells_of(guest):
    """With a reset pin, the scrub would leave the SSD1305's scroll area out."""
    panels = guest.attach_all(*apart(*EVERY_BUS, reset=None))
    cards = [panel.card() for panel in panels]
    for panel, card in zip(panels, cards, strict=True):
        assert guest.read(f"{panel.sysfs}/scrub_interval") == "60"
        # Scrolled, so that the start line has to be restored too.
        frame = dress(panel, card)
        card.show(frame.pasted(frame.cropped(0, 8, frame.width, frame.height - 8), 0, 0))
        assert panel.register(0x40 if panel.wiring.glass.levels == 2 else 0xA1) != b"\0"
    wanted = [appearance(panel) for panel in panels]

    for panel in panels:
        panel.watch()
    scrub(panels)
    assert not any(panel.flickered for panel in panels), "on a glass that was right"

    for accident in "power", "stray bytes":
        for panel, right in zip(panels, wanted, strict=True):
            if accident == "power":
                panel.lose_power()
            else:
                panel.stray(MESS[panel.wiring.glass.controller])
            assert appearance(panel) != right
            panel.watch(right["glass"])
        resets = [panel.status.resets for panel in panels]
        scrub(panels)
        assert [appearance(panel) for panel in panels] == wanted, accident
        assert [panel.status.resets for panel in panels] == resets
        if accident == "power":
            assert not any(panel.status.wrong_pictures for panel in panels), "noise was lit"


@pytest.mark.parametrize("wired", SERIAL[1:3], ids=name)
def test_no_stray_command_outlasts_a_resend(guest, wired):
    """A bus error starts the same resend as the scrub does, without the second's wait."""
    panel = guest.attach(wired)
    with panel.card() as card:
        dress(panel, card)
        wanted = appearance(panel)
        for opcode in range(256):
            set_brightness(panel, 20)
            panel.stray(f"{opcode:02x} 116 1e7" if wired.module == "nhd312" else f"{opcode:02x}")
            panel.bus.inject(0, "fail")
            set_brightness(panel, 9)
            assert appearance(panel) == wanted, hex(opcode)
    assert panel.bus.errors == 256


def test_a_scrub_interval_of_0_is_off(guest):
    panel = guest.attach(Wiring(node={"newhaven,scrub-interval-sec": 1}))
    start, before = guest.clock(), panel.traffic
    assert wait_until(lambda: (panel.traffic - before).pixel_bytes >= 2 * 1024)
    assert guest.clock() - start > 1
    set_attribute(panel, "scrub_interval", 0)
    before = panel.traffic
    sleep(guest, 1.2)
    assert panel.traffic == before


@pytest.mark.parametrize("wired", [I2C, SPI], ids=name)
def test_reinit_resets_and_redraws(guest, wired):
    panel = guest.attach(wired)
    with panel.card() as card:
        dress(panel, card)
        wanted, resets = appearance(panel), panel.status.resets
        panel.stray(MESS[wired.glass.controller])
        set_attribute(panel, "reinit", 1)
        assert (appearance(panel), panel.status.resets) == (wanted, resets + 1)

        panel.bus.dead = True
        with pytest.raises(OSError) as failure:
            set_attribute(panel, "reinit", 1)
        assert failure.value.errno == errno.EIO
        panel.bus.dead = False
        assert wait_until(lambda: appearance(panel) == wanted)

        card.dpms(False)
        set_attribute(panel, "reinit", 1)
        assert not panel.lit


def test_a_shared_reset_is_long_enough_for_both_chips(guest):
    """The emulator measures each pulse."""
    fast, slow = guest.attach_all(I2C, SPI)
    set_brightness(slow, 0)
    resets = slow.status.resets
    for _ in range(20):
        set_attribute(fast, "reinit", 1)
    assert slow.status.resets == resets + 20
