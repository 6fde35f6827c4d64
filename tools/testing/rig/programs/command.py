# SPDX-License-Identifier: GPL-2.0
"""The nhd-oled command, built for this machine, for the guest, or for 32-bit ARM."""

from dataclasses import replace
from functools import cache
from pathlib import Path

from ..hardware import wiring
from ..host import debian
from ..host.build import compiler
from ..host.cache import BUILD, PROJECT, locked
from ..host.kernel import TOOLCHAINS
from ..host.process import MAKE, run
from ..machine.agent import Agent
from . import peers

LIBRARIES = (
    *("libdrm-dev", "libfribidi-dev", "zlib1g-dev"),
    *("libpng-dev", "libjpeg62-turbo-dev", "libexif-dev", "libgif-dev", "libharfbuzz-dev"),
    *("libwebp-dev", "libfdt-dev", "libfreetype-dev", "libfontconfig-dev", "libunistring-dev"),
    # pkg-config wants these for FreeType, fontconfig and HarfBuzz.
    *("libbrotli-dev", "libexpat1-dev", "uuid-dev"),
    *("libglib2.0-dev", "libgraphite2-dev", "libpcre2-dev"),
)
# The package of each shared library that the command loads
SHARED = {
    "libfribidi": "libfribidi0",
    "libunistring": "libunistring2",
    "libz": "zlib1g",
    "libpng16": "libpng16-16",
    "libjpeg": "libjpeg62-turbo",
    "libexif": "libexif12",
    "libgif": "libgif7",
    "libdrm": "libdrm2",
    "libharfbuzz": "libharfbuzz0b",
    "libglib-2.0": "libglib2.0-0",
    "libgraphite2": "libgraphite2-3",
    "libpcre2-8": "libpcre2-8-0",
    "libwebp": "libwebp7",
    "libwebpdemux": "libwebpdemux2",
    "libfdt": "libfdt1",
    "libfreetype": "libfreetype6",
    "libbrotlidec": "libbrotli1",
    "libbrotlicommon": "libbrotli1",
    "libfontconfig": "libfontconfig1",
    "libexpat": "libexpat1",
}
RUNTIME = tuple(dict.fromkeys(SHARED.values()))
SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all"
# The checks that need no library in the guest
TRAPS = "-fsanitize=undefined -fsanitize-undefined-trap-on-error -D_FORTIFY_SOURCE=3"
# Stands in for the screen that takes fb0: a node for mainline's driver, with nothing soldered to it
HDMI = wiring.source([replace(peers.ssd130x("spi"), number=2, reset=30, dc=31)])


def libraries(arch: str) -> Path:
    """Return the folder with the libraries and their headers for one of Debian's architectures."""
    packages = [*LIBRARIES, *RUNTIME]
    return debian.unpack(f"command-libraries-{arch}", "bookworm", arch, packages, depends=False)


def _toolchain(target: str) -> list[str]:
    """Return the make variables that choose the compiler and its libraries."""
    debian.install("make", "pkgconf", "gcc")
    if target in ("host", "plain"):
        debian.install("libc6-dev", "fonts-dejavu-core", *LIBRARIES)
        flags = f"-O1 -g {SANITIZERS}" if target == "host" else "-O2"
        return [f"CFLAGS=-Werror {flags}"]
    arch, prefix = TOOLCHAINS[target]
    triplet = prefix.rstrip("-")
    root = libraries(arch)
    folders = f"{root}/usr/lib/{triplet}:{root}/lib/{triplet}"
    search = f"PKG_CONFIG_SYSROOT_DIR={root} PKG_CONFIG_LIBDIR={root}/usr/lib/{triplet}/pkgconfig"
    return [
        f"CC={compiler(target)}",
        f"PKG_CONFIG={search} pkg-config",
        f"CFLAGS=-O2 -Werror {TRAPS} -idirafter {root}/usr/include"
        f" -idirafter {root}/usr/include/{triplet}",
        f"LDFLAGS=-L{root}/usr/lib/{triplet} -Wl,-rpath-link,{folders}",
    ]


@cache
def build(target: str = "host") -> Path:
    """Return the program for "arm64" (the guest), "arm", or this machine.

    "host" has the sanitizers, and "plain" is as users build it, for tests that cap its memory.
    """
    folder = BUILD / f"nhd-oled-{target}"
    variables = _toolchain(target)
    with locked(folder):
        run(*MAKE, "-s", f"O={folder}", "-C", PROJECT / "tools/nhd-oled", *variables)
    return folder / "nhd-oled"


def install(guest: Agent) -> None:
    """Put the program into a guest's own root, where it sees the guest's /etc and /lib/modules."""
    if guest.exists("/usr/local/bin/nhd-oled"):
        return
    root = debian.unpack("command-loaded", "bookworm", "arm64", ["libc6", *RUNTIME], depends=False)
    for name in "ld-linux-aarch64", "libc", "libm", *SHARED:
        # The shortest name is the one that programs ask for.
        versions = root.glob(f"**/aarch64-linux-gnu/{name}.so.*")
        library = min(versions, key=lambda path: len(path.name))
        guest.write(f"/lib/{library.name}", library.read_bytes(), 0o755)
    guest.write("/usr/local/bin/nhd-oled", build("arm64").read_bytes(), 0o755)
