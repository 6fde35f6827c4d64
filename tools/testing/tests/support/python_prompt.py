# SPDX-License-Identifier: GPL-2.0
"""Runs in the guest: runs each request's code, so that many checks share one slow start of Python.

A request is a Python string on a line. Its answer is a line too: what the code printed, or the
exception that it raised.
"""

import ast
import io
import sys
from contextlib import redirect_stdout

names = {}
for line in sys.stdin:
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            exec(ast.literal_eval(line), names)
    except Exception as error:
        kinds = [kind for kind in type(error).__mro__ if "nhd_oled" not in kind.__module__]
        printed.write(f"{kinds[0].__name__}: {error}")
    print(repr(printed.getvalue().strip()), flush=True)
