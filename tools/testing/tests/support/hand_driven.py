# SPDX-License-Identifier: GPL-2.0
"""A model whose pins a test works itself, with the events of tools/testing/emulator/wire.h."""

import struct

from rig.hardware.model import Model, bus_index
from rig.hardware.wiring import Wiring

GPIO, SPI_BEGIN, SPI, I2C, GPIO_READ = 1, 2, 3, 4, 5
FIRST, RELEASE, FAULT, TOO_LONG, FALLING_EDGE = 1, 2, 4, 8, 16

# The datasheets' geometry, and a black picture. Words of three digits go with D/C high.
SET_UP = {
    1305: "a8 1f a1 c8 20 00 21 04 83 22 00 03" + " 100" * 512,
    1309: "a1 c8 20 00 21 00 7f 22 00 07" + " 100" * 1024,
    1322: "ca 13f a0 114 111 15 11c 15b 75 100 13f 5c" + " 100" * 8192,
}


class HandDriven(Model):
    def __init__(self, *arguments, **options):
        super().__init__(Wiring(*arguments, **options))
        self.ns, self.levels, self.driven = 10**9, 0, 0

    def set(self, lines, after=1000):
        """Wait some nanoseconds, then set lines, given as {line: level}."""
        self.ns += after
        for line, level in lines.items():
            self.levels = self.levels & ~(1 << line) | level << line
            self.driven |= 1 << line
        self.play(struct.pack("<3QI2H", self.ns, self.levels, self.driven, 0, GPIO, 0))

    def read_back(self):
        self.play(struct.pack("<Q16xI2H", self.ns, 0, GPIO_READ, 0))

    def serial(self, data, kind=SPI, hz=400_000, flags=FIRST | RELEASE, bits=8, address=None):
        if address is None:
            address = self.wiring.address if kind == I2C else self.wiring.select
        fields = hz, bus_index(self.wiring), address, bits, len(data), kind, flags
        self.play(struct.pack("<QI3B9xI2H", self.ns, *fields) + bytes(data))

    def send(self, words):
        """Send over 4-wire SPI."""
        for word in words.split():
            dc, byte = divmod(int(word, 16), 256)
            self.set({self.wiring.dc: dc})
            self.serial([byte])
        return self

    def start(self):
        return self.send(SET_UP[self.wiring.glass.controller] + " af")

    def lit_pixels(self):
        """Return {(x, y): level} for what is not black."""
        pixels = enumerate(self.glass().pixels)
        return {divmod(at, self.size[0])[::-1]: grey // 17 for at, grey in pixels if grey}

    def rules(self):
        """Return and forget the names of the broken rules."""
        return {line.split(":")[0] for line in self.violations()}
