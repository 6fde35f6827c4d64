# SPDX-License-Identifier: GPL-2.0
"""From the device tree to a lit panel. The emulator itself refuses to light unwritten RAM."""

import pytest

from rig.hardware import tree, wiring
from rig.hardware.picture import Picture
from rig.hardware.wiring import MODULES, Wiring
from rig.machine.panel import wait_until
from support.controls import set_attribute, set_brightness

# The modules' datasheets, but for what the driver chooses: addressing mode and grey table.
SSD1305 = "d5:10 a8:1f d3:00 ad:8e d8:05 a0:01 c0:08 da:12 91:3f3f3f3f 81:bf 82:bf d9:d2 db:08"
SSD1305 += " a3:0040"
SSD1322 = "fd:12 b3:91 ca:3f a2:00 a0:1411 b5:00 ab:01 b4:a0fd c1:9f c7:0f b1:e2 d1:a220 bb:1f"
SSD1322 += " b6:08 be:07"
# Registers, millimetres and refresh rate
FACTS = {
    "nhd223": (SSD1305, (55, 13), 114),
    "nhd223m": (SSD1305, (55, 13), 114),
    "nhd28": (SSD1322, (69, 17), 80),
    "nhd312": (SSD1322, (77, 19), 80),
    "waveshare223": (SSD1305, (55, 13), 114),
    "adafruit128x64": ("a8:3f d5:80 db:34 da:12", (55, 27), 75),
    "nhd312m": (SSD1322, (77, 19), 80),
    "nhd55": (SSD1322, (136, 34), 80),
    "ssd1309": ("a8:3f d5:70 d9:22 db:34 da:12 81:7f a3:0040", (55, 27), 102),
    "nhd27": ("a0:1611 b1:f2 be:04", (61, 31), 80),
}


@pytest.mark.parametrize("module", MODULES)
def test_the_compatible_alone_gives_a_right_picture(guest, module):
    registers, millimetres, refresh = FACTS[module]
    panel = guest.connect(Wiring(module))
    panel.watch()
    guest.apply(wiring.source([panel.wiring]))
    assert wait_until(lambda: panel.lit)
    assert (panel.status.changes, panel.status.resets) == (0, 1), "black from the start"

    for opcode, values in (entry.split(":") for entry in registers.split()):
        assert panel.register(int(opcode, 16)).hex() == values, opcode
    with panel.card() as card:
        assert (card.size, card.millimetres, card.refresh) == (panel.size, millimetres, refresh)
        for frame in Picture.marked(*panel.size), Picture.noise(*panel.size):
            card.show(frame)
            assert panel.glass() == panel.expected(frame)
    assert guest.log(level=4) == ""


@pytest.mark.parametrize(
    ("module", "bus", "asked", "used"),
    [
        ("nhd223", "spi", 32_000_000, 4_000_000),
        ("nhd223", "spi", None, 4_000_000),
        ("nhd223", "spi", 500_000, 500_000),
        ("nhd312", "spi", 32_000_000, 10_000_000),
        ("nhd312", "spi3", 32_000_000, 10_000_000),
        ("nhd312", "spi", 1_000_000, 1_000_000),
    ],
)
def test_the_clock_stays_within_the_chips_limit(guest, module, bus, asked, used):
    panel = guest.attach(Wiring(module, bus, node={"spi-max-frequency": asked}))
    with panel.card() as card:
        card.show(frame := Picture.noise(*panel.size))
        assert panel.glass() == panel.expected(frame)
    assert panel.status.fastest_hz == used


@pytest.mark.parametrize("module", ["nhd223", "ssd1309"])
def test_the_scroll_area_is_sent_only_where_no_reset_has_set_it(guest, module):
    def sent(panel):
        return 0xA3 in panel.trace()

    reset, plain = (guest.connect(Wiring(module, number=n, reset=[25, None][n])) for n in (0, 1))
    for panel in reset, plain:
        panel.trace()
    guest.apply(wiring.source([reset.wiring, plain.wiring]))
    assert (sent(reset), sent(plain)) == (False, True)

    before = reset.traffic
    set_attribute(reset, "scrub_interval", 1)
    assert wait_until(lambda: reset.traffic != before)
    set_attribute(reset, "scrub_interval", 0)
    assert not sent(reset), "in the scrub"

    reset.bus.inject(1)
    set_brightness(reset, 9)
    assert sent(reset), "after a bus error"


@pytest.mark.parametrize(
    ("module", "device"),
    [
        ("nhd223", "nhd-2.23-12832uc"),
        ("waveshare223", "2.23inch-oled-hat"),
        ("adafruit128x64", "ssd1305-128x64"),
        ("ssd1309", "ssd1309-128x64"),
    ],
)
def test_a_panel_on_i2c_without_a_node(guest, module, device):
    panel = guest.connect(Wiring(module, "i2c", reset=None))
    guest.apply(f"{panel.wiring.host_source()}}};")
    guest.run("rmmod nhd_oled_i2c")
    guest.write("/sys/bus/i2c/devices/i2c-0/new_device", f"{device} 0x3c")
    guest.coldplug()
    assert panel.bound
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() == frame

    guest.write("/sys/bus/i2c/devices/i2c-0/new_device", "nhd-3.12-25664uc 0x3d")
    assert "SSD1322 has no I2C interface" in guest.log(level=3)


@pytest.mark.parametrize("desktop", [False, True])
def test_non_desktop_outlasts_a_connector_that_was_forced_off(guest, desktop):
    panel = guest.attach(Wiring(node={"newhaven,desktop": desktop}))
    for status in "off", "detect":
        guest.sh(f"echo {status} >$(echo /sys/class/drm/card{panel.card_number}-*)/status")
    with panel.card() as card:
        assert card.properties()["non-desktop"] == (not desktop)


@pytest.mark.parametrize("reset", [25, None])
@pytest.mark.parametrize(("module", "bus"), [("nhd223", "i2c"), ("nhd312", "spi")])
def test_a_switched_supply(guest, module, bus, reset):
    panel = guest.attach(Wiring(module, bus, supply=4, reset=reset))
    with panel.card() as card:
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() == frame
    assert panel.status.power_ups == 1
    guest.remove()
    assert not panel.status.powered


@pytest.mark.parametrize(
    ("wired", "bus_module"),
    [
        (Wiring("nhd223", "i2c"), "nhd_oled_i2c"),
        (Wiring("nhd312", "spi"), "nhd_oled_spi"),
        (Wiring("nhd223", "8080"), "nhd_oled_parallel"),
    ],
    ids=["i2c", "spi", "parallel"],
)
def test_an_overlay_at_boot_shows_the_kernels_log(boot, wired, bus_module):
    overlay = tree.overlay(wiring.source([wired]))
    guest = boot(
        wired,
        cmdline="console=tty0 loglevel=7 fbcon=font:8x8 vt.global_cursor_default=0",
        describe=False,
        kmemleak=False,
        edit_tree=lambda blob: tree.merge(blob, overlay),
    )
    panel = guest.panels[0]
    assert guest.exists(f"/sys/module/{bus_module}")
    assert not guest.exists("/sys/module/ssd130x")

    width, height = panel.size
    assert panel.fb_number == 0
    guest.write("/proc/sys/kernel/printk", 1)  # The screen has to hold still.
    panel.settle()
    text = guest.read_bytes("/dev/vcs1")
    assert len(text) == width // 8 * height // 8
    rows = [row.decode().strip() for row in Picture(width // 8, height // 8, text).rows()]
    assert any(rows)
    assert [row for row in rows if row not in guest.console()] == []

    # Equal letters have equal cells on the glass, and no others have.
    glass = panel.glass()
    cells = [glass.cropped(x, y, 8, 8) for y in range(0, height, 8) for x in range(0, width, 8)]
    assert len(set(zip(text, cells, strict=True))) == len(set(text)) == len(set(cells))
    data = guest.read_bytes("/dev/fb0")
    assert glass == panel.expected(Picture(width, height, data[1::4]))


def test_the_kernels_log_client_gets_the_panel_if_it_is_asked_for(boot, kernel):
    if "CONFIG_DRM_CLIENT_LOG=y" not in (kernel.folder / ".config").read_text():
        pytest.skip("this kernel has no log client")
    # Beside another console= word, the kernel uses only the consoles that are named.
    cmdline = "drm_client_lib.active=log console=drm_log"
    guest = boot(Wiring("nhd312"), cmdline=cmdline, load=False, cpus=2, kmemleak=False)
    panel = guest.panels[0]

    # The client shows this from a thread of its own, while the probe is still running.
    guest.write("/dev/kmsg", "<2>before the probe\n")
    guest.coldplug()
    assert not guest.exists(f"{panel.sysfs}/graphics")
    assert wait_until(lambda: panel.lit and any(panel.glass().pixels), 30)

    panel.settle(1)
    before = panel.glass()
    guest.write("/dev/kmsg", "<2>after it\n")
    assert wait_until(lambda: panel.lit and panel.glass() != before, 30)
    panel.unbind()
    assert not panel.lit
