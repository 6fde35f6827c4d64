# SPDX-License-Identifier: GPL-2.0
"""Runs in the guest, where the real RPi.GPIO refuses to load: its rules, and a list of calls."""

LOW, HIGH, OUT, IN, BOARD, BCM = 0, 1, 0, 1, 10, 11
calls, _mode = [], None


def setmode(mode):
    global _mode
    _mode = mode


def getmode():
    return _mode


def setwarnings(state):
    pass


def _note(*call):
    if _mode is None:
        raise RuntimeError("Please set pin numbering mode")
    calls.append(call)


def setup(chanlist, direction, pull_up_down=20, initial=None):
    _note("setup", chanlist, direction)


def output(chanlist, value):
    _note("output", chanlist, value)


def remove_event_detect(channel):
    _note("remove_event_detect", channel)


def cleanup(chanlist=None):
    setmode(None)
