# SPDX-License-Identifier: GPL-2.0
"""A boot folder of a test's own, for `nhd-oled setup` and `doctor`."""

import subprocess

from rig.programs import command
from support import stand_in_overlays

CONFIG = b"""# For more options see the manual
dtparam=audio=on
dtoverlay=vc4-kms-v3d

[pi4]
arm_boost=1
"""
CMDLINE = b"console=serial0,115200 console=tty1 root=PARTUUID=1234-02 rootwait\n"
MAP = b" fbcon=map:100000000000"
LOG = b" nhd-oled-console.log=1"


class Card:
    def __init__(self, folder):
        self.folder = folder
        self.config, self.cmdline = folder / "config.txt", folder / "cmdline.txt"
        self.config.write_bytes(CONFIG)
        self.cmdline.write_bytes(CMDLINE)
        (folder / "overlays").mkdir()
        for bus in "spi", "i2c", "parallel":
            (folder / f"overlays/nhd-oled-{bus}.dtbo").touch()
        self.put("overlays/vc4-kms-v3d.dtbo", stand_in_overlays.compiled("empty"))

    def run(self, verb, words="", status=0, **options):
        words = words.split() if isinstance(words, str) else words
        line = [command.build(), verb, "--boot", self.folder, *words]
        done = subprocess.run(line, capture_output=True, text=True, errors="replace", **options)
        assert done.returncode == status and "Sanitizer" not in done.stderr, done.stderr
        assert "runtime error" not in done.stderr
        return done.stdout + done.stderr

    def setup(self, words, status=0, **options):
        return self.run("setup", words, status, **options)

    def files(self):
        paths = (path for path in self.folder.rglob("*") if path.is_file())
        names = {str(path.relative_to(self.folder)): path for path in paths}
        return {name: path.read_bytes() for name, path in names.items() if ".dtb" not in name}

    def put(self, name, content):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content)

    def lines(self):
        """Return what the block loads."""
        return self.config.read_text().split("begin\n[all]\n")[1].split("\ndtoverlay=\n")[0]

    def add(self, text):
        self.config.write_bytes(self.config.read_bytes() + text.encode())
