# SPDX-License-Identifier: GPL-2.0
"""A controller's RAM, and the pointer that data moves through a window of it.

A line is what one row address holds: a row of pixels, or a page of eight rows. Columns are counted
in bytes.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum


class Order(Enum):
    """Where the pointer goes after each column address."""

    ACROSS = "to the right, and at the window's edge to its next line"
    DOWN = "to the next line, and at the window's bottom to its next column"
    WITHIN_LINE = "to the right, and at the RAM's edge back to the start of the same line"


class Ram:
    def __init__(self, pitch: int, height: int, address_bytes: int, glass_bytes: int) -> None:
        self.pitch, self.height = pitch, height
        self.content = bytearray(pitch * height)
        self._address_bytes, self._glass_bytes = address_bytes, glass_bytes
        self._run_start = self._run_length = 0
        self.reset(Order.ACROSS)

    def reset(self, order: Order) -> None:
        self.order = order
        self.set_columns(0, self.pitch)
        self.set_lines(0, self.height)
        # Libraries disagree on the column where the glass starts. A program tells by writing
        # exactly as many columns as the glass has.
        self.glass_start: int | None = None

    def set_columns(self, start: int, end: int) -> None:
        start %= self.pitch
        self._columns = range(start, max(start + self._address_bytes, min(end, self.pitch)))
        self.move(column=start)
        if len(self._columns) == self._glass_bytes:
            self.glass_start = start

    def set_lines(self, start: int, end: int) -> None:
        start %= self.height
        self._lines = range(start, max(start + 1, min(end, self.height)))
        self.move(line=start)

    def move(self, column: int | None = None, line: int | None = None) -> None:
        if self._run_length == self._glass_bytes:
            self.glass_start = self._run_start
        if column is not None:
            self.column = column
        if line is not None:
            self.line = line % self.height
        self._run_start, self._run_length = self.column, 0

    def places(self, count: int) -> Iterator[range]:
        """Move the pointer over `count` bytes, and yield the runs of `content` that take them."""
        while count:
            if self.column >= self.pitch:
                self.move(column=0)
            if self.order is Order.DOWN:
                end = self.column - self.column % self._address_bytes + self._address_bytes
            elif self.order is Order.ACROSS and self.column < self._columns.stop:
                end = self._columns.stop
            else:
                end = self.pitch
            start, length = self.line * self.pitch + self.column, min(count, end - self.column)
            yield range(start, start + length)
            count -= length
            self.column += length
            self._run_length += length
            if self.column == end:
                self._wrap()

    def _wrap(self) -> None:
        is_last_line = self.line + 1 >= self._lines.stop
        next_line = self._lines.start if is_last_line else self.line + 1
        if self.order is Order.WITHIN_LINE:
            self.move(column=0)
        elif self.order is Order.ACROSS:
            self.move(self._columns.start, next_line)
        elif not is_last_line:
            self.move(self.column - self._address_bytes, next_line)
        else:
            is_last_column = self.column >= self._columns.stop
            self.move(self._columns.start if is_last_column else self.column, next_line)
