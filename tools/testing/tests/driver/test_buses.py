# SPDX-License-Identifier: GPL-2.0
"""Every wiring of the datasheets, on every kind of host, gives the exact picture."""

from dataclasses import replace

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring

NINE_BITS = {"nine-bit-words": True}
MANGLING = {"protocol-mangling": True}


def limit(size, kind="transfer"):
    return {f"max-{kind}-size": size}


def prove(panel):
    """Show a border and a mark, then noise, then small changes at odd places."""
    width, height = panel.mode
    frame = Picture.marked(width, height)
    # Each byte on a parallel bus costs the guest three GPIO calls.
    rows = 12 if panel.wiring.kind == "platform" else height
    parts = [(0, 0, width, rows), (5, 3, 1, 1), (width - 9, height - 3, 9, 3), (1, 9, 33, 5)]
    with panel.card() as card:
        card.show(frame)
        assert panel.glass() == panel.expected(frame)
        for seed, (x, y, *size) in enumerate(parts):
            card.show(frame := frame.pasted(Picture.noise(*size, seed), x, y))
            assert panel.glass() == panel.expected(frame)
    assert panel.counters()["errors"] == 0


WIRINGS = {
    "3-wire, 9-bit words": Wiring("nhd312", "spi3", host=NINE_BITS),
    "3-wire, 8-bit words": Wiring("nhd312", "spi3"),
    "3-wire, a byte a pixel": Wiring("nhd27", "spi3"),
    "SPI mode 3": Wiring("nhd223", node={"spi-cpol": True, "spi-cpha": True}),
    "second chip select": Wiring("nhd28", select=1),
    "I2C at 3C": Wiring("nhd223", "i2c"),
    "I2C at 3D, 100 kHz": Wiring("nhd223", "i2c", address=0x3D, hz=100_000),
    "I2C without ACK": Wiring(
        "nhd223", "i2c", acks=False, host=MANGLING, node={"newhaven,no-ack": True}
    ),
    "SMBus blocks": Wiring("nhd223", "i2c", host={"smbus-block": True}),
    "SMBus bytes": Wiring("nhd223", "i2c", host={"smbus-byte": True}),
    **{
        f"{bus}, {module}": Wiring(module, bus)
        for bus in ("8080", "6800")
        for module in ("nhd223", "nhd312")
    },
    "8080, /CS and /RD tied": Wiring("nhd223", "8080", cs=None, rd=None),
    "6800, /CS and R/W tied": Wiring("nhd223", "6800", cs=None, wr=None),
    "8080, scattered lines": Wiring("nhd223", "8080", data=(27, 4, 17, 22, 13, 12, 26, 7)),
}
LIMITED = [
    *(Wiring("nhd223", "i2c", host=limit(size)) for size in (2, 7, 32, 33, 255)),
    *(Wiring("nhd223", "spi", host=limit(size)) for size in (3, 64)),
    *(Wiring("nhd312", "spi", host=limit(size)) for size in (13, 64, 4095)),
    *(Wiring("nhd312", "spi3", host=limit(size)) for size in (31, 64)),
    *(Wiring("nhd312", "spi3", host=limit(size) | NINE_BITS) for size in (31, 64)),
    *(Wiring("nhd312", bus, host=limit(100, "message")) for bus in ("spi", "spi3")),
]


@pytest.mark.parametrize("name", WIRINGS)
def test_wiring(guest, name):
    prove(guest.attach(WIRINGS[name]))
    assert guest.log(level=4) == ""


@pytest.mark.parametrize("wired", LIMITED, ids=lambda w: f"{w.module}-{w.bus}-{[*w.host.items()]}")
def test_a_host_that_limits_transfers(guest, wired):
    prove(panel := guest.attach(wired))
    assert panel.status.longest_transfer <= next(iter(wired.host.values()))


@pytest.mark.parametrize("reset", [None, 25], ids=["no reset", "reset"])
@pytest.mark.parametrize(
    ("module", "bus"),
    [
        ("nhd223", "spi"),
        ("nhd223", "i2c"),
        ("nhd223", "6800"),
        ("nhd312", "spi"),
        ("nhd312", "spi3"),
    ],
)
def test_a_controller_that_a_boot_loader_left_in_a_mess(guest, module, bus, reset):
    prove(guest.attach(Wiring(module, bus, reset=reset, dirty=True)))


def test_the_parallel_buses_write_all_data_lines_at_once(guest):
    panel = guest.attach(Wiring("nhd223", "8080"))
    with panel.card() as card:
        card.show(Picture.filled(*panel.size))
        writes, before = panel.bus.bytes, panel.traffic
        card.show(Picture.noise(*panel.size))
    # The data, and the strobe's two edges
    assert 512 <= panel.bus.bytes - writes <= 3 * (panel.traffic - before).bytes + 8


@pytest.mark.parametrize("bus", ["8080", "6800"])
@pytest.mark.parametrize(("stretch", "broken"), [(1000, False), (3000, True)])
def test_parallel_timing(guest, bus, stretch, broken):
    """Emulation is so slow that it meets any least time, until all times are stretched alike.

    A module that is stretched more than the delays shows that the guest's own time is too short to
    make up for a missing one.
    """
    knob = "/sys/kernel/debug/nhd-wire/loops_per_jiffy"
    guest.write(knob, 1000 * int(usual := guest.read(knob)))
    panel = guest.attach(Wiring("nhd223", bus, stretch=stretch))
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() == frame
    guest.remove()
    guest.write(knob, usual)
    found = panel.violations()
    assert ("timing: the cycle is under 300 ns" in found) == bool(found) == broken, found


def test_reset_and_power_on_a_fast_processor(boot):
    """Here an instruction takes a nanosecond, so that only a real wait meets a least time."""
    wirings = Wiring("nhd223", "i2c", supply=3), Wiring("nhd312", reset=26, supply=4)
    for panel in boot(*wirings, icount="shift=0", kmemleak=False).panels:
        # The probe's own pulse is as long as the wait for the supply.
        panel.guest.write(f"{panel.sysfs}/reinit", 1)
        prove(panel)
        assert panel.status.resets == 2


SMALL, LARGE = Wiring("nhd223"), Wiring("nhd312")
SMALL_I2C = replace(SMALL, bus="i2c")
COUPLES = {
    "one SPI bus": (SMALL, replace(LARGE, select=1, reset=26, dc=27)),
    "one SPI bus, shared reset": (LARGE, replace(LARGE, select=1, dc=27)),
    "one SPI bus, shared D/C": (SMALL, replace(LARGE, select=1, reset=26)),
    "one SPI bus, 3 and 4 wires": (SMALL, replace(LARGE, bus="spi3", select=1)),
    "two SPI buses, shared reset and D/C": (SMALL, replace(LARGE, number=1)),
    "one I2C bus, shared reset": (SMALL_I2C, replace(SMALL_I2C, address=0x3D)),
    "I2C and SPI, shared reset": (SMALL_I2C, LARGE),
    "I2C and SPI, shared reset and supply": (
        replace(SMALL_I2C, supply=4),
        replace(LARGE, supply=4),
    ),
    "one parallel bus": (replace(SMALL, bus="8080"), replace(SMALL, bus="8080", number=1, cs=7)),
    "parallel and SPI, shared reset and D/C": (replace(SMALL, bus="6800"), LARGE),
}


@pytest.mark.parametrize("name", COUPLES)
def test_two_panels(guest, name):
    first, second = panels = guest.attach_all(*COUPLES[name])
    for panel in panels:
        panel.bus.paced = True

    # Commits that do not block keep both buses busy at once.
    with first.card() as one, second.card() as other:
        for card in one, other:
            card.show(Picture.marked(*card.size))
        for seed in range(3):
            frames = [Picture.noise(*panel.size, seed + 10 * n) for n, panel in enumerate(panels)]
            buffers = one.buffer(frames[0]), other.buffer(frames[1])
            other.queue_flip(buffers[1])
            one.queue_flip(buffers[0])
            for card, panel, frame in zip((one, other), panels, frames, strict=True):
                card.event()
                assert panel.glass() == panel.expected(frame)

    # Neither notices when the other goes, or is probed.
    for stays, returns in panels, panels[::-1]:
        with stays.card() as card:
            card.show(frame := Picture.marked(*stays.size))
            stays.watch()
            returns.unbind()
            returns.bind()
            with returns.card() as new:
                new.show(noise := Picture.noise(*returns.size))
                assert returns.glass() == returns.expected(noise)
            assert stays.glass() == frame
            assert not stays.flickered
