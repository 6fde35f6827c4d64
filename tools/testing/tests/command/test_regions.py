# SPDX-License-Identifier: GPL-2.0
"""--at, `nhd-oled bar` and `text --invert`: in a file, and on a panel that others draw on."""

import subprocess

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.programs import command
from support.console_fonts import written
from support.picture_files import encoded, on_glass, sixteen_greys

SIZES = {"nhd223": (128, 32), "nhd312": (256, 64)}


class Preview:
    """The file that --output draws over."""

    def __init__(self, folder, module="nhd223"):
        self.path, self.module = folder / "screen.png", module
        self.dark = Picture.filled(*SIZES[module])

    def line(self, *words):
        return [command.build(), *words, "--module", self.module, "--output", self.path]

    def run(self, *words, data=b""):
        return subprocess.run(self.line(*words), input=data, capture_output=True)

    def draw(self, *words, data=b""):
        done = self.run(*words, data=data)
        assert (done.returncode, done.stderr) == (0, b"")
        return self.picture()

    def picture(self):
        image = on_glass(Image.open(self.path))
        return Picture(*image.size, image.tobytes())


def lit(width, height):
    return Picture.filled(width, height, 255)


def outline(width, height):
    return lit(width, height).pasted(Picture.filled(width - 2, height - 2), 1, 1)


@pytest.mark.parametrize(
    ("share", "filled"),
    [("0%", 0), ("0.1%", 1), (" 47%", 47), ("62.6", 63), ("99.9%", 99), ("100%", 100)],
)
def test_a_bar_is_so_far_filled_and_only_at_its_ends_empty_or_full(tmp_path, share, filled):
    preview = Preview(tmp_path)
    bar = outline(104, 8).pasted(lit(filled, 4), 2, 2) if filled else outline(104, 8)
    assert preview.draw("bar", "--at", "104x8+3+5", share) == preview.dark.pasted(bar, 3, 5)


def test_an_upright_bar_fills_from_below(tmp_path):
    preview = Preview(tmp_path)
    bar = outline(8, 24).pasted(lit(4, 5), 2, 17)
    assert preview.draw("bar", "--at", "8x24+0+0", "25%") == preview.dark.pasted(bar, 0, 0)


@pytest.mark.parametrize("height", range(1, 6))
def test_a_thin_bar_still_tells_shares_apart(tmp_path, height):
    preview = Preview(tmp_path)
    bars = [preview.draw("bar", "--at", f"20x{height}+0+0", n) for n in ("0", "50", "100")]
    assert sum(bars[0].pixels) < sum(bars[1].pixels) < sum(bars[2].pixels)


@pytest.mark.parametrize("module", SIZES)
def test_regions_are_drawn_over_the_file_which_keeps_its_greys(tmp_path, module):
    preview = Preview(tmp_path, module)
    wanted = preview.draw("show", "-", data=encoded(sixteen_greys(*SIZES[module])))

    label = Picture.filled(30, 17).pasted(written("one", "two"), 0, 0)
    wanted = wanted.pasted(label.inverted(), 97, 3)
    assert preview.draw("text", "--at", "30x17+97+3", "--invert", "one two") == wanted

    logo = Picture.noise(16, 16).quantised(2)
    file = encoded(Image.frombytes("L", logo.size, logo.pixels))
    wanted = wanted.pasted(Picture.filled(21, 16).pasted(logo, 2, 0), 1, 16)
    assert preview.draw("show", "--at", "21x16+1+16", "-", data=file) == wanted

    assert preview.draw("text", "whole") == preview.dark.pasted(written("whole"), 0, 0)


def test_commands_that_draw_into_one_file_at_once_lose_nothing(tmp_path):
    preview = Preview(tmp_path)
    lines = [preview.line("bar", "--at", f"8x32+{x}+0", "0%") for x in range(0, 128, 8)]
    assert not any(process.wait() for process in list(map(subprocess.Popen, lines)))
    assert preview.picture().rows() == [row * 16 for row in outline(8, 32).rows()]


@pytest.mark.parametrize("region", ["129x1+0+0", "8x8+121+0", "8x8+0+25", "1x1+128+32"])
def test_a_region_that_reaches_outside_is_refused(tmp_path, region):
    preview = Preview(tmp_path)
    done = preview.run("bar", "--at", region, "5%")
    assert done.returncode == 2 and b"outside the panel, which is 128x32" in done.stderr
    assert not preview.path.exists()


@pytest.mark.parametrize("data", [b"notes", encoded(Image.new("L", (256, 64)))])
def test_a_file_that_is_no_screen_of_this_panel_is_kept(tmp_path, data):
    preview = Preview(tmp_path)
    preview.path.write_bytes(data)
    done = preview.run("bar", "--at", "8x8+0+0", "5%")
    assert done.returncode == 1 and b"screen.png" in done.stderr
    assert preview.path.read_bytes() == data


@pytest.mark.parametrize(
    ("module", "node"),
    [("nhd312", {}), ("nhd312", {"newhaven,bits-per-pixel": 16, "rotation": 180}),
     ("nhd223", {"newhaven,bits-per-pixel": 1})],
)  # fmt: skip
def test_a_title_scrolls_beside_bars_that_tick(guest, module, node):
    command.install(guest)
    panel = guest.attach(Wiring(module, node=node))
    guest.write("/tmp/ground.png", encoded(sixteen_greys(*panel.size)))
    guest.sh("nhd-oled show /tmp/ground.png")

    def seen():
        return panel.glass().turned(node.get("rotation", 0))

    ground = seen()
    title = "nhd-oled text --scroll --at 61x8+3+1 'A title that is too long'"
    pid = int(guest.sh(f"{title} >/dev/null 2>/tmp/said & echo $!"))
    assert wait_until(lambda: seen() != ground, 60)
    ticks = "for n in 10 30 60 80 100; do nhd-oled bar --at 29x7+$x+11 $n 2>>/tmp/said; done"
    guest.sh(f"for x in 1 30 59 88; do {ticks} & done; wait", timeout=300)
    before = seen()
    assert wait_until(lambda: seen() != before, 60)
    guest.sh(f"kill {pid}; while [ -e /proc/{pid}/fd/1 ]; do sleep 0.1; done")
    panel.settle()

    wanted = ground.pasted(seen().cropped(3, 1, 61, 8), 3, 1)
    for x in 1, 30, 59, 88:
        wanted = wanted.pasted(outline(29, 7).pasted(lit(25, 3), 2, 2), x, 11)
    assert seen() == wanted
    assert guest.read("/tmp/said") == ""
