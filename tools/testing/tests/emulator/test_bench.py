# SPDX-License-Identifier: GPL-2.0
"""The benchmark's scenes, and the page that it writes."""

import hashlib
import re
from itertools import pairwise

import pytest

from bench import report
from bench.entries import ENTRIES
from bench.measure import Result
from bench.scenes import SCENES, scene
from rig.host.cache import PROJECT

LEVELS = {(128, 32): 2, (256, 64): 16}


def test_the_first_seven_scenes_are_the_released_ones():
    frames = (frame for name in SCENES[:7] for size in LEVELS for frame in scene(name, size))
    digest = hashlib.sha256(b"".join(frame.pixels for frame in frames)).hexdigest()
    assert digest == "84654fbcfcf9fead5b4e8d3e31166fa033c7f4c3013c2ece9a2837126f0431a3"


@pytest.mark.parametrize("name", [name for name in SCENES if name != "still"])
def test_a_scene_moves_in_the_levels_that_the_glass_has(name):
    for size, levels in LEVELS.items():
        frames = scene(name, size, seed=1)
        assert all(frame == frame.quantised(levels) for frame in frames)
        assert all(one != other for one, other in pairwise(frames))


@pytest.mark.parametrize(
    ("table", "ours", "peer", "wrong", "ahead"),
    [
        ("cpu", 50, 40, False, True),
        ("cpu", 50, 49.9, False, False),
        ("cpu", 50, 40, True, False),
        ("rate", 70, 75, False, True),
        ("rate", 70, 800, False, True),
        ("rate", 80, 800, False, False),
    ],
)
def test_a_peer_is_marked_where_it_is_ahead(table, ours, peer, wrong, ahead):
    void = {table} if wrong else set()
    results = Result(ENTRIES[0], refresh_hz=80), Result(ENTRIES[1], wrong=void)
    for result, figure in zip(results, (ours, peer), strict=True):
        result.figures[table]["video"] = figure
    assert (report.AHEAD in report.tables(results)[table]) == ahead


def test_every_table_of_the_page_is_renewed():
    page = (PROJECT / "Documentation/reference/performance.md").read_text()
    renewed = report.renewed(page, {key: f"| {key} |\n" for key in report.TABLES})
    assert report.renewed(renewed, {key: f"| {key} |\n" for key in report.TABLES}) == renewed
    figures, rest = renewed.split("\n## Where is a peer ahead, and why?\n")
    rows = re.findall(r"^\| (.*) \|$", figures, re.MULTILINE)
    assert sorted(rows) == sorted(set(report.TABLES) - {"bytes", "messages"})
    assert page.endswith(rest)
