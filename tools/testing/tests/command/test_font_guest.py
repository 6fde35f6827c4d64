# SPDX-License-Identifier: GPL-2.0
"""The font ROM's driver in the guest, and the way from the ROM to the glass."""

import errno
import os
import random

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring, properties
from rig.machine.agent import ARENA
from rig.machine.panel import wait_until
from rig.programs import command
from support import font_rom
from support.font_rom import SIZE, chinese, fixed, japanese, korean, proportional, small

DEVICE = "/sys/bus/spi/devices/spi0.1"
PAGE = 4096
# Unlike the fonts, noise has no two places alike.
NOISE = bytearray(random.Random(7).randbytes(SIZE))
NOISE[0xC0:0xC8] = font_rom.DIGIT_8


def node(changes=None):
    values = {"compatible": '"newhaven,multi-font"', "reg": 1, "spi-max-frequency": 4_000_000}
    return f"rom@1 {{\n{properties(values | (changes or {}))}}};\n"


def alone(changes=None, host=None):
    """Return an SPI controller with nothing but the ROM."""
    return f"{Wiring(host=host or {}).host_source()}{node(changes)}}};\n"


def nvmem(guest):
    [name] = [name for name in guest.listdir(DEVICE) if name.startswith("nhd-multi-font")]
    return f"/sys/bus/nvmem/devices/{name}/nvmem"


def pread(guest, offset, length):
    with guest.opened(nvmem(guest), os.O_RDONLY) as fd:
        size, data = guest.call("pread", fd, ARENA, length, offset, fetch=length)
    return data[:size]


def glass(*lines):
    return Picture(128, 32, font_rom.picture((128, 32), *lines).tobytes())


def test_all_of_it_is_read_and_none_written(guest):
    bus = guest.wire.rom(bytes(NOISE))
    guest.apply(alone())
    assert guest.log(4) == ""
    assert guest.read_bytes(nvmem(guest)) == NOISE
    assert guest.sh(f"stat -c '%a %s' {nvmem(guest)}") == f"444 {SIZE}\n"
    before = bus.bytes
    with pytest.raises(PermissionError):
        guest.write(nvmem(guest), b"x")
    assert bus.bytes == before


@pytest.mark.parametrize(
    ("changes", "host"),
    [
        ({}, {}),
        ({}, {"max-transfer-size": 64}),
        ({}, {"max-transfer-size": 5}),
        ({}, {"max-transfer-size": 37, "max-message-size": 37}),
        ({}, {"max-message-size": 6}),
        ({"spi-cpol": True, "spi-cpha": True}, {}),
        ({"spi-max-frequency": 50_000_000}, {}),
        ({"spi-max-frequency": None}, {}),
    ],
    ids=str,
)
def test_any_offset_and_length(guest, changes, host):
    guest.wire.rom(bytes(NOISE))
    guest.apply(alone(changes, host))
    rng = random.Random(1)
    reads = [(0, 1), (0xFFFF, 2), (SIZE - 1, 1), (SIZE - 3, 9), (SIZE, 4), (PAGE - 1, 513)]
    reads += [(rng.randrange(SIZE), rng.randrange(1, 200)) for _ in range(6)]
    for offset, length in reads:
        assert pread(guest, offset, length) == NOISE[offset : offset + length]


def test_reads_and_frames_share_the_bus(guest):
    guest.wire.rom(bytes(NOISE))
    panel = guest.attach(Wiring("nhd223m"), beside=node())
    guest.write("/tmp/start", bytes(NOISE[: 4 * PAGE]))
    guest.sh(
        "rm -f /tmp/stop /tmp/done; : > /tmp/reads; (while [ ! -e /tmp/stop ]; do "
        f"head -c {4 * PAGE} {nvmem(guest)} | cmp -s - /tmp/start; echo $? >> /tmp/reads; "
        "done; : > /tmp/done) &"
    )
    with panel.fbdev() as fb:
        for seed in range(1000):
            frame = Picture.noise(*panel.mode, seed)
            fb.write(frame)
            panel.expect(frame)
            if seed >= 10 and len(guest.read("/tmp/reads").split()) >= 10:
                break
    guest.write("/tmp/stop", "")
    assert wait_until(lambda: guest.exists("/tmp/done"), 60)
    results = guest.read("/tmp/reads").split()
    assert (len(results) >= 10, set(results)) == (True, {"0"})


@pytest.mark.parametrize("at", [0, 3, 5, 300, 520, 1000])
def test_a_bus_error_fails_that_read_alone(guest, at):
    bus = guest.wire.rom(bytes(NOISE))
    guest.apply(alone())
    bus.inject(at)
    with pytest.raises(OSError) as caught:
        pread(guest, 77, 1024)
    assert caught.value.errno == errno.EIO
    assert pread(guest, 77, 1024) == NOISE[77:][:1024]


@pytest.mark.parametrize(
    ("contents", "warning"),
    [(None, "no font ROM answers"), (bytes(SIZE), "no font ROM answers"), (b"?" * SIZE, "unknown")],
    ids=["absent", "low", "unknown"],
)
def test_a_wrong_rom_gets_a_warning_and_stops_nothing(guest, contents, warning):
    if contents:
        guest.wire.rom(contents)
    panel = guest.attach(Wiring("nhd223m"), beside=node())
    [line] = guest.log(4).splitlines()
    assert f"spi0.1: {warning}" in line
    with panel.fbdev() as fb:
        fb.write(Picture.marked(*panel.mode))
        panel.expect(Picture.marked(*panel.mode))
    guest.wire.rom(bytes(NOISE))
    assert pread(guest, 5, 50) == NOISE[5:55]


def test_a_bus_error_at_probe_is_only_a_warning(guest):
    guest.wire.rom(bytes(NOISE)).inject(0)
    guest.apply(alone())
    assert "cannot read the font ROM" in guest.log(4)
    assert pread(guest, 5, 50) == NOISE[5:55]


@pytest.mark.parametrize(
    ("changes", "host", "message"),
    [
        ({"spi-cpol": True}, {}, "both spi-cpol and spi-cpha, or neither"),
        ({"spi-cpha": True}, {}, "both spi-cpol and spi-cpha, or neither"),
        ({}, {"max-transfer-size": 4}, "does not fit the controller's limit"),
        ({}, {"max-message-size": 5}, "does not fit the controller's limit"),
    ],
)
def test_an_impossible_bus_fails_the_probe(guest, changes, host, message):
    guest.apply(alone(changes, host))
    assert message in guest.log(3)
    assert not guest.exists(f"{DEVICE}/driver")


def test_unbinding_under_a_reader(guest):
    guest.wire.rom(bytes(NOISE))
    guest.apply(alone())
    with guest.opened(nvmem(guest), os.O_RDONLY) as fd:
        guest.write(f"{DEVICE}/driver/unbind", "spi0.1")
        with pytest.raises(OSError) as caught:
            guest.call("pread", fd, ARENA, 16, 0)
    assert caught.value.errno == errno.ENODEV


def programs(guest):
    """Return the start of a command that has nhd-oled, iconv's modules and Debian's setfont."""
    command.install(guest)
    return guest.debian("font", ["kbd", *command.RUNTIME])


@pytest.mark.parametrize("bus", ["spi", "i2c", "8080"])
def test_text_from_the_rom_on_the_glass(guest, bus):
    rom = guest.wire.rom(font_rom.contents())
    wired = {"beside": node()} if bus == "spi" else {"nodes": alone()}
    panel = guest.attach(Wiring("nhd223m", bus), **wired)
    before = rom.bytes
    done = guest.run(f"{programs(guest)} nhd-oled text -l zh 'Привет, 你好\n안녕하働'")
    assert (done.status, done.stderr) == (0, "")
    first = [*map(proportional, "Привет, "), *map(chinese, "你好")]
    panel.expect(glass(first, [*map(korean, "안녕하"), japanese("働")]))
    assert rom.bytes - before < 3000


def test_text_says_when_iconv_lacks_a_set(guest):
    guest.wire.rom(font_rom.contents())
    panel = guest.attach(Wiring("nhd223m"), beside=node())
    command.install(guest)
    assert "iconv does not know EUC-CN" in guest.run("nhd-oled text Ж们").stderr
    panel.expect(glass([proportional("Ж"), font_rom.box()]))


def test_text_without_a_working_rom_leaves_the_glass_alone(guest):
    def text(message, font=""):
        done = guest.run(f"{programs(guest)} nhd-oled text {font} lost")
        assert (done.status, message in done.stderr) == (1, True), done.stderr

    panel = guest.attach(Wiring("nhd223m", "i2c"))
    with panel.fbdev() as fb:
        fb.write(Picture.marked(*panel.mode))
    text("no font ROM found: only the NHD-2.23-12832UM has one", "--font proportional")
    guest.apply(alone())
    text("all FF: no ROM answered")
    guest.wire.rom(font_rom.contents()).inject(850)
    text("Input/output error")
    panel.settle()
    panel.expect(Picture.marked(*panel.mode))


def test_the_whole_way_from_the_rom_to_the_console(boot):
    def show(face, *lines):
        text = "\r\n".join(lines)
        guest.write("/dev/tty1", f"\033%G\033[?25l\033[H\033[2J{text}")
        glyphs = ([font_rom.box() if c == "☃" else face(c) for c in line] for line in lines)
        panel.expect(glass(*glyphs))

    guest = boot()
    guest.wire.rom(font_rom.contents())
    panel = guest.attach(Wiring("nhd223m"), beside=node())
    panel.take_console()
    debian = programs(guest)

    for font, face, *lines in [
        ("cyrillic", fixed, "Привет, мир!", "Ґанок ӹ ☃ abc"),
        ("latin", fixed, "Łódź Việt ỹ"),
        ("greek", fixed, "Γειά σου"),
        ("hebrew", fixed, "אבת"),
        ("thai", fixed, "ภาษาไทย"),
        ("8x16", font_rom.bold, "Bold ~"),
        ("7x8", font_rom.medium, "1", "2", "3", "fourth line"),
        ("5x7", small, "twenty-one characters", "8"),
    ]:
        guest.sh(f"nhd-oled font export {font} /tmp/{font}.psf")
        guest.sh(f"{debian} setfont -C /dev/tty1 /tmp/{font}.psf")
        show(face, *lines)

    guest.sh("nhd-oled console on --font /tmp/cyrillic.psf")
    show(fixed, "Ещё раз", "ӹ")
    guest.sh("nhd-oled console on --font /tmp/5x7.psf")
    show(small, "small", "again")
