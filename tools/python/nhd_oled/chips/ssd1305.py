# SPDX-License-Identifier: GPL-2.0
"""The SSD1305 and SSD1309, with the commands that programs for an SSD1306 or SH1106 add.

D/C is high for pixels only. A byte is eight rows of a column, with bit 0 on top.
"""

from __future__ import annotations

from PIL import Image

from .. import find
from ..screen import Screen
from .base import Chip
from .ram import Order, Ram

LOW_COLUMN, HIGH_COLUMN = range(0x00, 0x10), range(0x10, 0x20)
START_LINE, PAGE = range(0x40, 0x80), range(0xB0, 0xB8)
ADDRESSING, COLUMNS, PAGES, START_SCROLLING = 0x20, 0x21, 0x22, 0x2F
SEGMENTS_NORMAL, SEGMENTS_REVERSED, COMS_NORMAL, COMS_REVERSED = 0xA0, 0xA1, 0xC0, 0xC8
SHOW_RAM, ALL_ON, NORMAL, INVERSE = 0xA4, 0xA5, 0xA6, 0xA7
MULTIPLEX, OFFSET = 0xA8, 0xD3
SSD1309_SCROLLS = 0x26, 0x27, 0x29, 0x2A, 0x2C, 0x2D

ORDERS = Order.ACROSS, Order.DOWN, Order.WITHIN_LINE, Order.WITHIN_LINE
GLASS_COLUMNS, RAM_PAGES = 128, 8
TRANSPOSE = getattr(Image, "Transpose", Image).TRANSPOSE


class Ssd1305(Chip):
    CONTRAST = 0x81
    ROWS_IN_LINE = 8
    PARAMETERS = {
        **dict.fromkeys((ADDRESSING, CONTRAST, MULTIPLEX, OFFSET), 1),
        **dict.fromkeys((COLUMNS, PAGES), 2),
        # The rest is passed over. Fade, area brightness, charge pump, supply, zoom and lock:
        **dict.fromkeys((0x23, 0x82, 0x8D, 0xAD, 0xD6, 0xFD), 1),
        # Clock, colour mode, pre-charge, COM pins and VCOMH:
        **dict.fromkeys((0xD5, 0xD8, 0xD9, 0xDA, 0xDB), 1),
        # Pulse widths, the colours of the banks, and the dim mode:
        **{0x91: 4, 0x92: 4, 0x93: 4, 0xAB: 3},
        # The area and the ways of scrolling:
        **{0xA3: 2, 0x26: 4, 0x27: 4, 0x29: 5, 0x2A: 5},
    }

    def __init__(self, screen: Screen) -> None:
        names = (screen.folder / "uevent").read_text()
        is_ssd1309 = "2.42inch-oled-module" in names or "ssd1309" in names
        if is_ssd1309:  # Its scrolling takes columns too, and it can scroll by one.
            self.PARAMETERS = self.PARAMETERS | dict.fromkeys(SSD1309_SCROLLS, 7)
        ram = Ram(GLASS_COLUMNS if is_ssd1309 else 132, RAM_PAGES, 1, GLASS_COLUMNS)
        ram.reset(Order.WITHIN_LINE)
        usual = 4 if min(screen.size) == 32 else 0
        start, *_ = *find.property_cells(screen.folder, "solomon,col-offset"), usual
        super().__init__(screen, ram, GLASS_COLUMNS, min(start, ram.pitch - GLASS_COLUMNS))

    def reset(self) -> None:
        self.ram.reset(Order.WITHIN_LINE)
        super().reset()

    def command(self, data: bytes) -> None:
        self.commands(data)

    def data(self, data: bytes) -> None:
        self._write(data)

    def _execute(self, opcode: int, parameters: bytes) -> None:
        if opcode in LOW_COLUMN:
            self.ram.move(column=self.ram.column & 0xF0 | opcode)
        elif opcode in HIGH_COLUMN:
            self.ram.move(column=self.ram.column & 0x0F | (opcode & 0x0F) << 4)
        elif opcode in PAGE:
            self.ram.move(line=opcode - PAGE.start)
        elif opcode == ADDRESSING:
            self.ram.order = ORDERS[parameters[0] & 3]
        elif opcode == COLUMNS:
            self.ram.set_columns(parameters[0], parameters[1] + 1)
        elif opcode == PAGES:
            self.ram.set_lines(parameters[0] & 7, (parameters[1] & 7) + 1)
        elif opcode in START_LINE:
            self._set(start_line=opcode - START_LINE.start)
        elif opcode == OFFSET and parameters[0]:
            self._leave_out("display offset (command D3)")
        elif opcode == self.CONTRAST:
            self._set_contrast(parameters[0])
        # Every module is upright with both its segments and its COMs reversed.
        elif opcode in (SEGMENTS_NORMAL, SEGMENTS_REVERSED):
            self._mirrors_writes = opcode == SEGMENTS_NORMAL
        elif opcode in (COMS_NORMAL, COMS_REVERSED):
            self._set(upside_down=opcode == COMS_NORMAL)
        elif opcode in (SHOW_RAM, ALL_ON):
            self._set(all_pixels=255 if opcode == ALL_ON else None)
        elif opcode in (NORMAL, INVERSE):
            self._set(inverse=opcode == INVERSE)
        elif opcode == MULTIPLEX:
            self._note_multiplex_ratio()
        elif opcode == START_SCROLLING:
            self._leave_out("scrolling (command 2F)")

    def _decode(self, lines: bytes) -> Image.Image:
        # With the pages of each column side by side, the bytes are a picture's rows of bits.
        columns = b"".join(lines[x::GLASS_COLUMNS] for x in range(GLASS_COLUMNS))
        bits = Image.frombytes("1", (8 * RAM_PAGES, GLASS_COLUMNS), columns, "raw", "1;R")
        return bits.transpose(TRANSPOSE).convert("L")

    def _encode(self, grey: Image.Image) -> bytes:
        self.screen.check_size((GLASS_COLUMNS, min(grey.size)))
        bits = grey.point([0] * 128 + [255] * 128, "1").transpose(TRANSPOSE)
        columns, pages = bits.tobytes("raw", "1;R"), grey.height // 8
        return b"".join(columns[page::pages] for page in range(pages))
