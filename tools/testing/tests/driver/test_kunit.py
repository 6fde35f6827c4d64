# SPDX-License-Identifier: GPL-2.0
"""The driver's KUnit cases, run once in a guest of their own and reported one by one."""

import re

import pytest

from rig.host.cache import PROJECT
from rig.machine.guest import Guest

CASES = [
    name
    for path in sorted(PROJECT.glob("drivers/**/tests/*.c"))
    for name in re.findall(r"KUNIT_CASE\w*\((\w+)", path.read_text())
]


@pytest.fixture(scope="module")
def run(kernel):
    """Each case's verdict and log, and the kernel's complaints."""
    if "CONFIG_KUNIT=y" not in (kernel.folder / ".config").read_text():
        pytest.skip("this flavour has no KUnit")
    with Guest(kernel, cmdline="kunit.autorun=1", kmemleak=False) as guest:
        guest.sh("modprobe nhd_oled_test", timeout=600)
        report = guest.sh("cat /sys/kernel/debug/kunit/*/results")
        complaints = guest.complaints()
    cases, start = [], 0
    for verdict in re.finditer(r"^ {4}(ok|not ok) \d+ (\w+)(.*)", report, re.MULTILINE):
        cases.append((verdict[2], verdict[1] + verdict[3], report[start : verdict.end()]))
        start = verdict.end()
    return cases, complaints


@pytest.mark.parametrize("case", CASES)
def test_case(run, case):
    ((verdict, log),) = [(verdict, log) for name, verdict, log in run[0] if name == case]
    assert verdict == "ok", log


def test_every_case_is_counted_and_the_kernel_is_quiet(run):
    cases, complaints = run
    assert CASES
    assert sorted(name for name, *_ in cases) == sorted(CASES)
    assert not complaints
