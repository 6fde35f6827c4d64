# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled text --follow` and `--scroll`, seen through --output."""

import io
import os
import shlex
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from PIL import Image

from rig.hardware.picture import Picture
from rig.machine.panel import wait_until
from rig.programs import command
from support.console_fonts import written
from support.installed_fonts import DEJAVU, having

DARK = Picture.filled(128, 32)
TITLE = "Sigur Ros - Hoppipolla (live)"


def picture_of(data):
    return Picture(128, 32, Image.open(io.BytesIO(data)).tobytes())


class Running:
    """The command, with a pipe to it and the file that it renews."""

    def __init__(self, process, output):
        self.process, self.output = process, output

    def send(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def picture(self):
        return picture_of(self.output.read_bytes()) if self.output.exists() else None

    def expect(self, *lines):
        wanted = DARK.pasted(written(*lines), 0, 0) if lines else DARK
        assert wait_until(lambda: self.picture() == wanted, 30)

    def proc(self, name):
        return Path(f"/proc/{self.process.pid}/{name}").read_text()


@contextmanager
def running(folder, *words, fonts=()):
    line = [command.build(), "text", "-m", "nhd223", "-o", folder / "out.png", *words]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(line, env=os.environ | having(*fonts), **pipes) as process:
        try:
            yield Running(process, folder / "out.png")
        finally:
            process.kill()


def test_follow_shows_each_line_as_it_comes(tmp_path):
    with running(tmp_path, "--follow") as text:
        text.expect()
        text.send(b"one\n")
        text.expect("one")
        text.send(b"two\r\n\nfour\nfive is too long for a row\n")
        text.expect("", "four", "five is too long for", "a row")
        text.send(b"10%")
        text.expect("four", "five is too long for", "a row", "10%")
        text.send(b"\r\x1b[K5")
        text.expect("four", "five is too long for", "a row", "5")
        assert text.process.communicate(b"0%") == (None, b"") and text.process.returncode == 0
        text.expect("four", "five is too long for", "a row", "50%")


def test_follow_joins_what_comes_in_pieces(tmp_path):
    with running(tmp_path, "--follow") as text:
        text.send(b"a\x1b[3")
        text.expect("a")
        text.send(b"1mb\xc2")
        text.expect("ab")
        text.send(b"\xb0e")
        text.expect("ab°e")
        assert text.process.communicate("\u0301".encode()) == (None, b"")
        text.expect("ab°é")


def test_follow_sleeps_and_opens_no_font_until_it_has_to(tmp_path):
    with running(tmp_path, "--follow", fonts=[DEJAVU]) as text:
        text.send("21°C\n".encode())
        text.expect("21°C")
        assert wait_until(lambda: "poll" in text.proc("wchan"), 30)
        before = text.proc("schedstat")
        time.sleep(0.7)
        assert text.proc("schedstat") == before and ".cache-" not in text.proc("maps")
        text.send("Łódź\n".encode())
        assert wait_until(lambda: "DejaVu" in text.proc("maps"), 30)


def test_follow_with_fit_shows_the_last_line_alone(tmp_path):
    with running(tmp_path, "--follow", "--size", "fit") as text:
        text.send(b"first\nlast\n")
        assert wait_until(lambda: text.picture() == DARK.pasted(written("last", size=4), 0, 0), 30)


def test_follow_says_nothing_twice_so_that_it_can_follow_its_own_messages(tmp_path):
    with running(tmp_path, "--follow") as text:
        for number in range(12):
            text.send(b"\xff\0" + f"{chr(0x410 + number)}\n{number:02}\n".encode())
            wanted = written(f"{number:02}")
            top = 24 if number else 8
            assert wait_until(
                lambda top=top, wanted=wanted: (text.picture() or DARK).cropped(0, top, 12, 8)
                == wanted,
                30,
            )
        said = text.process.communicate()[1].splitlines()
        assert 3 <= len(said) == len(set(said)) <= 10


@pytest.mark.parametrize(
    ("flood", "lines"),
    [
        ("seq 3000000", [str(number) for number in range(2999997, 3000001)]),
        ("head -c 20000000 /dev/zero | tr '\\0' x; echo; seq 3", ["x" * 20, "1", "2", "3"]),
    ],
    ids=["many lines", "one line"],
)
def test_a_flood_takes_no_memory_and_skips_frames(flood, lines):
    program = shlex.quote(str(command.build("plain")))
    line = f"({flood}) | prlimit --data={4 << 20} {program} text --follow -m nhd223 -o -"
    frames = subprocess.run(line, shell=True, capture_output=True, check=True).stdout
    last = picture_of(frames[frames.rindex(b"\x89PNG") :])
    assert last == DARK.pasted(written(*lines), 0, 0) and frames.count(b"\x89PNG") < 3000


def shift_of(picture):
    """Return how far the title has moved, below a row that stays."""
    twice = written(f"{TITLE}   {TITLE}")
    still = DARK.pasted(written("Now"), 0, 0)
    frames = [still.pasted(twice.cropped(x, 0, 128, 8), 0, 8) for x in range(6 * len(TITLE) + 18)]
    return frames.index(picture)


@pytest.mark.parametrize("follow", [False, True])
def test_scroll_moves_only_the_row_that_is_too_wide(tmp_path, follow):
    with running(tmp_path, "--scroll", *["--follow"] * follow) as text:
        text.send(f"Now\n{TITLE}\n".encode())
        text.process.stdin.close()
        assert wait_until(lambda: text.picture() not in (None, DARK), 30)
        shifts = set()
        assert wait_until(lambda: shifts.add(shift_of(text.picture())) or len(shifts) > 3, 30)
        assert text.process.poll() is None


def test_a_title_scrolls_on_above_a_line_that_changes(tmp_path):
    at_rest = written(TITLE).cropped(0, 0, 128, 8)
    with running(tmp_path, "--scroll", "--follow") as text:
        text.send(f"{TITLE}\n".encode())
        assert wait_until(lambda: text.picture() not in (None, DARK), 30)

        def has_moved():
            text.send(f"\r{time.monotonic()}".encode())
            return text.picture().cropped(0, 0, 128, 8) != at_rest

        assert wait_until(has_moved, 30)


def test_scroll_ends_at_once_if_all_fits(tmp_path):
    with running(tmp_path, "--scroll", "short") as text:
        assert text.process.wait(30) == 0
        text.expect("short")
