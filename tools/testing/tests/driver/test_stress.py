# SPDX-License-Identifier: GPL-2.0
"""A short stress, random calls, and probes that run out of memory. slow/test_stress.py has more."""

from support.failing_probe import fail_probes
from support.random_calls import WEIGHTS, random_calls
from support.random_glass import CALLS, random_glass
from support.stress import STRESSED, stress


def test_everything_at_once(boot):
    done = stress(boot, seed=0, rounds=20, seconds=300)
    assert all(done[what] for what in ("rebind", "console", "outage", "bus errors"))


def test_random_calls_of_programs_and_the_console(boot):
    assert set(random_calls(boot, STRESSED[1], seed=0, steps=400, seconds=300)) == set(WEIGHTS)


def test_the_glass_after_random_calls(boot):
    assert set(random_glass(boot, STRESSED[1], seed=0, steps=200, seconds=300)) == set(CALLS)


def test_a_probe_that_runs_out_of_memory_leaks_nothing(kernel):
    outcomes = fail_probes(kernel, STRESSED[1], stride=29)
    assert outcomes["refused"] >= 5
