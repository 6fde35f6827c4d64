# SPDX-License-Identifier: GPL-2.0
"""The SSD1322. D/C is high for parameters and pixels.

A byte is two segments, the left one in its high nibble, and a column address is two bytes. Every
glass has 256 segments. On one that is 128 pixels wide, two of them make a pixel.
"""

from __future__ import annotations

from PIL import Image, ImageOps

from .. import find
from ..screen import Screen
from .base import Chip
from .ram import Order, Ram

COLUMNS, WRITE_RAM, ROWS = 0x15, 0x5C, 0x75
REMAP, START_LINE, OFFSET = 0xA0, 0xA1, 0xA2
ALL_OFF, ALL_ON, NORMAL, INVERSE = 0xA4, 0xA5, 0xA6, 0xA7
PARTIAL_DISPLAY, MASTER_CURRENT, MULTIPLEX = 0xA8, 0xC7, 0xCA
# The bits of REMAP's first parameter, and its value for an upright picture by the glass's width
DOWNWARDS, COLUMNS_REVERSED, NIBBLES_IN_ORDER, COMS_REVERSED = 0x01, 0x02, 0x04, 0x10
UPRIGHT = {256: 0x14, 128: 0x16}

SEGMENTS, GLASS_BYTES, RAM_ROWS, USUAL_COLUMN = 256, 128, 128, 0x1C
USUAL_CONTRAST = 0x9F
NEAREST = getattr(Image, "Resampling", Image).NEAREST


class Ssd1322(Chip):
    CONTRAST = 0xC1
    ROWS_IN_LINE = 1
    PARAMETERS = {
        **dict.fromkeys((START_LINE, OFFSET, CONTRAST, MASTER_CURRENT, MULTIPLEX), 1),
        **dict.fromkeys((COLUMNS, ROWS, REMAP, PARTIAL_DISPLAY), 2),
        # The rest is passed over. Supply, phases, clock, GPIO, pre-charges, VCOMH and lock:
        **dict.fromkeys((0xAB, 0xB1, 0xB3, 0xB5, 0xB6, 0xBB, 0xBE, 0xFD), 1),
        # The two enhancements, and the grey table:
        **{0xB4: 2, 0xD1: 2, 0xB8: 15},
    }

    def __init__(self, screen: Screen) -> None:
        column, *_ = *find.property_cells(screen.folder, "solomon,col-offset"), USUAL_COLUMN
        super().__init__(screen, Ram(240, RAM_ROWS, 2, GLASS_BYTES), GLASS_BYTES, 2 * column)
        self._width = max(screen.size)
        # Some boards are upright with another remap, which their overlay gives the driver.
        own = find.property_bytes(screen.folder, "newhaven,registers").partition(bytes([REMAP]))[2]
        self.upright = self._boards_upright = own[0] if own else UPRIGHT[self._width]
        self._reset_registers()

    def _reset_registers(self) -> None:
        self._takes_pixels = self._reverses_nibbles = False
        self._contrast, self._master_current = USUAL_CONTRAST, 15

    def reset(self) -> None:
        self.ram.reset(Order.ACROSS)
        self._reset_registers()
        super().reset()

    def command(self, data: bytes) -> None:
        with self.screen.lock:
            for opcode in data:
                self._command.clear()  # A command ends one that lacks parameters.
                self._takes_pixels = False
                self.commands(bytes([opcode]))

    def data(self, data: bytes) -> None:
        with self.screen.lock:
            if self._command:
                self.commands(data[: 1 + self.PARAMETERS[self._command[0]] - len(self._command)])
                # Many programs leave out the remap's second parameter, which changes no picture.
                if self._command[:1] == bytes([REMAP]) and len(self._command) == 2:
                    self.commands(b"\0")
            elif self._takes_pixels:
                self._write(data)

    def _execute(self, opcode: int, parameters: bytes) -> None:
        self._takes_pixels = opcode == WRITE_RAM
        if opcode == COLUMNS:
            self.ram.set_columns(2 * parameters[0], 2 * parameters[1] + 2)
        elif opcode == ROWS:
            self.ram.set_lines(parameters[0], parameters[1] + 1)
        elif opcode == REMAP:
            self._remap(parameters[0])
        elif opcode == START_LINE:
            self._set(start_line=parameters[0])
        elif opcode == OFFSET and parameters[0]:
            self._leave_out("display offset (command A2)")
        elif opcode == PARTIAL_DISPLAY:
            self._leave_out("partial display (command A8)")
        elif opcode in (ALL_OFF, ALL_ON, NORMAL, INVERSE):
            self._set(all_pixels={ALL_OFF: 0, ALL_ON: 255}.get(opcode), inverse=opcode == INVERSE)
        elif opcode in (self.CONTRAST, MASTER_CURRENT):
            if opcode == self.CONTRAST:
                self._contrast = parameters[0]
            else:
                self._master_current = parameters[0] & 15
            self._set_contrast(self._contrast * (self._master_current + 1) / 16)
        elif opcode == MULTIPLEX:
            self._note_multiplex_ratio()

    def _remap(self, bits: int) -> None:
        if bits == self._boards_upright:
            self.upright = bits
        self.ram.order = Order.DOWN if bits & DOWNWARDS else Order.ACROSS
        self._reverses_nibbles = not bits & NIBBLES_IN_ORDER
        self._mirrors_writes = bool((bits ^ self.upright) & COLUMNS_REVERSED)
        self._set(upside_down=bool((bits ^ self.upright) & COMS_REVERSED))

    def _decode(self, lines: bytes) -> Image.Image:
        grey = Image.frombytes("L", (SEGMENTS, RAM_ROWS), lines, "raw", "L;4")
        if self._reverses_nibbles:
            addresses = Image.frombytes("L", (4, SEGMENTS * RAM_ROWS // 4), grey.tobytes())
            grey = Image.frombytes("L", grey.size, ImageOps.mirror(addresses).tobytes())
        return grey.resize((self._width, RAM_ROWS), NEAREST)

    def _encode(self, grey: Image.Image) -> bytes:
        self.screen.check_size((self._width, min(grey.size)))
        levels = grey.resize((SEGMENTS, grey.height), NEAREST).point([v >> 4 for v in range(256)])
        return Image.frombytes("P", levels.size, levels.tobytes()).tobytes("raw", "P;4")
