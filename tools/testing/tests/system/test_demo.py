# SPDX-License-Identifier: GPL-2.0
"""`make demo RUN=...` runs a user's program, and shows what it draws."""

import subprocess

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from rig.host.cache import BUILD, PROJECT
from support.console_fonts import written

LIT = Picture.filled(128, 32, 255)
FILES = {
    "fill.c": """#include <stdio.h>
int main(int count, char **words) {
    FILE *panel = fopen("/dev/fb-oled", "w");
    for (int i = 0; i < 128 * 32 * 4; i++) fputc(255, panel);
    return puts(words[count - 1]) < 0;
}""",
    "fill.py": """import sys, time, helper
from luma.oled.device import ssd1306
from luma.core.render import canvas
with canvas(ssd1306(height=32)) as draw:
    draw.rectangle(helper.ALL, fill="white")
time.sleep(1)
print(sys.argv[1])""",
    "helper.py": "ALL = 0, 0, 127, 31",
}


def demo(line):
    make = ["env", "-u", "MAKEFLAGS", "make", "-s", "demo", "MODULE=nhd223", "BUS=i2c"]
    return subprocess.run([*make, f"RUN={line}"], cwd=PROJECT, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("x=$(echo said); nhd-oled text $x; echo $x", written("said")),
        ("{}/fill.c said", LIT),
        ("{}/fill.py said", LIT),
    ],
    ids=["shell", "C", "Python"],
)
def test_a_program_runs_and_leaves_its_picture(tmp_path, line, wanted):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    done = demo(line.format(tmp_path))
    glass = Picture.filled(128, 32).pasted(wanted, 0, 0)
    assert done.returncode == 0 and "said\n" in done.stdout, done.stdout + done.stderr
    assert done.stdout.replace("said\n", "").splitlines()[-8:] == glass.sketch()
    saved = Image.open(BUILD / "demo/ssd1305.png").convert("L")
    lit = [saved.getpixel((4 * x + 1, 4 * y + 1)) > 60 for y in range(32) for x in range(128)]
    assert lit == [bool(grey) for grey in glass.pixels]


def test_mistakes_are_named_before_any_boot(tmp_path):
    (tmp_path / "bad.c").write_text("nonsense")
    assert "there is no file lost.py" in demo("lost.py").stderr
    assert "does not compile" in demo(f"{tmp_path}/bad.c").stderr
    assert "No closing quotation" in demo("echo 'a").stderr
