# SPDX-License-Identifier: GPL-2.0
"""`make lint`: style, types, and a build without warnings for every supported kernel."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from ..host import debian, kernel
from ..host.build import compiler
from ..host.cache import BUILD, PROJECT, RigError, locked, say
from ..host.process import MAKE, run

DRIVER = "drivers/gpu/drm/newhaven"
# Later releases of Linux 6.12 have changed DRM's fbdev interface. This one has the first form.
BACKPORT = "6.12.95+deb12"
# Where checkpatch is mistaken: one file names other Kconfigs, and the others use a library's names.
EXCUSED = {
    "Kconfig": "EMBEDDED_FILENAME",
    **{
        f"tools/nhd-oled/{name}.c": "CAMELCASE"
        for name in (
            *("font/freetype", "font/installed", "panel/capture", "panel/card", "image/exif"),
            *("image/gif", "image/jpeg", "image/png", "image/save", "image/webp"),
        )
    },
}
CHECKPATCH = ("--strict", "--no-tree", "--terse", "--show-types", "--no-summary", "-q")


def _files(*patterns: str) -> list[str]:
    """Return the project's files that match, whether or not they are committed yet."""
    debian.install("git")
    listing = ["git", "ls-files", "-zco", "--exclude-standard", *patterns]
    names = subprocess.check_output(listing, text=True).split("\0")
    return [name for name in names if (PROJECT / name).is_file()]


def _from_sid(package: str) -> Path:
    """Return a script that runs a program of Debian unstable with its own libraries."""
    root = debian.unpack(package, "sid", debian.host_arch(), [package])
    loader = next(root.glob("usr/lib/*-linux-gnu*/ld-linux*"))
    script = root / "run"
    script.write_text(
        '#!/bin/sh\nroot=$(dirname "$0")\n'
        f'exec "$root/{loader.relative_to(root)}" '
        f'--library-path "$root/{loader.parent.relative_to(root)}" "$root/usr/bin/{package}" "$@"\n'
    )
    script.chmod(0o755)
    return script


def checkpatch() -> None:
    debian.install("perl", "python3-ply", "python3-git")
    script = kernel.source(kernel.OLDEST) / "scripts/checkpatch.pl"
    files = [name for name in _files("*.c", "*.h", "*Kconfig") if name not in EXCUSED]
    run(script, *CHECKPATCH, "-f", *files)
    for name, excuse in EXCUSED.items():
        run(script, *CHECKPATCH, f"--ignore={excuse}", "-f", name)


def kernel_doc() -> None:
    script = kernel.source(kernel.OLDEST) / "scripts/kernel-doc"
    run(script, "-none", "-Wall", *_files("drivers/*.[ch]"), quiet=True)


def shellcheck() -> None:
    debian.install("shellcheck")
    shebang = re.compile(rb"#! ?/(usr/)?bin/(env )?(ba)?sh\b|.*\n?# shellcheck shell=")
    run("shellcheck", "-x", *(n for n in _files() if shebang.match((PROJECT / n).read_bytes())))


def ruff() -> None:
    run(_from_sid("ruff"), "check", *_files("*.py"))


def mypy() -> None:
    debian.install("mypy", "python3-pytest", "python3-pil", "python3-typeshed")
    source = [name for name in _files("*.py") if not name.startswith("tools/testing/tests/")]
    run(sys.executable, "-m", "mypy", *source)


def bindings() -> None:
    run(sys.executable, "-m", "rig.targets.bindings")


def _objects(folder: Path) -> list[Path]:
    """Return the object of every C file in a folder, or raise if the build has left one out."""
    objects = [source.with_suffix(".o") for source in folder.rglob("*.c")]
    if unbuilt := [path.name for path in objects if not path.exists()]:
        raise RigError(f"the build leaves out {', '.join(unbuilt)}")
    return objects


def _copy_of_modules() -> Path:
    """Return a fresh folder with the sources of the modules that users get."""
    copy = BUILD / "lint/modules"
    shutil.rmtree(copy, ignore_errors=True)
    for source in _files("Kbuild", "compat", "drivers", f":!{DRIVER}/tests"):
        (copy / source).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(PROJECT / source, copy / source)
    return copy


def build(version: str, arch: str, *arguments: str) -> None:
    """Compile the modules in a plain copy of the tree. Any output is a warning."""
    headers, copy = kernel.headers(version, arch), _copy_of_modules()
    folders = f"{DRIVER}/", "drivers/nvmem/"
    run(*headers.command("-s", f"M={copy}", "W=1", *arguments, *folders), quiet=True)

    # There is no kernel to link with, and a 32-bit one would lack just these.
    symbols = subprocess.check_output([f"{headers.cross_compile}nm", "-uA", *_objects(copy)])
    if divisions := re.findall(rb".*__aeabi_u?ldivmod", symbols):
        raise RigError(f"64-bit division needs div_u64(): {divisions}")


def _backport_headers() -> Path:
    """Return Debian's arm64 headers of BACKPORT, as an external module takes them for KDIR."""
    suite = "bookworm-backports"
    names = [f"linux-headers-{BACKPORT}-{part}" for part in ("arm64", "common")]
    root = debian.unpack("headers-backport", suite, "arm64", names, depends=False)
    kbuild = f"linux-kbuild-{BACKPORT}"
    tools = debian.unpack("kbuild-backport", suite, debian.host_arch(), [kbuild], depends=False)

    # The packages expect to be installed, and name each other by those paths.
    with locked(root):
        if not (link := root / "usr/lib" / kbuild).is_symlink():
            link.parent.mkdir(exist_ok=True)
            link.symlink_to(tools / "usr/lib" / kbuild)
        headers = root / "usr/src" / names[0]
        (headers / "Makefile").write_text(f"include {root}/usr/src/{names[1]}/Makefile\n")
    return headers


def build_for_backport() -> None:
    """Compile and link the modules for a kernel of Debian's, which takes other parts of compat/."""
    make = [*MAKE, "-s", "-C", str(_backport_headers()), f"M={_copy_of_modules()}", "W=1"]
    # Debugging information takes time, and BTF would need pahole.
    make += [f"CC={compiler('arm64')}", "CONFIG_DEBUG_INFO=", "CONFIG_DEBUG_INFO_BTF_MODULES="]
    run(*make, "modules", quiet=True)


def sparse() -> None:
    build(kernel.NEWEST, "arm", "C=1", f"CHECK={_from_sid('sparse')}")


def in_tree() -> None:
    """Copy the driver's folder alone into a tree of links to the newest kernel, and check it."""
    source, tree = kernel.source(kernel.NEWEST), BUILD / "lint/tree"
    shutil.rmtree(tree, ignore_errors=True)
    tree.parent.mkdir(parents=True, exist_ok=True)
    run("cp", "-rs", source, tree)
    shutil.copytree(PROJECT / DRIVER, tree / DRIVER)
    for name, line in {
        "Makefile": "",
        "drivers/gpu/drm/Kconfig": f'source "{DRIVER}/Kconfig"\n',
        "drivers/gpu/drm/Makefile": "obj-y += newhaven/\n",
    }.items():
        (tree / name).unlink()
        (tree / name).write_text((source / name).read_text() + line)

    options = "MMU GPIOLIB OF I2C SPI DRM DRM_FBDEV_EMULATION KUNIT".split()
    options += re.findall(r"^config (\w+)", (tree / DRIVER / "Kconfig").read_text(), re.MULTILINE)
    (tree / "wanted").write_text("".join(f"CONFIG_{option}=y\n" for option in options))
    prefix = kernel.headers(kernel.NEWEST, "arm64").cross_compile
    make = [*MAKE, "-s", "-C", str(tree), "ARCH=arm64", f"CROSS_COMPILE={prefix}"]
    run(*make, "KCONFIG_ALLCONFIG=wanted", "allnoconfig", quiet=True)
    run(*make, "W=1", f"{DRIVER}/", quiet=True)
    _objects(tree / DRIVER)

    debian.install("perl", "python3-ply", "python3-git")
    files = _files(f"{DRIVER}/*.[ch]", f"{DRIVER}/Kconfig")
    run(source / "scripts/checkpatch.pl", *CHECKPATCH, "-f", *files, cwd=tree)
    shutil.rmtree(tree)


CHECKS: dict[str, Callable[[], None]] = {
    "checkpatch": checkpatch,
    "kernel-doc": kernel_doc,
    "shellcheck": shellcheck,
    "ruff": ruff,
    "mypy": mypy,
    "bindings": bindings,
    **{
        f"build-{version}-{arch}": partial(build, version, arch)
        for version in kernel.VERSIONS
        for arch in kernel.TOOLCHAINS
        if (version, arch) != (kernel.NEWEST, "arm")
    },
    f"build-{BACKPORT}": build_for_backport,
    f"build-{kernel.NEWEST}-arm-with-sparse": sparse,
    "in-tree": in_tree,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checks", nargs="*", help=f"some of: {' '.join(CHECKS)}")
    chosen = parser.parse_args().checks or list(CHECKS)
    if unknown := set(chosen) - set(CHECKS):
        parser.error(f"no check {', '.join(unknown)}: choose from {' '.join(CHECKS)}")

    os.chdir(PROJECT)
    failed = 0
    for name in chosen:
        say(f"lint: {name}")
        try:
            CHECKS[name]()
        except RigError as error:
            print(f"{error}\nFAILED {name}", flush=True)
            failed += 1
    print(f"{len(chosen) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
