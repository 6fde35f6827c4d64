# SPDX-License-Identifier: GPL-2.0
"""Which fonts the command finds installed, whatever this machine has."""

import os
from functools import cache

from rig.host import debian
from rig.host.cache import BUILD

DEJAVU, CJK = "fonts-dejavu-core", "fonts-wqy-microhei"
NOTO, TERMINUS = "fonts-noto-core", "fonts-terminus-otb"


@cache
def folder(package):
    return debian.unpack(package, "bookworm", "arm64", [package], depends=False) / "usr/share/fonts"


def dejavu(name):
    return folder(DEJAVU) / f"truetype/dejavu/DejaVu{name}.ttf"


@cache
def having(*packages):
    """Return the environment in which fontconfig sees these packages and no other."""
    root = BUILD / "fontconfig"
    root.mkdir(parents=True, exist_ok=True)
    folders = "".join(f"<dir>{folder(package)}</dir>" for package in packages)
    draft = root / str(os.getpid())
    draft.write_text(f"<fontconfig>{folders}<cachedir>{root}</cachedir></fontconfig>")
    return {"FONTCONFIG_FILE": str(draft.replace(root / "+".join(["fonts", *packages])))}
