# SPDX-License-Identifier: GPL-2.0
"""Each thing that `nhd-oled doctor` finds in a running system, caused in the guest."""

import re
import struct
import subprocess

import pytest

from rig.hardware import wiring
from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.machine.panel import wait_until
from rig.pi import firmware
from rig.pi.fdt import Node
from rig.programs import command
from support.terminals import KD_GRAPHICS, KDSETMODE

GPIO_V2_GET_LINE_IOCTL, GPIO_V2_LINE_FLAG_INPUT = 0xC250B407, 4


def doctor(guest, *findings, options=""):
    """Check that these are all of the problems and warnings, and return their cures."""
    command.install(guest)
    done = guest.run(f"nhd-oled doctor {options}")
    found = re.findall(r"^  (PROBLEM|warning)  (.*)\n +cure: (.*)", done.stdout, re.MULTILINE)
    assert len(found) == len(findings), done.stdout
    for (kind, text, _), wanted in zip(found, findings, strict=True):
        assert re.search(wanted, f"{kind} {text}"), done.stdout
    assert (done.status, done.stderr) == (int("PROBLEM" in done.stdout), "")
    return "\n".join(cure for _, _, cure in found)


def drawn_on(guest, wired):
    """Return a panel that a program draws on, so that the console is not missed."""
    panel = guest.attach(wired)
    panel.card().show(Picture.marked(*panel.mode))
    return panel


def hold_line(guest, line, user):
    request = struct.pack("<I252x32sQ264xI28x", line, user, GPIO_V2_LINE_FLAG_INPUT, 1)
    with guest.opened("/dev/gpiochip0") as chip:
        granted = guest.ioctl(chip, GPIO_V2_GET_LINE_IOCTL, request)
    guest.descriptors.add(struct.unpack("<i", granted[-4:])[0])


def obey(guest, cure):
    guest.sh(re.search(r"echo .*", cure)[0].replace("sudo ", ""))


@pytest.mark.parametrize("bus", ["spi", "i2c", "8080"])
def test_a_healthy_panel_is_left_as_it_is(guest, bus):
    panel = drawn_on(guest, Wiring("nhd223", bus))
    panel.watch()
    doctor(guest)
    assert not panel.flickered


def test_no_panel_at_all(guest):
    assert "--boot" in doctor(guest, "PROBLEM the device tree has no panel")


def test_chip_select_held_by_spidev(boot):
    spidev = 'spidev@0 { compatible = "rohm,dh2228fv"; reg = <0>; spi-max-frequency = <1000>; };'
    guest = boot(nodes=wiring.source([Wiring()], beside=spidev), kmemleak=False)
    assert "disables that spidev" in doctor(guest, "PROBLEM .* spi0.0 is held by spidev")


def test_panel_bound_to_spidev_by_hand(guest):
    panel = guest.attach(Wiring())
    panel.unbind()
    doctor(guest, "PROBLEM the driver has not taken it")
    guest.sh(f"modprobe spidev && echo spidev > {panel.sysfs}/driver_override")
    guest.write("/sys/bus/spi/drivers/spidev/bind", "spi0.0")
    assert "driver_override" in doctor(guest, "PROBLEM spi0.0 is held by spidev")


def test_disabled_bus(guest):
    guest.apply(wiring.source([Wiring(host={"status": '"disabled"'})]))
    doctor(guest, "PROBLEM its bus, wire-spi0, is disabled")


@pytest.mark.parametrize(
    ("bus", "line", "parameter"), [("spi", 24, "dc_pin"), ("8080", 19, "d0_pin to d7_pin")]
)
def test_pin_in_use(guest, bus, line, parameter):
    hold_line(guest, line, b"fan")
    guest.apply(wiring.source([Wiring("nhd223", bus)]))
    assert parameter in doctor(guest, f'PROBLEM GPIO {line} .* in use by "fan"')


def test_the_drivers_refusal_is_passed_on_and_a_shared_pin_is_no_fault(guest):
    good, bad = Wiring("nhd223"), Wiring("nhd223", select=1, node={"rotation": 45})
    panel = guest.connect(good)
    guest.apply(wiring.source([good, bad]))
    panel.card().show(Picture.marked(128, 32))
    doctor(guest, "PROBLEM the driver has refused it: .*use 0, 90, 180 or 270")


def test_silent_i2c_address(guest):
    panel = drawn_on(guest, Wiring("nhd223", "i2c"))
    panel.plug(False)
    assert "SDAout" in doctor(guest, "PROBLEM nothing answers at 0x3c$")


def test_module_at_the_other_i2c_address(guest):
    guest.connect(Wiring("nhd223", "i2c", address=0x3D, reset=None))
    guest.apply(wiring.source([Wiring("nhd223", "i2c", reset=None)]))
    findings = "at 0x3c, but something does at 0x3d", "transfers have failed", "nothing draws"
    assert "address=0x3d, or tie SA0 low" in doctor(guest, *findings)


def test_module_that_cannot_answer(guest):
    quirks = {"node": {"newhaven,no-ack": True}, "host": {"protocol-mangling": True}}
    drawn_on(guest, Wiring("nhd223", "i2c", acks=False, **quirks))
    doctor(guest)


def test_no_ack_on_a_controller_that_needs_acks(guest):
    guest.connect(wired := Wiring("nhd223", "i2c", acks=False, node={"newhaven,no-ack": True}))
    guest.apply(wiring.source([wired]))
    assert "i2c_gpio" in doctor(guest, "PROBLEM no_ack is set, but this I2C controller")


def test_no_ack_on_the_pis_controller_which_claims_to_do_without(guest):
    """Raspberry Pi kernels advertise protocol mangling, so the driver takes the panel."""
    names = '"brcm,bcm2835-i2c", "nhd-oled,wire-i2c"'
    host = {"protocol-mangling": True, "compatible": names}
    panel = drawn_on(guest, Wiring("nhd223", "i2c", node={"newhaven,no-ack": True}, host=host))
    doctor(guest)
    panel.plug(False)
    assert "SDAout" in doctor(guest, "PROBLEM no_ack is set, but this I2C controller")


@pytest.mark.parametrize("clock", [100_000, None])
def test_slow_i2c_bus(guest, clock):
    drawn_on(guest, Wiring("nhd223", "i2c", host={"clock-frequency": clock}))
    assert "speed=400000" in doctor(guest, "warning the bus runs at 100 kHz")


@pytest.mark.parametrize(
    ("attribute", "value", "finding"),
    [
        ("/sys/class/backlight/nhd-oled-0-003c/brightness", 0, "PROBLEM the brightness is 0"),
        ("/sys/class/backlight/nhd-oled-0-003c/bl_power", 4, "PROBLEM .* switched off"),
        ("/sys/bus/i2c/devices/0-003c/idle_timeout", 1, "warning the panel sleeps"),
    ],
)
def test_a_setting_darkens_the_panel_and_the_cure_lights_it(guest, attribute, value, finding):
    panel = drawn_on(guest, Wiring("nhd223", "i2c"))
    guest.write(attribute, value)
    assert wait_until(lambda: not panel.lit)
    panel.settle()
    panel.bus.acks[0x3C] = False  # As a chip in reset, which must not count as a fault
    cure = doctor(guest, finding)
    panel.bus.acks[0x3C] = True
    obey(guest, cure)
    panel.expect(Picture.marked(128, 32))
    doctor(guest)


def test_blanked_or_black(guest):
    panel = guest.attach(Wiring("nhd223"))
    doctor(guest, "PROBLEM nothing draws on the panel: the console, tty1, is on no framebuffer")
    guest.sh("nhd-oled test pattern")
    panel.fbdev().blank()
    assert wait_until(lambda: not panel.lit)
    obey(guest, doctor(guest, "PROBLEM the panel is blanked"))
    assert wait_until(lambda: panel.lit)
    doctor(guest, "warning the console, tty1, is on no framebuffer")
    panel.card().show(Picture.filled(128, 32, 100))
    assert "fuser" in doctor(guest, "PROBLEM a program holds the panel, and its picture is black")


def test_module_and_console(boot):
    guest = boot(nodes=command.HDMI, cmdline="", kmemleak=False)
    guest.connect(wired := Wiring("nhd312"))
    guest.apply(wiring.source([wired]), load=False)
    assert "modprobe nhd_oled_spi" in doctor(guest, "PROBLEM nhd_oled_spi is installed but not")

    guest.sh("mkdir /etc/modprobe.d && echo blacklist nhd-oled-spi > /etc/modprobe.d/a.conf")
    doctor(guest, "PROBLEM nhd_oled_spi is blacklisted in /etc/modprobe.d/a.conf")
    guest.sh("rm /etc/modprobe.d/a.conf")

    # After a kernel upgrade for which DKMS has built nothing
    release = guest.sh("uname -r").strip()
    guest.sh(f"mv /lib/modules/{release} /lib/modules/6.1.0-old")
    assert "dkms" in doctor(guest, f"PROBLEM .* another kernel: 6.1.0-old, but this is {release}")
    guest.sh("mv /lib/modules/6.1.0-old /tmp/modules")
    doctor(guest, "PROBLEM the module nhd_oled_spi is not installed")
    guest.sh(f"mv /tmp/modules /lib/modules/{release}")

    # A module that was copied from another kernel
    path = f"/lib/modules/{release}/nhd_oled_spi.ko"
    module = guest.read_bytes(path)
    guest.write(path, module.replace(f"vermagic={release[0]}".encode(), b"vermagic=5"))
    assert guest.run("modprobe nhd_oled_spi").status
    assert "dkms" in doctor(guest, "PROBLEM .* another kernel: .* version magic '5")
    guest.write(path, module)

    guest.sh("modprobe nhd_oled_spi")
    assert guest.panels[0].fb_number == 1
    cure = doctor(guest, "PROBLEM nothing draws on the panel: the console, tty1, is on fb0")
    guest.sh(re.search("sudo ([^;]*)", cure)[1] + " --no-cursor")
    obey(guest, doctor(guest, "PROBLEM the console, tty1, is on the panel, but has no text"))
    doctor(guest)

    # A desktop has its own terminal, which "console on" cannot take.
    guest.sh("nhd-oled console off && chvt 7")
    guest.ioctl(guest.open("/dev/tty7"), KDSETMODE, KD_GRAPHICS)
    cure = doctor(guest, "PROBLEM nothing draws on the panel: a desktop is in front, on tty7")
    assert "run setup again" in cure and "console on" not in cure


def test_from_setup_to_the_console(boot, tmp_path):
    """The lines that `setup` writes boot a panel, and the doctor agrees."""
    (tmp_path / "config.txt").write_text("[pi4]\narm_boost=1\n")
    (tmp_path / "cmdline.txt").write_text("rootwait\n")
    line = [command.build(), "setup", "--boot", tmp_path, "nhd312", "spi", "dc_pin=23"]
    subprocess.run(line, check=True, capture_output=True)
    config = (tmp_path / "config.txt").read_text()
    guest = boot(
        Wiring("nhd312", dc=23),
        describe=False,
        nodes=firmware.header_buses() + command.HDMI,
        edit_tree=lambda tree: firmware.apply(tree, *firmware.overlay_lines(config)),
        cmdline=(tmp_path / "cmdline.txt").read_text().strip(),
        load=False,
        kmemleak=False,
    )
    # Without udev, the map alone places the console, so "HDMI" has to come first.
    guest.sh("modprobe ssd130x-spi")
    guest.coldplug()
    guest.sh("mkdir -p /boot/firmware/overlays; touch /boot/firmware/overlays/nhd-oled-spi.dtbo")
    guest.write("/boot/firmware/config.txt", config)
    guest.write("/dev/tty1", "login:")
    assert wait_until(lambda: sum(map(bool, guest.panels[0].glass().pixels)) > 40)
    doctor(guest)
    guest.sh("chvt 2")
    doctor(guest, "warning the console, tty2, is on fb0")


def name_the_board(blob):
    tree = Node.parse(blob)
    tree.properties["model"] = b"Raspberry Pi 400 Rev 1.0\0"
    return tree.blob()


def test_setup_and_doctor_look_at_the_board_that_runs(boot):
    guest = boot(edit_tree=name_the_board, kmemleak=False)
    command.install(guest)
    guest.sh("mkdir -p /boot/firmware && cd /boot/firmware && echo a | tee cmdline.txt 4.txt 5.txt")
    config = "[pi4] cmdline=4.txt [pi5] cmdline=5.txt dtoverlay=nhd-oled-spi [cm4] gpio=25=op"
    guest.write("/boot/firmware/config.txt", config.replace(" ", "\n"))
    doctor(guest, "PROBLEM .* loads no nhd-oled overlay")
    assert "Pi 400 Rev 1.0 has no I2C2" in guest.run("nhd-oled setup nhd223 i2c2").stderr
    assert "warning" not in guest.sh("nhd-oled setup nhd312 spi 2>&1")
    assert guest.sh("grep -l fbcon /boot/firmware/*.txt").split() == ["/boot/firmware/4.txt"]

    assert "Header pin 37" in guest.run("nhd-oled setup nhd312 spi dc_pin=37").stderr
    guest.write("/boot/firmware/config.txt", "dtoverlay=nhd-oled-spi,dc_pin=37")
    guest.sh("cd /boot/firmware; mkdir overlays; touch overlays/nhd-oled-spi.dtbo")
    doctor(guest, "PROBLEM .* Header pin 37 is GPIO 26")
    guest.write("/boot/firmware/config.txt", "[gpio4=1]\ndtoverlay=nhd-oled-spi")
    doctor(guest, r"PROBLEM .*config.txt:2 is under \[gpio4=1\]")
    guest.write("/boot/firmware/config.txt", "dtoverlay=nhd-oled-spi # panel\r\n")
    doctor(guest, "PROBLEM .* has 0 of the 1 panels")
    guest.sh("cp -r /boot/firmware /tmp/card")
    doctor(guest, options="--boot /tmp/card")

    # A HAT and a program, of which config.txt knows nothing, and a panel that is being replaced
    guest.write("/boot/firmware/config.txt", "")
    hat = 'rtc@68 { compatible = "dallas,ds1307"; reg = <0x68>; };'
    hat += 'sensor@3d { compatible = "acme,sensor"; reg = <0x3d>; };'
    guest.attach(Wiring("nhd223", "i2c", number=1), beside=hat)
    hold_line(guest, 23, b"fan")
    said = guest.sh("nhd-oled setup -n nhd223 i2c 2>&1")
    assert "The ds1307 on i2c1 allows only 100 kHz, so" in said and "warning" not in said
    said = guest.sh("nhd-oled setup -n nhd223 i2c address=0x3d reset_pin=23 2>&1")
    assert "this Pi uses GPIO 23 for fan," in said and "0x3d on i2c1 for sensor," in said
    guest.write("/tmp/card/config.txt", "")
    assert "this Pi" not in guest.sh("nhd-oled setup -nb /tmp/card nhd223 i2c reset_pin=23 2>&1")
