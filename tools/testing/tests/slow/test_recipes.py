# SPDX-License-Identifier: GPL-2.0
"""The manual's recipes, pasted as they stand into Debian's systemd on QEMU's Raspberry Pi 3.

The guest's own init is the rig's agent, so systemd is process 1 of a namespace, as in a container.
"make test ARGS=slow/test_recipes.py" runs this.
"""

import lzma
import shutil
import subprocess

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host import debian
from rig.machine.panel import wait_until
from rig.pi import board_system
from rig.pi.board import Board
from rig.programs import command
from support.recipes import LOGO, LOGO_FILE, NIGHT, SPLASH, STATUS, THERMOMETER, recipe, status

PACKAGES = ["systemd", "hostname", "dash", "coreutils", "sed", "base-files", *command.RUNTIME]
MOUNT = """mount --bind /debian /debian && cd /debian && mkdir -p dev proc sys run tmp root &&
    mount --rbind /dev dev && mount --rbind /sys sys && echo root:x:0:0::/root: > etc/passwd &&
    hostname pi3 && insmod /debian/dummy.ko numdummies=1 && ip link set dummy0 up"""
# What has nothing to do with the recipes, and takes its time under emulation
MASKED = "getty.target timers.target systemd-logind.service ldconfig.service"
MASKED += " systemd-firstboot.service systemd-sysusers.service systemd-modules-load.service"
PATIENCE = 300


@pytest.fixture
def pi(tmp_path, monkeypatch):
    """A Pi with the console on its panel, and Debian with the command under /debian."""
    root = tmp_path / "debian"
    shutil.copytree(debian.unpack("systemd", "bookworm", "arm64", PACKAGES), root, symlinks=True)
    (root / "usr/bin/nhd-oled").write_bytes(command.build("arm64").read_bytes())
    (root / "usr/bin/nhd-oled").chmod(0o755)
    (root / "usr/bin/sh").symlink_to("/bin/dash")
    network_card = next(board_system.kernel().folder.glob("usr/lib/modules/**/net/dummy.ko.xz"))
    (root / "dummy.ko").write_bytes(lzma.decompress(network_card.read_bytes()))

    # The kernel unpacks one archive after another. This one leaves out what only takes room.
    pack = "find debian ! -path '*/usr/share/*' ! -path '*/gconv/*' | cpio --quiet -oHnewc -R0:0"
    archive = subprocess.check_output(pack, shell=True, cwd=tmp_path)
    (initramfs := tmp_path / "both").write_bytes(board_system.initramfs().read_bytes() + archive)
    monkeypatch.setattr(board_system, "initramfs", lambda: initramfs)
    with Board("nhd-oled-spi,nhd223", Wiring("nhd223"), "console=tty0") as board:
        board.sh(MOUNT)
        yield board
        assert board.complaints() == []


def wait_for(pi, condition):
    """Wait in the guest, and ask seldom: each question slows the emulated Pi down."""
    pi.sh(f"until {condition}; do sleep 1; done", timeout=PATIENCE)


def boot(pi):
    """Start systemd. Return a function that runs a script beside it, and one that stops it."""
    masks = " ".join(f"systemd.mask={unit}" for unit in MASKED.split())
    init = f"chroot /debian /lib/systemd/systemd {masks}"
    start = f"container=rig unshare -fpm {init} > /tmp/log 2>&1 &"
    parent = int(pi.sh(f"{start} echo $!"))
    children = f"/proc/{parent}/task/{parent}/children"
    wait_for(pi, f"grep -q . {children}")
    pid = int(pi.read(children))
    wait_for(pi, f"test -e /proc/{pid}/root/run/systemd/private")

    def run(script):
        pi.write("/debian/root/script", f"cd /root\n{script}")
        return pi.sh(f"nsenter -t {pid} -m -p -r -w /bin/sh -e /root/script", timeout=PATIENCE)

    def power_off():
        pi.call("kill", pid, 9)
        wait_for(pi, f"! test -d /proc/{pid}")
        pi.write("/dev/fb0", Picture.noise(128 * 4, 32).pixels)

    return run, power_off


def expect(pi, wanted):
    """Wait for a picture at the top of the glass."""
    wait_until(lambda: pi.catch_up().glass().cropped(0, 0, *wanted.size) == wanted, PATIENCE)
    assert pi.panel.glass().cropped(0, 0, *wanted.size) == wanted, pi.read("/tmp/log")


def test_the_status_and_the_splash_show_at_once_and_after_a_boot(pi):
    # udev, which makes the link, does not run here.
    pi.sh(f"ln -sf fb0 /dev/fb-oled && {THERMOMETER.replace('/sys', '/debian/sys')}")
    run, power_off = boot(pi)
    assert "shows tty1" in run("nhd-oled console")
    run(recipe(STATUS))
    expect(pi, status("pi3", "no network"))
    power_off()

    pi.sh("ip address add 192.168.100.200/24 dev dummy0")
    run, power_off = boot(pi)
    expect(pi, status("pi3", "192.168.100.200"))
    run("systemctl disable --now oled-status")

    pi.write("/debian/root/logo.png", LOGO_FILE)
    run(recipe(SPLASH))
    expect(pi, LOGO)
    power_off()

    # This time the driver comes after the service.
    driver = "/sys/bus/spi/drivers/nhd-oled-spi"
    pi.write(f"{driver}/unbind", "spi0.0")
    run, _ = boot(pi)
    restarts = "systemctl show --value --property NRestarts oled-splash"
    run(f'while [ "$({restarts})" = 0 ]; do sleep 3; done')
    assert not pi.catch_up().lit
    pi.write(f"{driver}/bind", "spi0.0")
    expect(pi, LOGO)


def test_the_glass_is_off_at_night(pi):
    run, _ = boot(pi)
    run(f"date -s '2030-01-01 23:30'\n{recipe(NIGHT)}")
    assert wait_until(lambda: not pi.catch_up().lit, PATIENCE)
    run("nhd-oled test")
    assert not pi.catch_up().lit
    for time, lit in ("06:59:55", True), ("21:59:55", False):
        run(f"date -s '2030-01-02 {time}'")
        assert wait_until(lambda lit=lit: pi.catch_up().lit == lit, PATIENCE)
