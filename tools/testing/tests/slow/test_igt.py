# SPDX-License-Identifier: GPL-2.0
"""Part of `make test-programs`: the generic tests of IGT, the suite that DRM drivers are held to.

Debian builds it for x86 alone. box64 runs that in the guest, and hands each ioctl on unchanged.
"""

import re

import pytest

from rig.hardware.wiring import Wiring
from rig.host import debian
from rig.machine.guest import Guest

NATIVE = ["box64", "libglib2.0-0t64", "libpci3", "fonts-dejavu-core"]
# box64 prefers its wrappers of native libraries, most of which lack a function that IGT needs.
WRAPPED = r"lib(c|m|dl|rt|pthread|util|resolv|glib-2\.0|pci)\.so"
# The "2x" subtests need two displays, and the rig has no alarm to end a real suspend.
FLIPS = "--run-subtest '*,!2x*,!*suspend*'"

# The subtests that pass, at least. Those that skip are for Intel's GPUs (14 of kms_addfb_basic, 6
# of kms_flip), or need a second plane or a kernel with sw_sync (3 and 2 of kms_atomic). On a
# 128x32 panel two of fbdev's would skip too, since the buffer is too small for them.
PASSES = {
    "core_auth": 4,
    "core_debugfs": 1,
    "core_getclient": 1,
    "core_getstats": 1,
    "core_getversion": 2,
    "core_setmaster": 3,
    "core_setmaster_vs_auth": 1,
    "core_sysfs": 1,
    "fbdev": 8,
    "kms_addfb_basic": 27,
    "kms_atomic": 6,
    "kms_flip": 42,
}
# It takes the only plane for a cursor and makes it smaller than the glass, which is refused.
FAILS = {"plane-cursor-legacy"}


@pytest.fixture(scope="module")
def igt(kernel):
    root = debian.unpack("igt", "sid", "amd64", ["igt-gpu-tools-tests"])
    libraries = root / "usr/lib/x86_64-linux-gnu"
    names = [path.name for path in libraries.glob("lib*.so.*")]
    emulated = ":".join(name for name in names if re.fullmatch(rf"(?!{WRAPPED}).*\.so\.\d+", name))
    # IGT has no name for an SPI connector. It times vblanks, so time is counted in instructions.
    with Guest(kernel, Wiring("adafruit128x64", "i2c"), icount="shift=0,sleep=off") as guest:
        box64 = (
            f"BOX64_LOG=0 BOX64_NOBANNER=1 BOX64_EMULATED_LIBS={emulated} "
            f"BOX64_LD_LIBRARY_PATH={guest.path(libraries)} "
            f"{guest.debian('box64', NATIVE, 'sid')} box64"
        )
        yield guest, f"{box64} {guest.path(root)}/usr/libexec/igt-gpu-tools"


@pytest.mark.parametrize("program", PASSES)
def test_igt(igt, program):
    guest, folder = igt
    output = guest.run(f"{folder}/{program} {FLIPS * (program == 'kms_flip')} 2>&1", 3600).stdout
    results = {"SUCCESS": [], "SKIP": [], "FAIL": [], "CRASH": []}
    for name, result in re.findall(rf"^(?:Subtest (\S+): )?({'|'.join(results)}) \(", output, re.M):
        results[result].append(name or program)
    passed, skipped, failed, crashed = results.values()
    print(f"\n{program}: {len(passed)} pass, {len(skipped)} skip, {len(failed)} fail", *failed)
    assert not guest.complaints()
    assert set(failed + crashed) <= FAILS and len(passed) >= PASSES[program], output
