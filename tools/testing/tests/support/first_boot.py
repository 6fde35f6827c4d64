# SPDX-License-Identifier: GPL-2.0
"""A machine that boots Debian's systemd and udev with what `make install` and `setup` wrote.

The firmware's framebuffer is there at first, and vkms stands in for the monitor's card. The
guest's own init is the rig's agent, so systemd is process 1 of a namespace.
"""

import os
import shutil
from functools import cache

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host import debian
from rig.host.cache import BUILD, PROJECT, locked
from rig.host.process import MAKE, run
from rig.machine import guest as machine
from rig.machine.panel import wait_until
from rig.pi import firmware
from rig.programs import command
from support import console_fonts
from support.boot_card import Card
from support.terminals import KD_GRAPHICS, KDSETMODE, framebuffer_of, size_of

PACKAGES = [
    *("systemd", "udev", "dbus", "util-linux", "login", "dash", "coreutils", "kmod", "mount"),
    *("base-files", "base-passwd", "bsdutils", *command.RUNTIME),
]
KMSCON = ["kmscon", "fonts-dejavu-core", "xkb-data"]
# The Debian packages are only unpacked. This is the part of their scripts that a boot needs.
ROOT = """
mkdir -p /upper /work /debian
mount -t overlay overlay -o lowerdir={debian},upperdir=/upper,workdir=/work /debian
cd /debian && cp -a {installed}/. . && mkdir -p dev proc sys run lib/modules
for folder in dev sys lib/modules; do mount --rbind /$folder $folder; done
for file in passwd group; do cp usr/share/base-passwd/$file.master etc/$file; done
echo messagebus:x:101:101::/:/bin/false >>etc/passwd && echo messagebus:x:101: >>etc/group
echo systemd-journal:x:102: >>etc/group
printf '%s\\n' 0123456789abcdef0123456789abcdef >etc/machine-id && echo pi >etc/hostname
mkdir -p etc/systemd/system/getty.target.wants
ln -s /lib/systemd/system/getty@.service etc/systemd/system/getty.target.wants/getty@tty1.service
mount -t tmpfs none lib/systemd/system-generators
for unit in {masked}; do ln -s /dev/null etc/systemd/system/$unit; done
"""
# These have nothing to do with screens, and take their time under emulation.
MASKED = [
    *("timers.target", "ldconfig.service", "systemd-sysusers.service", "serial-getty@.service"),
    *("systemd-hwdb-update.service", "systemd-journal-catalog-update.service"),
    *("modprobe@.service", "systemd-random-seed.service", "systemd-sysctl.service"),
    *("systemd-tmpfiles-setup-dev.service", "systemd-update-utmp.service"),
    *("systemd-update-utmp-runlevel.service", "sys-kernel-tracing.mount"),
    "systemd-localed.service",
]
# vkms has 1024x768 pixels, and the kernel's font for that has 8x16.
MONITOR_SIZE = 128, 48
PATIENCE = 300


@cache
def installed():
    """Return a folder with what `make install` puts on an arm64 machine."""
    folder = BUILD / "first-boot"
    # Another process of pytest may be booting from its own.
    root = folder / os.environ.get("PYTEST_XDIST_WORKER", "root")
    built = command.build("arm64").parent
    with locked(folder):
        shutil.rmtree(root, ignore_errors=True)
        if not (folder / "nhd-oled").is_symlink():
            (folder / "nhd-oled").symlink_to(built)
        places = f"BUILD={folder}", f"DESTDIR={root}"
        run(*MAKE, "-sf", "packaging/rules.mk", "install", *places, cwd=PROJECT)
    return root


def set_up(folder, words, desktop=False):
    """Return a boot folder of Raspberry Pi OS, after `nhd-oled setup`."""
    card = Card(folder)
    if desktop:
        card.cmdline.write_text(card.cmdline.read_text().replace("\n", " quiet splash\n"))
    card.setup(words)
    return folder


class Pi:
    """It has just left the firmware: neither the panel's driver nor the monitor's is loaded."""

    def __init__(self, boot, monkeypatch, folder, wiring=None, kmscon=False):
        self.files = installed()
        name, more = ("first-boot-kmscon", KMSCON) if kmscon else ("first-boot", [])
        self.root = debian.unpack(name, "bookworm", "arm64", [*PACKAGES, *more])
        lines = firmware.overlay_lines((folder / "config.txt").read_text())
        ours = [line for line in lines if line.startswith("nhd-oled")]
        overlays = self.files / "usr/local/lib/nhd-oled"
        # The command line is cmdline.txt alone, with the emulated machine's serial port.
        monkeypatch.setattr(machine, "CMDLINE", "panic=-1")
        self.guest = boot(
            wiring or Wiring("nhd223"),
            cmdline=(folder / "cmdline.txt").read_text().strip().replace("serial0", "ttyAMA0"),
            nodes=firmware.header_buses() + firmware.FRAMEBUFFER,
            edit_tree=lambda tree: firmware.apply(tree, *ours, folder=overlays),
            describe=False,
            load=False,
            kmemleak=False,
        )
        self.guest.timeout = PATIENCE
        self.panel = self.guest.panels[0]
        self._init = None
        self._lines = 0

    def probe_panel(self):
        """Load the driver, as the initramfs does."""
        self.guest.coldplug()

    def probe_monitor(self, kind):
        """Replace the firmware's framebuffer. A DSI display's gets a number of its own."""
        remove = "echo 5d000000.framebuffer >/sys/bus/platform/drivers/simple-framebuffer/unbind"
        add = "modprobe vkms"
        steps = {None: [remove], "hdmi": [remove, add], "dsi": [add, remove]}
        self.guest.sh(" && ".join(steps[kind]))

    def start_systemd(self, prepare="", arguments=""):
        """`prepare` is a script that runs in the root's folder first."""
        guest = self.guest
        places = {"debian": guest.path(self.root), "installed": guest.path(self.files)}
        guest.sh("set -e" + ROOT.format(**places, masked=" ".join(MASKED)) + prepare)
        systemd = f"/lib/systemd/systemd {arguments}"
        guest.sh(f"unshare -fpm chroot /debian {systemd} </dev/null &>/dev/null &")
        self.wait_for("test -e /proc/$(pidof systemd | cut -d' ' -f1)/root/run/systemd/private")
        self._init = min(map(int, guest.sh("pidof systemd").split()))

    def start_desktop(self, monitor):
        """Take tty7 and the monitor's card, as a display manager does."""
        self.guest.sh("chvt 7")
        self.guest.ioctl(self.guest.open("/dev/tty7"), KDSETMODE, KD_GRAPHICS)
        if monitor:
            name = self.guest.sh("ls -d /sys/devices/*/vkms/drm/card*").strip().split("/")[-1]
            self.guest.open(f"/dev/dri/{name}")

    def wait_for(self, condition):
        """Wait in the guest, and ask seldom: each question slows it down."""
        self.guest.sh(f"until {condition}; do sleep 1; done 2>/dev/null")

    def sh(self, script):
        self.guest.write("/debian/script", f"PATH=/usr/local/bin:$PATH\n{script}")
        return self.guest.sh(f"nsenter -t {self._init} -m -p -r -w /bin/dash -e /script")

    def settle(self):
        """Wait for the end of the boot, and of all that udev has asked for."""
        self.sh(
            "systemctl is-system-running --wait || :; udevadm settle --timeout 300\n"
            'while [ -n "$(systemctl list-jobs --no-legend)" ]; do sleep 1; done'
        )
        assert "nhd-oled" not in self.sh("systemctl --failed"), self.journal()

    def journal(self):
        return self.sh("journalctl --unit '*oled*'")

    @property
    def front(self):
        return int(self.guest.read("/sys/class/tty/tty0/active").removeprefix("tty"))

    def screen_of(self, vt):
        """Return the name of the framebuffer that a terminal is on."""
        names = dict(line.split(" ", 1) for line in self.guest.read("/proc/fb").splitlines())
        name = names.get(str(framebuffer_of(self.guest, vt, through=min(names))), "")
        return "panel" if "nhd" in name else "monitor" if "vkms" in name else name

    def size_of(self, vt):
        return size_of(self.guest, vt)

    def text(self):
        """Return the lines on the glass, read in the 6x8 font. Anything else reads as a space."""
        glass = self.panel.glass()
        lit = Picture(*glass.size, bytes(255 * bool(grey) for grey in glass.pixels))
        letters = {glyph: name for name, glyph in console_fonts.drawn("6x8").items() if name < "~"}
        return [
            "".join(letters.get(lit.cropped(x, y, 6, 8), " ") for x in range(0, lit.width - 5, 6))
            for y in range(0, lit.height, 8)
        ]

    def log(self):
        """Let the kernel log an error, which even `quiet` prints. Return its only word."""
        self._lines += 1
        self.guest.write("/dev/kmsg", f"<3>line{self._lines}\n")
        return f"line{self._lines}"

    def expect_log(self):
        def shown():
            # Another line of the log may push this one off the glass.
            word = self.log()
            return wait_until(lambda: word in "".join(self.text()), 15)

        assert wait_until(shown, 90), "\n".join([*self.panel.glass().sketch(), self.journal()])

    def await_journal(self, word):
        """Wait until the live log has had its time to draw a word."""
        self.sh(f"until journalctl --quiet --grep {word}; do sleep 1; done; sleep 2")

    def expect_text(self, text):
        """Wait for text on the glass, wherever its lines are broken."""
        wanted = text.replace(" ", "")
        found = wait_until(lambda: wanted in "".join(self.text()).replace(" ", ""), 90)
        assert found, "\n".join([*self.text(), self.journal()])

    def expect_no_log(self):
        before = self.panel.glass()
        self.await_journal(self.log())
        assert self.panel.glass() == before

    def check_login_on_panel(self):
        # The log has pushed the first prompt off the few lines. On a busy host, vkms's warnings
        # about its timer would do the same to the next.
        self.guest.sh("dmesg -n 4")
        self.sh("systemctl restart getty@tty1")
        assert wait_until(lambda: "pi login:" in "".join(self.text()), PATIENCE), self.text()

    def check_monitor_terminals(self, first):
        assert {self.screen_of(vt) for vt in range(first, 64)} == {"monitor"}
        assert {self.size_of(vt) for vt in range(first, 7)} == {MONITOR_SIZE}

    def check_login_on_monitor(self, vt):
        self.wait_for(f"grep -q 'pi login:' /dev/vcs{vt}")
        assert self.front == vt and self.size_of(vt) == MONITOR_SIZE
        number = self.guest.sh("grep vkms /proc/fb").split()[0]
        assert any(self.guest.read_bytes(f"/dev/fb{number}"))


def boot_in_order(pi, order, monitor, desktop=False):
    """Boot. A monitor that comes second does so when systemd has long dealt with the panel."""
    if order == "panel-first":
        pi.probe_panel()
        pi.start_systemd()
        pi.settle()
        pi.probe_monitor(monitor)
    else:
        # udev loads the panel's driver.
        pi.probe_monitor(monitor)
        pi.start_systemd()
    # This does not wait for our services, which must get along with it at any time.
    if desktop:
        pi.start_desktop(monitor)
    pi.settle()
