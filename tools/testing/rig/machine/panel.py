# SPDX-License-Identifier: GPL-2.0
"""An emulated module together with the guest's device for it."""

import os
import struct
import time
from collections.abc import Callable
from contextlib import suppress

from ..hardware.model import Model
from ..hardware.picture import Picture
from ..hardware.wire import Wire
from ..hardware.wiring import Wiring
from ..host.cache import RigError
from .agent import ARENA, Agent
from .fbdev import Fbdev
from .kms import Card

FBIOPUT_CON2FBMAP = 0x4610


def wait_until(condition: Callable[[], object], timeout: float = 10) -> bool:
    """Return whether the condition came true in time."""
    deadline = time.monotonic() + timeout
    pause = 0.0005
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(pause)
        pause = min(pause * 1.3, 0.02)
    return True


class Panel(Model):
    def __init__(self, guest: Agent, wire: Wire, wiring: Wiring) -> None:
        super().__init__(wiring, wire.catch_up)
        wire.solder(self)
        self.guest = guest
        self.bus = wire.bus(wiring)
        self.sysfs = f"/sys/bus/{wiring.kind}/devices/{wiring.device}"
        self._driver = f"/sys/bus/{wiring.kind}/drivers/nhd-oled-"
        self._driver += "parallel" if wiring.kind == "platform" else wiring.kind

    def plug(self, plugged: bool = True) -> None:
        """Unplug the module or plug it in. On I2C, its ACK goes and comes with it."""
        super().plug(plugged)
        if self.wiring.kind == "i2c":
            self.bus.acks[self.wiring.address] = plugged and self.wiring.acks

    @property
    def bound(self) -> bool:
        return self.guest.exists(f"{self.sysfs}/driver")

    def await_probe(self) -> None:
        """Wait for a probe that a regulator has deferred. The attributes appear at its end."""
        wait_until(lambda: self.guest.exists(f"{self.sysfs}/reinit"))

    def bind(self) -> None:
        self.guest.write(f"{self._driver}/bind", self.wiring.device)

    def unbind(self) -> None:
        self.guest.write(f"{self._driver}/unbind", self.wiring.device)

    def _number(self, folder: str, prefix: str) -> int:
        if not wait_until(lambda: self.guest.exists(f"{self.sysfs}/{folder}")):
            raise RigError(f"{self.wiring.device} has no {folder} device:\n{self.guest.log()}")
        names = self.guest.listdir(f"{self.sysfs}/{folder}")
        return next(int(name.removeprefix(prefix)) for name in names if name.startswith(prefix))

    @property
    def card_number(self) -> int:
        return self._number("drm", "card")

    @property
    def fb_number(self) -> int:
        return self._number("graphics", "fb")

    def card(self) -> Card:
        return Card(self.guest, f"/dev/dri/card{self.card_number}")

    def take_card(self) -> Card:
        """Return the card as its master, beside a program that holds it for each of its frames."""
        card = self.card()

        def taken() -> bool:
            with suppress(OSError):
                card.set_master(True)
                return True
            return False

        if not wait_until(taken, 60):
            raise RigError(f"another program keeps {card.path}")
        return card

    def fbdev(self) -> Fbdev:
        return Fbdev(self.guest, f"/dev/fb{self.fb_number}")

    def take_console(self, vt: int = 1) -> None:
        """Put a virtual terminal on the panel."""
        number = self.fb_number
        with self.guest.opened(f"/dev/fb{number}", os.O_RDWR) as fd:
            self.guest.ioctl(fd, FBIOPUT_CON2FBMAP, struct.pack("<2I", vt, number))

    def counters(self) -> dict[str, int]:
        """Return the driver's own counters."""
        lines = self.guest.read(f"/sys/kernel/debug/dri/{self.card_number}/counters").splitlines()
        return {name: int(count) for name, count in (line.split(":") for line in lines)}

    @property
    def mode(self) -> tuple[int, int]:
        """Return the size of the frames that programs should draw."""
        return self.size[::-1] if self.wiring.node.get("rotation") in (90, 270) else self.size

    def expected(self, frame: Picture) -> Picture:
        """Return what the glass should show for a frame, by the panel's node."""
        node = self.wiring.node
        frame = frame.mirrored(*(bool(node.get(f"newhaven,mirror-{axis}")) for axis in "xy"))
        return frame.turned(int(node.get("rotation") or 0)).quantised(self.wiring.glass.levels)

    def expect(self, frame: Picture, timeout: float = 10) -> None:
        """Wait until the glass shows a frame, and fail with a sketch of the difference if not."""
        __tracebackhide__ = True
        wanted = self.expected(frame)
        if not wait_until(lambda: self.glass() == wanted, timeout):
            state = "" if self.lit else " (the display is off)"
            raise AssertionError("\n".join([f"wrong glass{state}", *self.glass().compare(wanted)]))

    def settle(self, quiet: float = 0.1) -> None:
        """Wait until the bus has been silent for a while."""

        def silent() -> bool:
            before = self.bus.bytes
            self.guest.call("ppoll", 0, 0, ARENA, send=struct.pack("<2q", *divmod(ns, 10**9)))
            return bool(self.bus.bytes == before)

        ns = round(quiet * 1e9)
        if not wait_until(silent):
            raise AssertionError("the bus never falls silent")
