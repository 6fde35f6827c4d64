# SPDX-License-Identifier: GPL-2.0
"""Runs in the guest: drivers as programs bring them along, on two functions that send bytes."""


def pages(image):
    def byte(x, page):
        return sum((image.getpixel((x, 8 * page + bit)) > 127) << bit for bit in range(8))

    return [[byte(x, page) for x in range(image.width)] for page in range(image.height // 8)]


class Mono:
    """An SSD1305 in page mode."""

    def __init__(self, command, data):
        self.command, self.data = command, data
        for byte in bytes.fromhex("ae 04 10 40 81 80 a1 a6 a8 1f c8 d3 00 d5 f0 da 12 af"):
            command([byte])

    def display(self, image):
        for number, page in enumerate(pages(image)):
            self.command([0xB0 + number, 0x04, 0x10])
            for start in range(0, len(page), 16):
                self.data(page[start : start + 16])


class Grey:
    """An SSD1322."""

    def __init__(self, command, data):
        self.command, self.data = command, data
        for words in "fd 12", "ae", "ca 3f", "a0 14 11", "c1 20", "a6", "af":
            self.send(*bytes.fromhex(words))

    def send(self, opcode, *parameters):
        self.command([opcode])
        self.data(list(parameters))

    def display(self, image):
        greys = image.tobytes()
        self.send(0x15, 0x1C, 0x5B)
        self.send(0x75, 0, 63)
        self.send(0x5C, *(greys[at] & 0xF0 | greys[at + 1] >> 4 for at in range(0, len(greys), 2)))


def on_spi(kind, set_dc, write):
    def sender(level):
        def send(values):
            set_dc(level)
            write(values)

        return send

    return kind(sender(0), sender(1))


def on_i2c(write):
    return Mono(lambda values: write(0x00, values), lambda values: write(0x40, values))
