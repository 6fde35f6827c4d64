# SPDX-License-Identifier: GPL-2.0
"""Programs that keep a panel busy, and the search for what the driver leaves behind."""

import random
import signal
import time
from collections import Counter
from pathlib import Path

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from support.controls import appearance, set_attribute, set_brightness, sleep

HERE = Path(__file__).parent
KMEMLEAK = "/sys/kernel/debug/kmemleak"
CONSOLE = "console=tty0 fbcon=font:6x8 printk.devkmsg=on"
# The first two share their reset line.
STRESSED = [
    Wiring("nhd312", "spi"),
    Wiring("nhd223", "i2c", supply=4),
    Wiring("nhd223", "8080", reset=None, dc=26),
]


class Busy:
    """A running busy.c, which has had its first success."""

    def __init__(self, panel, role, seed=0):
        self.guest, self.role = panel.guest, role
        if not self.guest.exists("/usr/local/bin/busy"):
            self.guest.install(HERE / "busy.c")
        start = f"exec busy {role} {panel.sysfs} {seed} >/tmp/steps-$$"
        self.pid = int(self.guest.sh(f"sh -c '{start}' & echo $!"))
        assert wait_until(lambda: self.guest.exists(f"/tmp/busy-{self.pid}"), 60), role

    def stop(self):
        """Return the number of steps that succeeded."""
        self.guest.call("kill", self.pid, signal.SIGTERM)
        steps = f"/tmp/steps-{self.pid}"
        assert wait_until(lambda: self.guest.read(steps), 60), f"{self.role} hangs or has crashed"
        # The count is written before the files are closed.
        assert wait_until(lambda: not self.guest.exists(f"/proc/{self.pid}/fd/1"), 60)
        return int(self.guest.read(steps))


def holdings(guest):
    """Return what a panel's driver may hold, as far as the kernel lists it."""
    folders = "class/drm class/graphics class/backlight kernel/debug/dri".split()
    return {
        **{folder: guest.listdir(f"/sys/{folder}") for folder in folders},
        "gpio": guest.read("/sys/kernel/debug/gpio"),
        "regulators": guest.read("/sys/kernel/debug/regulator/regulator_summary"),
        "modules": guest.read("/proc/modules"),
    }


def leaks(guest):
    """Return kmemleak's report, where the kernel has one."""
    if not guest.exists(KMEMLEAK):
        return ""
    # It reports what is five seconds old, and has not changed between two scans.
    guest.sh(f"echo scan >{KMEMLEAK}", timeout=300)
    sleep(guest, 5)
    guest.sh(f"echo scan >{KMEMLEAK}", timeout=300)
    return guest.read(KMEMLEAK)


def disturb(panel, generator, done):
    """Do one thing to a panel's bus or binding."""
    # Not every kernel can see a GPIO fail, and that would hit the other panels' lines too.
    faults = ["fault"] * 4 + ["outage"] if panel.wiring.kind != "platform" else []
    action = generator.choice([*faults, "rebind", "console"])
    done[action] += 1
    if action == "rebind":
        panel.unbind()
        assert panel.bus.dead or not panel.lit
        panel.bind()
    elif action == "console":
        panel.take_console()
    elif action == "outage":
        panel.bus.stall_ms = generator.choice([0, 30])
        panel.bus.dead = True
    else:
        panel.bus.dead = False
        panel.bus.inject(generator.randrange(2000), generator.choice(["cut", "fail", "late"]))


def stress(boot, seed, rounds, seconds):
    """Disturb panels that are in use in every way at once. Then they have to be as new."""
    guest = boot(*STRESSED, cmdline=CONSOLE, cpus=2)
    generator, done, start = random.Random(seed), Counter(), time.monotonic()
    roles = [(panel, role) for panel in guest.panels for role in ("flip", "map", "tune")]
    roles.append((guest.panels[0], "print"))
    programs = [Busy(panel, role, generator.randrange(2**31)) for panel, role in roles]

    end = time.monotonic() + seconds
    while done.total() < rounds and time.monotonic() < end:
        disturb(generator.choice(guest.panels), generator, done)
        time.sleep(generator.random() * 0.2)
        assert not (complaints := guest.complaints()), "\n".join(complaints)

    for panel in guest.panels:
        done["bus errors"] += panel.bus.errors
        panel.bus.dead = panel.bus.fault = 0
    for program in programs:
        done[program.role] += program.stop()

    for panel in guest.panels:
        for attribute in "idle_timeout", "shift_interval", "scrub_interval", "dither", "invert":
            set_attribute(panel, attribute, 0)
        set_brightness(panel, 9)
        with panel.card() as card:
            card.show(frame := Picture.noise(*panel.size, seed))
            panel.expect(frame)
            healed = appearance(panel)
            set_attribute(panel, "reinit", 1)
            assert appearance(panel) == healed

    guest.sh("rmmod nhd_oled_spi nhd_oled_i2c nhd_oled_parallel nhd_oled")
    assert not any(panel.lit for panel in guest.panels)
    assert leaks(guest) == ""
    print(f"\nseed {seed}, {time.monotonic() - start:.0f} s: {dict(sorted(done.items()))}")
    return done
