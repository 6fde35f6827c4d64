# SPDX-License-Identifier: GPL-2.0
"""`make stress`: the long stress and random calls, and kmemleak's view of more probes that fail."""

import os

import pytest

from rig.hardware.wiring import Wiring
from support.controls import name
from support.failing_probe import fail_probes
from support.random_calls import random_calls
from support.random_glass import random_glass
from support.stress import STRESSED, stress

SEED = int(os.environ.get("SEED") or 1)
TWO_PANELS = pytest.mark.parametrize(
    "wired", [Wiring("nhd223", "i2c"), Wiring("nhd312", node={"rotation": 90})], ids=name
)


def test_everything_at_once(boot):
    stress(boot, seed=SEED, rounds=2000, seconds=420)


@TWO_PANELS
def test_random_calls_of_programs_and_the_console(boot, wired):
    random_calls(boot, wired, SEED, steps=5000, seconds=120)


@TWO_PANELS
def test_the_glass_after_random_calls(boot, wired):
    random_glass(boot, wired, SEED, steps=5000, seconds=60)


def test_a_probe_that_runs_out_of_memory_leaks_nothing(kernel):
    assert fail_probes(kernel, STRESSED[1], stride=7)["refused"] >= 20
