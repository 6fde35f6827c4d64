# SPDX-License-Identifier: GPL-2.0
"""The results as Markdown tables and as a chart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .entries import DRIVER
from .measure import Result

COLOURS = {DRIVER: "#0072b2", "ssd130x": "#999999", "ssd1307fb": "#cccccc", "luma.oled": "#e69f00"}
AHEAD = "†"
LEGEND = f"Bold rows are ours. {AHEAD} marks a peer that is ahead with a right picture."


@dataclass(frozen=True)
class Table:
    title: str
    decimals: int = 0
    # More is better, up to the panel's refresh rate. Otherwise less is better.
    is_rate: bool = False
    # Whether a peer can be ahead. Bytes only explain the bus time, and a still minute is noisy.
    ranked: bool = True
    # The drivers are its columns.
    turned: bool = False


TABLES = {
    "bus": Table("Bus time, microseconds a frame"),
    "bytes": Table("Bytes a frame", ranked=False),
    "messages": Table("Messages a frame", decimals=1, ranked=False),
    "view": Table("Cells written in view, percent of those written"),
    "rate": Table("Frames a second for a program that waits for each", is_rate=True),
    "mmap": Table("Frames a second on the glass through mmap", is_rate=True),
    "latency": Table("Milliseconds from a lone frame to its last byte", decimals=1),
    "scrub": Table("Longest gap between frames, milliseconds", decimals=1),
    "cpu": Table("CPU, thousands of instructions a frame"),
    "changes": Table("CPU by the kind of change, thousands of instructions", turned=True),
    "one-bit": Table("CPU for a lone write() of 1 bit a pixel, thousands of instructions"),
    "timers": Table("Timer interrupts", ranked=False),
    "python-cpu": Table("Python: CPU, thousands of instructions a frame"),
    "python-rate": Table("Python: frames a second", is_rate=True),
    "memory": Table("Slab memory, with DRM's and sysfs's objects"),
}


def _name(key: str, result: Result) -> str:
    return result.entry.driver + (" (wrong picture)" if key in result.wrong else "")


def _markdown(rows: Sequence[Sequence[str]]) -> str:
    table = list(rows)
    widths = [max(3, *map(len, column)) for column in zip(*table, strict=True)]
    table.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    lines = (
        " | ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in table
    )
    return "".join(f"| {line} |\n" for line in lines)


def _cell(key: str, column: str, result: Result, results: Sequence[Result]) -> str:
    table, pair = TABLES[key], result.entry.pair

    def figure(of: Result) -> float:
        return round(of.figures[key][column], table.decimals)

    def beats(ours: Result) -> bool:
        if table.is_rate:
            return min(figure(result), ours.refresh_hz) > figure(ours)
        return figure(result) < figure(ours)

    if column not in result.figures[key]:
        return ""
    text = f"{figure(result):.{table.decimals}f}"
    if result.entry.ours:
        return f"**{text}**"
    ahead = any(beats(each) for each in results if each.entry.ours and each.entry.pair == pair)
    return text + (AHEAD if ahead and table.ranked and key not in result.wrong else "")


def _table(key: str, results: Sequence[Result]) -> str:
    columns = list(dict.fromkeys(column for result in results for column in result.figures[key]))
    rows = [["", *columns]]
    for result in results:
        name = f"**{result.entry.pair.title}**" if result.entry.ours else _name(key, result)
        rows.append([name, *(_cell(key, column, result, results) for column in columns)])
    if TABLES[key].turned:
        rows = [list(column) for column in zip(*rows, strict=True)]
    return _markdown(rows)


def tables(results: Sequence[Result]) -> dict[str, str]:
    """Return the tables for which there are figures."""
    measured = {key: [result for result in results if result.figures[key]] for key in TABLES}
    return {key: _table(key, rows) for key, rows in measured.items() if rows}


def renewed(page: str, new: dict[str, str]) -> str:
    """Return a page with a new table under each comment that names one, as "<!-- bus -->" does."""

    def replacement(found: re.Match[str]) -> str:
        return f"<!-- {found[1]} -->\n\n{new[found[1]]}"

    return re.sub(r"^<!-- ([a-z-]+) -->\n(?:\n(?:\|.*\n)+)?", replacement, page, flags=re.MULTILINE)


def chart(results: Sequence[Result], scenes: Sequence[str], path: Path) -> None:
    from matplotlib.figure import Figure

    results = [each for each in results if each.figures["bus"] and not each.entry.pair.scenes_only]
    pairs = list(dict.fromkeys(result.entry.pair for result in results))
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    figure.suptitle("Modelled time on the bus for one frame (shorter is better)")
    for axes, pair in zip(figure.subplots(1, len(pairs), sharey=True), pairs, strict=True):
        drivers = [result for result in results if result.entry.pair == pair]
        thickness = 0.85 / len(drivers)
        for place, result in enumerate(drivers):
            bars = axes.barh(
                [row - 0.425 + (place + 0.5) * thickness for row in range(len(scenes))],
                [result.figures["bus"][name] / 1000 for name in scenes],
                thickness,
                color=COLOURS[result.entry.driver],
                label=_name("bus", result),
            )
            axes.bar_label(bars, fmt="%.2f", padding=2, fontsize=6)
        axes.set(title=pair.title, xlabel="milliseconds", ylim=(len(scenes) - 0.5, -0.5))
        axes.set_yticks(range(len(scenes)), scenes)
        axes.margins(x=0.12)
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.1), ncols=2, fontsize=7)
    figure.savefig(path, dpi=100, metadata={"Software": None})
