# SPDX-License-Identifier: GPL-2.0
"""Spoil a transfer at one position after another, and check each time that the panel heals."""

import math
import os
import random
from collections.abc import Callable
from dataclasses import dataclass

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host import kernel
from rig.machine.agent import ARENA
from support.controls import appearance, dress, power_curve, set_attribute, set_brightness

# With no reset line, since a reset would bring the parser in step for the driver
SERIAL = [
    Wiring("nhd223", "i2c", reset=None),
    Wiring("nhd223", "spi", reset=None),
    Wiring("nhd312", "spi", reset=None),
    Wiring("nhd312", "spi3", reset=None),
    Wiring("nhd312", "spi3", reset=None, host={"nine-bit-words": True}),
]
PARALLEL = [Wiring(m, bus, reset=None) for m in ("nhd223", "nhd312") for bus in ("8080", "6800")]
WRITE_RAM, DATA = 0x5C, 0x100


@dataclass(frozen=True)
class Scene:
    """`act` sends the same bytes whenever it follows `prepare`."""

    name: str
    prepare: Callable[[], None]
    act: Callable[[], None]
    # What the glass may not do on the way, as fields of its status
    never: tuple[str, ...] = ("went_dark",)


def frame_scene(panel, card):
    """A scroll and two windows."""
    width, height = panel.size
    first = Picture.noise(width, height)
    second = first.pasted(first.cropped(0, 8, width, height - 8), 0, 0)
    for seed, (x, y) in enumerate([(8, 2), (width - 12, height - 14)], 1):
        second = second.pasted(Picture.noise(4, 2, seed), x, y)
    buffers = {picture: card.buffer(picture) for picture in (first, second)}

    def show(picture):
        card.commit({"FB_ID": buffers[picture].id})
        assert panel.glass() == panel.expected(picture)

    return Scene("frame", lambda: show(first), lambda: show(second))


def start_up_scene(panel):
    reinit = panel.guest.open(f"{panel.sysfs}/reinit", os.O_WRONLY)

    def act():
        panel.guest.call("write", reinit, ARENA, 1, send=b"1")

    return Scene("start-up", panel.lose_power, act, never=("wrong_pictures",))


def scenes(panel, card):
    yield start_up_scene(panel)
    yield Scene("brightness", lambda: set_brightness(panel, 20), lambda: set_brightness(panel, 9))
    if panel.wiring.glass.levels > 2:
        yield Scene(
            "gamma",
            lambda: card.commit({"GAMMA_LUT": power_curve(1.5)}),
            lambda: card.commit({"GAMMA_LUT": power_curve(2.2)}),
        )
    yield frame_scene(panel, card)
    yield Scene("blank", lambda: set_brightness(panel, 9), lambda: set_brightness(panel, 0), ())


def command_positions(wiring, trace, length):
    """Return the positions on the bus that may hold a command or a parameter.

    Control bytes, padding and changes of D/C are not in the trace, and may all come before a word.
    """
    unit = 2 if wiring.kind == "platform" or wiring.host.get("nine-bit-words") else 1
    unit = 9 / 8 if unit == 1 and wiring.bus == "spi3" else unit
    slack = length - unit * len(trace)
    positions, command = set(), None
    for index, word in enumerate(trace):
        command = command if word & DATA else word
        if not word & DATA or (wiring.glass.controller == 1322 and command != WRITE_RAM):
            positions.update(range(int(unit * index), math.ceil(unit * (index + 1) + slack)))
    return positions


def rehearse(panel, scene):
    """Return the scene's words, their length on the bus, and the panel's appearance after it."""
    for _ in range(2):
        scene.prepare()
        panel.trace()
        before = panel.bus.bytes
        scene.act()
    return panel.trace(), panel.bus.bytes - before, appearance(panel)


def sample(generator, positions, count):
    return generator.sample(sorted(positions), min(count, len(positions)))


def sweep(guest, wiring, commands, pixels, whole):
    """Cut every scene at so many command and pixel positions, and spoil `whole` transfers twice.

    Nobody draws again, and no time is given: a single fault is mended when its call returns.
    """
    if wiring.kind == "platform" and guest.kernel.version == kernel.OLDEST:
        pytest.skip("this kernel's GPIO drivers cannot report an error")
    panel = guest.attach(wiring)
    set_attribute(panel, "scrub_interval", 0)
    generator, report, total = random.Random(0), [], 0
    with panel.card() as card:
        dress(panel, card)
        for scene in scenes(panel, card):
            trace, length, wanted = rehearse(panel, scene)
            delicate = command_positions(wiring, trace, length)
            cuts = sample(generator, delicate, commands)
            cuts += sample(generator, set(range(length)) - delicate, pixels)
            faults = [(at, "cut") for at in sorted(cuts)]
            for kind in "fail", "late":
                faults += [(at, kind) for at in sample(generator, delicate, whole)]

            for at, kind in faults:
                case = f"{scene.name}: {kind} at {at} of {length}"
                scene.prepare()
                panel.watch(wanted["glass"])
                panel.bus.inject(at, kind)
                try:
                    scene.act()
                except AssertionError as error:
                    raise AssertionError(case) from error
                assert not panel.bus.fault, f"{case} did not strike"
                found = appearance(panel)
                if scene.name == "blank":
                    assert not panel.lit, case
                else:
                    assert found == wanted, case
                assert not any(getattr(panel.status, field) for field in scene.never), case
            report.append(f"{scene.name} {len(cuts)}/{length}")
            total += len(faults)
    assert panel.counters()["errors"] == total
    print(f"\n{total} faults mended; positions cut: {', '.join(report)}")
