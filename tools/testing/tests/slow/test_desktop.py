# SPDX-License-Identifier: GPL-2.0
"""`make test-desktop`: Debian's udev, labwc and plymouth, with a panel beside a second card."""

import io
import re

import pytest
from PIL import Image

from rig.hardware import wiring
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from rig.programs import command

SDL2 = ["libsdl2-2.0-0", "libegl1", "libgles2", "libgl1-mesa-dri"]
PACKAGES = {
    "bookworm": ["udev", "util-linux", "plymouth"],
    "trixie": ["udev", "util-linux", "plymouth", "labwc", "seatd", "fonts-dejavu-core"],
}
# Prints the size of the screen that SDL2 chooses.
SDL2_PROGRAM = """
import ctypes
sdl = ctypes.CDLL("libSDL2-2.0.so.0")
bounds = (ctypes.c_int * 4)()
assert sdl.SDL_Init(0x20) == 0 and sdl.SDL_GetDisplayBounds(0, bounds) == 0
print(bounds[2], bounds[3])
"""
WRAPPER = """#!/bin/sh
cd /usr/local/lib && exec ./ld-linux-aarch64.so.1 --library-path . ./nhd-oled "$@"
"""
# A Raspberry Pi's display, for which vkms then stands in
VC4 = 'gpu { compatible = "brcm,bcm2711-vc5"; };'
SUITES = pytest.mark.parametrize("suite", PACKAGES)
VIDEO = 44
PATIENCE = 180
THEME = """[Plymouth Theme]
ModuleName=script
[script]
ImageDir=/tmp/themes/picture
ScriptFile=/tmp/themes/picture/script
"""
SCRIPT = """sprite = Sprite(Image("picture.png"));
sprite.SetPosition(Window.GetX(), Window.GetY(), 0);
"""


class Machine:
    """A guest whose udev has our rules, with an SPI panel as its console and vkms as its HDMI."""

    def __init__(self, boot, suite, desktop=False, hdmi=True, module="nhd312", nodes=""):
        self.guest = guest = boot(cmdline="vt.global_cursor_default=0", nodes=nodes)
        guest.timeout = PATIENCE
        packages = [*PACKAGES[suite], *SDL2, "python3"]
        chroot = guest.debian(f"desktop-{suite}", packages, suite)
        # The command was built for other libraries than this suite may have.
        command.install(guest)
        guest.sh("mkdir -p /usr/local/lib && cp /lib/*.so* /usr/local/bin/nhd-oled /usr/local/lib")
        guest.write("/usr/local/bin/nhd-oled", WRAPPER, 0o755)
        self.debian = f"{chroot} /usr/bin/env SYSTEMD_IGNORE_CHROOT=1"
        self.etc = f"{chroot.split()[-1]}/etc"
        guest.write(f"{self.etc}/group", f"root:x:0:\nvideo:x:{VIDEO}:\n")
        guest.sh(f"mkdir -p /dev/shm /dev/pts {self.etc}/udev/rules.d")
        for rules in PROJECT.glob("packaging/*.rules"):
            guest.write(f"{self.etc}/udev/rules.d/{rules.name}", rules.read_bytes())
        self.sh("/lib/systemd/systemd-udevd --daemon 2>/tmp/udevd")

        wired = Wiring(module, node={"newhaven,desktop": desktop})
        self.panel = guest.connect(wired)
        # As on a Pi, the panel's path in sysfs sorts before that of the other card.
        guest.apply(wiring.source([wired]).replace("wire-spi0 {", "spi-0 {"))
        self.card = f"/dev/dri/card{self.panel.card_number}"
        self.fb = f"/dev/fb{self.panel.fb_number}"
        if hdmi:
            guest.sh("modprobe vkms")
        self.sh("udevadm settle")

    def sh(self, command):
        return self.guest.sh(f"{self.debian} {command}")

    def properties(self, device):
        lines = self.sh(f"udevadm info -q property {device}").splitlines()
        return dict(line.split("=", 1) for line in lines)

    def connector(self, card):
        return self.guest.sh(f"echo /sys/class/drm/card{card}-*").strip()

    def displays_of(self, program):
        """Return the cards and framebuffers that a program has open."""
        links = self.guest.sh(f"ls -l /proc/$(cat /tmp/{program}.pid)/fd")
        return set(re.findall(r"/dev/(?:dri/card|fb)\d+", links))

    def await_log(self, program, text):
        def log():
            return self.guest.read_bytes(f"/tmp/{program}.log").decode(errors="replace")

        assert wait_until(lambda: text in log(), PATIENCE), log()

    def check_console(self):
        """Fill the console's first cell, and see that alone on the glass."""
        self.guest.write("/dev/tty1", "\033[0m\033[2J\033[H\033[7m \033[0m")
        width, height = self.panel.size

        def shown():
            lit = [at for at, grey in enumerate(self.panel.glass().pixels) if grey]
            return lit and lit[0] == 0 and all(at % width < 8 and at < 16 * width for at in lit)

        assert wait_until(shown, 30), "\n".join(self.panel.glass().sketch())
        self.guest.write("/dev/tty1", "\033[2J")
        self.panel.expect(Picture.filled(width, height), 30)

    def start_labwc(self):
        self.guest.sh("mkdir -m 700 /run/user; : >/tmp/labwc.log")
        self.guest.sh(f"{self.debian} SEATD_VTBOUND=0 seatd >/tmp/seatd.log 2>&1 &")
        assert wait_until(lambda: self.guest.exists("/run/seatd.sock"), PATIENCE)
        options = "XDG_RUNTIME_DIR=/run/user WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1"
        labwc = f"{self.debian} {options} labwc --debug -s 'echo the desktop is up'"
        self.guest.sh(f"{labwc} >/tmp/labwc.log 2>&1 & echo $! >/tmp/labwc.pid")
        self.await_log("labwc", "\nthe desktop is up")

    def start_plymouth(self, timeout):
        """Start a splash, and return its picture. After `timeout`, plymouth takes framebuffers."""
        picture = self.panel.expected(Picture.noise(*self.panel.size))
        Image.frombytes("L", picture.size, picture.pixels).save(png := io.BytesIO(), "png")
        self.guest.sh("mkdir -p /tmp/themes/picture /run/plymouth; mount -t devpts pts /dev/pts")
        self.guest.sh(f"mount --bind /dev/pts {self.etc}/../dev/pts; : >/tmp/plymouth.log")
        for name, content in {
            "/tmp/themes/picture/picture.png": png.getvalue(),
            "/tmp/themes/picture/picture.plymouth": THEME,
            "/tmp/themes/picture/script": SCRIPT,
            f"{self.etc}/plymouth/plymouthd.conf": "[Daemon]\nTheme=picture\n"
            f"ThemeDir=/tmp/themes\nShowDelay=0\nDeviceTimeout={timeout}\n",
        }.items():
            self.guest.write(name, content)
        options = "splash plymouth.ignore-serial-consoles plymouth.debug=stream:/tmp/plymouth.log"
        self.sh(f"plymouthd --pid-file=/tmp/plymouth.pid --kernel-command-line='{options}'")
        self.sh("plymouth show-splash")
        return picture

    def quit_plymouth(self):
        self.sh("plymouth quit --wait")


@SUITES
def test_links_seats_and_access(boot, suite):
    machine = Machine(boot, suite)
    guest = machine.guest
    second = guest.attach(Wiring(bus="i2c", number=1, reset=None, node={"newhaven,desktop": True}))
    cards = {"spi0.0": machine.card, "1-003c": f"/dev/dri/card{second.card_number}"}
    machine.sh("udevadm settle")
    for name, card in cards.items():
        assert guest.sh(f"readlink -f /dev/dri/oled-{name}").strip() == card
    assert guest.sh("readlink -f /dev/dri/oled").strip() in cards.values()
    assert guest.sh("readlink -f /dev/fb-oled-spi0.0").strip() == machine.fb

    # logind starts a login screen on every seat that has a master.
    for device in machine.card, machine.fb, machine.connector(0):
        properties = machine.properties(device)
        assert properties["ID_SEAT"] == "seat-oled"
        assert "master-of-seat" not in properties["TAGS"]
    assert ":systemd:" in machine.properties(machine.fb)["CURRENT_TAGS"]
    wanted = machine.properties(machine.fb)["SYSTEMD_WANTS"].split()
    assert wanted == ["nhd-oled-console.service", "nhd-oled-log.service"]
    for device in "/dev/dri/card1", cards["1-003c"], machine.connector(2):
        properties = machine.properties(device)
        assert "ID_SEAT" not in properties
        assert ":master-of-seat:" in properties["CURRENT_TAGS"]

    user = f"{machine.debian} setpriv --reuid=1000 --regid=1000"
    brightness = guest.sh(f"echo {machine.panel.sysfs}/backlight/*/brightness").strip()
    for device in "/dev/fb-oled-spi0.0", "/dev/dri/oled-spi0.0", brightness:
        guest.sh(f"{user} --groups={VIDEO} dash -c ': <>{device}'")
        assert "denied" in guest.run(f"{user} --clear-groups dash -c ': <>{device}'").stderr

    guest.remove()
    machine.sh("udevadm settle")
    assert not guest.exists("/dev/dri/oled-1-003c")
    assert guest.sh("readlink -f /dev/dri/oled").strip() == machine.card


@SUITES
def test_sdl2_gets_the_monitor_whichever_card_is_newer(boot, suite):
    """Debian 12's takes the last card that /dev/dri lists, and Debian 13's the first."""
    machine = Machine(boot, suite, nodes=VC4)
    machine.guest.write("/tmp/sdl2.py", SDL2_PROGRAM)

    def chosen(setting=""):
        machine.sh("udevadm settle")
        return machine.sh(f"{setting} SDL_VIDEODRIVER=kmsdrm python3 -S /tmp/sdl2.py").split()

    assert chosen() == ["1024", "768"]
    machine.panel.unbind()
    machine.panel.bind()
    assert chosen() == ["1024", "768"]
    assert chosen(f"SDL_KMSDRM_DEVICE_INDEX={machine.panel.card_number}") == ["256", "64"]


def test_labwc_leaves_the_panel_alone(boot):
    machine = Machine(boot, "trixie")
    machine.start_labwc()
    assert machine.displays_of("labwc") == {"/dev/dri/card1"}
    machine.await_log("labwc", "Virtual-1")
    machine.check_console()
    with machine.panel.card() as card:
        card.show(frame := Picture.marked(*card.size))
        machine.panel.expect(frame)


def test_labwc_takes_a_desktop_panel(boot):
    machine = Machine(boot, "trixie", desktop=True, hdmi=False)
    machine.guest.write("/dev/fb0", Picture.filled(256, 64, 255).encoded("XRGB8888"))
    machine.panel.expect(Picture.filled(256, 64, 255))
    machine.start_labwc()
    assert machine.displays_of("labwc") == {machine.card}
    # An empty desktop is black, but for the pointer.
    assert wait_until(lambda: machine.panel.glass().pixels.count(0) > 256 * 60, PATIENCE)


@SUITES
def test_plymouth_leaves_the_panel_alone(boot, suite):
    machine = Machine(boot, suite)
    machine.start_plymouth(timeout=3600)
    machine.await_log("plymouth", "Setting scan out buffer")
    assert machine.displays_of("plymouth") == {"/dev/dri/card1"}
    machine.quit_plymouth()
    machine.check_console()


@SUITES
def test_plymouth_after_its_device_timeout(boot, suite):
    """Version 24 then takes any framebuffer whose card it does not use. Version 22 heeds tags."""
    machine = Machine(boot, suite)
    machine.start_plymouth(timeout=1)
    machine.await_log("plymouth", "Timeout elapsed")
    machine.sh("plymouth --ping")
    taken = {machine.fb} if suite == "trixie" else set()
    assert machine.displays_of("plymouth") == {"/dev/dri/card1", *taken}
    machine.quit_plymouth()
    machine.check_console()


@pytest.mark.parametrize("module", ["nhd223", "nhd312"])
@SUITES
def test_a_splash_on_a_desktop_panel_is_exact(boot, suite, module):
    machine = Machine(boot, suite, desktop=True, hdmi=False, module=module)
    machine.panel.expect(machine.start_plymouth(timeout=3600), PATIENCE)
    assert machine.displays_of("plymouth") == {machine.card}
    machine.quit_plymouth()
    machine.check_console()
