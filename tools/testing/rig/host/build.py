# SPDX-License-Identifier: GPL-2.0
"""What the rig builds from the project: the models, the guest's programs, modules and initramfs.

Each is built under a lock, only if its sources have changed, and put in place by renaming, so that
several runs can share a checkout.
"""

import hashlib
import re
import shutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from . import debian
from .cache import BUILD, PROJECT, locked, say
from .kernel import TOOLCHAINS, Kernel
from .process import run

EMULATOR = PROJECT / "tools/testing/emulator"
AGENT = PROJECT / "tools/testing/rig/machine/agent.c"
INIT = AGENT.with_name("init.sh")
WARNINGS = ("-Wall", "-Wextra", "-Werror")
FOLDERS = "dev etc proc root run sbin sys tmp usr/bin usr/sbin usr/local/bin"


def made(target: Path, inputs: Iterable[Path], recipe: str, make: Callable[[Path], None]) -> Path:
    """Return `target`, calling `make` on a path beside it unless it was made from these inputs."""
    stamp, new = Path(f"{target}.stamp"), Path(f"{target}.new")
    with locked(target.parent):
        digest = hashlib.sha256(recipe.encode())
        for path in sorted(inputs):
            digest.update(path.name.encode() + path.read_bytes())
        if not (target.exists() and stamp.exists() and stamp.read_text() == digest.hexdigest()):
            make(new)
            new.replace(target)
            stamp.write_text(digest.hexdigest())
    return target


def models() -> Path:
    """Return the emulator's host side, as a shared library."""
    debian.install("gcc", "libc6-dev", "libpng-dev")
    sources = sorted((EMULATOR / "host").glob("*.c"))
    command = ["gcc", "-O3", "-g", *WARNINGS, "-shared", "-fPIC", *map(str, sources)]
    return made(
        BUILD / "emulator/libpanel.so",
        [*sources, *EMULATOR.rglob("*.h")],
        str(command),
        lambda new: run(*command, "-o", new, "-lpng", "-lm"),
    )


def compiler(target: str) -> str:
    """Return the C compiler for "arm64" or "arm", installed with its C library."""
    arch, prefix = TOOLCHAINS[target]
    if debian.host_arch() != arch:
        debian.install(f"gcc-{prefix.rstrip('-')}", f"libc6-dev-{arch}-cross")
    return f"{prefix}gcc"


@cache
def program(source: Path, *flags: str) -> Path:
    """Return a C file as a static program for the guest."""
    command = [compiler("arm64"), "-O2", *WARNINGS, "-static", "-s", str(source), *flags]
    return made(
        BUILD / "guest-programs" / source.stem,
        [source],
        str(command),
        lambda new: run(*command, "-o", new),
    )


def modules(kernel: Kernel, folder: Path, sources: dict[Path, Path], *arguments: str) -> list[Path]:
    """Build modules in `folder` from copies of the sources, which are given by their new paths."""
    for copy in folder.rglob("*.[ch]"):
        if not copy.name.endswith(".mod.c") and copy.relative_to(folder) not in sources:
            copy.unlink()
    for name, original in sources.items():
        copy, content = folder / name, original.read_bytes()
        if not copy.exists() or copy.read_bytes() != content:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
    kernel.make(f"M={folder}", *arguments, "modules")
    return _listed(folder)


def _listed(folder: Path) -> list[Path]:
    order = (folder / "modules.order").read_text().split()
    return [(folder / name).with_suffix(".ko") for name in order]


def _sources(top: Path, *parts: str) -> dict[Path, Path]:
    paths = (path for part in parts for path in top.glob(part))
    wanted = re.compile(r"Kbuild|Makefile|(?!.*\.mod\.c).*\.[ch]")
    return {path.relative_to(top): path for path in paths if wanted.fullmatch(path.name)}


def driver_sources() -> dict[Path, Path]:
    """Return the files that the project's modules are built from, for modules()."""
    return _sources(PROJECT, "Kbuild", "compat/**/*", "drivers/**/*")


@dataclass(frozen=True)
class System:
    """What QEMU boots."""

    image: Path
    initramfs: Path


def pack(root: Path, release: str, files: Sequence[Path], archive: Path) -> None:
    """Make an initramfs with the agent, busybox and these modules."""
    shutil.rmtree(root, ignore_errors=True)
    library = root / "lib/modules" / release
    for folder in library, root / "bin", *(root / name for name in FOLDERS.split()):
        folder.mkdir(parents=True)
    for module in files:
        shutil.copy(module, library)
    run("/sbin/depmod", "-b", root, release)

    busybox = debian.unpack("busybox", "bookworm", "arm64", ["busybox-static"], depends=False)
    shutil.copy(busybox / "bin/busybox", root / "bin")
    (root / "bin/sh").symlink_to("busybox")
    (root / "sbin/modprobe").symlink_to("../bin/busybox")
    shutil.copy(program(AGENT), root / "bin/agent")
    shutil.copy(INIT, root / "init")
    (root / "init").chmod(0o755)
    run("sh", "-c", 'find . | cpio -o -H newc -R 0:0 > "$0"', archive, cwd=root)


@cache
def system(kernel: Kernel) -> System:
    """Return a kernel with an initramfs of its own modules, the project's and the emulator's."""
    debian.install("cpio", "kmod")
    folder = BUILD / f"guest-{kernel.folder.name}"
    driver = driver_sources()
    wire = _sources(EMULATOR, "Kbuild", "wire.h", "guest/*")
    config = kernel.folder / ".config"
    kunit = ["NHD_OLED_KUNIT=1"] if "CONFIG_KUNIT=y" in config.read_text() else []
    release = (kernel.folder / "include/config/kernel.release").read_text().strip()

    def make(archive: Path) -> None:
        say(f"building the modules for Linux {release}")
        files = _listed(kernel.folder)
        if "CONFIG_DRM_NHD_OLED=y" not in config.read_text():
            files += modules(kernel, folder / "driver", driver, *kunit)
        files += modules(kernel, folder / "emulator", wire)
        pack(folder / "root", release, files, archive)

    inputs = [*driver.values(), *wire.values(), AGENT, INIT, Path(__file__)]
    built = str(kernel.image.stat().st_mtime_ns)
    return System(kernel.image, made(folder / "initramfs.cpio", inputs, built, make))
