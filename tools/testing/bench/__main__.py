# SPDX-License-Identifier: GPL-2.0
"""This driver beside ssd130x, ssd1307fb, fbtft and luma.oled, on the emulator."""

import argparse
import shutil
import sys

from rig.host import debian, kernel
from rig.host.cache import BUILD, PROJECT, RigError, say

from . import report
from .entries import DRIVERS, ENTRIES, PAIRS
from .measure import SECTIONS, measure, sections_for
from .scenes import SCENES

PAGE = PROJECT / "Documentation/reference/performance.md"
KINDS = {"drivers": DRIVERS, "pairs": list(PAIRS), "sections": list(SECTIONS), "scenes": SCENES}


def _options() -> argparse.Namespace:
    lists = "".join(f"{kind + ':':10}{' '.join(words)}\n" for kind, words in KINDS.items())
    parser = argparse.ArgumentParser(
        prog="make bench ARGS=",
        description=__doc__,
        epilog=f"{lists}\nOf a kind that no word names, all are run.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("words", nargs="*", metavar="WORD", help="runs only this, of its kind")
    parser.add_argument("--seed", type=int, default=0, help="of the scenes (default 0)")
    parser.add_argument("--kernel", default=kernel.OLDEST, choices=kernel.VERSIONS)
    parser.add_argument("--write", action="store_true", help=f"renews {PAGE.name} and its chart")
    options = parser.parse_intermixed_args()

    for word in options.words:
        if not any(word in words for words in KINDS.values()):
            parser.error(f"{word} is none of these:\n{lists}")
    if options.write and (options.words or options.seed or options.kernel != kernel.OLDEST):
        parser.error("--write is for a whole run, with the default kernel and seed")
    for kind, words in KINDS.items():
        setattr(options, kind, [word for word in words if word in options.words] or words)
    return options


def main() -> None:
    options = _options()
    pairs = [PAIRS[name] for name in options.pairs]
    entries = [
        entry
        for entry in ENTRIES
        if entry.driver in options.drivers
        and entry.pair in pairs
        and sections_for(entry, options.sections)
    ]
    if not entries:
        raise RigError("none of these drivers has such a section on such a pair")

    plain = kernel.bootable(options.kernel, "plain")
    results = [measure(plain, e, options.sections, options.scenes, options.seed) for e in entries]
    tables = report.tables(results)
    text = "\n".join(f"### {report.TABLES[key].title}\n\n{table}" for key, table in tables.items())
    print(f"{report.LEGEND}\n\n{text}")
    for result in results:
        if result.entry.ours and result.wrong:
            who, void = f"{result.entry.driver} ({result.entry.pair.title})", sorted(result.wrong)
            raise RigError(f"{who} showed a wrong picture, which voids the tables {void}")
    if options.words:
        return

    folder = BUILD / "bench"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "tables.md").write_text(text)
    debian.install("python3-matplotlib")
    report.chart(results, SCENES, folder / "bench.png")
    say(f"the tables and the chart are in {folder}")
    if options.write:
        PAGE.write_text(report.renewed(PAGE.read_text(), tables))
        shutil.copy(folder / "bench.png", PAGE.parent)
        say(f"{PAGE} has them too")


if __name__ == "__main__":
    try:
        main()
    except RigError as error:
        sys.exit(f"bench: {error}")
