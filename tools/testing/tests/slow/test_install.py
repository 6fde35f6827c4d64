# SPDX-License-Identifier: GPL-2.0
"""A user's way from a git URL to a console and back, in a Debian guest with its stock kernel.

"make test-install" runs this. It takes the last commit, and each test goes on from the one before.
The host plays the Pi's firmware: it reads the guest's boot partition and applies the overlays.
"""

import re
import shutil
import subprocess
from contextlib import closing

from rig.hardware import tree
from rig.hardware.picture import Picture
from rig.hardware.wire import Wire
from rig.hardware.wiring import Wiring
from rig.host.cache import BUILD, PROJECT
from rig.machine.panel import wait_until
from rig.pi import firmware, stock

FOLDER = BUILD / "test-install"
SHARE = FOLDER / "share"
CONFIG, CMDLINE = "# Mine\ndtparam=audio=on\n", "console=tty1\n"
FUNCTIONS = r"""
list_files() {
    find / -xdev | sort >/mnt/$1
    { lsinitramfs /boot/initrd.img-*; cat /lib/modules/*/modules.dep; } >/tmp/modules
    grep -E 'nhd_(oled|multi)' /tmp/modules >>/mnt/$1 || true
}
show_console() {
    udevadm settle
    while systemctl list-jobs | grep nhd-oled; do sleep 1; done
    test "$(readlink /dev/fb-oled) $(readlink /dev/fb-oled-$1)" = "$2 $2"
    test -c /dev/dri/oled-$1
    lsinitramfs /boot/initrd.img-$(uname -r) | grep 72-nhd-oled-seat.rules
    test -z "$(dmesg | grep -E 'WARNING:|BUG:|Call trace')"
    dmesg | sed '/systemd\[1\]/,$d' | grep "Initialized nhd-oled"
    dmesg -n 1
    printf '\033[?25l' >/dev/tty1
    cat /dev/fb-oled >/mnt/frame && look boot-log
    printf '\033[2J\033[H\033[47m  \033[0m' >/dev/tty1
    cat /dev/fb-oled >/mnt/frame && stty -F /dev/tty1 size >/mnt/size && look two-cells
}
"""
# Notes what the initramfs's shell would find, and lets the boot go on in its place.
LAST_PANIC_SCRIPT = """#!/bin/sh
[ "$1" != prereqs ] || { echo nhd-oled; exit; }
{ stty -F /dev/tty1 size; cat /proc/fb; } >/run/at-the-prompt
echo 'setsid() { :; }' >>/conf/param.conf
"""
# What comes and goes on any running system, and what the second kernel brings.
NOISE = re.compile(
    r"^/(root|tmp|var/(log|cache|tmp|lib/(systemd|apt)))/|-16k|/(vmlinuz|initrd.img).old$"
    r"|^/var/lib/dpkg/[^/]*$"
)


def check_glass(panel, word):
    width, height = panel.size
    words = (SHARE / "frame").read_bytes()[: 4 * width * height]
    frame = Picture(width, height, bytes(map(max, words[0::4], words[1::4], words[2::4])))
    if word == "two-cells":
        rows, columns = map(int, (SHARE / "size").read_text().split())
        paper = 0xFF if panel.wiring.glass.levels == 2 else 0xAA
        cells = Picture.filled(2 * (width // columns), height // rows, paper)
        assert frame == Picture.filled(width, height).pasted(cells, 0, 0)
    wanted = frame.quantised(panel.wiring.glass.levels)
    assert any(wanted.pixels)
    assert wait_until(lambda: panel.glass() == wanted, 60), panel.glass().compare(wanted)
    print(*panel.glass().sketch(), sep="\n")


def boot(script, wiring, hdmi=True, mishap=""):
    """Boot with a panel, as the boot partition says."""
    partition = SHARE / "firmware"
    lines = firmware.overlay_lines((partition / "config.txt").read_text())
    base = tree.base(firmware.header_buses() + (firmware.FRAMEBUFFER if hdmi else ""))
    with closing(Wire(megabytes=2048)) as wire:
        panel = wire.connect(wiring)
        stock.run(
            FOLDER,
            FUNCTIONS + script,
            cmdline=(partition / "cmdline.txt").read_text().strip() + f" loglevel=7 {mishap}",
            hardware=(wire, firmware.apply(base, *lines, folder=partition / "overlays")),
            look=lambda word: check_glass(panel, word),
        )
        assert wire.violations() == []


def hand_over(name="firmware"):
    """Return the end of a script that shows the boot partition to the host."""
    return f"rm -rf /mnt/{name} && cp -r /boot/firmware /mnt/{name}\n"


def check_nothing_is_left(stage):
    before, after = (set((SHARE / name).read_text().splitlines()) for name in ("before", stage))
    assert [path for path in after if re.match(r"(?!/root/).*nhd.(oled|multi)", path)] == []
    assert sorted(path for path in before ^ after if not NOISE.search(path)) == []
    assert (SHARE / f"{stage}-boot/config.txt").read_text() == CONFIG
    assert (SHARE / f"{stage}-boot/cmdline.txt").read_text() == CMDLINE


def test_the_guest_gets_the_emulator_and_a_clone():
    stock.fresh(FOLDER)
    clone = ["git", "clone", "-q", "--bare", "--no-local", PROJECT, SHARE / "nhd-oled.git"]
    subprocess.run(clone, check=True)
    (SHARE / "last-panic-script").write_text(LAST_PANIC_SCRIPT)
    shutil.copytree(PROJECT / "tools/testing/emulator", SHARE / "emulator")
    # The emulator goes through DKMS too, so that the second kernel gets it.
    script = f"""
git config --global safe.directory '*'
git clone -q file:///mnt/nhd-oled.git /root/nhd-oled
cp -r /mnt/emulator /usr/src/wire-1
printf '%s\\n' PACKAGE_NAME=wire PACKAGE_VERSION=1 AUTOINSTALL=yes BUILT_MODULE_NAME=nhd_wire \\
    DEST_MODULE_LOCATION=/updates/dkms >/usr/src/wire-1/dkms.conf
dkms install wire/1
echo nhd_wire >>/etc/initramfs-tools/modules
install -D /mnt/last-panic-script /usr/share/initramfs-tools/scripts/panic/zz-test
mkdir -p /boot/firmware/overlays
printf '{CONFIG}' >/boot/firmware/config.txt
printf '{CMDLINE}' >/boot/firmware/cmdline.txt
list_files before
"""
    stock.run(FOLDER, FUNCTIONS + script)


def test_the_package_installs():
    script = """
make -C /root/nhd-oled deb
# With apt's own PATH, DKMS would miss ccache, which spares the clone a second compilation.
apt-get install -qy -o DPkg::Path=$PATH /root/nhd-oled/build/nhd-oled-dkms_*.deb
cp /root/nhd-oled/build/*.deb /mnt
cat /var/lib/dkms/nhd-oled/[0-9]*/*/*/log/make.log >/mnt/make.log
nhd-oled setup nhd312 spi
"""
    stock.run(FOLDER, script + hand_over())
    assert "warning" not in (SHARE / "make.log").read_text().lower()


def test_the_initramfs_prompt_is_on_the_monitor_and_the_log_runs_confined():
    script = """
cp /run/at-the-prompt /mnt
busybox chvt 2
until systemctl is-active nhd-oled-log; do sleep 1; done
sleep 5
cat /dev/fb-oled >/tmp/before
echo '<2>a line for the log' >/dev/kmsg
for try in $(seq 60); do cmp -s /dev/fb-oled /tmp/before || break; sleep 1; done
test $try != 60
cat /dev/fb-oled >/mnt/frame && look live-log
test -z "$(journalctl --quiet _SYSTEMD_UNIT=nhd-oled-log.service)"
"""
    boot(script, Wiring("nhd312", "spi"), mishap="break=mount panic=")
    size, *screens = (SHARE / "at-the-prompt").read_text().splitlines()
    # The firmware's framebuffer has 640x480 pixels.
    assert size == "30 80" and any("nhd-oled" in screen for screen in screens)


def test_the_console_shows_beside_hdmi_and_purge_leaves_nothing():
    script = """
show_console spi0.0 fb1
make -C /root/nhd-oled install 2>&1 | grep "apt purge nhd-oled-dkms"
apt-get purge -qy nhd-oled-dkms | grep "sudo nhd-oled setup nhd312 spi[[:space:]]*$"
list_files purged
"""
    boot(script + hand_over("purged-boot"), Wiring("nhd312", "spi"))
    check_nothing_is_left("purged")


def test_a_clone_installs():
    script = """
git clone -q file:///mnt/nhd-oled.git /root/second
make -sC /root/second install
test -z "$(git -C /root/second status --porcelain --ignored)"
dpkg -i /mnt/nhd-oled-dkms_*.deb 2>&1 | grep "sudo make uninstall"
nhd-oled setup nhd223 i2c
"""
    stock.run(FOLDER, script + hand_over())


def test_the_console_shows_without_hdmi_and_the_kernel_upgrades():
    script = """
show_console 1-003c fb0
rm /boot/firmware/overlays/*
# At first the modules do not build for the new kernel.
header=$(echo /usr/src/nhd-oled-*/compat/compat.h)
cp $header /tmp/compat.h && echo '#error' >>$header
dpkg -i /mnt/next-kernel/*.deb 2>/tmp/said
grep 'did not build for Linux .*-16k, so that kernel has no panel' /tmp/said
cp /tmp/compat.h $header
run-parts --arg=$(basename /lib/modules/*-16k) /etc/kernel/header_postinst.d
"""
    boot(script + hand_over(), Wiring("nhd223", "i2c", number=1), hdmi=False)


def test_the_console_lasts_on_the_new_kernel_and_uninstall_leaves_nothing():
    script = """
test "$(getconf PAGESIZE)" = 16384
show_console 1-003c fb0
make -C /root/second uninstall
list_files uninstalled
"""
    boot(script + hand_over("uninstalled-boot"), Wiring("nhd223", "i2c", number=1), hdmi=False)
    assert (SHARE / "size").read_text().split() == ["4", "21"]
    check_nothing_is_left("uninstalled")
