# SPDX-License-Identifier: GPL-2.0
"""Allocations that fail: all those of the kernel's workers, or one of a program's."""

from contextlib import contextmanager
from pathlib import Path

FAILSLAB = "/sys/kernel/debug/failslab"
PREPARE = f"cd {FAILSLAB} && echo N >ignore-gfp-wait && echo 0 >verbose"
MARK_WORKERS = """
for task in /proc/[0-9]*; do
    read name <$task/comm && case $name in kworker/*) echo 1 >$task/make-it-fail;; esac
done 2>/dev/null; :
"""


@contextmanager
def starving_workers(guest):
    guest.sh(f"{PREPARE} && echo Y >task-filter && echo -1 >times{MARK_WORKERS}")
    guest.write(f"{FAILSLAB}/probability", 100)
    try:
        yield
    finally:
        guest.write(f"{FAILSLAB}/probability", 0)


def write_starving(guest, nth, path, text):
    """Write to a file while the writer's nth allocation fails. Return whether that succeeded."""
    if not guest.exists("/usr/local/bin/fail_nth"):
        guest.install(Path(__file__).with_name("fail_nth.c"))
    return guest.sh(f"{PREPARE} && fail_nth {nth} {path} {text}").startswith("0 ")
