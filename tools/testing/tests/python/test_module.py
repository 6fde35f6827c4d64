# SPDX-License-Identifier: GPL-2.0
"""The Python module nhd_oled, in the guest with Debian's luma.core."""

import signal

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from rig.programs import command, peers
from support import SUPPORT
from support.container import container
from support.controls import backlight, set_attribute, set_brightness
from support.python_program import SLOW, Prompt


@pytest.fixture
def python(guest):
    """The Python of a virtual environment with Debian's packages, the module and an RPi.GPIO."""
    inside = guest.debian("luma", [*peers.LUMA_PACKAGES, "python3"])
    if not guest.exists("/tmp/env"):
        # The copy is one in which Python can keep what it has compiled.
        guest.sh(
            f"{peers.luma(guest)} -m venv --without-pip --system-site-packages /tmp/env && "
            f"cp -r {guest.path(PROJECT / 'tools/python/nhd_oled')} /tmp && "
            f"ln -s /tmp/nhd_oled {guest.path(SUPPORT / 'fake_pi/RPi')} /tmp/env/lib/*/site-*/",
            timeout=SLOW,
        )
    return f"{inside} /tmp/env/bin/python"


# A program for luma.oled, with a look at both panels after each step
TOUR = [
    """
import random
from PIL import Image
from luma.core import cmdline, legacy
from luma.core.interface.serial import i2c, spi
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from luma.oled.device import ssd1306, ssd1309, ssd1322
import luma.oled.device

def sketch(device, **options):
    with canvas(device, **options) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.ellipse((5, 20, 50, 60), fill="orange", outline="blue")
        draw.text((3, 3), "Hello", fill="white")

def from_options(*words):
    return cmdline.create_device(cmdline.create_parser("").parse_args(words))

serial = spi(device=0, port=0, gpio_DC=24, gpio_RST=25, reset_hold_time=0.001)
serial._spi.max_speed_hz = 10_000_000
grey, mono = ssd1322(serial), ssd1309(i2c(port=0, address=0x3C))
sketch(grey); sketch(mono)
""",
    """
grey.display(Image.frombytes("RGB", grey.size, random.Random(1).randbytes(3 * 256 * 64)))
sketch(mono, dither=True)
""",
    "grey.hide(); mono.hide()",
    """
sketch(grey)
with canvas(mono) as draw:
    legacy.text(draw, (0, 0), "Lit by 1", fill=1)
grey.show(); mono.show()
""",
    "grey.command(0xA7); mono.command(mono._const.INVERTDISPLAY)",
    """
for device in grey, mono:
    device.command(0xA6)
    sketch(view := viewport(device, 300, 100))
    view.set_position((7, 9))
""",
    """
grey, mono = ssd1322(serial, 256, 64, 1, "1"), luma.oled.device.ssd1306(i2c(None, 0), rotate=3)
sketch(grey); sketch(mono)
""",
    """
grey.command(0xAE); grey.command(0xB3, 0x91); grey.command(0xAF); grey.command(0xA0, 0x06, 0x11)
mono.command(0xAE, 0xD5, 0xF0, 0xAF); mono.command(0x81); mono.command(0xA7)
mono.command(0xA0); mono.command(0xC0)
grey.clear(); sketch(grey); sketch(mono)
""",
    """
grey.command(0x15, 30, 31); grey.command(0x75, 2, 9); grey.command(0x5C); grey.data([0xF7] * 32)
mono.command(0x21, 8, 15, 0x22, 1, 2); mono.data([0x5A] * 16)
""",
    """
for device in grey, mono:
    terminal(device, animate=False).println("one\\ttwo, and three")
""",
    """
grey = from_options(*"-d ssd1322 -i spi --width 256 -r 2 --gpio-reset-hold-time 0.001".split())
mono = from_options("--i2c-port=0", "--i2c-address=0x3c")
sketch(grey); sketch(mono)
""",
]
# luma.oled needs RPi.GPIO.
RPI_GPIO = """
from rig.programs.luma_frames import Gpio
_gpio, LOW, HIGH, OUT, BCM = Gpio(), 0, 1, 0, 0
output, setmode = _gpio.output, lambda mode: None
def setup(pin, direction):
    if pin not in _gpio._lines:
        _gpio.setup(pin, direction)
"""


def test_the_glass_is_the_same_as_with_luma_oled(guest):
    guest.sh("mkdir -p /tmp/pi/RPi")
    guest.write("/tmp/pi/RPi/GPIO.py", RPI_GPIO)
    panels = guest.attach_all(peers.spidev("nhd312"), peers.i2c_dev("ssd1309"))
    program = Prompt(guest, peers.luma(guest).replace("PYTHONPATH=", "PYTHONPATH=/tmp/pi:"))
    wanted = []
    for step in TOUR:
        program.do(step)
        wanted.append([panel.glass() for panel in panels])
    assert program.end() == ""
    last = [panel.glass() for panel in panels]
    assert all(len(set(pictures)) >= len(TOUR) - 1 for pictures in zip(*wanted, strict=True))
    guest.wire.violations()  # luma.oled's own, which test_peers.py looks at
    guest.tidy()

    panels = guest.attach_all(Wiring("nhd312"), Wiring("ssd1309", "i2c", reset=None))
    program = Prompt(guest, f"{peers.luma(guest)} -m nhd_oled")
    for step, pictures in zip(TOUR, wanted, strict=True):
        program.do(step)
        for panel, picture in zip(panels, pictures, strict=True):
            panel.expect(picture)
    assert program.end() == ""
    assert [panel.glass() for panel in panels] == last


def test_the_framebuffer_is_left_as_it_was(guest, python):
    panels = guest.attach_all(Wiring("nhd312"), Wiring("nhd223", "i2c", reset=None))
    program = Prompt(guest, python)
    for panel in panels:
        dark, before = Picture.filled(*panel.size), Picture.marked(*panel.size)
        for depth, page in (1, 0), (1, 1), (8, 1), (16, 0), (24, 1), (32, 1), (32, 0):
            with panel.fbdev() as fbdev:
                fbdev.set_depth(depth)
                fbdev.set_pages(page + 1)
                fbdev.pan(0, top := page * dark.height)
                fbdev.write(before, 0, top)
            with panel.fbdev() as fbdev:
                found = fbdev.var
            drawn = Picture.noise(*panel.size, depth).quantised(2 if depth == 1 else 16)
            for persist, left in (True, drawn), (False, dark):
                program.do(f"import nhd_oled; device = nhd_oled.panel('{panel.wiring.device}')")
                panel.expect(dark)
                program.draw(drawn)
                panel.expect(drawn)
                panel.watch(panel.expected(left))
                program.do(f"device.persist = {persist}; device.cleanup()")
                with panel.fbdev() as fbdev:
                    assert fbdev.var == found
                panel.settle(0.03)
                assert panel.glass() == panel.expected(left)
                assert not panel.flickered

    # The usual way to keep a picture in programs that are older than persist
    program.draw(before)
    program.do("device.cleanup = lambda: None")
    assert program.end() == ""
    panel.settle()
    assert panel.glass() == before


def test_a_user_keeps_the_console_off_and_sets_the_contrast(guest, python):
    command.install(guest)
    panel = guest.attach(Wiring("nhd312"))
    panel.take_console()
    guest.write("/dev/tty1", "\033[?25l\033[2J\033[Hconsole")
    assert wait_until(lambda: any(panel.glass().pixels))
    panel.settle()
    console, drawn, drive = panel.glass(), Picture.marked(*panel.size), panel.drive
    nodes = f"/dev/fb{panel.fb_number} /dev/dri/card{panel.card_number}"
    brightness = f"{panel.sysfs}/backlight/nhd-oled-spi0.0/brightness"

    program = Prompt(guest, python)
    program.do("import nhd_oled.device, os; os.setgid(44); os.setuid(1000)")
    refusal = program.ask("nhd_oled.panel()")
    assert refusal.startswith("DevicePermissionError: no permission for /dev/")
    assert "adduser $USER video" in refusal
    guest.sh(f"chgrp 44 {nodes} && chmod 660 {nodes}")
    with panel.card():
        assert "another program holds spi0.0" in program.ask("nhd_oled.panel()")
    program.do("device = nhd_oled.panel()")
    assert program.ask("print(device.mode, device.size)") == "RGB (256, 64)"

    program.draw(drawn)
    panel.expect(drawn)
    guest.write("/dev/tty1", "\033[2J\033[Hconsole")
    panel.settle()
    assert panel.glass() == drawn

    program.do("device.contrast(10); device.contrast(20)")
    assert panel.drive == drive
    guest.sh(f"chgrp 44 {brightness} && chmod g+w {brightness}")
    for contrast in 0, 1, 30, 127, 200, 255:
        program.do(f"device.contrast({contrast})")
        assert panel.register(0xC1)[0] == pytest.approx(contrast, rel=0.1, abs=2)
        assert panel.lit
    program.do("device.command(0xC1, 50, 0xAE)")
    assert wait_until(lambda: not panel.lit)
    program.do("device.cleanup()")
    panel.expect(console)
    assert panel.drive == drive

    # The console comes back whole, and not the picture that was drawn over it.
    guest.sh("nhd-oled test")
    program.do("device = nhd_oled.panel(rotate=1, mode='1')")
    program.draw(drawn.turned(90))
    panel.expect(drawn)
    (warning,) = program.errors.splitlines()
    assert "the contrast stays" in warning
    guest.call("kill", program.pid, signal.SIGKILL)
    panel.expect(console)


def test_ways_to_name_a_panel_and_mistakes(guest, python):
    program = Prompt(guest, f"{python} -m nhd_oled")
    program.do(
        "import nhd_oled, os, types; from luma.oled.device import *; from luma.core import cmdline;"
        "from luma.core.interface.serial import *; from luma.core.interface.parallel import *"
    )
    assert "no panel found" in program.ask("ssd1322(spi())")
    wide, small, turned, parallel = guest.attach_all(
        Wiring("nhd27", number=1, select=2),
        Wiring("nhd223", "i2c", number=1, reset=None),
        Wiring("nhd223", "i2c", number=3, address=0x3D, reset=None, node={"rotation": 90}),
        Wiring("nhd223", "6800", reset=None, dc=26),
    )
    smbus = "types.SimpleNamespace(fd=os.open('/dev/i2c-1', 0))"
    options = "cmdline.create_parser('').parse_args(['-d', 'ssd1305', '--height', '32'])"
    for seed, (panel, code) in enumerate(
        [
            (wide, "ssd1322_nhd(spi(None, None, 1, 2, 16_000_000), 256)"),
            (wide, "ssd1322(serial_interface=gpio_cs_spi(port=1, gpio_CS=5), width=128)"),
            (wide, "ssd1309(bitbang(SCLK=1, SDA=2), mode='RGB', unknown=1)"),
            (wide, f"nhd_oled.panel('/dev/fb{wide.fb_number}')"),
            (small, "ssd1305()"),
            (small, f"sh1106(i2c({smbus}, port=7), 128, 32)"),
            (small, "ssd1306(i2c(bus=object(), address='0x3c'), height=32)"),
            (small, "type('Own', (ssd1306,), {})(height=32)"),
            (small, f"cmdline.create_device({options})"),
            (turned, f"nhd_oled.panel('card{turned.card_number}')"),
            (parallel, "ssd1305(bitbang_6800())"),
        ]
    ):
        program.do(f"device = {code}")
        program.draw(picture := Picture.noise(*panel.mode, seed))
        panel.expect(picture)

    for code, kind, words in [
        ("nhd_oled.panel()", "NotFound", "several panels: call nhd_oled.panel() with one of"),
        ("nhd_oled.panel('spi9.0')", "NotFound", 'no panel called "spi9.0"'),
        ("ssd1322(spi())", "NotFound", "no panel at spi address spi0.0"),
        ("ssd1306(i2c(port=7))", "NotFound", "the address of 1-003c, 3-003d, oled-0, spi1.2"),
        ("i2c(address='3c')", "Address", "invalid: 3c"),
        ("ssd1306()", "DisplayMode", "128x64, but 1-003c is 128x32: give it width=128, height=32"),
        ("ssd1305(i2c(port=3, address=61))", "DisplayMode", "take rotate out"),
        ("nhd_oled.panel('1-003c', rotate=90)", "DisplayMode", "use 0, 1, 2 or 3"),
        ("nhd_oled.panel('1-003c', mode='P')", "DisplayMode", 'use "1" or "RGB"'),
        ("device.display(Image.new('1', (8, 8)))", "DisplayMode", "image.resize(device.size)"),
        ("nhd_oled.panel('1-003c').contrast(256)", "DisplayMode", "use 0 to 255"),
    ]:
        answer = program.ask(code)
        assert answer.startswith(f"Device{kind}Error: ")
        assert words in answer
        assert "\n" not in answer

    program.do("import luma.oled.const")
    assert program.ask("print(luma.oled.const.ssd1322.SETCONTRAST)") == str(0xC1)
    program.do("device.command(device._const.SETCONTRAST, 255)")
    assert parallel.drive == 255
    program.do("device.command(0xD9, 0xAE); device.command(0x2F)")
    assert parallel.glass() == parallel.expected(picture)
    parallel.unbind()
    assert '"nhd-oled doctor" tells why' in program.ask("device.clear()")
    (warning,) = program.end().splitlines()
    assert "scrolling (command 2F) is left out" in warning


PROGRAM = """\ufeff# As Notepad saves it\r
import sys, helper\r
from luma.core.interface.serial import i2c\r
from luma.oled.device import ssd1306\r
if __name__ == "__main__":\r
    device = ssd1306(i2c(port=0), height=int(sys.argv[1]))\r
    device.persist = True\r
    device.display(helper.WHITE)\r
    print(sys.argv[2:])\r
    sys.exit(7)"""


def test_the_command(guest, python):
    panel = guest.attach(Wiring("nhd223", "i2c"))
    guest.sh("mkdir -p '/tmp/a folder'")
    guest.write("/tmp/a folder/program.py", PROGRAM)
    white = "from PIL import Image; WHITE = Image.new('1', (128, 32), 1)"
    guest.write("/tmp/a folder/helper.py", white)

    def run(arguments, python=python):
        result = guest.run(f"{python} -m nhd_oled {arguments}", SLOW)
        return result.status, result.stdout, result.stderr.splitlines()

    assert run("'/tmp/a folder/program.py' 32 --help 'a b'") == (7, "['--help', 'a b']\n", [])
    panel.settle()
    assert panel.glass() == Picture.filled(128, 32, 255)

    status, _, (line,) = run("'/tmp/a folder/program.py' 64")
    assert status == 1
    assert line.startswith("nhd_oled: the program asks for 128x64")
    assert run("lost.py") == (1, "", ["nhd_oled: cannot open lost.py: No such file or directory"])
    assert run("")[0] == 2
    guest.write("/tmp/bare.py", "import luma.oled.device")
    without_luma = python.replace("/tmp/env/bin/python", "env PYTHONPATH=/tmp python3 -S")
    status, _, (line,) = run("/tmp/bare.py", without_luma)
    assert status == 1
    assert "sudo apt install python3-luma.oled" in line


def test_the_last_picture_drawn_wins_and_no_older_one_comes_back(guest, python):
    command.install(guest)
    panel = guest.attach(Wiring("nhd223"))
    dark = Picture.filled(128, 32)
    first, second, third = (Picture.noise(128, 32, seed) for seed in range(3))
    guest.sh("nhd-oled text splash")
    idle, alert = Prompt(guest, python, "idle"), Prompt(guest, python, "alert")
    for program in idle, alert:
        program.do("import nhd_oled, os, time")
    idle.do("device = nhd_oled.panel()")
    idle.draw(first)
    alert.do("device = nhd_oled.panel()")
    alert.draw(second)
    panel.expect(second)
    idle.draw(first)
    panel.expect(first)

    # A program that ends takes away its own picture, and no other.
    alert.do("device.cleanup()")
    panel.settle()
    assert panel.glass() == panel.expected(first)
    for persist, left in (False, dark), (True, second):
        alert.do(f"device = nhd_oled.panel(); device.persist = {persist}")
        alert.draw(second)
        alert.do("device.cleanup()")
        panel.settle()
        assert panel.glass() == panel.expected(left)

    killed = Prompt(guest, python, "killed")
    killed.do("import nhd_oled; device = nhd_oled.panel(); device.persist = True")
    killed.draw(first)
    guest.call("kill", killed.pid, signal.SIGKILL)
    assert killed.end() == ""
    panel.settle()
    assert panel.glass() == panel.expected(first)

    # A child that outlives its parent
    alert.load(third)
    alert.do(
        "device = nhd_oled.panel()\n"
        "if not os.fork():\n"
        "    os.close(1)\n"
        "    while not os.path.exists('/tmp/go'): time.sleep(0.05)\n"
        "    device.persist = True; device.display(image); device.cleanup(); os._exit(0)"
    )
    assert alert.end() == ""
    guest.write("/tmp/go", "")
    panel.expect(third, timeout=60)

    guest.sh("nhd-oled text alert")
    assert panel.glass() not in (dark, panel.expected(third))
    assert "a program draws on it" in guest.run("nhd-oled doctor").stdout
    idle.draw(first)
    panel.expect(first)
    panel.watch(dark)
    guest.call("kill", idle.pid, signal.SIGTERM)
    panel.expect(dark)
    panel.settle()
    assert panel.glass() == dark and not panel.flickered


def test_an_alert_outlasts_the_end_of_a_program_that_sent_bytes(guest, python):
    command.install(guest)
    panel = guest.attach(Wiring("nhd223"))
    program = Prompt(guest, python)
    program.do("import nhd_oled, os; device = nhd_oled.panel()")
    program.do("device.command(0x20, 0, 0x21, 4, 131, 0x22, 0, 3); device.data([255] * 512)")
    for alerts in range(1, 5):
        guest.sh("nhd-oled text alert; " * alerts)
        alert = panel.glass()
        program.do("device.cleanup()")
        panel.settle()
        assert panel.glass() == alert
        assert "/dev/" not in guest.sh(f"ls -l /proc/{program.pid}/fd/")
        program.do("device.show(); device.data([255] * 512)")


THREAD = """
import threading
from PIL import Image
def paint():
    while True:
        device.display(Image.new("1", device.size, 1))
        time.sleep(0.03)
threading.Thread(target=paint, daemon=True).start()
"""


def test_off_stays_off_and_on_lights(guest, python):
    panel = guest.attach(Wiring("nhd223"))
    frame = Picture.marked(128, 32)
    program = Prompt(guest, python)
    # This runs after every other handler, and gives the thread below time to draw.
    program.do("import atexit, time; atexit.register(time.sleep, 0.3); import nhd_oled")

    program.do("device = nhd_oled.panel(); device.contrast(10)")
    set_brightness(panel, 0)
    program.do("device.contrast(200); device.show(); device.cleanup()")
    assert not panel.lit
    set_brightness(panel, 20)
    guest.write(f"{backlight(panel)}/bl_power", 4)
    program.do("device = nhd_oled.panel(); device.contrast(200); device.show(); device.cleanup()")
    assert not panel.lit
    guest.write(f"{backlight(panel)}/bl_power", 0)
    assert panel.lit and guest.read(f"{backlight(panel)}/brightness") == "20"

    panel.lose_power()  # As after a pulse of /RES that the driver knows nothing of
    program.do("device = nhd_oled.panel()")
    program.draw(frame)
    panel.expect(frame)
    panel.violations()

    set_attribute(panel, "idle_timeout", 2)
    assert wait_until(lambda: not panel.lit)
    program.do("device.show()")
    panel.expect(frame)
    set_attribute(panel, "idle_timeout", 0)

    program.do(THREAD)
    panel.expect(Picture.filled(128, 32, 255))
    assert program.end() == ""
    panel.settle()
    assert panel.glass() == Picture.filled(128, 32)


def test_a_container_with_only_the_nodes_of_one_panel(guest, python):
    _, panel = guest.attach_all(Wiring("nhd223", "i2c", reset=None), Wiring("nhd312"))
    program = Prompt(guest, f"{container(panel, '/debian/luma')} {python} -m nhd_oled")
    program.do(
        "import nhd_oled, os, spidev, RPi.GPIO as GPIO; from luma.oled.device import ssd1322;"
        "from luma.core.interface.serial import spi; os.setgid(1000); os.setuid(1000)"
    )
    for seed, code in enumerate(["nhd_oled.panel()", "nhd_oled.panel('/dev/fb-oled')"]):
        program.do(f"device = {code}; device.contrast(10)")
        program.draw(frame := Picture.noise(256, 64, seed))
        panel.expect(frame)
    assert "--device /dev/dri/oled" in program.ask("nhd_oled.panel('0-003c')")

    program.do("device = ssd1322(spi())")
    program.draw(frame := Picture.marked(256, 64))
    set_attribute(panel, "idle_timeout", 2)
    assert wait_until(lambda: not panel.lit)
    program.do("GPIO.output(24, 0); spidev.SpiDev(0, 0).xfer([0xAF])")
    panel.expect(frame)
    (warning,) = program.end().splitlines()
    assert "the contrast stays" in warning


RESTARTS = """
import multiprocessing, os, sys
from PIL import Image
from luma.core.interface.serial import i2c
from luma.oled.device import ssd1306

def paint():
    device = ssd1306(i2c(port=0), height=32)
    device.persist = True
    device.display(Image.new("1", device.size, 1))

if __name__ == "__main__":
    if sys.argv[1:] != ["again"]:
        os.execv(sys.executable, [sys.executable, sys.argv[0], "again"])
    multiprocessing.get_context("spawn").Process(target=paint).start()
"""


def test_the_stand_ins_last_through_a_restart_and_a_spawn(guest, python):
    panel = guest.attach(Wiring("nhd223", "i2c"))
    guest.write("/tmp/restarts.py", RESTARTS)
    done = guest.run(f"{python} -m nhd_oled /tmp/restarts.py", SLOW)
    assert (done.status, done.stderr) == (0, "")
    panel.expect(Picture.filled(128, 32, 255))


@pytest.mark.parametrize("persist", [False, True])
def test_a_program_goes_on_beneath_a_cover(guest, python, persist):
    command.install(guest)
    panel = guest.attach(Wiring("nhd312"))
    first, second = (Picture.noise(*panel.size, seed).quantised(16) for seed in (1, 2))
    program = Prompt(guest, python)
    program.do(f"import nhd_oled; device = nhd_oled.panel(); device.persist = {persist}")
    program.draw(first)
    cover = "nhd-oled text --invert --at 40x20+8+8 --for {} ''"

    def covered(picture):
        return picture.pasted(Picture.filled(40, 20, 255), 8, 8)

    guest.sh(cover.format("100ms"))
    panel.expect(first)
    pid = int(guest.sh(cover.format("1h") + " >/dev/null 2>&1 & echo $!"))
    panel.expect(covered(first), timeout=60)
    program.draw(second)
    panel.expect(covered(second), timeout=60)
    guest.call("kill", pid, signal.SIGKILL)
    panel.expect(second, timeout=60)

    assert program.end() == ""
    panel.settle()
    assert panel.glass() == (second if persist else Picture.filled(*panel.size))
