# SPDX-License-Identifier: GPL-2.0
"""Long timeouts are on time, and a still picture wakes nothing."""

import re

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.controls import set_attribute

TRACING = "/sys/kernel/tracing"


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


def wakeups(guest):
    """Name the timers and work items of the driver and of DRM that run in 300 seconds.

    The kernel's tracer tells them apart. A count of interrupts would not: the scheduler's and
    vmstat's timers set each other off, at a rate that wanders between 0.3 and 2.3 a second.
    """
    trace = guest.sh(
        f"cd {TRACING}; sleep 30; echo >trace; echo 1 >tracing_on; sleep 300; "
        "echo 0 >tracing_on; cat trace",
        120,
    )
    functions = re.findall(r"function[= ](\w+)", trace)
    # The shell's own sleep ends once. Any more would be a thread that polls.
    functions.remove("hrtimer_wakeup")
    return {name for name in functions if re.search("nhd_oled|drm|vblank|hrtimer_wakeup", name)}


def test_a_still_picture_causes_no_timer_interrupts(panel):
    panel.guest.sh(
        f"mount -t tracefs none {TRACING} && cd {TRACING} && echo 0 >tracing_on && "
        "echo timer_expire_entry hrtimer_expire_entry workqueue_execute_start >set_event"
    )
    set_attribute(panel, "scrub_interval", 0)
    with panel.fbdev() as fb:
        fb.store(frame := Picture.marked(*panel.size))
        fb.wait_for_vsync()
        panel.expect(frame)
        assert not wakeups(panel.guest)
    with panel.card() as card:
        card.set_crtc(card.buffer())
        for _ in range(3):
            card.flip(card.buffer(frame))
        assert not wakeups(panel.guest)
        set_attribute(panel, "shift_interval", 100)
        assert "nhd_oled_timers_work" in wakeups(panel.guest)
