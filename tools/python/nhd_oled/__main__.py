# SPDX-License-Identifier: GPL-2.0
"""Run a program that was written to drive an OLED's bus on the panels of the nhd-oled driver.

It may use luma.oled, Adafruit's CircuitPython libraries, or spidev or smbus and its own commands.
"""

import os
import runpy
import sys
from importlib.util import find_spec

from . import stand_ins

USAGE = """\
usage: python3 -m nhd_oled PROGRAM.py [ARGUMENT...]
       python3 -m nhd_oled -m MODULE [ARGUMENT...]"""


def _exists(module: str) -> bool:
    try:
        return find_spec(module) is not None
    except (ImportError, ValueError):
        return False


def _run_file(path: str) -> None:
    try:
        os.close(os.open(path, os.O_RDONLY))
    except OSError as error:
        sys.exit(f"nhd_oled: cannot open {path}: {error.strerror}")
    # As under `python3 PROGRAM.py`, imports start in the program's folder, not in the current one.
    if not getattr(sys.flags, "safe_path", sys.flags.isolated):
        sys.path[0] = os.path.dirname(os.path.realpath(path))
    runpy.run_path(os.path.abspath(path), run_name="__main__")


def _run_module(name: str) -> None:
    if not _exists(name):
        sys.exit(f"nhd_oled: there is no module {name}")
    runpy.run_module(name, run_name="__main__", alter_sys=True)


def main() -> None:
    as_module = sys.argv[1:2] == ["-m"]
    arguments = sys.argv[2:] if as_module else sys.argv[1:]
    if arguments[:1] in (["-h"], ["--help"]):
        print(f"{USAGE}\n\n{__doc__}")
        return
    if not arguments or arguments[0].startswith("-"):
        print(USAGE, file=sys.stderr)
        sys.exit(2)
    stand_ins.install()
    sys.argv[:] = arguments
    (_run_module if as_module else _run_file)(arguments[0])


if __name__ == "__main__":
    main()
