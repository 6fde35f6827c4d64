# SPDX-License-Identifier: GPL-2.0
"""Long timeouts are on time, and a still picture wakes nothing."""

from itertools import pairwise

import pytest

from controls import set_attribute
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until


@pytest.fixture
def panel(boot):
    """A panel in a guest whose clock leaps to the next timer whenever it idles.

    Time also leaps between two calls from the host, so one shell command must hold a measurement.
    """
    wired = Wiring("nhd223", "spi", reset=None)
    return boot(wired, icount="shift=0,sleep=off", kmemleak=False).panels[0]


def test_a_long_idle_timeout_is_on_time_to_the_second(panel):
    for scrub, timeout in (0, 600), (0, 607), (60, 599), (0, 1500):
        set_attribute(panel, "scrub_interval", scrub)
        uptime = panel.guest.sh(f"cat /proc/uptime; echo {timeout} >{panel.sysfs}/idle_timeout")
        assert wait_until(lambda: not panel.lit, 120)
        late = panel.status.last_byte_ns / 1e9 - float(uptime.split()[0]) - timeout
        assert 0 <= late < 1, (scrub, timeout)
        set_attribute(panel, "idle_timeout", 0)


def test_a_still_picture_causes_no_timer_interrupts(panel):
    def interrupts():
        """Count those of the processor's timer in the quietest of three spans of 100 seconds.

        A burst of the kernel's own falls into one span, and a timer that repeats into all.
        """
        count = "grep arch_timer /proc/interrupts"
        lines = panel.guest.sh(f"sleep 30; {count}" + f"; sleep 100; {count}" * 3, 120).splitlines()
        counts = (int(line.split()[1]) for line in lines)
        return min(after - before for before, after in pairwise(counts))

    set_attribute(panel, "scrub_interval", 0)
    with panel.fbdev() as fb:
        fb.store(frame := Picture.marked(*panel.size))
        fb.wait_for_vsync()
        panel.expect(frame)
        counts = [interrupts()]
    with panel.card() as card:
        card.set_crtc(card.buffer())
        card.flip(card.buffer(frame))
        counts.append(interrupts())
        set_attribute(panel, "shift_interval", 1)
        with_a_timer = interrupts()
    panel.unbind()
    without_a_panel = interrupts()

    # The kernel has a few timers of its own. One more each second would show.
    assert max(counts) < without_a_panel + 20 < with_a_timer
