# SPDX-License-Identifier: GPL-2.0
"""The virtual controllers do what tests rely on, and a complaint does fail a test."""

import errno
import os
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from rig.hardware.wiring import Wiring
from rig.machine.agent import ARENA
from rig.programs import peers
from rig.targets.test import count

SPI_IOC_WR_MAX_SPEED_HZ, I2C_SLAVE = 0x40046B04, 0x0703


def write(guest, fd, data):
    """Return the error's number, or 0."""
    try:
        guest.call("write", fd, ARENA, len(data), send=data)
    except OSError as error:
        return error.errno
    return 0


@pytest.fixture(params=["spi", "i2c"])
def raw(request, guest):
    """An SSD1305 with no driver, and a function that sends it commands."""
    if request.param == "spi":
        panel = guest.attach(peers.spidev("nhd223"))
        fd, control = guest.open("/dev/spidev0.0"), b""
    else:
        panel = guest.attach(Wiring(bus="i2c", node={"status": '"disabled"'}))
        fd, control = guest.open("/dev/i2c-0"), b"\0"
        guest.ioctl(fd, I2C_SLAVE, 0x3C)
    return panel, lambda data: write(guest, fd, control + data), len(control)


def test_faults(raw):
    panel, send, overhead = raw
    for kind, arrived in ("cut", 2), ("fail", 0), ("late", 4):
        panel.bus.inject(2 * overhead + 6, kind)
        assert [send(b"\xe3" * 4) for _ in range(3)] == [0, errno.EIO, 0]
        assert (len(panel.trace()), panel.bus.fault) == (8 + arrived, 0)

    panel.bus.inject(0, "fail", kills=True)
    assert [send(b"\xe3") for _ in range(2)] == [errno.EIO] * 2
    panel.bus.dead = False
    assert (send(b"\xa6"), panel.trace(), panel.bus.errors) == (0, [0xA6], 5)

    panel.plug(False)
    assert send(b"\xa7") == (errno.EREMOTEIO if overhead else 0)
    panel.plug()
    assert panel.register(0xA6) == b"\0"


def test_pacing_and_stalls(raw):
    panel, send, _ = raw
    panel.bus.paced = True
    start = panel.guest.clock()
    assert send(b"\xe3" * 4000) == 0
    assert panel.guest.clock() - start >= panel.traffic.microseconds / 1e6 - 20e-6

    panel.bus.dead, panel.bus.stall_ms = True, 100
    start = panel.guest.clock()
    assert send(b"\xe3") == errno.EIO
    assert panel.guest.clock() - start >= 0.1


def test_the_guests_mistakes_reach_the_model(sound_spidev, guest):
    wired = Wiring(node={"compatible": '"rohm,dh2228fv"'}, host={"max-message-size": 4})
    guest.attach(wired)
    fd = guest.open("/dev/spidev0.0")
    assert write(guest, fd, b"\xe3" * 5) == errno.EMSGSIZE
    guest.ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, struct.pack("<I", 8_000_000))
    assert write(guest, fd, b"\x8d") == 0
    assert [line.split(": ")[1] for line in guest.complaints()] == ["limit", "clock", "undefined"]

    guest.wire.rom(b"", select=0)
    guest.ioctl(fd, SPI_IOC_WR_MAX_SPEED_HZ, struct.pack("<I", 1_000_000))
    assert write(guest, fd, b"\xe3") == 0
    assert [line.split(":")[0] for line in guest.complaints()] == ["font ROM"]


def test_the_record_survives_the_end_of_its_ring(guest):
    panel = guest.attach(peers.spidev("nhd223"))
    other = guest.connect(Wiring(select=1))
    guest.sh("dd if=/dev/zero of=/dev/spidev0.0 bs=4000 count=4400")
    assert (panel.traffic.bytes, panel.traffic.messages) == (4000 * 4400, 4400)
    assert other.traffic.bytes == 0


def test_lockdep_is_on(guest, request):
    if request.config.option.flavour == "plain":
        pytest.skip("this flavour has no lockdep")
    assert "debug_locks: 1" in " ".join(guest.read("/proc/lockdep_stats").split())


def test_what_the_console_misses_on_the_way_down_is_seen(boot):
    guest = boot(kmemleak=False)
    guest.write("/proc/sys/kernel/printk", 0)
    guest.write("/dev/kmsg", "<4>WARNING: a late one\n")
    assert guest.complaints() == []
    guest.shut_down(reboot=True)
    assert "Restarting system" in guest.console()
    assert ["a late one" in complaint for complaint in guest.complaints()] == [True]


def test_a_complaint_fails_a_test(request, tmp_path):
    (tmp_path / "test_spoilt.py").write_text(
        """
from rig.programs import peers
def test_broken_rule(guest):
    guest.attach(peers.spidev("nhd223"))
    guest.write("/dev/spidev0.0", b"\\x8d")
def test_nothing(guest):
    pass
def test_stack_trace(guest):
    guest.write("/proc/sys/kernel/printk", 7)
    guest.write("/proc/sysrq-trigger", "t")
"""
    )
    options = request.config.option
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-p", "conftest", "--junitxml=report.xml"]
        + [f"--kernel={options.kernel}", f"--flavour={options.flavour}"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": ":".join(map(str, Path(__file__).parents[1:3]))},
        capture_output=True,
        text=True,
    )
    assert count(tmp_path / "report.xml") == (1, 2), done.stdout
    assert "no command 8D" in done.stdout
    assert "Call trace" in done.stdout
