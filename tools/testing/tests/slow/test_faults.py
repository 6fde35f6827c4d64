# SPDX-License-Identifier: GPL-2.0
"""`make test-faults`: a cut at every position on the bus, and a probe that fails at every step."""

import sys

import pytest

from rig.hardware.wiring import Wiring
from support.controls import name
from support.failing_probe import fail_probes
from support.fault_sweep import PARALLEL, SERIAL, sweep
from support.stress import STRESSED

ALL = sys.maxsize


@pytest.mark.parametrize("wired", SERIAL, ids=name)
def test_every_position_on_a_serial_bus(guest, wired):
    sweep(guest, wired, commands=ALL, pixels=ALL, whole=50)


@pytest.mark.parametrize("wired", PARALLEL, ids=name)
def test_a_parallel_bus(guest, wired):
    # Each fault resends the SSD1322's RAM in 33,000 GPIO writes: all of them would take days.
    count = ALL if wired.module == "nhd223" else 12
    sweep(guest, wired, commands=count, pixels=count, whole=2)


@pytest.mark.parametrize("wired", [Wiring("nhd312", "spi3"), *STRESSED[1:]], ids=name)
def test_every_allocation_of_the_probe(kernel, wired):
    assert fail_probes(kernel, wired, stride=1)["refused"] > 100
