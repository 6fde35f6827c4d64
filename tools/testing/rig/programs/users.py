# SPDX-License-Identifier: GPL-2.0
"""A user's own shell command, C file or Python file in the guest, as on a Pi with the driver."""

import os
import re
import shlex
import subprocess
from pathlib import Path

from ..host.build import compiler
from ..host.cache import BUILD, PROJECT, RigError
from ..machine.guest import Guest
from ..machine.panel import Panel
from . import command, peers

PACKAGES = [*peers.LUMA_PACKAGES, *command.RUNTIME, "fonts-dejavu-core", "fontconfig-config"]
# Paths that mean the guest's own files
SYSTEM = re.compile(r"/(dev|proc|sys|run|etc|bin|sbin|usr|lib)\b")
# What udev does on a Pi, and busybox for each tool that the packages lack
PREPARE = """ln -s fb{fb} /dev/fb-oled && ln -s card{card} /dev/dri/oled
mkdir -p /dev/shm /tmp/busybox && cp /bin/busybox /tmp/busybox && cd /tmp/busybox
for tool in $(./busybox --list); do ln -s busybox $tool; done 2>/dev/null
printf '#!/bin/sh\\nexec "$@"\\n' >/usr/local/bin/sudo && chmod +x /usr/local/bin/sudo
"""


def _own_files(line: str) -> list[Path]:
    """Return the files of this machine that a command line names."""
    try:
        words = shlex.shlex(line, posix=True, punctuation_chars=True)
        words.whitespace_split = True
        paths = [Path(word) for word in words if not SYSTEM.match(word) and len(word) < 256]
    except ValueError as error:
        raise RigError(f"RUN is no shell command: {error}") from None
    return [path for path in paths if path.is_file()]


def _compile(source: Path) -> Path:
    """Build a C file, which may use libdrm. The compiler's messages are for the user."""
    root, program = command.libraries("arm64"), BUILD / "demo" / source.stem
    line = [compiler("arm64"), "-O2", "-Wall", "-o", str(program), str(source)]
    line += [f"-I{root}/usr/include/libdrm", "-idirafter", f"{root}/usr/include"]
    line += [f"-L{root}/usr/lib/aarch64-linux-gnu", "-ldrm", "-lm"]
    if subprocess.run(line, check=False).returncode:
        raise RigError(f"{source} does not compile")
    return program


class Program:
    """It is checked and built before any guest boots."""

    def __init__(self, line: str) -> None:
        self._line, self._files = line, _own_files(line)
        self._built: Path | None = None
        first = Path(next(iter(shlex.split(line)), ""))
        if first.suffix in (".c", ".py") and not first.is_file():
            raise RigError(f"there is no file {first}; a path counts from {PROJECT}")
        if first.suffix == ".c":
            self._built = _compile(first)
            self._line = shlex.join([first.stem, *shlex.split(line)[1:]])
        elif first.suffix == ".py":
            self._line = f"python3 -m nhd_oled {line}"
            self._files += first.parent.glob("*.py")

    def start(self, guest: Guest, panel: Panel) -> None:
        """Start it. Its output goes to /tmp/output, and then its status to /tmp/status."""
        inside = guest.python("demo", PACKAGES).partition(" env ")[0]
        guest.sh(PREPARE.format(fb=panel.fb_number, card=panel.card_number))
        guest.install(command.build("arm64"))
        if self._built:
            guest.write(f"/usr/local/bin/{self._built.name}", self._built.read_bytes(), 0o755)

        # The guest's root cannot be written, so each file of this machine gets a place in /tmp.
        script = self._line
        for path in dict.fromkeys(self._files):
            copy = f"/tmp/files{os.path.abspath(path)}"
            guest.sh(shlex.join(["mkdir", "-p", copy.rpartition("/")[0]]))
            guest.write(copy, path.read_bytes(), path.stat().st_mode & 0o777)
            if path.is_absolute():
                script = re.sub(f"(?<![\\w/])(?={re.escape(str(path))})", "/tmp/files", script)
        folder = shlex.quote(f"/tmp/files{Path.cwd()}")
        guest.write("/tmp/script", f"mkdir -p {folder} && cd {folder}\n{script}\n")
        variables = [
            "PATH=/usr/local/bin:/usr/bin:/bin:/tmp/busybox",
            f"PYTHONPATH={guest.path(PROJECT / 'tools/python')}",
            "PYTHONUNBUFFERED=1 LANG=C.UTF-8 HOME=/root",
        ]
        run = f"{inside} env {' '.join(variables)} /bin/dash /tmp/script"
        guest.write("/tmp/output", "")
        guest.sh(f"({run}; echo $? >/tmp/end; mv /tmp/end /tmp/status) </dev/null &>/tmp/output &")
