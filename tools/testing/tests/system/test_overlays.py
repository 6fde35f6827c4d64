# SPDX-License-Identifier: GPL-2.0
"""Every parameter of the overlays changes a stand-in base tree as overlays/README says."""

import re
import subprocess

import pytest

from rig.host.cache import PROJECT, RigError
from rig.pi import firmware
from rig.pi.fdt import Node, cell
from rig.targets import bindings

MODULE_TABLE = PROJECT / "overlays/modules.def"
HIGH, LOW = 0, 1
UC, UM = "newhaven,nhd-2.23-12832uc", "newhaven,nhd-2.23-12832um"
NHD312 = "newhaven,nhd-3.12-25664uc"
NHD27 = "newhaven,nhd-2.7-12864wd"
SSD1305 = {
    "nhd223": UC,
    "adafruit2675": UC,
    "ssd1305-128x64": "adafruit,ssd1305-128x64",
    "waveshare223": "waveshare,2.23inch-oled-hat",
}
SSD1322 = {
    "nhd27": NHD27,
    "nhd28": "newhaven,nhd-2.8-25664uc",
    "nhd312": NHD312,
    "nhd55": "newhaven,nhd-5.5-25664uc",
    "er-oledm032": NHD312,
}
ZJY = {"solomon,col-offset": 24, "newhaven,registers": b"\xa0\x16\x11"}
CHIP_SELECTS = [(bus, cs) for bus in range(7) for cs in range(3 if bus in (1, 2) else 2)]
DATA_PINS = list(range(16, 24))


def gpios(*pins, flags=HIGH):
    return b"".join(cell(1) + cell(pin) + cell(flags) for pin in pins)


def at(path, **properties):
    """Return {(path, name): value}. An underscore in a name stands for a hyphen."""
    return {(path, name.replace("_", "-")): value for name, value in properties.items()}


def on_spi(bus, cs, name, **properties):
    return (
        at(f"/spi-{bus}", status="okay")
        | at(f"/spi-{bus}/spidev@{cs}", status="disabled")
        | at(f"/spi-{bus}/{name}@{cs}", reg=cs, **properties)
    )


def font(bus=0, cs=1):
    return on_spi(bus, cs, "font-rom", compatible="newhaven,multi-font", spi_max_frequency=10**7)


def spi(bus=0, cs=0, **changes):
    panel = {"compatible": NHD312, "spi_max_frequency": 10**7, "dc_gpios": gpios(24)}
    return on_spi(bus, cs, "oled", **panel | {"reset_gpios": gpios(25, flags=LOW)} | changes)


def spi_ssd1305(**changes):
    return spi(**{"spi_max_frequency": 4000000} | changes)


def norns(**changes):
    pins = {"dc_gpios": gpios(5), "reset_gpios": gpios(6, flags=LOW)}
    return spi(compatible=NHD27, **pins | changes)


def in_both_orders(board, parameter, expected):
    return {f"{board},{parameter}": expected, f"{parameter},{board}": expected}


def i2c(bus=1, address=0x3C, speed=400000, **changes):
    panel = {"compatible": UC, "reg": address, "reset_gpios": gpios(25, flags=LOW)} | changes
    node = at(f"/i2c-{bus}/oled@{address:x}", **panel)
    return at(f"/i2c-{bus}", status="okay", clock_frequency=speed) | node


def parallel(cs=26, **changes):
    panel = {"compatible": NHD312, "data_gpios": gpios(*DATA_PINS), "dc_gpios": gpios(24)}
    low = {"reset_gpios": 25, "cs_gpios": cs, "wr_gpios": 12, "rd_gpios": 13}
    panel |= {name: gpios(pin, flags=LOW) for name, pin in low.items()}
    return at(f"/parallel-{cs}", **panel | changes)


def m6800(**changes):
    strobes = {"wr_gpios": None, "rd_gpios": None, "rw_gpios": gpios(12), "enable_gpios": gpios(13)}
    return parallel(**strobes | changes)


def common(panel, ssd1305, path):
    """Return the cases of the parameters that all overlays share."""
    simple = {
        "reset_pin=5": ("reset-gpios", gpios(5, flags=LOW)),
        "no_reset": ("reset-gpios", None),
        "no_reset,reset_pin=5": ("reset-gpios", gpios(5, flags=LOW)),
        "rotate=270": ("rotation", 270),
        "mirror_x": ("newhaven,mirror-x", b""),
        "mirror_x=off": ("newhaven,mirror-x", None),
        "mirror_y": ("newhaven,mirror-y", b""),
        "offset=0": ("solomon,col-offset", 0),
        "registers=81:80:db:3c": ("newhaven,registers", b"\x81\x80\xdb\x3c"),
        "bpp=1": ("newhaven,bits-per-pixel", 1),
        "invert": ("newhaven,invert", b""),
        "luma": ("newhaven,luma", b""),
        "luma=off": ("newhaven,no-luma", b""),
        "luma=off,luma": ("newhaven,luma", b""),
        "stay_lit": ("newhaven,stay-lit", b""),
        "desktop": ("newhaven,desktop", b""),
        "dither": ("newhaven,dither", b""),
        "idle_timeout=600": ("newhaven,idle-timeout-sec", 600),
        "shift_interval=90": ("newhaven,shift-interval-sec", 90),
        "scrub_interval=0": ("newhaven,scrub-interval-sec", 0),
        "no_hw_scroll": ("newhaven,no-hw-scroll", b""),
    }
    return {
        "": panel(),
        **{line: panel() | {(path, name): value} for line, (name, value) in simple.items()},
        **{f"fb{n}": panel() | {("/aliases", f"drm-fb{n}"): path} for n in range(3)},
        "fb0,fb2": panel() | at("/aliases", drm_fb2=path),
        **{name: ssd1305(compatible=value) for name, value in SSD1305.items()},
        "ssd1309": panel(compatible="waveshare,2.42inch-oled-module"),
        "nhd223m": ssd1305(compatible=UM) | font(),
        "nhd223m,nhd223": ssd1305(compatible=UC),
        "font_cs=spi1-0": panel(),
        **{
            f"nhd223m,font_cs=spi{bus}-{cs}": ssd1305(compatible=UM) | font(bus, cs)
            for bus, cs in CHIP_SELECTS[1:]
        },
    }


# For each overlay: parameters, and everything in the base tree that they must change.
CASES = {
    "spi": {
        **common(spi, spi_ssd1305, "/spi-0/oled@0"),
        **{f"nhd223m,{name}": spi(compatible=value) for name, value in SSD1322.items()},
        **{f"spi{bus}-{cs}": spi(bus, cs) for bus, cs in CHIP_SELECTS},
        "nhd312m": spi(compatible="newhaven,nhd-3.12-25664um") | font(),
        "zjy312": spi(**ZJY),
        "evo-sabre": spi(dc_gpios=gpios(27), reset_gpios=gpios(24, flags=LOW)),
        "norns": norns(),
        "norns-shield": norns(rotation=180),
        "norns-shield,zjy312,nhd312": spi(),
        "zjy312,norns": norns(),
        **in_both_orders("norns", "dc_pin=4", norns(dc_gpios=gpios(4))),
        **in_both_orders("norns", "reset_pin=4", norns(reset_gpios=gpios(4, flags=LOW))),
        **in_both_orders("norns", "no_reset", norns(reset_gpios=None)),
        **in_both_orders("norns", "3wire", norns(dc_gpios=None)),
        **in_both_orders("norns-shield", "rotate=0", norns(rotation=0)),
        **in_both_orders("zjy312", "offset=28", spi(**ZJY | {"solomon,col-offset": 28})),
        **in_both_orders(
            "zjy312", "registers=c1:40", spi(**ZJY | {"newhaven,registers": b"\xc1\x40"})
        ),
        "nhd223m,spi0-1": spi_ssd1305(cs=1, compatible=UM) | font(0, 0),
        "nhd223m,spi0-1,spi0-0": spi_ssd1305(compatible=UM) | font(0, 1),
        "fb0,spi1-2": spi(1, 2) | at("/aliases", drm_fb0="/spi-1/oled@2"),
        "speed=500000": spi(spi_max_frequency=500000),
        "speed=500000,nhd223": spi(compatible=UC, spi_max_frequency=500000),
        "dc_pin=5": spi(dc_gpios=gpios(5)),
        "3wire": spi(dc_gpios=None),
        "3wire,dc_pin=5": spi(dc_gpios=gpios(5)),
    },
    "i2c": {
        **common(i2c, i2c, "/i2c-1/oled@3c"),
        **{f"i2c{bus},speed=50000": i2c(bus, speed=50000) for bus in range(7)},
        "adafruit-bonnet": i2c(reset_gpios=gpios(4, flags=LOW)),
        **in_both_orders("adafruit-bonnet", "reset_pin=5", i2c(reset_gpios=gpios(5, flags=LOW))),
        "nhd223m,font_cs=spi0-0": i2c(compatible=UM) | font(0, 0),
        "address=0x3d,fb1": i2c(address=0x3D) | at("/aliases", drm_fb1="/i2c-1/oled@3d"),
        "speed=50000": i2c(speed=50000),
        "i2c_gpio,no_ack": i2c(7) | {("/i2c-7/oled@3c", "newhaven,no-ack"): b""},
        "speed=50000,i2c-path=/i2c-4": i2c(4, speed=50000),
    },
    "parallel": {
        **common(parallel, parallel, "/parallel-26"),
        **{f"nhd223m,{name}": parallel(compatible=value) for name, value in SSD1322.items()},
        **{
            f"d{n}_pin=5": parallel(data_gpios=gpios(*DATA_PINS[:n], 5, *DATA_PINS[n + 1 :]))
            for n in range(8)
        },
        **{f"cs_pin={pin}": parallel(cs=pin) for pin in range(28)},
        "zjy312": parallel(**ZJY),
        "nhd312m": parallel(compatible="newhaven,nhd-3.12-25664um") | font(),
        "fb0,cs_pin=7": parallel(cs=7) | at("/aliases", drm_fb0="/parallel-7"),
        "dc_pin=5": parallel(dc_gpios=gpios(5)),
        "no_cs": parallel(cs_gpios=None),
        "wr_pin=5": parallel(wr_gpios=gpios(5, flags=LOW)),
        "rd_pin=5": parallel(rd_gpios=gpios(5, flags=LOW)),
        "no_rd": parallel(rd_gpios=None),
        "6800": m6800(),
        "e_pin=5,6800,rw_pin=6": m6800(enable_gpios=gpios(5), rw_gpios=gpios(6)),
        "no_rw,6800": m6800(rw_gpios=None),
    },
}
LINES = {
    f"nhd-oled-{bus},{parameters}".rstrip(","): expected
    for bus, cases in CASES.items()
    for parameters, expected in cases.items()
}
PAIRS = {
    ("nhd-oled-spi", "nhd-oled-spi,spi0-1"): spi() | spi(cs=1),
    ("nhd-oled-i2c", "nhd-oled-i2c,address=0x3d"): i2c() | i2c(address=0x3D),
    ("nhd-oled-parallel", "nhd-oled-parallel,cs_pin=27"): parallel() | parallel(cs=27),
}


def encoded(expected):
    encode = {int: cell, str: lambda text: text.encode() + b"\0", bytes: bytes}
    return {key: encode[type(v)](v) for key, v in expected.items() if v is not None}


def changes(before, after):
    """Return the properties that differ, as None where one is gone. Phandles are left out."""
    old, new = (
        {
            (path, name): value
            for path, node in Node.parse(blob).walk()
            for name, value in node.properties.items()
            if name != "phandle" and path != "/__symbols__"
        }
        for blob in (before, after)
    )
    return {key: new.get(key) for key in old | new if old.get(key) != new.get(key)}


@pytest.fixture(scope="module")
def base():
    return firmware.stand_in()


def complaints(base, folder, lines):
    """Return what the bindings say of the trees, but for the stand-in's own faults."""
    files = [folder / f"{line.replace('/', '')}.dtb" for line in lines]
    for line, file in zip(lines, files, strict=True):
        file.write_bytes(firmware.apply(base, line))
    found = re.split(r"\n(?!\t)", bindings.validate(files).strip())
    return [text for text in found if not re.search(r"brcm,bcm2835|'i2c_gpio'", text)]


@pytest.mark.parametrize("line", LINES)
def test_parameters_change_this_and_nothing_else(base, line):
    assert changes(base, firmware.apply(base, line)) == encoded(LINES[line])


@pytest.mark.parametrize("lines", PAIRS, ids=" ".join)
def test_two_panels_load_side_by_side(base, lines):
    assert changes(base, firmware.apply(base, *lines)) == encoded(PAIRS[lines])


@pytest.mark.parametrize("bus", CASES)
def test_fdtoverlay_gives_the_defaults(base, bus, tmp_path):
    (tmp_path / "base").write_bytes(base)
    overlay = firmware.overlay_file(f"nhd-oled-{bus}")
    subprocess.run(["fdtoverlay", "-i", "base", "-o", "out", overlay], cwd=tmp_path, check=True)
    assert changes(base, (tmp_path / "out").read_bytes()) == encoded(CASES[bus][""])


@pytest.mark.parametrize("bus", CASES)
def test_readme_overlay_and_cases_name_the_same_parameters(bus):
    sections = (PROJECT / "overlays/README").read_text().split("Name:   nhd-oled-")
    described = {
        name
        for section in sections
        if section.split()[0] in (bus, "common")
        for name in re.findall(r"^(?: | {8})(\S+)", section.partition("Params:")[2], re.M)
    }
    overlay = Node.parse(firmware.overlay_file(f"nhd-oled-{bus}").read_bytes())
    tried = {
        name: {part.partition("=")[0] for line in cases for part in line.split(",") if part}
        for name, cases in CASES.items()
    }
    # Every overlay has every module, also for a bus that it lacks. test_modules.py tries them all.
    modules = set(re.findall(r"^MODULE\(([^,]+)", MODULE_TABLE.read_text(), re.M))
    assert described == set(overlay.find("/__overrides__").properties) == tried[bus] | modules


def test_spidev_goes_before_its_chip_select_is_taken():
    overlay = Node.parse(firmware.overlay_file("nhd-oled-spi").read_bytes())
    assert overlay.children[0].find("/__overlay__").properties == {"status": b"disabled\0"}


@pytest.mark.parametrize(
    "line",
    [
        "nhd-oled-spi,no_reset=off",
        "nhd-oled-spi,3wire=0",
        "nhd-oled-spi,font_cs=spi0-2",
        "nhd-oled-parallel,6800=no",
        "nhd-oled-parallel,cs_pin=28",
    ],
)
def test_a_value_without_meaning_is_refused(base, line):
    with pytest.raises(RigError, match="invalid value"):
        firmware.apply(base, line)


def test_results_meet_the_bindings(base, tmp_path):
    lines = [line for line in LINES if not re.search(r"cs_pin=\d\d", line)]
    assert complaints(base, tmp_path, lines) == []


def test_bindings_refuse_what_cannot_work(base, tmp_path):
    causes = {
        "nhd-oled-spi,rotate=45": "rotation",
        "nhd-oled-spi,bpp=4": "bits-per-pixel",
        "nhd-oled-spi,offset=57": "col-offset",
        "nhd-oled-spi,speed=10000001": "spi-max-frequency",
        "nhd-oled-spi,nhd223,speed=4000001": "spi-max-frequency",
        "nhd-oled-spi,nhd223,3wire": "reg",
        "nhd-oled-spi,idle_timeout=86401": "idle-timeout-sec",
        "nhd-oled-i2c,offset=5": "col-offset",
        "nhd-oled-i2c,address=0x3e": "reg",
        "nhd-oled-parallel,6800,wr_pin=5": "enable-gpios",
    }
    found = complaints(base, tmp_path, list(causes))
    for line, cause in causes.items():
        assert any(cause in text.partition(f"{line}.dtb")[2] for text in found), line


def test_the_manuals_examples_meet_the_bindings(base, tmp_path):
    pages = "".join(page.read_text() for page in sorted(PROJECT.glob("Documentation/**/*.md")))
    examples = re.findall(r"^```ini\n(.*?)^```", pages, re.MULTILINE | re.DOTALL)
    lines = {line for example in examples for line in firmware.overlay_lines(example)}
    ours = sorted(line for line in lines if line.startswith("nhd-oled-"))
    assert len(ours) > 5
    assert complaints(base, tmp_path, ours) == []
