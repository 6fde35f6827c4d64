# SPDX-License-Identifier: GPL-2.0
"""Modules and how they are soldered, and the device tree that a user would write for that."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

# A property's value: True for a flag, a number, bytes, or device tree source. None leaves it out.
Value = bool | int | bytes | str | None


@dataclass(frozen=True)
class Module:
    """A controller and the glass bonded to it. See struct panel_config for the fields."""

    compatible: str
    controller: int
    width: int
    height: int
    first_column: int
    remapped: bool
    com_layout: int
    segments: int = 1

    @property
    def levels(self) -> int:
        return 16 if self.controller == 1322 else 2


# One row for each compatible
MODULES = {
    "nhd223": Module("newhaven,nhd-2.23-12832uc", 1305, 128, 32, 4, True, 0x12),
    "nhd223m": Module("newhaven,nhd-2.23-12832um", 1305, 128, 32, 4, True, 0x12),
    "nhd28": Module("newhaven,nhd-2.8-25664uc", 1322, 256, 64, 0x1C, False, 0x10),
    "nhd312": Module("newhaven,nhd-3.12-25664uc", 1322, 256, 64, 0x1C, False, 0x10),
    "nhd27": Module("newhaven,nhd-2.7-12864wd", 1322, 128, 64, 0x1C, True, 0x10, segments=2),
    "waveshare223": Module("waveshare,2.23inch-oled-hat", 1305, 128, 32, 4, True, 0x12),
    "adafruit128x64": Module("adafruit,ssd1305-128x64", 1305, 128, 64, 0, True, 0x12),
    "nhd312m": Module("newhaven,nhd-3.12-25664um", 1322, 256, 64, 0x1C, False, 0x10),
    "nhd55": Module("newhaven,nhd-5.5-25664uc", 1322, 256, 64, 0x1C, False, 0x10),
    "ssd1309": Module("waveshare,2.42inch-oled-module", 1309, 128, 64, 0, True, 0x12),
}
# Every glass by name. A board that has no compatible of its own needs properties in its node.
GLASSES = MODULES | {
    "er-oledm032": MODULES["nhd312"],
    "evo-sabre": MODULES["nhd312"],
    "zjy312": replace(MODULES["nhd312"], first_column=0x18, remapped=True),
    "norns": MODULES["nhd27"],  # The shield has the same glass, mounted upside down.
    "adafruit223": MODULES["nhd223"],
    "adafruit223-2025": replace(MODULES["nhd223"], first_column=0),
    "adafruit128x64-u8g2": replace(MODULES["adafruit128x64"], first_column=2),
    "raystar128x64": replace(MODULES["adafruit128x64"], first_column=4),
}
# In the order of enum panel_interface
BUSES = ("spi", "spi3", "i2c", "8080", "6800")


def properties(values: Mapping[str, Value]) -> str:
    """Return device tree source for properties."""

    def line(name: str, value: Value) -> str:
        if value is None or value is False:
            return ""
        if value is True:
            return f"{name};\n"
        if isinstance(value, bytes):
            return f"{name} = [{value.hex(' ')}];\n"
        return f"{name} = <{value}>;\n" if isinstance(value, int) else f"{name} = {value};\n"

    return "".join(line(name, value) for name, value in values.items())


def _gpio(line: int | None, active_low: bool = False) -> str | None:
    return None if line is None else f"<&gpio {line} {int(active_low)}>"


@dataclass(frozen=True)
class Wiring:
    """One module on one bus. A pin is a GPIO line, or None if it is tied to its resting level."""

    module: str | Module = "nhd223"
    bus: str = "spi"
    number: int = 0  # Of the SPI controller or I2C adapter, or of the parallel panel
    select: int = 0  # SPI
    address: int = 0x3C  # I2C
    acks: bool = True  # I2C: SDAout is connected.
    hz: int | None = None  # The chip's limit, unless given
    reset: int | None = 25
    dc: int | None = 24
    supply: int | None = None  # Switches a regulator
    cs: int | None = 8  # Parallel, like the next three
    wr: int | None = 5  # R/W on 6800
    rd: int | None = 6  # E on 6800
    data: Sequence[int] = range(16, 24)
    stretch: int = 1  # Parallel: the module is this many times as slow.
    posted: bool = False  # Parallel: a GPIO write lands late unless a line is read back.
    # Also check the rules that other drivers break without harm on real glass. A node with
    # another driver's compatible is never held to them.
    cautious: bool = True
    dirty: bool = False  # A boot loader has left the controller in a mess.
    node: Mapping[str, Value] = field(default_factory=dict)  # Overrides the panel's properties
    # Overrides those of the bus controller, which has a Raspberry Pi's limits. Both kinds take
    # "max-transfer-size". SPI takes "max-message-size" and "nine-bit-words". I2C takes
    # "smbus-block" or "smbus-byte" for SMBus alone, and "protocol-mangling" to ignore a NAK.
    host: Mapping[str, Value] = field(default_factory=dict)

    @property
    def glass(self) -> Module:
        return GLASSES[self.module] if isinstance(self.module, str) else self.module

    @property
    def kind(self) -> str:
        """Return the kernel's name for the bus."""
        return {"spi": "spi", "spi3": "spi", "i2c": "i2c"}.get(self.bus, "platform")

    @property
    def device(self) -> str:
        """Return the kernel's name for the panel."""
        return {
            "spi": f"spi{self.number}.{self.select}",
            "i2c": f"{self.number}-{self.address:04x}",
            "platform": f"oled-{self.number}",
        }[self.kind]

    def host_source(self) -> str:
        """Return the bus controller's node, without children or its closing brace."""
        values: dict[str, Value] = {
            "compatible": f'"nhd-oled,wire-{self.kind}"',
            "bus-number": self.number,
            "clock-frequency": (self.hz or 400_000) if self.kind == "i2c" else None,
            "#address-cells": 1,
            "#size-cells": 0,
        }
        return f"wire-{self.kind}{self.number} {{\n{properties({**values, **self.host})}"

    def supply_source(self) -> str:
        values: dict[str, Value] = {
            "compatible": '"regulator-fixed"',
            "regulator-name": f'"oled-{self.supply}"',
            "gpio": _gpio(self.supply),
            "enable-active-high": True,
        }
        return f"supply{self.supply}: regulator-{self.supply} {{\n{properties(values)}}};\n"

    def panel_source(self) -> str:
        values: dict[str, Value] = {
            "compatible": f'"{self.glass.compatible}"',
            "reset-gpios": _gpio(self.reset, True),
            "dc-gpios": None if self.bus in ("spi3", "i2c") else _gpio(self.dc),
            "power-supply": None if self.supply is None else f"<&supply{self.supply}>",
        }
        if self.kind == "spi":
            name = f"oled@{self.select}"
            limit = 4_000_000 if self.glass.controller == 1305 else 10_000_000
            values |= {"reg": self.select, "spi-max-frequency": self.hz or limit}
        elif self.kind == "i2c":
            name = f"oled@{self.address:x}"
            values |= {"reg": self.address}
        else:
            name = self.device
            values["data-gpios"] = ", ".join(str(_gpio(line)) for line in self.data)
            values["cs-gpios"] = _gpio(self.cs, True)
            if self.bus == "8080":
                values |= {"wr-gpios": _gpio(self.wr, True), "rd-gpios": _gpio(self.rd, True)}
            else:
                values |= {"rw-gpios": _gpio(self.wr), "enable-gpios": _gpio(self.rd)}
        return f"{name} {{\n{properties({**values, **self.node})}}};\n"


def source(wirings: Sequence[Wiring], beside: str = "") -> str:
    """Return the nodes for the tree's root. `beside` joins the first bus controller's children."""
    supplies = {w.supply: w.supply_source() for w in wirings if w.supply is not None}
    hosts: dict[tuple[str, int], str] = {}
    parallel = ""
    for wiring in wirings:
        bus = wiring.kind, wiring.number
        if wiring.kind == "platform":
            parallel += wiring.panel_source()
        else:
            hosts.setdefault(bus, wiring.host_source() + ("" if hosts else beside))
            hosts[bus] += wiring.panel_source()
    return (
        "".join(supplies.values()) + "".join(f"{host}}};\n" for host in hosts.values()) + parallel
    )
