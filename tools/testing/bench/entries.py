# SPDX-License-Identifier: GPL-2.0
"""Who is measured: each driver on each pair of controller and bus that it can drive."""

from collections.abc import Iterator
from dataclasses import dataclass

from rig.hardware.wiring import Wiring
from rig.programs import peers

DRIVER, PYTHON_MODULE = "nhd-oled", "nhd_oled"


@dataclass(frozen=True)
class Pair:
    title: str
    module: str
    bus: str
    # Only the scenes are played. The other sections do not depend on the bus.
    scenes_only: bool = False


PAIRS = {
    "i2c": Pair("SSD1305, I2C 400 kHz", "nhd223", "i2c"),
    "spi": Pair("SSD1305, SPI 4 MHz", "nhd223", "spi"),
    "ssd1322": Pair("SSD1322, SPI 10 MHz", "nhd312", "spi"),
    "3wire": Pair("SSD1322, 3-wire 10 MHz", "nhd312", "spi3", scenes_only=True),
    "8080": Pair("SSD1305, 8080", "nhd223", "8080", scenes_only=True),
    "6800": Pair("SSD1305, 6800", "nhd223", "6800", scenes_only=True),
    "ssd1322-8080": Pair("SSD1322, 8080", "nhd312", "8080", scenes_only=True),
}


@dataclass(frozen=True)
class Entry:
    pair: Pair
    driver: str
    wiring: Wiring
    # The arguments of modprobe, if there is a module to load
    kernel_module: str | None

    @property
    def ours(self) -> bool:
        return self.driver in (DRIVER, PYTHON_MODULE)


def _entries(pair: Pair) -> Iterator[Entry]:
    # The guest's clock races while it waits for the host, so a scrub would fall into every scene.
    ours = Wiring(pair.module, pair.bus, node={"newhaven,scrub-interval-sec": 0})
    yield Entry(pair, DRIVER, ours, f"nhd_oled_{ours.kind.replace('platform', 'parallel')}")
    # Linux has no other driver for 3-wire SPI or 6800, nor for the SSD1322 on 8080.
    if pair == PAIRS["8080"]:
        yield Entry(pair, "fbtft", peers.fbtft(), "fb_ssd1305")
    if pair.scenes_only:
        return
    yield Entry(pair, "ssd130x", peers.ssd130x(pair.bus, pair.module), f"ssd130x-{pair.bus}")
    if pair.bus == "i2c":
        # Its default is one frame a second.
        yield Entry(pair, "ssd1307fb", peers.ssd1307fb(), "ssd1307fb refreshrate=100")
        yield Entry(pair, PYTHON_MODULE, ours, "nhd_oled_i2c")
        yield Entry(pair, "luma.oled", peers.i2c_dev(pair.module), None)
    if pair.module == "nhd312":
        yield Entry(pair, PYTHON_MODULE, ours, "nhd_oled_spi")
        yield Entry(pair, "luma.oled", peers.spidev(pair.module), "spidev")


ENTRIES = [entry for pair in PAIRS.values() for entry in _entries(pair)]
DRIVERS = list(dict.fromkeys(entry.driver for entry in ENTRIES))
