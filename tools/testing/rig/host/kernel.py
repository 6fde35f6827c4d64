# SPDX-License-Identifier: GPL-2.0
"""Kernels for the guest, built from Debian's sources into the cache."""

import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from . import debian
from .cache import RigError, cached, say
from .process import MAKE, run

OLDEST, NEWEST = "6.12", "7.3"
VERSIONS = (OLDEST, "6.18", NEWEST)
CONFIG = Path(__file__).parent / "config"
FLAVOURS = {
    "plain": ["base", "slow-tick", "fbtft"],
    "lockdep": ["base", "lockdep"],
    "kasan": ["base", "lockdep", "kasan"],
}
# Debian's name for the architecture, and the compiler's prefix.
TOOLCHAINS = {"arm64": ("arm64", "aarch64-linux-gnu-"), "arm": ("armhf", "arm-linux-gnueabihf-")}


def source(version: str) -> Path:
    """Return the unpacked source of a kernel version."""
    if version not in VERSIONS:
        raise RigError(f"no kernel {version} here: choose one of {', '.join(VERSIONS)}")

    def make(folder: Path) -> None:
        debian.install("xz-utils")
        if version == "6.18":  # Debian keeps no binary package with this one.
            download = folder / ".download"
            debian.source("trixie-backports", "linux=6.18.15-1~bpo13+1", download)
            tarball = next(download.glob("*.orig.tar.xz"))
        else:
            suite = "trixie" if version == OLDEST else "trixie-backports"
            package = [f"linux-source-{version}"]
            download = debian.unpack(f"download-{version}", suite, "arm64", package, depends=False)
            tarball = download / f"usr/src/linux-source-{version}.tar.xz"
        say(f"unpacking Linux {version}")
        tar = ["tar", "-I", "xz -T0", "--no-same-owner", "--strip-components=1"]
        run(*tar, "-xf", tarball, "-C", folder)
        shutil.rmtree(download)

    return cached(f"linux-{version}", version, make)


@dataclass(frozen=True)
class Kernel:
    """A configured kernel: `folder` is what an external module takes as KDIR."""

    version: str
    arch: str
    folder: Path

    @property
    def image(self) -> Path:
        return self.folder / "arch/arm64/boot/Image"

    @property
    def cross_compile(self) -> str:
        return TOOLCHAINS[self.arch][1]

    def command(self, *arguments: str) -> list[str]:
        """Return the make command that runs this kernel's build system."""
        return [
            *MAKE,
            *("-C", str(source(self.version)), f"O={self.folder}"),
            *(f"ARCH={self.arch}", f"CROSS_COMPILE={self.cross_compile}", *arguments),
        ]

    def make(self, *arguments: str) -> str:
        """Run the build system, reporting progress, and return what it printed."""
        lines: list[str] = []
        start = reported = time.monotonic()
        with subprocess.Popen(
            self.command(*arguments), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ) as make:
            for line in make.stdout or ():
                lines.append(line)
                if time.monotonic() > reported + 10:
                    reported = time.monotonic()
                    say(f"{reported - start:4.0f} s, step {len(lines)}: {' '.join(line.split())}")
        if make.returncode:
            raise RigError(f"make {' '.join(arguments)} failed:\n{''.join(lines[-60:])}")
        return "".join(lines)


def _build(name: str, version: str, arch: str, flavour: str, *targets: str) -> Kernel:
    debian_arch, prefix = TOOLCHAINS[arch]
    compiler = "gcc" if debian.host_arch() == debian_arch else f"gcc-{prefix.rstrip('-')}"
    debian.install("make", "gcc", "libc6-dev", "flex", "bison", "bc", "perl", compiler)
    wanted = "".join((CONFIG / f"{part}.config").read_text() for part in FLAVOURS[flavour])

    def make(folder: Path) -> None:
        kernel = Kernel(version, arch, folder)
        (folder / "wanted.config").write_text(wanted)
        kernel.make(f"KCONFIG_ALLCONFIG={folder}/wanted.config", "allnoconfig")
        # Kconfig drops an option silently. Those marked "where known" differ by version.
        needed = re.findall(r"^CONFIG_.*", wanted.replace("# where known\n", "# "), re.MULTILINE)
        lost = set(needed) - set((folder / ".config").read_text().splitlines())
        if lost and arch == "arm64":
            raise RigError(f"Linux {version} refuses {', '.join(sorted(lost))}")
        say(f"building Linux {version} for {arch} ({flavour}): {' '.join(targets)}")
        kernel.make(*targets)

    return Kernel(version, arch, cached(name, wanted, make))


def bootable(version: str = OLDEST, flavour: str = "lockdep") -> Kernel:
    """Return an arm64 kernel for QEMU's virt machine, with its modules built."""
    return _build(f"kernel-{version}-{flavour}", version, "arm64", flavour, "Image", "modules")


def headers(version: str, arch: str) -> Kernel:
    """Return just enough of a kernel to compile modules against."""
    return _build(f"headers-{version}-{arch}", version, arch, "plain", "modules_prepare")
