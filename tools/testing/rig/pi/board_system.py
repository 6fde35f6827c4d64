# SPDX-License-Identifier: GPL-2.0
"""What the emulated Raspberry Pi runs: Debian's stock kernel, and the driver built against it.

QEMU, the compiler and the kernel's build tools come from the kernel's own Debian suite, which
may be newer than this machine's. They are unpacked into the cache and run with their own libraries.
"""

import lzma
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from ..host import build, debian
from ..host.cache import BUILD, CACHE, cached, say
from ..host.kernel import OLDEST, Kernel
from ..host.process import MAKE, run

SUITE = "trixie"
# QEMU has the Pi's SPI and I2C controllers from version 9.0.
TOOLS = ["qemu-system-arm", "gcc-14-aarch64-linux-gnu"]
PROGRAMS = ["usr/bin/qemu-*", "usr/bin/aarch64-*", "usr/libexec/gcc*/**/*", "usr/lib/linux-*/**/*"]
BUS_DRIVERS = ["spi_bcm2835", "i2c_bcm2835"]


@dataclass(frozen=True)
class StockKernel(Kernel):
    """Debian's kernel packages and the tools for them, unpacked in `folder`."""

    release: str

    @property
    def image(self) -> Path:
        return self.folder / f"boot/vmlinuz-{self.release}"

    @property
    def tree(self) -> Path:
        return self.folder / f"usr/lib/linux-image-{self.release}/broadcom/bcm2837-rpi-3-b.dtb"

    @property
    def qemu(self) -> Path:
        return self.folder / "usr/bin/qemu-system-aarch64"

    def command(self, *arguments: str) -> list[str]:
        return [
            *("env", f"PATH={self.folder / 'cross'}:{os.environ['PATH']}", *MAKE),
            *("-C", str(self.folder / f"usr/src/linux-headers-{self.release}")),
            # Debugging information takes time, and BTF would need pahole.
            *("CONFIG_DEBUG_INFO=", "CONFIG_DEBUG_INFO_BTF_MODULES=", *arguments),
        ]


def _extract(arch: str, packages: Sequence[str], folder: Path, depends: bool) -> None:
    debian.download(SUITE, arch, packages, folder / ".debs", depends)
    for deb in folder.glob(".debs/*.deb"):
        run("dpkg-deb", "-x", deb, folder)
    shutil.rmtree(folder / ".debs")


def _script(path: Path, command: str) -> None:
    path.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    path.chmod(0o755)


def _use_own_libraries(root: Path) -> None:
    """Replace each of PROGRAMS with a script that runs it with the libraries under `root`."""
    loader = next(root.glob("usr/lib/*-linux-gnu*/ld-linux*"))
    for program in [path for pattern in PROGRAMS for path in root.glob(pattern)]:
        if program.is_symlink() or not program.is_file() or not os.access(program, os.X_OK):
            continue
        with program.open("rb") as file:
            if file.read(4) != b"\x7fELF":
                continue
        real = program.rename(f"{program}.elf")
        start = shlex.join([str(loader), "--library-path", str(loader.parent)])
        _script(program, f'{start} --argv0 "$0" {shlex.quote(str(real))}')


def _unpack(folder: Path) -> None:
    shutil.rmtree(folder)
    debian.download(SUITE, "arm64", ["linux-image-arm64"], folder / ".debs", depends=False)
    query = ["dpkg-deb", "-f", str(meta := next(folder.glob(".debs/*.deb"))), "Depends"]
    (abi,) = re.findall(r"linux-image-(\S+)-arm64", subprocess.check_output(query, text=True))
    meta.unlink()
    headers = [f"linux-headers-{abi}-{part}" for part in ("arm64", "common")]
    _extract("arm64", [f"linux-image-{abi}-arm64", *headers], folder, depends=False)
    _extract(debian.host_arch(), [f"linux-kbuild-{abi}"], folder, depends=False)
    _extract(debian.host_arch(), TOOLS, folder, depends=True)
    _use_own_libraries(folder)

    # Only the cross tools go on the PATH: the other programs here lack their libraries.
    (folder / "cross").mkdir()
    for tool in folder.glob("usr/bin/aarch64-*"):
        _script(folder / "cross" / tool.name, shlex.quote(str(tool)))
    makefile = folder / f"usr/src/linux-headers-{abi}-arm64/Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{folder}/usr/src/"))


@cache
def kernel() -> StockKernel:
    """Return Debian's arm64 kernel."""
    folder = cached("raspberry-pi", repr([SUITE, TOOLS, PROGRAMS, CACHE]), _unpack)
    return StockKernel(OLDEST, "arm64", folder, next(folder.glob("usr/lib/modules/*")).name)


def _depends(module: Path) -> list[str]:
    listed = subprocess.check_output(["/sbin/modinfo", "-F", "depends", module], text=True)
    return re.findall(r"\w+", listed.replace("-", "_"))


def _stock_modules(names: Iterable[str], into: Path) -> list[Path]:
    """Decompress those of the named modules that are the kernel's, and all that they need."""
    packed = kernel().folder.glob("usr/lib/modules/*/kernel/**/*.ko.xz")
    left = {path.name.removesuffix(".ko.xz").replace("-", "_"): path for path in packed}
    into.mkdir(exist_ok=True)
    wanted, modules = list(names), []
    while wanted:
        if path := left.pop(wanted.pop(), None):
            modules.append(into / path.stem)
            modules[-1].write_bytes(lzma.decompress(path.read_bytes()))
            wanted += _depends(modules[-1])
    return modules


@cache
def initramfs() -> Path:
    """Return an initramfs with the project's modules and the Pi's bus drivers."""
    debian.install("make", "cpio", "kmod")
    stock, folder = kernel(), BUILD / "guest-raspberry-pi"
    driver = build.driver_sources()

    def make(archive: Path) -> None:
        say(f"building the modules for Linux {stock.release}")
        modules = build.modules(stock, folder / "driver", driver)
        needed = [name for module in modules for name in _depends(module)]
        modules += _stock_modules([*BUS_DRIVERS, "spidev", "i2c_dev", *needed], folder / "stock")
        build.pack(folder / "root", stock.release, modules, archive)

    inputs = [*driver.values(), build.AGENT, build.INIT, Path(build.__file__), Path(__file__)]
    return build.made(folder / "initramfs.cpio", inputs, stock.release, make)
