# SPDX-License-Identifier: GPL-2.0
"""Brightness, gamma and dithering, and the attributes against burn-in."""

import errno
import random
import struct
from dataclasses import replace
from itertools import pairwise

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.kms import TEST_ONLY
from rig.machine.panel import wait_until
from support.controls import (
    apart,
    appearance,
    backlight,
    lut,
    power_curve,
    set_attribute,
    set_brightness,
    sleep,
)

BOTH = ["nhd223", "nhd312"]


def lightness(share):
    """Return CIE 1976 L* for a share of the full luminance."""
    return 116 * share ** (1 / 3) - 16 if share > (6 / 29) ** 3 else share * (29 / 3) ** 3


def is_legal(greys):
    return greys[0] == 0 and all(a < b for a, b in pairwise(greys)) and greys[15] <= 180


@pytest.mark.parametrize(("module", "datasheet"), [("nhd223", 0xBF), ("nhd312", 0x9F)])
def test_the_backlight_is_wide_and_even_and_starts_as_the_datasheet_says(guest, module, datasheet):
    panel = guest.attach(Wiring(module))
    files = "brightness", "max_brightness", "scale"
    default, top, scale = (guest.read(f"{backlight(panel)}/{file}") for file in files)
    assert (panel.drive, scale) == (datasheet, "non-linear")

    panel.watch()
    drives = []
    for level in range(1, int(top) + 1):
        set_brightness(panel, level)
        drives.append(panel.drive)
    assert not panel.status.went_dark
    assert drives[int(default) - 1] == datasheet
    assert drives[-1] == 255 and drives[-1] / drives[0] >= 50
    steps = [lightness(b / 255) - lightness(a / 255) for a, b in pairwise(drives)]
    even = 100 / int(top)
    assert all(0.5 * even < step < 1.5 * even for step in steps), steps


@pytest.mark.parametrize(("file", "off", "on"), [("brightness", 0, 9), ("bl_power", 4, 0)])
def test_the_backlight_switches_the_glass_off(guest, file, off, on):
    panel = guest.attach(Wiring(supply=4))
    set_brightness(panel, 9)
    drive = panel.drive
    with panel.card() as card:
        guest.write(f"{backlight(panel)}/{file}", off)
        card.show(frame := Picture.marked(*panel.size))
        assert not panel.lit and not panel.status.powered
        guest.write(f"{backlight(panel)}/{file}", on)
        assert (panel.glass(), panel.drive) == (frame, drive)


@pytest.mark.parametrize(
    ("module", "registers", "rated"),
    [("nhd312", b"\xc1\x40", 0x9F), ("nhd223", b"\x81\x30", 0xBF), ("nhd223", b"\x81\xf0", 0xBF)],
)
def test_the_levels_scale_with_a_contrast_from_the_device_tree(guest, module, registers, rated):
    """So the level that systemd has saved before brings back no other contrast."""
    plain, tuned = apart((module, "spi"), (module, "spi"))
    plain, tuned = guest.attach_all(plain, replace(tuned, node={"newhaven,registers": registers}))
    saved = guest.read(f"{backlight(plain)}/brightness")
    assert tuned.drive == registers[1] and guest.read(f"{backlight(tuned)}/brightness") == saved
    for level in *range(1, 32), saved:
        for panel in plain, tuned:
            set_brightness(panel, level)
        assert 0 <= tuned.drive - min(plain.drive * registers[1] / rated, 255) < 1
    assert tuned.drive == registers[1]


def test_the_grey_table_follows_gamma_lut(guest):
    panel = guest.attach(Wiring("nhd312"))
    default = panel.greys
    assert is_legal(default), "all 16 levels differ"
    with panel.card() as card:
        assert card.properties()["GAMMA_LUT_SIZE"] == 16
        card.show(frame := Picture.noise(*panel.size))
        for exponent in 0.5, 1, 2.2:
            card.commit({"GAMMA_LUT": power_curve(exponent)})
            assert is_legal(panel.greys)
            for level, pulse in enumerate(panel.greys):
                # Each level needs a clock more than the last, which lifts a steep curve's foot.
                assert abs(pulse - max(default[15] * (level / 15) ** exponent, level)) <= 1
            assert panel.glass() == panel.expected(frame)
        card.commit({"GAMMA_LUT": 0})
        assert panel.greys == default


def test_any_lut_gives_a_legal_table_or_a_refusal(guest):
    generator = random.Random(0)
    rising = [[0] * 16, [65535] * 16, [0] * 15 + [65535], [0] + [65535] * 15]
    rising += [sorted(generator.randrange(1 << n) for _ in range(16)) for n in range(1, 17)]
    bad = [lut(range(16, 0, -1)), lut([*range(15), 0]), lut(range(15)), lut(range(256)), b"\1"]
    bad += [generator.randbytes(128) for _ in range(10)]

    panel = guest.attach(Wiring("nhd312"))
    with panel.card() as card:
        for values in rising:
            card.commit({"GAMMA_LUT": lut(values)})
            assert is_legal(panel.greys), values
        before = appearance(panel)
        card.commit({"GAMMA_LUT": power_curve(3)}, TEST_ONLY)
        for blob in bad:
            with pytest.raises(OSError) as refusal:
                card.commit({"GAMMA_LUT": blob})
            assert refusal.value.errno == errno.EINVAL
        assert appearance(panel) == before

        # A night light's LUT has the full range in one channel alone.
        red = b"".join(struct.pack("<H6x", level * 0x1111) for level in range(16))
        card.commit({"GAMMA_LUT": red})
        tinted = panel.greys
        card.commit({"GAMMA_LUT": 0})
        assert tinted == panel.greys


def test_a_mono_panel_offers_no_gamma(guest):
    with guest.attach(Wiring()).card() as card:
        assert "GAMMA_LUT" not in card.properties()


@pytest.mark.parametrize("module", BOTH)
def test_dither_shows_every_grey_and_holds_still(guest, module):
    panel = guest.attach(Wiring(module, node={"newhaven,dither": True}))
    width, height = panel.size
    blocks = [(grey, grey % 32 * 4, grey // 32 * 4) for grey in range(256)]
    frame = Picture.filled(width, height)
    for grey, x, y in blocks:
        frame = frame.pasted(Picture.filled(4, 4, grey), x, y)
    step = 255 / (panel.wiring.glass.levels - 1)

    with panel.card() as card:
        card.show(frame)
        dithered = panel.glass()
        for grey, x, y in blocks:
            pixels = dithered.cropped(x, y, 4, 4).pixels
            assert abs(sum(pixels) / 16 - grey) <= step / 16
            assert max(pixels) - min(pixels) <= (step if grey % step else 0)

        before = panel.traffic
        card.show(frame)
        assert panel.traffic == before
        dot = Picture.filled(1, 1, 255)
        card.show(frame.pasted(dot, 1, 1))
        assert panel.glass() == dithered.pasted(dot, 1, 1)

        card.show(frame)
        set_attribute(panel, "dither", 0)
        assert panel.glass() == panel.expected(frame)
        set_attribute(panel, "dither", 1)
        assert panel.glass() == dithered


def test_idle_timeout(guest):
    by_tree, by_file = guest.attach_all(
        Wiring("nhd312", supply=4, node={"newhaven,idle-timeout-sec": 1}),
        Wiring("nhd223", "i2c", reset=None),
    )
    assert guest.read(f"{by_tree.sysfs}/idle_timeout") == "1"
    set_attribute(by_file, "idle_timeout", 1)
    cards = {panel: panel.card() for panel in (by_tree, by_file)}

    def show(seed):
        for panel, card in cards.items():
            card.show(frame := Picture.noise(*panel.size, seed))
        return frame

    # Neither the same frame again, nor the scrub, nor the driver's own moves are a change.
    set_attribute(by_tree, "scrub_interval", 1)
    set_attribute(by_tree, "shift_interval", 1)
    changed = guest.clock()
    show(0)
    assert wait_until(lambda: show(0) and not by_tree.lit and not by_file.lit)
    assert all(panel.status.last_byte_ns / 1e9 - changed >= 1 for panel in cards)
    assert wait_until(lambda: not by_tree.status.powered)

    # The next change wakes a panel, and changes keep it awake.
    traffic, start, seed = by_tree.traffic, guest.clock(), 0
    by_file.watch()
    while guest.clock() - start < 1.5:
        cards[by_file].show(frame := Picture.noise(*by_file.size, seed := seed + 1))
        assert by_file.glass() == by_file.expected(frame)
    assert not by_file.status.went_dark
    assert by_tree.traffic == traffic, "asleep, it is neither scrubbed nor moved"

    set_attribute(by_tree, "shift_interval", 0)
    set_attribute(by_tree, "idle_timeout", 0)
    assert by_tree.glass() == by_tree.expected(Picture.noise(*by_tree.size, 0))


def moved(picture, dx, dy):
    padded = Picture.filled(picture.width + 2, picture.height + 2).pasted(picture, 1, 1)
    return padded.cropped(1 - dx, 1 - dy, *picture.size)


def test_shift_interval_takes_the_picture_once_around(guest):
    panels = guest.attach_all(*apart(("nhd223", "i2c"), ("nhd312", "spi")))
    panels.append(guest.attach(Wiring(number=2, node={"newhaven,shift-interval-sec": 1})))
    places, paths = {}, {panel: [] for panel in panels}
    cards = [panel.card() for panel in panels]
    for panel, card in zip(panels, cards, strict=True):
        card.show(frame := Picture.noise(*panel.size))
        glass = panel.expected(frame)
        places[panel] = {moved(glass, x, y): (x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)}
    start = guest.clock()
    for panel in panels[:2]:
        set_attribute(panel, "shift_interval", 1)

    def went_around():
        for panel, path in paths.items():
            # In the middle of a move, the glass is in none of the places.
            if (place := places[panel].get(panel.glass())) and [place] != path[-1:]:
                path.append(place)
        return all(len(path) > 8 for path in paths.values())

    assert wait_until(went_around, 30), paths.values()
    assert guest.clock() - start >= 8
    for path in paths.values():
        assert len(set(path)) == 8 and path[8] == path[0]
        assert all(abs(a[0] - b[0]) + abs(a[1] - b[1]) == 1 for a, b in pairwise(path))

    # What is drawn meanwhile moves with the rest, and 0 puts it back.
    panel = panels[0]
    assert wait_until(lambda: places[panel].get(panel.glass(), (0, 0)) != (0, 0))
    set_attribute(panel, "shift_interval", 86400)
    place = places[panel][panel.glass()]
    cards[0].show(frame := Picture.marked(*panel.size))
    assert panel.glass() == moved(frame, *place)
    set_attribute(panel, "shift_interval", 0)
    assert panel.glass() == frame


def test_a_bad_value_is_refused_and_changes_nothing(guest):
    panel = guest.attach(Wiring())
    brightness = f"backlight/nhd-oled-{panel.wiring.device}/brightness"
    # The default and the largest value
    ranges = {
        "scrub_interval": (60, 86400),
        "idle_timeout": (0, 86400),
        "shift_interval": (0, 86400),
        "dither": (0, 1),
        "hw_scroll": (1, 1),
        brightness: (28, 31),
        "reinit": (None, 1),
    }
    for attribute, (default, most) in ranges.items():
        if default is not None:
            assert guest.read(f"{panel.sysfs}/{attribute}") == str(default)
        set_attribute(panel, attribute, f"{most}\n")
        before = panel.traffic
        bad = [most + 1, -1, "\n", "on", "1 1", "1.5", "1s"] + [0] * (attribute == "reinit")
        # The backlight class has its own parser, and its own errors.
        for value in bad + [2**32 + 1, 2**64 + 1] * (attribute != brightness):
            with pytest.raises(OSError) as refusal:
                set_attribute(panel, attribute, value)
            assert refusal.value.errno == errno.EINVAL, (attribute, value)
        sleep(guest, 0.01)
        assert panel.traffic == before
        if default is not None:
            assert guest.read(f"{panel.sysfs}/{attribute}") == str(most)


def test_brightnessctl_and_systemd_backlight(guest):
    debian = guest.debian("light", ["brightnessctl", "systemd"])
    panel = guest.attach(Wiring("nhd312"))
    device = backlight(panel).rpartition("/")[2]
    assert guest.sh(f"{debian} brightnessctl -m info") == f"{device},backlight,26,84%,31\n"
    guest.sh(f"{debian} brightnessctl set 100%")
    assert panel.drive == 255
    guest.sh(f"{debian} brightnessctl set 50%-")
    dimmed = panel.drive
    assert 0.1 < dimmed / 255 < 0.25, "half as bright to the eye"

    def reboot():
        """Do what the unit does on the way down and up."""
        helper = f"{debian} /lib/systemd/systemd-backlight"
        guest.sh(f"{helper} save backlight:{device}")
        panel.unbind()
        panel.bind()
        assert panel.drive == 0x9F
        guest.sh(f"{helper} load backlight:{device}")

    state = f"{debian.split()[1]}/var/lib/systemd"
    guest.sh(f"mount -t tmpfs state {state}")
    reboot()
    assert panel.drive == dimmed
    set_brightness(panel, 0)
    reboot()
    assert panel.lit and panel.drive < dimmed, "systemd never restores a dark screen"
    guest.sh(f"umount {state}")
