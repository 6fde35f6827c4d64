# SPDX-License-Identifier: GPL-2.0
"""The fixtures that give a test a guest. See Documentation/reference/testing.md."""

from contextlib import ExitStack, suppress

import pytest

from rig.hardware.picture import Picture
from rig.host import kernel as kernels
from rig.machine.agent import GuestLost
from rig.machine.guest import Guest


def pytest_addoption(parser):
    parser.addoption("--kernel", default=kernels.OLDEST, choices=kernels.VERSIONS)
    parser.addoption("--flavour", default="lockdep", choices=kernels.FLAVOURS)
    parser.addoption("--guest-only", action="store_true", help="leave out tests with no kernel")


def pytest_collection_modifyitems(config, items):
    if config.option.guest_only:
        items[:] = [item for item in items if "kernel" in item.fixturenames]


def pytest_assertrepr_compare(op, left, right):
    if op == "==" and isinstance(left, Picture) and isinstance(right, Picture):
        return left.compare(right)
    return None


def check(item, guest):
    """Fail the test with what the kernel or the emulator holds against it."""
    if complaints := guest.complaints():
        item.spoilt = True
        pytest.fail("\n".join(complaints), pytrace=False)


@pytest.hookimpl(trylast=True)
def pytest_runtest_call(item):
    """Runs after a test that has passed so far, so that a complaint is its failure."""
    for guest in getattr(item, "guests", []):
        check(item, guest)


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    report = (yield).get_result()
    if report.failed and call.when == "call":
        item.spoilt = True
        for guest in getattr(item, "guests", []):
            log = guest.console()
            with suppress(GuestLost):
                log = guest.log()
            report.sections.append(("the kernel", "\n".join(log.splitlines()[-80:])))
            report.sections.append(("the emulator", "\n".join(guest.wire.violations())))


@pytest.fixture(scope="session")
def kernel(request):
    return kernels.bootable(request.config.option.kernel, request.config.option.flavour)


@pytest.fixture
def sound_spidev(kernel):
    """For a test that calls both ioctl() and write() on the kernel's spidev."""
    if "buf_lock" in (kernels.source(kernel.version) / "drivers/spi/spidev.c").read_text():
        pytest.skip("this kernel's spidev takes its two locks in both orders, as lockdep reports")


@pytest.fixture(scope="module")
def running():
    """Holds the shared guest. Each file has its own, since the order of files varies."""
    guests = []
    yield guests
    for guest in guests:
        guest.stop()


@pytest.fixture
def guest(request, kernel, running):
    """A guest with no panel, shared by a file's tests. A failure costs a new boot."""
    if not running:
        running.append(Guest(kernel, kmemleak=False))
        running[0].clear_log()
    shared = running[0]
    request.node.guests = [*getattr(request.node, "guests", []), shared]
    yield shared

    reusable = False
    try:
        if not shared.lost and not hasattr(request.node, "spoilt"):
            complaints = shared.tidy()
            assert not complaints, "\n".join(["on removing the hardware:", *complaints])
            reusable = True
    finally:
        if not reusable:
            running.pop().stop()


@pytest.fixture
def boot(request, kernel):
    """Boots a guest of the test's own, with the arguments of Guest."""
    with ExitStack() as stack:

        def start(*wirings, **options):
            booted = stack.enter_context(Guest(options.pop("kernel", kernel), *wirings, **options))
            request.node.guests = [*getattr(request.node, "guests", []), booted]
            return booted

        yield start
