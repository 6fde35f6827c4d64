# SPDX-License-Identifier: GPL-2.0
"""Programs under `python3 -m nhd_oled` that reach into luma.oled, or bring their own driver."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host import debian
from rig.host.cache import PROJECT
from rig.programs import peers
from support import SUPPORT
from support.python_program import SLOW, Prompt

PACKAGES = [*peers.LUMA_PACKAGES, "python3-gpiozero", "python3-smbus", "python3-numpy"]


@pytest.fixture
def start(guest):
    def program(first_folder="/tmp/nothing"):
        own = [guest.path(path) for path in (SUPPORT / "fake_pi", PROJECT / "tools/python")]
        folders = f"PYTHONPATH={first_folder}:{':'.join(own)}:"
        # A package's script would have made links to these, which numpy needs.
        libraries = ":".join(f"/usr/lib/aarch64-linux-gnu/{name}" for name in ("blas", "lapack"))
        folders = f"LD_LIBRARY_PATH={libraries} {folders}"
        python = guest.python("pi-libraries", PACKAGES).replace("PYTHONPATH=", folders)
        return Prompt(guest, f"{python} -m nhd_oled")

    return program


def check_each(program, cases):
    """Each case is a panel, and code that leaves a `device` for it."""
    for seed, (panel, code) in enumerate(cases):
        program.do(code)
        mode = program.ask("print(getattr(device, 'mode', 'L'))")
        picture = Picture.noise(*panel.size, seed).quantised(2 if mode == "1" else 16)
        program.load(picture)
        program.do(f"device.display(image.convert('{mode}'))")
        panel.expect(picture)


SUBCLASSES = """
from luma.core.device import device as bare
from luma.core.interface.serial import i2c, noop, spi
from luma.oled.device import *
from own_driver import pages

class Shifted(ssd1306):
    def __init__(self, serial):
        super().__init__(serial, height=32)
        self.command(0xDA, 0x12)
        self._colstart += 4
        self._colend += 4

class OwnStartUp(ssd1306):
    def __init__(self, serial):
        bare.__init__(self, serial_interface=serial)
        self.capabilities(128, 32, 0)
        self.command(0xAE, 0xA8, 0x1F, 0x91, 0x3F, 0x3F, 0x3F, 0x3F, 0x81, 0xFF, 0xAF)

class OwnDisplay(Shifted):
    def display(self, image):
        self.command(0x21, self._colstart, self._colend - 1, 0x22, 0, self._pages - 1)
        self.data(sum(pages(image.convert("L")), []))
"""


def test_lumas_own_classes_run(sound_spidev, guest, start):
    small, large, narrow, other, foreign = guest.attach_all(
        Wiring("nhd223", "i2c", number=1, reset=None),
        Wiring("nhd312", dc=20, reset=21),
        Wiring("nhd27", "spi3", number=2, reset=None),
        replace(peers.spidev("nhd312"), number=1, dc=22, reset=23),
        replace(peers.i2c_dev("ssd1309"), number=1, address=0x3D),
    )
    drives = [panel.drive for panel in (small, large, narrow)]
    program = start()
    program.do(SUBCLASSES)
    check_each(
        program,
        [
            (small, "device = Shifted(i2c())"),
            (small, "device = OwnStartUp(i2c())"),
            (small, "device = OwnDisplay(i2c())"),
            (small, "device = ssd1305()"),
            (small, "device = sh1106(i2c(), height=32)"),
            (narrow, "device = ssd1322_nhd(spi(port=2, gpio_DC=None))"),
            (narrow, "device = ssd1322(spi(port=2), width=128)"),
            (narrow, "device = ssd1309(spi(port=2))"),
            (large, "device = ssd1322(spi(bus_speed_hz=10_000_000)); device._column_offset -= 16"),
        ],
    )
    assert [panel.drive for panel in (small, large, narrow)] == drives
    program.do("device.command(0xC1); device.data([10])")
    assert large.register(0xC1)[0] == pytest.approx(10, abs=1)
    program.do("serial = device._serial_interface; serial._gpio.output(serial._RST, 0)")
    assert not large.lit

    # What is no panel of the driver has luma.oled to itself.
    program.do("ssd1322(noop()).clear(); ssd1331(noop())")
    pins = "gpio=Gpio(), gpio_DC=22, gpio_RST=23, reset_hold_time=0.001"
    program.do("from rig.programs.luma_frames import Gpio")
    check_each(
        program,
        [
            (large, "device = ssd1322(spi())"),
            (other, f"device = ssd1322(spi(port=1, {pins}))"),
            (foreign, "device = ssd1309(i2c(address=0x3D))"),
        ],
    )
    assert program.end() == ""
    guest.wire.violations()  # luma.oled's own, which test_peers.py looks at


IMPORTS = """
import gpiozero, smbus, smbus2, spidev
import RPi.GPIO as GPIO
from own_driver import *

def rdwr(control, values):
    bus.i2c_rdwr(smbus2.i2c_msg.write(0x3C, [control, *values]))

def byte_by_byte(control, values):
    for value in values:
        bus.write_byte_data(0x3C, control | 0x80, value)
"""


def test_a_programs_own_driver(guest, start):
    small, large, wire, other = guest.attach_all(
        Wiring("nhd223", dc=17, reset=27),
        Wiring("nhd312", select=1),
        Wiring("nhd223", "i2c", number=1, reset=None),
        replace(peers.i2c_dev("nhd223"), number=1, address=0x3D),
    )
    drive = large.drive
    program = start()
    program.do(IMPORTS)
    program.do("spi = spidev.SpiDev(); spi.open(0, 0); spi.max_speed_hz = 1_000_000; spi.mode = 3")
    assert "does not drive GPIO 17, the D/C pin of spi0.0" in program.ask("spi.xfer([0xAE])")
    check_each(
        program,
        [
            (
                small,
                "GPIO.setmode(GPIO.BOARD); GPIO.setup([11, 13], GPIO.OUT, initial=GPIO.HIGH);"
                "device = on_spi(Mono, lambda level: GPIO.output(11, level), spi.xfer2)",
            ),
            (
                large,
                "dc, reset = gpiozero.DigitalOutputDevice(24), gpiozero.LED('GPIO25'); reset.on();"
                "set_dc = lambda level: setattr(dc, 'value', level);"
                "device = on_spi(Grey, set_dc, spidev.SpiDev(0, 1).writebytes2)",
            ),
            (wire, "bus = smbus2.SMBus('/dev/i2c-1'); device = on_i2c(rdwr)"),
            (wire, "bus = smbus.SMBus(1); device = on_i2c(byte_by_byte)"),
            (wire, "device = on_i2c(lambda *rest: bus.write_i2c_block_data(0x3C, *rest))"),
        ],
    )
    assert large.drive == drive
    left = wire.glass()

    program.do("bus.write_i2c_block_data(0x3D, 0, [0x81, 0x42])")
    assert other.register(0x81) == b"\x42"
    assert program.ask("bus.read_byte(0x50)").startswith("OSError")
    assert program.ask("GPIO.setup(7, GPIO.IN); print(GPIO.calls)") == "[('setup', 7, 1)]"
    assert "the address of spi0.0, spi0.1" in program.ask("spidev.SpiDev(1, 0)")

    program.do("GPIO.output(13, GPIO.LOW); GPIO.cleanup()")
    assert (small.lit, large.lit) == (False, True)
    assert program.end() == ""
    wire.settle()
    assert wire.glass() == left


# Libraries that the guest cannot have, which note the calls that reach them
NOTER = """
calls = []
for name in {names}:
    globals()[name] = lambda *arguments, name=name: calls.append((name, *arguments)) or 0
"""
BLINKA_SPI = """
class SPI:
    def __init__(self, device):
        self.sent = []
    def writebytes(self, data):
        self.sent.append(data)
"""


def test_other_pins_and_chip_selects_reach_the_real_library(guest, start):
    selects = {"cs-gpios": "<&gpio 8 1>, <&gpio 7 1>"}
    _, panel = guest.attach_all(
        replace(peers.spidev("nhd312"), dc=22, reset=23, host=selects), Wiring("nhd223", select=1)
    )
    guest.sh("mkdir -p /tmp/fake/Adafruit_PureIO")
    guest.write("/tmp/fake/lgpio.py", NOTER.format(names=["gpiochip_open", "gpio_write"]))
    guest.write("/tmp/fake/Adafruit_PureIO/spi.py", BLINKA_SPI)
    program = start("/tmp/fake")
    program.do(
        "import lgpio, RPi.GPIO as GPIO; from Adafruit_PureIO.spi import SPI;"
        "from own_driver import *; chip, spi = lgpio.gpiochip_open(0), SPI(device=(0, 0));"
        "GPIO.setmode(GPIO.BCM); GPIO.setup([7, 5], GPIO.OUT); lgpio.gpio_claim_output(chip, 24)"
    )
    set_dc = "lambda level: lgpio.gpio_write(chip, 24, level)"
    check_each(
        program,
        [(panel, f"GPIO.output([7, 5], [0, 1]); device = on_spi(Mono, {set_dc}, spi.writebytes)")],
    )
    program.do("GPIO.output(7, 1); lgpio.gpio_write(chip, 6, 1); spi.writebytes(b'other')")
    assert program.ask("print(spi.sent)") == "[b'other']"
    assert program.ask("print(lgpio.calls)") == "[('gpiochip_open', 0), ('gpio_write', 0, 6, 1)]"
    calls = "[('setup', 5, 0), ('output', 5, 1)]"
    assert program.ask("print(GPIO.calls)") == calls
    assert program.end() == ""


def test_other_pins_work_as_with_the_libraries_alone(guest, start):
    guest.attach(Wiring("nhd312"))
    program = start()
    program.do(f"{SUBCLASSES}\nimport RPi.GPIO as GPIO; device = ssd1322(spi())")
    program.do("GPIO.setup(17, GPIO.IN); GPIO.cleanup(); GPIO.setmode(GPIO.BCM)")
    program.do("GPIO.remove_event_detect(17); GPIO.setup(chanlist=[5, 24], direction=GPIO.OUT)")
    calls = "[('setup', 17, 1), ('remove_event_detect', 17), ('setup', 5, 0)]"
    assert program.ask("print(GPIO.calls)") == calls


def test_a_library_that_is_not_installed_stays_missing(guest):
    guest.write("/tmp/missing.py", "try:\n import RPi.GPIO\nexcept ImportError:\n import lgpio")
    guest.write("/tmp/parent.py", "import os, sys; os.system(sys.executable + ' /tmp/missing.py')")
    done = guest.run(f"{peers.luma(guest)} -m nhd_oled /tmp/parent.py", SLOW)
    (line,) = done.stderr.splitlines()
    assert line == 'nhd_oled: the library lgpio is missing: run "sudo apt install python3-lgpio"'


def test_an_array_is_sent_as_its_memory(guest, start):
    panel = guest.attach(Wiring("nhd312"))
    program = start()
    program.do(f"{IMPORTS}\nimport numpy; GPIO.setmode(GPIO.BCM); spi = spidev.SpiDev(0, 0)")
    for array in "reshape(1, -1)", "view('uint16')":
        as_array = f"numpy.array(values, 'uint8').{array} if len(values) > 99 else values"
        write = f"lambda values: spi.writebytes2({as_array})"
        code = f"device = on_spi(Grey, lambda level: GPIO.output(24, level), {write})"
        check_each(program, [(panel, code)])
        program.do("device.display(Image.new('L', (256, 64)))")


def test_the_picture_lasts_from_one_program_to_the_next(guest, start):
    panel = guest.attach(Wiring("nhd223", "i2c", reset=None))
    guest.sh("mkdir -p /dev/shm")
    picture, dark = Picture.noise(128, 32).quantised(2), Picture.filled(128, 32)
    negative = Picture(128, 32, bytes(255 - grey for grey in picture.pixels))
    opening = "import smbus2, own_driver; write = smbus2.SMBus(0).write_i2c_block_data"
    program = start()
    program.do(f"{opening}; device = own_driver.on_i2c(lambda *rest: write(0x3C, *rest))")
    program.draw(picture)
    assert program.end() == ""

    for commands, wanted in ("a7", negative), ("a6 ae af", picture), ("ae", dark), ("af", picture):
        program = start()
        program.do(opening)
        for opcode in commands.split():
            program.do(f"write(0x3C, 0, [0x{opcode}])")
        assert program.end() == ""
        panel.settle()
        assert panel.glass() == wanted, commands


@pytest.mark.parametrize(
    ("before", "after", "warns"),
    [
        ("GPIO.setup(25, GPIO.OUT); GPIO.output(25, 0); GPIO.output(25, 1)", "", False),
        ("", "GPIO.setup(25, GPIO.OUT); GPIO.output(25, 0); GPIO.output(25, 0)", True),
        ("gpiozero.Button(25)", "", True),
    ],
    ids=["a reset", "a lamp", "a button"],
)
def test_the_default_reset_pin_of_an_i2c_panel(guest, start, before, after, warns):
    panel = guest.attach(Wiring("nhd223", "i2c"))
    program = start()
    program.do(f"{IMPORTS}\nGPIO.setmode(GPIO.BCM); bus = smbus2.SMBus(0); {before}")
    check_each(program, [(panel, "device = on_i2c(rdwr)")])
    picture = panel.glass()
    program.do(after)
    panel.settle()
    assert panel.glass() == picture
    assert ["no_reset" in line for line in program.end().splitlines()] == [True] * warns


def test_the_manuals_line_for_lumas_framebuffer(guest):
    panel = guest.attach(Wiring("nhd312"))
    guest.sh(f"ln -sf fb{panel.fb_number} /dev/fb-oled")
    manual = (PROJECT / "Documentation/reference/python.md").read_text()
    program = Prompt(guest, peers.luma(guest))
    program.do("import os; from luma.core.device import linux_framebuffer")
    check_each(program, [(panel, re.search("^device = linux_framebuffer.*", manual, re.M)[0])])


def test_pip_installs_the_module_from_a_git_url(tmp_path):
    debian.install("git", "python3-pip", "python3-setuptools", "python3-wheel", "python3-venv")
    source, environment = tmp_path / "source", tmp_path / "environment"
    shutil.copytree(PROJECT / "tools", source / "tools")
    shutil.copy(PROJECT / "pyproject.toml", source)
    who = "-c user.name=test -c user.email=test@nhd-oled.invalid"
    commit = f"git init -q && git add . && git {who} commit -qm source"
    subprocess.run(commit, shell=True, cwd=source, check=True)

    def python(*words, program=environment / "bin/python"):
        clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        return subprocess.check_output([program, *words], cwd=tmp_path, env=clean, text=True)

    # Debian's pip and setuptools do the work, so that this needs no network.
    python("-m", "venv", "--without-pip", environment, program=sys.executable)
    options = "--no-deps", "--no-index", "--no-build-isolation", "--wheel-dir", tmp_path
    python("-m", "pip", "wheel", *options, f"git+file://{source}", program=sys.executable)
    (wheel,) = tmp_path.glob("*.whl")
    target = "--python", environment / "bin/python"
    python("-m", "pip", *target, "install", "--no-deps", wheel, program=sys.executable)

    def files(folder):
        return {path.relative_to(folder) for path in Path(folder).glob("nhd_oled/**/*.py")}

    assert files(next(environment.glob("lib/*/site-packages"))) == files(PROJECT / "tools/python")
    (tmp_path / "probe.py").write_text(
        "from importlib.metadata import *; print(version('nhd-oled'), *requires('nhd-oled'))"
    )
    version = re.search(r'PACKAGE_VERSION="([\d.]+)', (PROJECT / "dkms.conf").read_text())[1]
    assert python("-m", "nhd_oled", "probe.py").split() == [version, "luma.core", "pillow"]
