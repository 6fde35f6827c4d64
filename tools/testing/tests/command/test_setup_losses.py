# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled setup` loses nothing: no line of the user's, no panel, and no half of a change."""

import itertools
import random
import re
import shlex
import shutil
import subprocess

import pytest

from rig.host import debian
from rig.programs import command
from support import RELEASED
from support.boot_card import CMDLINE, CONFIG, LOG, MAP, Card

CHANGES = ["nhd28 spi", "--set invert", "--add nhd223 i2c", "--undo"]


@pytest.fixture
def card(tmp_path):
    return Card(tmp_path)


def insert(card, lines, below="[all]\n"):
    card.config.write_text(card.config.read_text().replace(below, f"{below}{lines}\n", 1))


def meanings(text, wanted):
    """Return the wanted lines, each with its filters and, for a dtparam, the overlay above it."""
    filters, overlay, found = (), "", []
    for line in text.splitlines():
        if line.startswith("["):
            filters = () if line == "[all]" else (*filters, line)
        elif line in wanted and line.startswith("#"):
            found.append(line)
        elif line in wanted:
            found.append((line, filters, overlay if line.startswith("dtparam") else None))
        if line.startswith("dtoverlay="):
            # The panel's overlay passes on the parameters that it does not know.
            overlay = "" if "nhd-oled" in line else line.removeprefix("dtoverlay=")
    return found


@pytest.mark.parametrize("words", CHANGES)
@pytest.mark.parametrize(
    "lines",
    [
        "gpu_mem=16",
        "# my clock\ndtoverlay=i2c-gpio",
        "dtparam=audio=off",
        "dtoverlay=spi1-1cs",
        "[pi5]\nusb_max_current_enable=1\n[all]",
        "[none]\ndtoverlay=w1-gpio\n[all]",
    ],
)
def test_lines_below_the_blocks_all_move_above_the_block(card, words, lines):
    card.setup("nhd312 spi")
    insert(card, lines)
    card.setup(words)
    needs_all = "" if lines.startswith("[all]") else "[all]\n"
    mine = f"{CONFIG.decode()}{needs_all}{lines}\n"
    assert card.config.read_text().split("# nhd-oled setup: begin")[0] == mine
    card.setup("--undo")
    assert card.config.read_text() == mine


def test_any_lines_anywhere_keep_their_meaning(card):
    rng = random.Random(26)
    pool = ["a{}=1", "# note {}", "dtparam=p{}=on", "dtoverlay=o{}", "[pi5]", "[gpio4=1]", "[all]"]
    for _ in range(40):
        card.config.write_bytes(CONFIG)
        card.cmdline.write_bytes(CMDLINE)
        card.setup(rng.choice(["nhd312 spi", "nhd312 spi --no-console"]))
        lines = card.config.read_text().splitlines()
        mine = [rng.choice(pool).format(n) for n in range(rng.randrange(1, 7))]
        for line in mine:
            lines.insert(rng.randrange(5, len(lines) + 1), line)
        card.config.write_text(before := "\n".join([*lines, ""]))
        for words in rng.choice(CHANGES), "--undo":
            card.setup(words)
            after = card.config.read_text()
            assert meanings(after, mine) == meanings(before, mine), f"{before}\n{after}"
        assert "nhd" not in after and "drm_fb0" not in after
        assert card.cmdline.read_bytes() == CMDLINE


@pytest.mark.parametrize(
    ("below", "lines", "left"),
    [
        ("[all]\n", "dtoverlay=spi1-1cs", "dtoverlay=spi1-1cs"),
        ("spi1-1cs\n", "dtparam=cs0_pin=5", "dtoverlay=spi1-1cs\ndtparam=cs0_pin=5"),
        ("spi1-0\n", "dtparam=invert,audio=on", "dtoverlay=\ndtparam=invert,audio=on"),
    ],
)
def test_lines_that_look_like_the_blocks_own(card, below, lines, left):
    card.setup("nhd312 spi1")
    insert(card, lines, below)
    card.setup("--undo")
    assert card.config.read_text() == f"{CONFIG.decode()}[all]\n{left}\n"


def test_a_comment_behind_the_panel_stays(card):
    card.setup("nhd312 spi")
    card.config.write_text(card.config.read_text().replace("nhd312", "nhd312  # kitchen"))
    card.setup("--set invert")
    card.setup("--undo")
    assert card.config.read_bytes() == CONFIG + b"# kitchen\n"


def restoring(said):
    """Return the words of each command that an undo has printed."""
    return list(map(shlex.split, re.findall(r"^ +sudo nhd-oled setup (.*)", said, re.MULTILINE)))


@pytest.mark.parametrize(
    "runs",
    [
        ["nhd312 spi1-1 dc_pin=5 rotate=180 registers=c1:40"],
        ["nhd28 6800 --no-console no_rw"],
        ["nhd312 8080 fb0"],
        ["norns luma=off"],
        ["nhd223 i2c_gpio no_ack", "--add nhd312 spi dc_pin=5 reset_pin=6"],
        ["nhd223 i2c --no-console", "--add nhd312 spi reset_pin=6"],
    ],
)
def test_an_undo_prints_the_way_back(card, runs):
    for words in runs:
        card.setup(words)
    before = card.files()
    commands = restoring(card.setup("--undo"))
    assert len(commands) == len(runs) and commands[0][:2] == ["--boot", str(card.folder)]
    for words in commands:
        card.setup(words)
    assert card.files() == before


def test_the_way_back_is_no_other_command(card):
    card.setup("nhd312 spi")
    card.config.write_text(card.config.read_text().replace("nhd312", "nhd312,$(a);'b"))
    assert restoring(said := card.setup("--undo"))[0][-1] == "$(a);'b"
    assert "'$(a);'\\''b'" in said


IMAGER = b" systemd.run=/boot/firstrun.sh systemd.run_success_action=reboot\n"


def test_the_words_outlive_imagers_first_boot(card):
    card.cmdline.write_bytes(CMDLINE[:-1] + IMAGER)
    card.setup("nhd312 spi")
    assert card.cmdline.read_bytes() == CMDLINE[:-1] + MAP + LOG + IMAGER
    assert "warning" not in card.run("doctor")


@pytest.mark.parametrize(
    ("line", "finding"),
    [
        (CMDLINE[:-1] + IMAGER[:-1] + MAP + LOG + b"\n", "the first boot deletes"),
        (CMDLINE, "has lost"),
    ],
)
def test_doctor_sees_words_that_are_lost_or_will_be(card, line, finding):
    card.setup("nhd312 spi")
    card.cmdline.write_bytes(line)
    assert finding in card.run("doctor")
    card.setup("nhd312 spi")
    assert "warning" not in card.run("doctor")


def test_runs_at_the_same_time_keep_every_panel(card):
    line = [command.build(), "setup", "--boot", card.folder, "--add"]
    panels = "nhd312 spi0-0", "nhd28 spi0-1", "nhd223 i2c", "nhd223 i2c address=0x3d"
    for _ in range(5):
        runs = [subprocess.Popen(line + each.split(), stdout=subprocess.DEVNULL) for each in panels]
        assert [run.wait() for run in runs] == [0] * len(panels)
        assert card.lines().count("nhd-oled-") == len(panels)
        card.setup("--undo")
        assert card.files() == {"config.txt": CONFIG, "cmdline.txt": CMDLINE}


def restore(card, files):
    for name in card.files():
        (card.folder / name).unlink()
    for name, content in files.items():
        card.put(name, content)


def interruptions(card, words, fault):
    """Stop a run at each call that changes the card, and leave the card as that has left it."""
    debian.install("strace")
    start = card.files()
    for call in "fsync", "rename,renameat", "unlink,unlinkat":
        for count in itertools.count(1):
            restore(card, start)
            strace = ["strace", "-e", f"trace={call}", "-e", f"inject={call}:{fault}:when={count}"]
            line = [*strace, command.build("plain"), "setup", "--boot", card.folder, *words.split()]
            said = subprocess.run(line, capture_output=True, text=True, check=False).stderr
            if "INJECTED" not in said and "killed by SIGKILL" not in said:
                break
            yield f"{call} number {count}"
    restore(card, start)


@pytest.mark.parametrize("fault", ["signal=KILL", "error=ENOSPC"])
@pytest.mark.parametrize(
    ("sample", "earlier", "words"),
    [
        (None, [], "nhd312 spi"),
        (None, ["nhd312 spi"], "nhd312 spi --no-console"),
        (None, ["nhd312 spi --no-console"], "nhd312 spi"),
        (None, ["nhd312 spi"], "nhd312 spi fb2"),
        (None, ["nhd312 spi"], "--set invert"),
        (None, ["nhd312 spi", "--add nhd223 i2c fb0"], "--add nhd28 spi fb2"),
        (None, ["nhd312 spi"], "--undo"),
        ("volumio", [], "--add nhd223 i2c"),
        ("volumio", [], "--set spi0-1"),
        ("format2/per-board", [], "nhd28 spi"),
        ("format2/included-new", [], "--undo"),
        ("format2/ubuntu", [], "--undo"),
    ],
)
def test_a_repeat_or_an_undo_finishes_from_any_point(card, sample, earlier, words, fault):
    for state in ("before", "after") if sample else ():
        shutil.copytree(RELEASED / sample / state, card.folder, dirs_exist_ok=True)
    for each in earlier:
        card.setup(each)
    start = card.files()
    card.setup(words)
    finished = card.files()
    card.setup("--undo")
    undone = card.files()
    restore(card, start)

    points = 0
    for point in interruptions(card, words, fault):
        left = card.files()
        card.setup(words)
        assert card.files() == finished, point
        restore(card, left)
        card.setup("--undo")
        assert card.files() == undone, point
        points += 1
    assert points >= 3
