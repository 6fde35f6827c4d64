# SPDX-License-Identifier: GPL-2.0
"""The measurements, by section. Each entry has a guest of its own, which counts instructions."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random
from statistics import mean, median

from rig.hardware.picture import Picture
from rig.host import debian
from rig.host.cache import say
from rig.host.kernel import Kernel
from rig.machine.guest import Guest
from rig.machine.kms import Rectangle
from rig.programs import peers

from .entries import DRIVER, PYTHON_MODULE, Entry
from .player import Lone, Player, Run
from .scenes import CELL_HEIGHT, CELL_WIDTH, scene, written

HERE = Path(__file__).parent
MMAP_RATES, MMAP_SECONDS = (60, 200), 2
CONSOLE_LINES = 16
# The peers that have only a framebuffer, and its one depth
FBDEV_DEPTHS = {"ssd1307fb": 1, "fbtft": 16}
# Lone frames start this much later each, and so sample a whole refresh and a whole tick.
LONE_STEP_SECONDS = 0.00107


@dataclass
class Result:
    entry: Entry
    # The panel's, as this driver's mode gives it. Peers have none.
    refresh_hz: int = 0
    # By the names of report.TABLES, and then by column
    figures: dict[str, dict[str, float]] = field(default_factory=lambda: defaultdict(dict))
    # The tables for whose figures the glass showed a wrong picture
    wrong: set[str] = field(default_factory=set)


def _checkerboard(size: tuple[int, int], rows: int) -> Picture:
    """Return dots in every other square of 4x4 pixels, down to a row."""
    width, height = size
    dots = (
        y < rows and x % 4 == y % 4 == 0 and (x + y) % 8 == 0
        for y in range(height)
        for x in range(width)
    )
    return Picture(width, height, bytes(255 * dot for dot in dots))


def _changes(size: tuple[int, int]) -> Iterator[tuple[str, list[Picture], list[Rectangle]]]:
    """Yield two frames to alternate between, and their damage clips."""
    width, height = size
    black, noise, random = Picture.filled(*size), scene("video", size)[:2], Random(0)
    letter = [black, written(black, 60, 8, [1])]
    yield "no change, a 1x1 clip", [black, black], [(0, 0, 1, 1)]
    yield "one character, its clip", letter, [(60, 8, CELL_WIDTH, CELL_HEIGHT)]
    yield "one character, no clip", letter, []
    yield "full frame", noise, []
    for part in 4, 2, 1:
        yield f"checkerboard on 1/{part}", [black, _checkerboard(size, height // part)], []
    for count in 1000, 2000, 4000:
        clips = [(random.randrange(width), random.randrange(height), 3, 3) for _ in range(count)]
        yield f"{count} clips", noise, clips


class Bench:
    """One entry's guest. The public methods are the sections, which add to `result`."""

    def __init__(self, guest: Guest, entry: Entry, scenes: Sequence[str], seed: int) -> None:
        self.guest, self.panel, self.entry = guest, guest.panels[0], entry
        self.scene_names, self.seed = scenes, seed
        self.result = Result(entry)
        self.figures = self.result.figures
        self.right_picture = True
        # How a program hands over a frame and waits for it
        self.way = "write" if entry.driver in FBDEV_DEPTHS else "kms"

    def _program(self, way: str, bits: int = 32) -> closing[Player]:
        debian.install("libdrm-dev")
        play, panel = self.guest.install(HERE / "play.c", "-I/usr/include/libdrm"), self.panel
        device = f"dri/card{panel.card_number}" if way == "kms" else f"fb{panel.fb_number}"
        bits = FBDEV_DEPTHS.get(self.entry.driver, bits)
        player = Player(panel, f"{play} {way} /dev/{device} {bits}")
        # The first update is a small one, for ssd130x's sake: see peers.start_ssd130x().
        player.run([Picture.filled(*panel.size)], clips=[(8, 8, 8, 8)] if way == "kms" else [])
        if way != "kms" and self.entry.driver == "ssd130x":
            panel.settle()
            with panel.fbdev() as fbdev:
                fbdev.write(Picture.filled(8, 8), 8, 8)
                panel.settle()
        return closing(player)

    def _frames(self, name: str) -> list[Picture]:
        return scene(name, self.panel.size, self.seed)

    def _check(self, frame: Picture) -> None:
        self.right_picture &= self.panel.glass() == frame

    def _run(self, player: Player, name: str, paced: bool) -> Run:
        """Play a scene, on an instant bus or on one that takes its real time."""
        stage, *frames = self._frames(name)
        self.panel.bus.paced = paced
        player.run([stage])
        run = player.run(frames)
        self._check(frames[-1])
        return run

    def _one_by_one(self, player: Player, name: str, paced: bool) -> list[Lone]:
        """Play a scene with a pause after each frame, and check each on the glass."""
        self.panel.bus.paced = paced
        played = []
        for number, frame in enumerate(self._frames(name)):
            played.append(player.lone(frame, number * LONE_STEP_SECONDS))
            self._check(frame)
        return played[1:]

    def _scenes(self, player: Player, cpu_table: str, rate_table: str) -> None:
        for name in self.scene_names:
            run, count = self._run(player, name, paced=False), len(self._frames(name)) - 1
            self.figures[cpu_table][name] = run.instructions_a_frame / 1000
            self.figures[rate_table][name] = 1 / self._run(player, name, True).seconds_a_frame
            if self.entry.driver == PYTHON_MODULE:  # Its traffic is the driver's.
                continue
            sent = run.traffic
            self.figures["bus"][name] = sent.microseconds / count
            self.figures["bytes"][name] = sent.bytes / count
            self.figures["messages"][name] = sent.messages / count
            self.figures["view"][name] = 100 * sent.cells_in_view / max(sent.cells, 1)

    def scenes(self) -> None:
        with self._program(self.way) as player:
            self._scenes(player, "cpu", "rate")

    def python(self) -> None:
        runner = "-m nhd_oled" if self.entry.ours else ""
        program = f"-m bench.luma_play {self.entry.pair.bus}"
        with closing(Player(self.panel, f"{peers.luma(self.guest)} {runner} {program}")) as player:
            self._scenes(player, "python-cpu", "python-rate")

    def changes(self) -> None:
        with self._program("kms") as player:
            for name, frames, clips in _changes(self.panel.size):
                player.run(frames[1:])
                run = player.run(frames, 8, clips=clips)
                self.figures["changes"][name] = run.instructions_a_frame / 1000
                if not clips:
                    self._check(frames[-1])

    def one_bit(self) -> None:
        with self._program("write", bits=1) as player:
            idle = median(player.lone(None).instructions for _ in range(5))
            for name in self.scene_names:
                # The kernel's own timers only ever add, so the lesser of two tries counts.
                tries = zip(*(self._one_by_one(player, name, False) for _ in "12"), strict=True)
                costs = (min(one.instructions, other.instructions) for one, other in tries)
                self.figures["one-bit"][name] = (mean(costs) - idle) / 1000

    def latency(self) -> None:
        for way, title in ("kms", "commit"), ("write", "write()"), ("mmap", "mmap"):
            if way == "kms" and self.way != "kms":
                continue
            with self._program(way) as player:
                for name in "clock", "video":
                    played = self._one_by_one(player, name, paced=True)
                    seconds = mean(lone.seconds_to_last_byte for lone in played)
                    self.figures["latency"][f"{name}, {title}"] = 1000 * seconds

    def timers(self) -> None:
        with self._program(self.way) as player:
            played = self._one_by_one(player, "clock", paced=False)
            idle = median(player.lone(None).timer_interrupts for _ in range(5))
            busy = median(lone.timer_interrupts for lone in played)
            still = median(player.lone(None, seconds=60).timer_interrupts for _ in range(9))
        self.figures["timers"]["for a lone frame"] = busy - idle
        self.figures["timers"]["in a still minute"] = still

    def scrub(self) -> None:
        interval = f"{self.panel.sysfs}/scrub_interval"
        self.panel.bus.paced = True
        with self._program("kms") as player:
            for name in "sprites", "video":
                # There and back again, so that the loop has no jump
                frames = self._frames(name) + self._frames(name)[-2:0:-1]
                rate = 1 / player.run(frames).seconds_a_frame
                for seconds, title in (0, "no scrub"), (1, "across a scrub"):
                    self.guest.write(interval, seconds)
                    gap = player.run(frames, round(2.5 * rate)).longest_gap_seconds
                    self.figures["scrub"][f"{name}, {title}"] = 1000 * gap
                self.guest.write(interval, 0)

    def mmap(self) -> None:
        """Every frame of the video is sent whole, so the time on the bus counts the frames."""
        frames = scene("video", self.panel.size)
        with self._program("mmap") as player:
            played = self._one_by_one(player, "video", paced=True)
            one_frame = mean(lone.traffic.microseconds for lone in played)
            for hz in MMAP_RATES:
                run = player.run(frames, count := MMAP_SECONDS * hz, hz)
                shown = run.traffic.microseconds / one_frame
                self.figures["mmap"][f"drawn at {hz} Hz"] = shown / (count * run.seconds_a_frame)

    def console(self) -> None:
        panel = self.panel
        panel.bus.paced = True
        panel.take_console()
        columns, random = panel.size[0] // 8, Random(self.seed)

        def write_lines(count: int) -> None:
            for _ in range(count):
                length = random.randrange(columns // 2, columns)
                text = "".join(random.choices("etaoin shrdlu", k=length))
                self.guest.write("/dev/tty1", f"\033[?25l\r\n{text}")
                panel.settle()

        write_lines(CONSOLE_LINES)
        before = panel.traffic
        write_lines(CONSOLE_LINES)
        self.figures["bus"]["console"] = (panel.traffic - before).microseconds / CONSOLE_LINES

    def _kibibytes(self) -> float:
        """Share out what comes once, such as loading the modules, among as many panels as fit."""
        first = self.entry.wiring
        wirings = [replace(first, number=n, reset=2 * n, dc=2 * n + 1) for n in range(8)]
        with Guest(self.guest.kernel, *wirings, load=False) as guest:

            def slab() -> int:
                return int(guest.read("/proc/meminfo").partition("Slab:")[2].split()[0])

            before = slab()
            guest.sh(f"modprobe {self.entry.kernel_module}")
            for panel in guest.panels:
                with panel.fbdev() as fbdev:
                    fbdev.activate()
            return (slab() - before) / len(wirings)

    def memory(self) -> None:
        # The slabs grow by whole pages, and not alike from boot to boot.
        self.figures["memory"]["KiB a panel"] = median(self._kibibytes() for _ in range(3))


DRM = DRIVER, "ssd130x"
KERNEL = *DRM, "ssd1307fb"
# Each section and the drivers that it is for. The console comes last, since it stays on the panel.
SECTIONS: dict[str, tuple[Callable[[Bench], None], tuple[str, ...]]] = {
    "scenes": (Bench.scenes, (*KERNEL, "fbtft")),
    "changes": (Bench.changes, DRM),
    "latency": (Bench.latency, KERNEL),
    "timers": (Bench.timers, KERNEL),
    "scrub": (Bench.scrub, (DRIVER,)),
    "one-bit": (Bench.one_bit, (DRIVER, "ssd1307fb")),
    "mmap": (Bench.mmap, KERNEL),
    "python": (Bench.python, (PYTHON_MODULE, "luma.oled")),
    "memory": (Bench.memory, DRM),  # ssd1307fb takes one panel at most.
    "console": (Bench.console, KERNEL),
}


def sections_for(entry: Entry, wanted: Sequence[str]) -> list[str]:
    """Return those of the wanted sections that an entry takes part in, in their order."""
    names = [name for name in SECTIONS if name in wanted and entry.driver in SECTIONS[name][1]]
    if entry.pair.scenes_only:
        return [name for name in names if name == "scenes"]
    # ssd1307fb, the only peer at one bit a pixel, is for I2C alone.
    return [name for name in names if name != "one-bit" or entry.pair.bus == "i2c"]


def measure(
    kernel: Kernel, entry: Entry, sections: Sequence[str], scenes: Sequence[str], seed: int
) -> Result:
    say(f"{entry.pair.title}: {entry.driver}")
    with Guest(kernel, entry.wiring, load=False, icount="shift=0,sleep=off") as guest:
        if entry.kernel_module:
            guest.sh(f"modprobe {entry.kernel_module}")
        bench = Bench(guest, entry, scenes, seed)
        if entry.ours:
            with bench.panel.card() as card:
                bench.result.refresh_hz = card.refresh
        for name in sections_for(entry, sections):
            bench.panel.bus.paced, bench.right_picture = False, True
            earlier = set(bench.figures)
            SECTIONS[name][0](bench)
            if not bench.right_picture:
                bench.result.wrong |= set(bench.figures) - earlier
        return bench.result
