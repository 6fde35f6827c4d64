# SPDX-License-Identifier: GPL-2.0
"""Every list of modules and boards agrees with overlays/modules.def."""

import re
import subprocess

import pytest

from rig.hardware import wiring
from rig.hardware.picture import Picture
from rig.host.cache import PROJECT
from rig.pi import firmware
from rig.pi.fdt import Node
from rig.programs import command

TABLE = (PROJECT / "overlays/modules.def").read_text()
NAMES = re.findall(r"^MODULE\(([^,]+)", TABLE, re.MULTILINE)
# For each compatible: controller, width, height, offset and segments to a pixel
GLASSES = {
    compatible: tuple(map(int, figures))
    for compatible, *figures in re.findall(
        r"COMPATIBLE\((\S+)\) CHIP\(ssd(\d+)\) GLASS\((\d+), (\d+), (\d+), (\d+)\)", TABLE
    )
}
MANUAL = (PROJECT / "Documentation/reference/modules.md").read_text()
MODULE_ROWS = re.findall(r"^\| `(\S+)` \|[^|]+\| `(\S+)` \| SSD(\d+) \| (\d+)x(\d+) ", MANUAL, re.M)
BOARD_ROWS = re.findall(r"^\| `(\S+)` \|[^|]+\| `(nhd\S+)` \|$", MANUAL, re.M)
COMPATIBLE = r"[a-z]+,[a-z0-9.-]*\d[a-z0-9.-]*"


def panel(base, parameters):
    """Return the properties of the node that a line for SPI gives."""
    tree = Node.parse(firmware.apply(base, f"nhd-oled-spi,{parameters}"))
    return tree.find("spi0/oled@0").properties


@pytest.fixture(scope="module")
def base():
    return firmware.stand_in()


def test_the_manual_has_every_name_once():
    assert sorted(row[0] for row in MODULE_ROWS + BOARD_ROWS) == sorted(set(NAMES)) == sorted(NAMES)


def test_the_manual_says_what_the_overlays_do(base):
    for name, compatible, *figures in MODULE_ROWS:
        assert panel(base, name)["compatible"] == compatible.encode() + b"\0"
        assert GLASSES[compatible][:3] == tuple(map(int, figures))
    for name, parameters in BOARD_ROWS:
        assert panel(base, name) == panel(base, parameters), name


def test_the_overlays_readme_has_every_name():
    readme = (PROJECT / "overlays/README").read_text()
    assert set(NAMES) <= set(re.findall(r"^(?:Params: | {8})(\S+)", readme, re.MULTILINE))


def test_the_command_has_every_name_with_the_overlays_glass(base):
    said = subprocess.check_output([command.build(), "setup", "--help"], text=True)
    rows = re.findall(r"^  (\S+) .*: SSD(\d+), (\d+)x(\d+)$", said, re.MULTILINE)
    assert [row[0] for row in rows] == NAMES
    for name, *figures in rows:
        compatible = panel(base, name)["compatible"].rstrip(b"\0").decode()
        assert GLASSES[compatible][:3] == tuple(map(int, figures))


def test_the_binding_has_every_compatible_and_its_limits():
    binding = (PROJECT / "dt-bindings/newhaven,nhd-oled.yaml").read_text()
    listed, limited = binding.split("\nexamples:")[0].split("\nallOf:")
    for part in listed, limited:
        found = re.findall(rf"(?:- |const: )({COMPATIBLE})$", part, re.MULTILINE)
        assert sorted(found) == sorted(GLASSES)


def test_the_emulator_has_the_same_glass():
    assert GLASSES == {
        glass.compatible: (
            glass.controller,
            glass.width,
            glass.height,
            glass.first_column,
            glass.segments,
        )
        for glass in wiring.MODULES.values()
    }


@pytest.mark.parametrize("bus", ["spi", "i2c", "8080"])
def test_each_compatible_loads_the_driver_by_itself_and_shows_a_frame(guest, bus):
    for name, glass in wiring.MODULES.items():
        if bus == "i2c" and glass.controller == 1322:
            continue
        guest.run("rmmod nhd_oled_spi; rmmod nhd_oled_i2c; rmmod nhd_oled_parallel")
        panel = guest.attach(wiring.Wiring(name, bus))
        with panel.card() as card:
            card.show(frame := Picture.marked(*card.size))
            panel.expect(frame)
        assert guest.tidy() == []
