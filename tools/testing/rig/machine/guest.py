# SPDX-License-Identifier: GPL-2.0
"""A running guest: its boot, its hardware, its log and its end."""

import os
import re
import shlex
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from ..hardware import tree, wiring
from ..hardware.wire import Wire
from ..hardware.wiring import Wiring
from ..host import build, debian
from ..host.cache import CACHE, PROJECT, RigError, cached
from ..host.kernel import Kernel
from .agent import GuestLost
from .panel import Panel, wait_until
from .qemu import Machine

SPLAT = re.compile(
    r"WARNING:|BUG:|Oops|Call trace:|Kernel panic|INFO: task|INFO: trying to register|rcu: INFO"
    r"|OF: ERROR|kmemleak: .*new suspected"
)
# A hung task is reported before the wait for the agent ends.
CMDLINE = "console=ttyAMA0 loglevel=5 panic=-1 sysctl.kernel.hung_task_timeout_secs=25"
# A framebuffer that never exists, so that the console takes a panel only when it is told to
NO_CONSOLE = "fbcon=map:9"
REBOOT_MAGIC = 0xFEE1DEAD, 0x28121969
RESTART, POWER_OFF, HALT = 0x01234567, 0x4321FEDC, 0xCDEF0123
SHARES = {"cache": CACHE, "project": PROJECT}


class Guest(Machine):
    """QEMU's arm64 "virt" machine, with the emulator's buses.

    `wirings` are soldered before the boot, and described in the tree unless `describe` is false.
    `nodes` join the tree's root, and `edit_tree` may change the finished blob. Without `load`, only
    the emulator's module is loaded. `icount` is QEMU's option of that name. `kmemleak`, where
    the kernel has it, makes the guest up to three times as slow.
    """

    def __init__(
        self,
        kernel: Kernel,
        *wirings: Wiring,
        cmdline: str = NO_CONSOLE,
        nodes: str = "",
        beside: str = "",
        describe: bool = True,
        edit_tree: Callable[[bytes], bytes] = lambda blob: blob,
        load: bool = True,
        cpus: int = 1,
        icount: str | None = None,
        kmemleak: bool = True,
    ) -> None:
        system = build.system(kernel)
        nodes += wiring.source(wirings, beside) if describe else ""
        blob = edit_tree(tree.base(nodes, cpus))
        if not kmemleak and "CONFIG_DEBUG_KMEMLEAK=y" in (kernel.folder / ".config").read_text():
            cmdline += " kmemleak=off"
        super().__init__()
        self.kernel = kernel
        (self.folder / "tree.dtb").write_bytes(blob)
        self.wire = Wire()
        self._at_stop.callback(self.wire.close)
        self.panels = [Panel(self, self.wire, each) for each in wirings]
        self._overlays = 0
        self._console_checked = 0
        self._mounted: set[str] = set()

        command = [
            *(*tree.machine(cpus), *self.wire.qemu_arguments),
            *("-kernel", str(system.image), "-initrd", str(system.initramfs), "-dtb", "tree.dtb"),
            *("-append", f"{CMDLINE} {cmdline}", "-no-reboot", "-serial", "file:console"),
            *("-device", "virtio-serial-device", "-device", "virtserialport,chardev=agent"),
            *(["-icount", icount] if icount else []),
        ]
        for tag, path in SHARES.items():
            options = f"path={str(path).replace(',', ',,')},security_model=none,readonly=on"
            command += ["-fsdev", f"local,id={tag},{options},multidevs=remap"]
            command += ["-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]
        with self._booting(command, timeout=120, pass_fds=[self.wire.memory]):
            aliases = self.sh("modprobe nhd_wire && cat /lib/modules/*/modules.alias")
            self._aliases = re.findall(r"^alias (\S+)", aliases, re.MULTILINE)
            if load:
                self.coldplug()

    def shut_down(self, reboot: bool = False, timeout: float = 30) -> None:
        """Let the kernel power off or restart, which ends QEMU. The panels can still be read."""
        with suppress(GuestLost):
            self.call("reboot", *REBOOT_MAGIC, RESTART if reboot else POWER_OFF, timeout=timeout)
        try:
            self._qemu.wait(timeout)
        except subprocess.TimeoutExpired:
            raise RigError(f"the guest hangs on its way down:\n{self.last_words()}") from None
        # A reboot does not wait for the console, so add what that has missed.
        printed = set(self.console().splitlines())
        with (self.folder / "console").open("a") as console:
            lines = self.wire.last_log().splitlines()
            console.writelines(f"{line}\n" for line in lines if line not in printed)

    @property
    def has_ended(self) -> bool:
        """Whether the kernel has powered off or restarted, which ends QEMU."""
        return self._qemu.poll() is not None

    def halt(self, timeout: float = 30) -> None:
        """Let the kernel halt, with the power still on. The panels can still be read."""
        with suppress(GuestLost):
            self.call("reboot", *REBOOT_MAGIC, HALT, timeout=0.1)
        if not wait_until(lambda: "System halted" in self.wire.last_log(), timeout):
            raise RigError(f"the guest hangs on its way down:\n{self.last_words()}")

    def complaints(self) -> list[str]:
        """Return and forget what fails any test: kernel splats, and the emulator's broken rules."""
        console = self.console()
        news, self._console_checked = console[self._console_checked :], len(console)
        return ([news] if SPLAT.search(news) else []) + self.wire.violations()

    def coldplug(self) -> None:
        """Do udev's work: load the modules that the modaliases of driverless devices ask for."""
        asked: set[str] = set()
        while True:
            aliases = set()
            for bus in "spi", "i2c", "platform":
                for name in self.listdir(f"/sys/bus/{bus}/devices"):
                    # The devices of QEMU's machine are named by their address, and have no modules.
                    if not re.match(r"[0-9a-f]{6,}\.|i2c-\d", name):
                        aliases |= self._wanted_aliases(f"/sys/bus/{bus}/devices/{name}")
            if aliases <= asked:
                return
            for alias in sorted(aliases - asked):
                self.sh(shlex.join(["modprobe", alias]))
            asked |= aliases

    def _wanted_aliases(self, device: str) -> set[str]:
        if self.exists(f"{device}/driver"):
            return set()
        found = re.findall(r"^MODALIAS=(.*)", self.read(f"{device}/uevent"), re.MULTILINE)
        return {alias for alias in found if any(fnmatchcase(alias, a) for a in self._aliases)}

    def apply(self, overlay: bytes | str, load: bool = True) -> None:
        """Apply an overlay: a blob, or the source of nodes for the root."""
        blob = tree.overlay(overlay) if isinstance(overlay, str) else overlay
        self.write("/sys/kernel/debug/nhd-wire/apply", blob)
        self._overlays += 1
        if load:
            self.coldplug()

    def remove(self) -> None:
        """Take the newest overlay off."""
        self._overlays -= 1
        self.write("/sys/kernel/debug/nhd-wire/remove", 1)

    def connect(self, described: Wiring) -> Panel:
        """Solder a module, and tell the guest nothing."""
        self.panels.append(Panel(self, self.wire, described))
        return self.panels[-1]

    def attach_all(self, *wirings: Wiring, beside: str = "", nodes: str = "") -> list[Panel]:
        """Solder modules, describe them in one overlay, and load their drivers."""
        panels = [self.connect(each) for each in wirings]
        self.apply(nodes + wiring.source(wirings, beside))
        for panel in panels:
            if panel.wiring.supply is not None:
                panel.await_probe()
        return panels

    def attach(self, described: Wiring, beside: str = "", nodes: str = "") -> Panel:
        return self.attach_all(described, beside=beside, nodes=nodes)[0]

    def tidy(self) -> list[str]:
        """Undo what a test has done, and return its complaints."""
        with suppress(ProcessLookupError):
            self.call("kill", -1, 9)
        for address in list(self.mappings):
            self.unmap(address)
        for fd in list(self.descriptors):
            self.close(fd)
        for panel in self.panels:
            panel.bus.stall_ms = 0
        while self._overlays:
            self.remove()
        found = self.complaints()
        self.panels.clear()
        self.wire.clear()
        self.clear_log()
        return found

    def path(self, host: Path) -> str:
        """Return where the guest can read a file of the project or the cache."""
        for tag, top in SHARES.items():
            if host.resolve().is_relative_to(top):
                if tag not in self._mounted:
                    options = "ro,trans=virtio,version=9p2000.L,msize=262144,cache=loose"
                    self.sh(f"mkdir -p /mnt/{tag} && mount -t 9p -o {options} {tag} /mnt/{tag}")
                    self._mounted.add(tag)
                return f"/mnt/{tag}/{host.resolve().relative_to(top)}"
        raise RigError(f"{host} is neither in the project nor in the cache")

    def install(self, program: Path, *flags: str) -> str:
        """Copy in a program, or build a C file into a static one, and return its path there."""
        built = build.program(program, *flags) if program.suffix == ".c" else program
        path = f"/usr/local/bin/{built.name}"
        self.write(path, built.read_bytes(), 0o755)
        return path

    def debian(self, name: str, packages: Sequence[str], suite: str = "bookworm") -> str:
        """Return the start of a command that runs a program among Debian's arm64 packages.

        The program shares /dev, /proc, /sys, /tmp, /run, /mnt and /usr/local with the guest, and
        has an /etc and a /root that it can write.
        """
        root = debian.unpack(f"root-{name}", suite, "arm64", [*packages, "dash", "coreutils"])
        shared = "dev", "proc", "sys", "tmp", "run", "mnt", "usr/local", "root"
        for folder in *shared, "etc":
            (root / folder).mkdir(parents=True, exist_ok=True)
        for folder in "bin", "sbin", "lib":
            if not os.path.lexists(root / folder):
                (root / folder).symlink_to(f"usr/{folder}")
        inside = f"/debian/{name}"
        if inside not in self._mounted:
            self.path(PROJECT)
            binds = " && ".join(f"mount --rbind /{folder} {inside}/{folder}" for folder in shared)
            self.sh(
                f"mkdir -p {inside} && mount --bind {self.path(root)} {inside} && {binds} && "
                f"cp -a {inside}/etc {inside}.etc && mount --bind {inside}.etc {inside}/etc"
            )
            self._mounted.add(inside)
        return f"chroot {inside}"

    def python(self, name: str, packages: Sequence[str]) -> str:
        """Return the command for a Python that has these packages of Debian's, and the rig."""
        inside, root = self.debian(name, [*packages, "python3"]), CACHE / f"root-{name}"

        def compile_all(_: Path) -> None:
            # Unpacking leaves this out, and the guest would take a minute over it at each start.
            command = [sys.executable, "-m", "compileall", "-qq", str(root / "usr/lib")]
            subprocess.run(command, check=False)

        cached(f"root-{name}-compiled", str((root / ".recipe").stat().st_mtime), compile_all)
        return f"{inside} env PYTHONPATH={self.path(PROJECT / 'tools/testing')} python3"
