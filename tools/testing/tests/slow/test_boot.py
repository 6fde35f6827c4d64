# SPDX-License-Identifier: GPL-2.0
"""`make test-boot`: the first boot on each kind of system, in both orders of probing."""

import re

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host.cache import PROJECT
from rig.machine.panel import wait_until
from rig.programs.command import HDMI
from support import RELEASED
from support.borrowing import STRIPES, borrower
from support.first_boot import MONITOR_SIZE, PATIENCE, Pi, boot_in_order, set_up
from support.recipes import recipe

# Every pair of two choices is in some row.
SYSTEMS = [
    (None, "panel-first", "console", ""),
    (None, "panel-last", "desktop", ""),
    (None, "panel-first", "desktop", "--no-console"),
    (None, "panel-last", "console", "--no-console"),
    ("hdmi", "panel-first", "desktop", ""),
    ("hdmi", "panel-last", "console", ""),
    ("hdmi", "panel-first", "console", "--no-console"),
    ("hdmi", "panel-last", "desktop", "--no-console"),
    ("dsi", "panel-first", "console", ""),
    ("dsi", "panel-last", "desktop", ""),
    ("dsi", "panel-first", "desktop", "--no-console"),
    ("dsi", "panel-last", "console", "--no-console"),
]


@pytest.mark.parametrize(("monitor", "order", "system", "option"), SYSTEMS)
def test_a_new_setup(boot, monkeypatch, tmp_path, monitor, order, system, option):
    desktop = system == "desktop"
    pi = Pi(boot, monkeypatch, set_up(tmp_path, f"nhd223 spi {option}", desktop))
    boot_in_order(pi, order, monitor, desktop)

    if monitor:
        pi.check_monitor_terminals(1 if option else 2)
    if desktop:
        assert pi.front == 7
    elif monitor:
        pi.check_login_on_monitor(1 if option else 2)
    elif not option:
        pi.check_login_on_panel()
        assert pi.front == 1

    if option:
        pi.expect_no_log()
        assert pi.panel.glass() == Picture.filled(128, 32)
    else:
        assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (21, 4))
        pi.expect_log()
        assert "PROBLEM nothing draws" not in pi.sh("nhd-oled doctor || :")


@pytest.mark.parametrize(("order", "desktop"), [("panel-first", False), ("panel-last", True)])
def test_the_upgrade_alone_cures_a_released_setup(boot, monkeypatch, order, desktop):
    files = RELEASED / "plain/after"
    pi = Pi(boot, monkeypatch, files, Wiring("nhd312"))
    boot_in_order(pi, order, "hdmi", desktop)
    assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (42, 8))
    pi.check_monitor_terminals(2)
    if desktop:
        assert pi.front == 7
        pi.expect_no_log()
    else:
        pi.expect_log()
        pi.guest.sh("chvt 2")
        pi.check_login_on_monitor(2)


@pytest.mark.parametrize("journal", ["volatile", "persistent"])
def test_the_live_log_leaks_nothing(boot, monkeypatch, tmp_path, journal):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd312 spi"), Wiring("nhd312"))
    pi.probe_monitor("hdmi")
    pi.probe_panel()
    pi.start_systemd("mkdir -p var/log/journal" if journal == "persistent" else "")
    pi.settle()
    assert ("/var/log/journal" in pi.sh("journalctl --header")) == (journal == "persistent")
    pi.expect_log()

    # The panel has eight lines, so a secret would still be there at the end.
    pi.guest.sh("dmesg -n 4")
    pi.sh(
        "systemd-run --wait --unit first true\n"
        "systemd-cat -p emerg echo secret\n"
        "printf '%s\\n' MESSAGE=secret UNIT=secret _TRANSPORT=kernel _PID=1 PRIORITY=0 "
        "MESSAGE_ID=39f53479d3a045ac8e11786248231fbf | logger --journald\n"
        "echo '<4>secret' >/dev/kmsg\n"
        "systemd-run --wait --unit second echo secret\n"
        "systemd-run --wait --unit skipped -p ConditionPathExists=/none true\n"
        "systemd-run --wait --unit third false secret || :"
    )
    pi.expect_text(
        "Started first.service Started second.service Started third.service FAILED third.service"
    )

    status = pi.sh("cat /proc/$(systemctl show --value --property MainPID nhd-oled-log)/status")
    fields = dict(re.findall(r"(\w+):\s*(\w+)", status))
    assert fields["Uid"] != "0" and int(fields["CapBnd"], 16) == 0
    assert (fields["NoNewPrivs"], fields["Seccomp"]) == ("1", "2")

    # It goes on under another number, when another screen has taken its own.
    number = pi.panel.fb_number
    flood = "for n in $(seq 40); do echo '<3>flood' >/dev/kmsg; sleep 0.1; done"
    pi.guest.sh(f"({flood}) &>/dev/null &")
    pi.panel.unbind()
    pi.guest.apply(HDMI)
    pi.panel.bind()
    assert pi.panel.fb_number != number
    pi.expect_log()
    assert "NRestarts=0" in pi.sh("systemctl show --property NRestarts nhd-oled-log")

    pi.sh("nhd-oled console off")
    assert not pi.guest.run("pidof nhd-oled journalctl").stdout
    pi.panel.unbind()
    pi.panel.bind()
    pi.settle()
    pi.expect_no_log()


@pytest.mark.parametrize("mode", ["emergency", "rescue"])
def test_a_failed_boot_has_its_prompt_on_the_monitor(boot, monkeypatch, tmp_path, mode):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd223 spi"))
    pi.probe_panel()
    pi.probe_monitor("hdmi")
    pi.panel.take_console()
    pi.start_systemd(arguments=f"--unit={mode}.target")
    pi.wait_for(f"grep -q 'You are in {mode} mode' /dev/vcs1")
    assert (pi.front, pi.screen_of(1), pi.size_of(1)) == (1, "monitor", MONITOR_SIZE)

    pi.sh("systemctl default")
    pi.settle()
    assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (21, 4))
    pi.expect_log()


# What a line of fstab becomes. systemd waits 25 seconds for a disk, in place of 90:
# by then journald runs, also on a busy host.
MOUNT = """
cd etc/systemd/system && mkdir local-fs.target.requires dev-sda1.device.d
printf '%s\\n' [Mount] What={disk} Where=/data Type=secret >data.mount
printf '%s\\n' [Unit] JobRunningTimeoutSec=25 >dev-sda1.device.d/wait.conf
ln -s ../data.mount local-fs.target.requires
"""


@pytest.mark.parametrize(
    ("module", "monitor", "disk", "unit"),
    [("nhd223", "hdmi", "/dev/sda1", "dev-sda1.device"), ("nhd312", None, "bad", "data.mount")],
)
def test_a_failed_mount_is_named(boot, monkeypatch, tmp_path, module, monitor, disk, unit):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, f"{module} spi"), Wiring(module))
    pi.probe_panel()
    pi.probe_monitor(monitor)
    pi.start_systemd(MOUNT.format(disk=disk))
    pi.wait_for("grep -q 'Press Enter' /dev/vcs1")
    for pause in 0, 15:
        pi.sh(f"sleep {pause}")
        pi.expect_text(f"FAILED {unit}")
        assert "secret" not in "".join(pi.text())
    if not monitor:
        pi.expect_text("Press Enter to continue")


def test_emergency_mode_covers_a_program_and_is_gone_afterwards(boot, monkeypatch, tmp_path):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd223 spi --no-console"))
    boot_in_order(pi, "panel-last", "hdmi")
    pi.sh(
        "systemctl reset-failed; journalctl --rotate --vacuum-time=1us\n"
        "for name in first second; do systemd-run --wait --unit $name false secret || :; done\n"
        "systemd-run -p IgnoreOnIsolate=yes -p DefaultDependencies=no --unit status dash -c "
        "'while nhd-oled text all is well; do sleep 1; done'"
    )
    pi.expect_text("all is well")
    pi.sh("systemctl --no-block emergency")
    pi.expect_text("Emergency mode FAILED first.service")
    pi.panel.watch(pi.panel.glass())
    pi.sh("sleep 5; systemctl is-active status")
    assert not pi.panel.flickered

    pi.sh("systemctl default")
    pi.expect_text("all is well")


def test_safe_to_unplug_shows_only_when_it_is_true(boot, monkeypatch, tmp_path):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd223 spi"))
    boot_in_order(pi, "panel-last", None)
    pi.sh(recipe("Safe to unplug"))
    hook = "/lib/systemd/system-shutdown/oled-unplug"
    pi.sh(f"{hook} reboot || :; mkdir /disk; mount -t tmpfs /dev/sda1 /disk; {hook} poweroff || :")
    assert pi.screen_of(1) == "panel" and pi.guest.read(f"{pi.panel.sysfs}/stay_lit") == "0"

    # systemd unmounts the disk. Its end is that of its namespace, so the rig has to power off.
    pi.sh("systemctl --no-block poweroff")
    pi.wait_for("! pidof unshare")
    pi.guest.shut_down()
    assert pi.panel.lit and "Safe to unplug" in pi.text()[0]


def test_a_service_borrows_the_panel_with_the_manuals_lines(boot, monkeypatch, tmp_path):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd223 spi"))
    boot_in_order(pi, "panel-last", "hdmi")
    line = borrower(pi.guest, pi.panel.wiring)
    pi.guest.sh("cp /usr/local/bin/borrower /tmp/words /debian")
    manual = (PROJECT / "Documentation/reference/other-programs.md").read_text()
    lines = re.search(r"```ini\n(.*?)```", manual, re.DOTALL)[1]
    unit = f"{lines}ExecStart=/{line} stay\nStandardInput=file:/words\n"
    pi.guest.write("/debian/etc/systemd/system/old.service", unit)
    pi.sh("systemctl start old")
    pi.panel.expect(STRIPES, timeout=PATIENCE)
    pi.sh("systemctl stop old")
    pi.settle()
    pi.guest.wire.violations()  # The program's own, and what the driver sent into its last command
    assert (pi.screen_of(1), pi.size_of(1)) == ("panel", (21, 4))
    pi.expect_log()


def test_an_automatic_login_stays_on_the_monitor(boot, monkeypatch, tmp_path):
    pi = Pi(boot, monkeypatch, set_up(tmp_path, "nhd223 spi"))
    pi.probe_panel()
    pi.probe_monitor("hdmi")
    folder = "etc/systemd/system/getty@tty1.service.d"
    pi.start_systemd(f"mkdir {folder} && touch {folder}/autologin.conf")
    pi.settle()
    pi.check_monitor_terminals(1)
    pi.check_login_on_monitor(1)
    pi.expect_log()


def test_kmscon_on_the_panels_seat_beside_a_desktop(boot, monkeypatch, tmp_path):
    files = set_up(tmp_path, "nhd312 spi --no-console", desktop=True)
    pi = Pi(boot, monkeypatch, files, Wiring("nhd312"), kmscon=True)
    boot_in_order(pi, "panel-last", "hdmi", desktop=True)
    assert pi.panel.glass() == Picture.filled(256, 64)

    pi.sh("apt() { :; }\n" + recipe("kmscon beside a desktop"))
    # Its letters have soft edges, which no font of the kernel's has.
    assert wait_until(lambda: len(set(pi.panel.glass().pixels)) > 4, PATIENCE), pi.journal()
    pi.panel.settle(2)
    before = pi.panel.glass()
    pi.log()
    assert wait_until(lambda: pi.panel.glass() != before, PATIENCE)

    opened = pi.sh("ls -l /proc/$(systemctl show --value --property MainPID oled-kmscon)/fd")
    screens = re.findall(r"/dev/(?:dri/card|fb|tty)\d+", opened)
    assert screens == [f"/dev/dri/card{pi.panel.card_number}"]
    assert pi.front == 7 and "seat-oled" not in pi.sh("loginctl list-seats")
