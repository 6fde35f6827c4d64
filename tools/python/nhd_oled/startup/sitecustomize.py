# SPDX-License-Identifier: GPL-2.0
"""Runs at the start of each Python that descends from `python3 -m nhd_oled`.

That command puts this folder into PYTHONPATH, so that a program keeps its stand-ins when it
restarts itself or starts another. The other may have an environment without the module nhd_oled.
"""

import os
import sys
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import module_from_spec


def _run(name: str, folders: "list[str]") -> None:
    spec = PathFinder.find_spec(name, folders)
    if spec and spec.loader:
        sys.modules[name] = module_from_spec(spec)
        spec.loader.exec_module(sys.modules[name])


def _start() -> None:
    here = os.path.dirname(os.path.abspath(__file__))
    _run("nhd_oled", [os.path.dirname(os.path.dirname(here))])
    import_module("nhd_oled.stand_ins").install()
    # This file hides the system's own of the same name.
    sys.path[:] = [folder for folder in sys.path if folder != here]
    _run("sitecustomize", sys.path)


_start()
