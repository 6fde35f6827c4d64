# SPDX-License-Identifier: GPL-2.0
"""`make test-built-in`: build the driver into a kernel by the manual's steps, and boot that."""

import re
import shutil
from dataclasses import dataclass

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host import kernel as kernels
from rig.host.cache import CACHE, PROJECT, locked
from rig.host.process import MAKE, run
from rig.machine.panel import wait_until
from support.recipes import recipe

# The steps change these, so they cannot stay links to the source that other kernels share.
CHANGED = "Makefile", "drivers/Kconfig", "drivers/Makefile"


@dataclass(frozen=True)
class InTree(kernels.Kernel):
    def command(self, *arguments):
        tools = f"ARCH={self.arch}", f"CROSS_COMPILE={self.cross_compile}"
        return [*MAKE, "-C", str(self.folder), *tools, *arguments]


def built_in(version):
    """Return a kernel that has no graphics but what the steps turn on. Its objects are kept."""
    source, tree = kernels.source(version), CACHE / f"built-in-{version}"
    kernel = InTree(version, "arm64", tree)
    with locked(tree):
        run("cp", "-rsn", f"{source}/.", tree)
        shutil.rmtree(tree / "drivers/nhd-oled", ignore_errors=True)
        for name in CHANGED:
            (tree / name).unlink()
            shutil.copy2(source / name, tree / name)
        machine = (kernels.CONFIG / "base.config").read_text().split("# Graphics")[0]
        (tree / "wanted").write_text(machine)
        kernel.make("KCONFIG_ALLCONFIG=wanted", "allnoconfig")

        steps = recipe("Building it into a kernel").replace("~/nhd-oled", '"$0"')
        tools = "ARCH=arm64", f"CROSS_COMPILE={kernel.cross_compile}"
        run("env", "-u", "MAKEFLAGS", *tools, "bash", "-ec", steps, PROJECT, cwd=tree)
        named = re.findall(r"-e (\w+)", steps)
        config = (tree / ".config").read_text()
        assert named and [name for name in named if f"CONFIG_{name}=y" not in config] == []
        assert "warning" not in kernel.make("Image", "modules")
    return kernel


def test_the_log_is_on_the_glass_with_no_module(boot, request):
    kernel = built_in(request.config.option.kernel)
    guest = boot(Wiring("nhd312"), kernel=kernel, cmdline="console=tty1 vt.global_cursor_default=0")
    panel = guest.panels[0]
    assert "nhd_oled" not in guest.read("/proc/modules") and guest.exists(f"{panel.sysfs}/invert")

    panel.settle()
    before = panel.glass()
    guest.write("/dev/kmsg", "<2>built in\n")
    assert wait_until(lambda: panel.glass() != before)
    assert b"built in" in guest.read_bytes("/dev/vcs1")
    panel.expect(Picture(*panel.size, guest.read_bytes("/dev/fb0")[::4]))
