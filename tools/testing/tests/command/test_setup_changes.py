# SPDX-License-Identifier: GPL-2.0
"""A later `nhd-oled setup`: what --set keeps, what is dropped, and the blocks of past releases."""

import re
import shutil
from pathlib import Path

import pytest

from rig.pi import firmware
from support import RELEASED
from support.boot_card import Card

STUB = "format2/stub"
SAMPLES = sorted(
    {str(path.parent.relative_to(RELEASED)) for path in RELEASED.rglob("before")} - {STUB}
)


@pytest.fixture
def card(tmp_path):
    return Card(tmp_path)


@pytest.mark.parametrize(
    ("first", "change", "lines"),
    [
        ("spi rotate=180", "idle_timeout=10min", "spi,nhd312,rotate=180,idle_timeout=600"),
        ("spi rotate=180 invert", "rotation=90", "spi,nhd312,rotate=90,invert"),
        ("spi rotate=180 invert", "rotate=,invert=off", "spi,nhd312,invert=off"),
        ("spi no_reset", "rst=GPIO5", "spi,nhd312,reset_pin=5"),
        ("spi dc_pin=5 no_reset", "3wire no_reset=off", "spi,nhd312,3wire"),
        ("spi dither", "NHD-2.8-25664UCB2", "spi,nhd28,dither"),
        ("spi0-1 dither", "spi1.1", "spi1-2cs spi,nhd312,spi1-1,dither"),
        ("spi1 --no-console", "spi0-0", "spi,nhd312,spi0-0,fb1"),
        ("8080 no_rd", "6800", "parallel,nhd312,6800"),
        ("6800", "6800=", "parallel,nhd312"),
        ("spi 3wire", "3wire=", "spi,nhd312"),
        ("spi1", "spi1-0=", "spi,nhd312"),
    ],
)
def test_set_changes_parameters_and_nothing_else(card, first, change, lines):
    def all_but_the_panel():
        files = card.files()
        return files | {"config.txt": files["config.txt"].replace(card.lines().encode(), b"")}

    card.setup(f"nhd312 {first}")
    before = all_but_the_panel()
    said = card.setup(f"--set {change}")
    assert "this drops" not in said and ("Wires" in said) == ("rotate" not in first)
    assert re.sub("dtoverlay=(nhd-oled-)?", "", card.lines()).split() == lines.split()
    assert all_but_the_panel() == before
    assert card.setup(f"--set {change}") == "Nothing to change.\n"


@pytest.mark.parametrize("name", ["spi0.0", "spi0-0", "spi", "nhd312", "fb1"])
def test_set_among_several_panels(card, name):
    card.setup("nhd312 spi rotate=180")
    card.setup("--add nhd223 i2c")
    assert "choose with --panel from spi0.0, 1-003c" in card.setup("--set invert", 1)
    card.setup(f"--set -p {name} invert")
    card.setup("--set --panel 1-003c address=3d")
    assert firmware.overlay_lines(card.lines()) == [
        "nhd-oled-spi,nhd312,rotate=180,fb1,invert",
        "nhd-oled-i2c,nhd223,fb2,address=0x3d",
    ]


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("-p fb1 --set", 2, "--set needs a parameter"),
        ("-p fb1 --set rotate=45", 2, "0, 90, 180 or 270"),
        ("-p fb1 --set rotat=", 2, "did you mean rotate?"),
        ("-p fb1 --set dc_pin=25", 2, "GPIO 25 is both"),
        ("-p fb1 --set dc_pin=37", 2, "Header pin 37 is GPIO 26"),
        ("-p fb1 --set spi0-1", 1, "already has a panel on spi0-1"),
        ("-p fb1 --set i2c", 2, "keeps the kind of bus"),
        ("-p fb1 --set spi0", 2, '"spi0" is no parameter'),
        ("-p fb1 --set fb0", 2, "moves the console"),
        ("-p fb1 --set --add invert", 2, "leave out --add"),
        ("-p fb1 nhd312 spi", 2, "--panel goes with --set"),
        ("-p spi1.0 --set invert", 1, 'no panel is called "spi1.0"'),
        ("-p i2c --set invert", 1, "is not a line that setup wrote"),
    ],
)
def test_set_refuses(card, words, status, cause):
    assert "no panel is set up" in card.setup("--set invert", 1)
    card.setup("nhd312 spi")
    card.setup("--add nhd28 spi0-1")
    card.add("dtoverlay=nhd-oled-i2c\n")
    before = card.files()
    assert cause in card.setup(words, status)
    assert card.files() == before


def test_says_what_it_drops(card):
    card.setup("nhd312 spi rotate=180 dither idle_timeout=5")
    assert "this drops" not in card.setup("--add nhd223 i2c")
    said = card.setup("nhd312 spi idle_timeout=600")
    assert "drops rotate=180 dither: --set" in said
    assert "drops the panel nhd223,fb2 on i2c1 at 0x3c: --add" in said
    assert "this drops" not in card.setup("nhd28 spi idle_timeout=60")


def test_says_that_the_console_comes_back(card):
    for words in "nhd312 spi fb0", "nhd312 spi", "nhd312 spi --no-console", "--set invert":
        assert "the last setup left out" not in card.setup(words)
    assert "the last setup left out: --no-console" in card.setup("nhd312 spi")


def copy_of(sample, state, folder):
    card = Card(folder)
    shutil.copytree(RELEASED / sample / state, folder, dirs_exist_ok=True)
    return card


def texts(card, pattern):
    return {name: text for name, text in card.files().items() if Path(name).match(pattern)}


def panels(card):
    lines = firmware.overlay_lines(b"\n".join(texts(card, "*.txt").values()).decode())
    return [line for line in lines if line.startswith("nhd-oled-")]


def block_without_panels(card):
    whole = b"".join(texts(card, "*.txt").values()).replace(b"\r", b"")
    (block,) = re.findall(b"setup: begin.*setup: end", whole, re.DOTALL)
    return re.sub(b"dtoverlay=nhd-oled.*dtoverlay=\n", b"", block, flags=re.DOTALL)


@pytest.fixture(params=SAMPLES)
def sample(request):
    return request.param


@pytest.fixture
def fresh(sample, tmp_path_factory):
    return copy_of(sample, "before", tmp_path_factory.mktemp("fresh"))


@pytest.fixture
def released(sample, fresh, tmp_path):
    """A card as a release left it. Whatever the test does, an undo must restore the original."""
    card, original = copy_of(sample, "after", tmp_path), fresh.files()
    assert card.files() != original
    yield card
    card.setup("--undo")
    assert card.files() == original


def test_a_released_block_is_read_whole(released):
    said = released.run("doctor")
    assert said.count("  ok  ") == len(panels(released)) > 0


def test_a_released_block_is_replaced(released, fresh):
    for card in released, fresh:
        card.setup("nhd28 spi0-1 fb2")
    assert texts(released, "*.txt") == texts(fresh, "*.txt")


def test_a_released_block_under_set(released):
    first, *others = panels(released)
    before = texts(released, "cmdline*"), block_without_panels(released)
    assert "this drops" not in released.setup(f"--set --panel {first.split(',')[1]} stay_lit")
    assert panels(released) == [f"{first},stay_lit", *others]
    assert (texts(released, "cmdline*"), block_without_panels(released)) == before


def test_a_released_block_under_add(released):
    before, command_lines = panels(released), texts(released, "cmdline*")
    assert "this drops" not in released.setup("--add nhd223 i2c0")
    *kept, added = panels(released)
    # A lone panel gets its number now.
    assert kept in (before, [f"{before[0]},fb1"]) and added.startswith("nhd-oled-i2c,nhd223,i2c0")
    assert texts(released, "cmdline*") == command_lines


def test_a_block_that_a_release_wrote_into_the_stub(tmp_path, tmp_path_factory):
    card = copy_of(STUB, "after", tmp_path)
    card.setup("nhd28 spi")
    card.setup("--undo")
    assert card.files() == copy_of(STUB, "before", tmp_path_factory.mktemp("fresh")).files()
