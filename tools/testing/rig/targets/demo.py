# SPDX-License-Identifier: GPL-2.0
"""`make demo`: show the boot log, or a program of the user's, on an emulated panel."""

import argparse
import os
import shutil
import sys
import time
from pathlib import Path

from ..hardware import tree, wiring
from ..hardware.picture import Picture
from ..hardware.wiring import Wiring
from ..host import kernel
from ..host.cache import BUILD, RigError, say
from ..machine.guest import Guest
from ..machine.panel import Panel
from ..programs.users import Program

CMDLINE = "console=tty0 loglevel=7 printk.time=0 fbcon=font:6x8 vt.global_cursor_default=0"
FOLDER = BUILD / "demo"
# The emulator's name for each module that a user can name
MODULES = {name.replace("adafruit128x64", "ssd1305-128x64"): name for name in wiring.MODULES}
BUSES = "spi", "i2c", "8080", "6800"
SCALE = 4
# In seconds: between two looks at the glass, and between two pictures that go into a pipe
LOOK, PRINT = 0.02, 0.5


def colour_of(wired: Wiring) -> int:
    return 0x70D0FF if wired.glass.levels > 2 else 0xFFD040


def png_of(wired: Wiring) -> Path:
    return FOLDER / f"ssd{wired.glass.controller}.png"


def show_boot_log(linux: kernel.Kernel, wired: Wiring) -> Picture:
    overlay = tree.overlay(wiring.source([wired]))
    with Guest(
        linux,
        wired,
        cmdline=CMDLINE,
        describe=False,
        edit_tree=lambda blob: tree.merge(blob, overlay),
    ) as guest:
        panel = guest.panels[0]
        guest.write("/dev/console", f"[ \033[32mOK\033[0m ] Found /dev/fb{panel.fb_number}")
        panel.settle(0.3)
        if complaints := guest.complaints():
            raise RigError("\n".join(complaints))
        if not any(panel.glass().pixels):
            raise RigError(f"the glass is dark:\n{guest.last_words()}")
        panel.png(png_of(wired), SCALE, colour_of(wired))
        return panel.glass()


def draw(glass: Picture, colour: int) -> None:
    """Print the glass in Braille, as much of it as the terminal is wide."""
    room = shutil.get_terminal_size((200, 24)).columns
    ink, plain = "", ""
    if sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
        ink = f"\033[38;2;{colour >> 16};{colour >> 8 & 255};{colour & 255};48;2;0;0;0m"
        plain = "\033[0m"
    sys.stdout.buffer.write(
        "".join(f"{ink}{row[:room]}{plain}\n" for row in glass.sketch()).encode()
    )
    sys.stdout.buffer.flush()


class Terminal:
    """A program's output, and below it the glass. On a real terminal, that is redrawn in place."""

    def __init__(self, colour: int) -> None:
        self._colour = colour
        self._drawn: Picture | None = None
        self._due = 0.0

    def show(self, output: bytes, glass: Picture, is_last: bool = False) -> None:
        in_place = sys.stdout.isatty()
        redraw = glass != self._drawn and (in_place or is_last or time.monotonic() > self._due)
        if in_place and self._drawn and (output or redraw):
            sys.stdout.buffer.write(f"\033[{self._drawn.height // 4}F".encode())
            sys.stdout.buffer.write(b"\033[J" if output else b"")
            redraw = True
        sys.stdout.buffer.write(output)
        if redraw:
            draw(glass, self._colour)
            self._drawn, self._due = glass, time.monotonic() + PRINT
        sys.stdout.buffer.flush()


def follow(guest: Guest, panel: Panel) -> int:
    """Show what the program prints and draws, until it ends or Ctrl+C. Return its status."""
    terminal, printed = Terminal(colour_of(panel.wiring)), 0
    last = panel.glass()
    panel.png(png_of(panel.wiring), SCALE, colour_of(panel.wiring))
    while True:
        time.sleep(LOOK)
        has_ended = guest.exists("/tmp/status")
        if has_ended:
            panel.settle()
        output = guest.read_bytes("/tmp/output")[printed:]
        output = output if has_ended else output[: output.rfind(b"\n") + 1]
        printed += len(output)
        # Many programs clear the panel as they end, so the last picture is the last with ink.
        glass = panel.glass()
        if glass != last and any(glass.pixels):
            panel.png(FOLDER / "next.png", SCALE, colour_of(panel.wiring))
            if panel.glass() == glass:
                (FOLDER / "next.png").replace(png_of(panel.wiring))
                last = glass
        terminal.show(output, last if has_ended else glass, has_ended)
        if has_ended:
            return int(guest.read("/tmp/status"))


def run(linux: kernel.Kernel, wired: Wiring, program: Program) -> int:
    with Guest(linux, wired) as guest:
        program.start(guest, guest.panels[0])
        say("running it; Ctrl+C ends it")
        try:
            return follow(guest, guest.panels[0])
        except KeyboardInterrupt:
            return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="make demo", description=__doc__)
    parser.add_argument("--module", choices=MODULES)
    parser.add_argument("--bus", choices=BUSES, default="spi")
    options, line = parser.parse_args(), os.environ.pop("NHD_OLED_RUN", "").strip()
    # The builds of the kernel and the command are not to see these.
    for name in "RUN", "MODULE", "BUS":
        os.environ.pop(name, None)
    FOLDER.mkdir(parents=True, exist_ok=True)

    # The buses have the numbers of a Pi's, for programs that name them.
    wirings = [Wiring(MODULES[options.module or "nhd312"], options.bus, int(options.bus == "i2c"))]
    if options.bus == "i2c" and wirings[0].glass.controller == 1322:
        raise RigError("the SSD1322 has no I2C: add MODULE=nhd223, or take out BUS")
    if not line and not options.module:
        wirings.insert(0, Wiring("nhd223", "i2c"))
    program = Program(line) if line else None
    linux, status = kernel.bootable(), 0
    for wired in wirings:
        say(f"booting Linux {linux.version} with an {wired.module} on {wired.bus}")
        if shutil.get_terminal_size((200, 24)).columns < wired.glass.width // 2:
            say(f"the terminal needs {wired.glass.width // 2} columns for all of the glass")
        if program:
            status = run(linux, wired, program)
        else:
            draw(show_boot_log(linux, wired), colour_of(wired))
        say(f"wrote {os.path.relpath(png_of(wired))}")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RigError as error:
        sys.exit(f"demo: {error}")
