# SPDX-License-Identifier: GPL-2.0
"""Which pins `nhd-oled setup` knows to be taken, and the wires that it prints."""

import re

import pytest

from rig.host.cache import PROJECT
from rig.targets import wiring_pictures
from support.boot_card import Card


@pytest.fixture
def card(tmp_path):
    card = Card(tmp_path)
    card.add("[all]\n")
    return card


@pytest.mark.parametrize(
    ("own", "words", "cause"),
    [
        ("", "nhd223 i2c_gpio reset_pin=24", "GPIO 24 is both i2c-gpio's SCL and reset_pin"),
        ("", "nhd312 spi1-0 dc_pin=18", "GPIO 18 is both SPI1's CE0 and dc_pin"),
        ("", "nhd312 spi1-2 reset_pin=17", "GPIO 17 is both SPI1's CE1 and reset_pin"),
        ("", "nhd312 spi dc_pin=7", "dtoverlay=spi0-1cs"),
        ("", "nhd312 spi2-1", "GPIO 24 is both SPI2's CE1 and dc_pin"),
        ("", "nhd223m spi dc_pin=9", "GPIO 9 is both SPI0's MISO and dc_pin"),
        ("", "nhd223m i2c4", "GPIO 8 is both I2C4's SDA and SPI0's CE0"),
        ("", "nhd223m 8080 font_cs=spi1-0", "GPIO 18 is both SPI1's CE0 and d2_pin"),
        ("", "nhd223 i2c6 reset_pin=22", "GPIO 22 is both I2C6's SDA and reset_pin"),
        ("", "evo-sabre dc_pin=24", "GPIO 24 is both reset_pin and dc_pin"),
        ("", "adafruit-bonnet i2c3", "GPIO 4 is both I2C3's SDA and reset_pin"),
        ("spi1-1cs,cs0_pin=24", "nhd312 spi1", "GPIO 24 is both SPI1's CE0 and dc_pin"),
        ("i2c-gpio,i2c_gpio_sda=25", "nhd223 i2c_gpio", "GPIO 25 is both i2c-gpio's SDA and"),
        ("i2c5,pins_10_11", "nhd223 i2c5 reset_pin=11", "GPIO 11 is both I2C5's SCL and"),
    ],
)
def test_refuses_two_uses_of_a_pin(card, own, words, cause):
    card.add(f"dtoverlay={own}\n")
    before = card.files()
    assert cause in card.setup(words, 2)
    assert card.files() == before


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        ("nhd312 8080", "nhd223 spi1-0", "GPIO 18 for d2_pin, and nhd223 needs it for SPI1's CE0"),
        ("nhd223m i2c", "nhd312 spi0-1", "spi0-1 (GPIO 7) for the font ROM, and nhd312 needs it"),
        ("nhd312 spi0-1", "nhd223m i2c", "for the panel, and nhd223m needs it for the font ROM"),
        ("nhd223m i2c", "nhd312m spi", "for the font ROM, and nhd312m needs it for the font ROM"),
        ("nhd312 spi", "nhd223 i2c_gpio", "GPIO 24 for dc_pin, and nhd223 needs it for i2c-gpio's"),
        ("evo-sabre", "nhd28 spi0-1", "GPIO 24 for reset_pin, and nhd28 needs it for dc_pin"),
        ("nhd28 spi1-0 dc_pin=17", "nhd28 spi1-1", "GPIO 17 for dc_pin"),
        ("nhd28 8080 no_cs", "nhd28 8080 cs_pin=27", "GPIO 12 for wr_pin"),
    ],
)
def test_refuses_a_clash_between_two_panels(card, first, second, cause):
    card.setup(first)
    before = card.files()
    said = card.setup(f"--add {second}", 1)
    assert cause in said and re.search(r"config.txt:\d+: ", said)
    assert card.files() == before
    assert "warning" not in card.setup(second)


def test_refuses_a_clash_with_a_panel_of_the_users(card):
    card.add("dtoverlay=nhd-oled-parallel\n")
    assert "config.txt:8: nhd312 uses GPIO 18 for d2_pin" in card.setup("nhd223 spi1-0", 1)


@pytest.mark.parametrize(
    "runs",
    [
        ["nhd312 spi0-0", "nhd223 spi0-1", "nhd223 i2c", "nhd223 i2c address=0x3d"],
        ["nhd312 8080", "nhd28 8080 cs_pin=27", "nhd223 spi"],
        ["nhd312 spi1-0", "nhd28 spi1-1", "nhd223m i2c"],
        ["nhd312 spi dc_pin=9", "nhd28 spi0-1 dc_pin=9"],
        [f"nhd223 i2c i2c-path=/soc/i2c@7e804000/mux@70/i2c@{channel}" for channel in (0, 1)],
        ["nhd312 spi3-0", "nhd28 spi4-0", "nhd223 spi5-1", "nhd223 spi6-1"],
        ["nhd312 8080 wr_pin=26 no_cs no_rd"],
    ],
)
def test_panels_share_what_they_can(card, runs):
    for words in runs:
        assert "warning" not in card.setup(f"--add {words}")
    assert card.lines().count("nhd-oled-") == len(runs)


@pytest.mark.parametrize(
    ("word", "cause"),
    [
        ("dc_pin=37", "Header pin 37 is GPIO 26"),
        ("rst=29", "Header pin 29 is GPIO 5"),
        ("cs_pin=36", "Header pin 36 is GPIO 16"),
        ("dc_pin=pin18", "Header pin 18 is GPIO 24"),
        ("dc_pin=39", "the header has 0 to 27. For a Compute Module"),
    ],
)
def test_refuses_the_number_of_a_header_pin(card, word, cause):
    assert cause in card.setup(f"nhd312 8080 {word}", 2)


def test_a_gpio_of_a_compute_module_is_taken_with_a_warning(card):
    assert "warning: dc_pin takes a GPIO number" in card.setup("nhd312 spi dc_pin=GPIO37")
    assert re.search(r"warning .*:10: dc_pin .* Header pin 37 is GPIO 26", card.run("doctor"))


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("nhd223 i2c speed=1000000", "the SSD1305 allows 400 kHz"),
        ("ssd1309 i2c speed=400001", "the SSD1309 allows 400 kHz"),
        ("nhd223 spi speed=8MHz", "the SSD1305 allows 4 MHz"),
        ("nhd312 spi speed=32MHz", "the SSD1322 allows 10 MHz"),
        ("nhd223 i2c_gpio speed=50000", "speed does not reach i2c_gpio"),
    ],
)
def test_warns_of_a_speed(card, words, warning):
    assert f"warning: {warning}" in card.setup(words)


def test_a_chip_select_that_the_user_has_taken_away(card):
    card.add("dtoverlay=spi0-1cs\n")
    assert "change it to spi0-2cs" in card.setup("nhd223m i2c", 1)


# By module pin, from the datasheets: a GPIO, 0 for ground, 1 for 3.3 V, or "." for an open pin.
@pytest.mark.parametrize(
    ("words", "pins"),
    [
        ("nhd312 spi", "0 1 . g24 0 0 g11 g10 . 0 0 0 0 0 . g25 g8 . 0 0"),
        ("nhd28 spi1-1 3wire", "0 1 . 0 0 0 g21 g20 . 0 0 0 0 0 . g25 g17 . 0 1"),
        ("nhd312 8080 no_rd", "0 1 . g24 g12 1 g16 g17 g18 g19 g20 g21 g22 g23 . g25 g26 . 1 0"),
        ("nhd28 6800 no_rw no_cs", "0 1 . g24 0 g13 g16 g17 g18 g19 g20 g21 g22 g23 . g25 0 . 1 1"),
        ("nhd223 spi0-1 dc=5", "0 1 . g5 0 0 g11 g10 . 0 0 0 0 0 . g25 g7 . 0 0"),
        ("nhd312 spi3", "0 1 . g24 0 0 g3 g2 . 0 0 0 0 0 . g25 g0 . 0 0"),
        ("nhd312 spi4", "0 1 . g24 0 0 g7 g6 . 0 0 0 0 0 . g25 g4 . 0 0"),
        ("nhd312 spi5-1", "0 1 . g24 0 0 g15 g14 . 0 0 0 0 0 . g25 g26 . 0 0"),
        ("nhd312 spi6-1", "0 1 . g24 0 0 g21 g20 . 0 0 0 0 0 . g25 g27 . 0 0"),
        ("nhd223 i2c", "0 1 . 0 0 0 g3 g2 g2 0 0 0 0 0 . g25 0 . 0 1"),
        ("nhd223 i2c_gpio no_ack addr=3d", "0 1 . 1 0 0 g24 g23 . 0 0 0 0 0 . g25 0 . 0 1"),
        ("nhd223 8080", "0 1 . g24 g12 g13 g16 g17 g18 g19 g20 g21 g22 g23 . g25 g26 . 1 1"),
        ("nhd223 6800", "0 1 . g24 g12 g13 g16 g17 g18 g19 g20 g21 g22 g23 . g25 g26 . 1 0"),
        ("nhd223m i2c", "0 1 . 0 0 0 g3 g2 g2 0 0 0 0 0 g25 0 0 1 g11 g10 g7 g9"),
        ("er-oledm032 spi", "0 1 . g11 g10 . 0 0 0 0 0 0 0 g24 g25 g8"),
    ],
)
def test_prints_the_wires(card, words, pins):
    names = {"0": "ground", "1": "3.3 V"}
    wanted = {
        number: names.get(pin) or f"GPIO {pin[1:]}"
        for number, pin in enumerate(pins.split(), 1)
        if pin != "."
    }
    assert {wire.pin: wire.to for wire in wiring_pictures.parse(card.setup(words))} == wanted


def test_wires_follow_the_users_overlay_and_a_boards_pins(card):
    card.add("dtoverlay=spi1-2cs,cs1_pin=13\n")
    assert re.search(r"17 +/CS +GPIO 13 +33\n", card.setup("-n nhd312 spi1-1"))
    said = card.setup("-n evo-sabre reset_pin=4")
    assert "needs no wires" in said and "ground" not in said
    assert re.search(r"D/C +GPIO 27 +13\n", said) and re.search(r"/RES +GPIO 4 +7\n", said)
    assert re.search(r"/RES +a reset circuit", card.setup("-n nhd55 spi no_reset"))


def test_the_manuals_pictures_are_those_of_the_table():
    for name, drawing in wiring_pictures.pictures().items():
        assert (PROJECT / "Documentation" / name).read_text() == drawing, "make wiring-pictures"


def test_the_manuals_default_pins_are_the_commands(card):
    page = (PROJECT / "overlays/README").read_text()
    rows = re.findall(r"(\w+_pin) .*GPIO for ([\w/]+).* \(default (\d+)\)", page)
    assert {row[0] for row in rows} == set(re.findall(r"\w+_pin", card.setup("--help")))
    said = card.setup("-n nhd312 8080") + card.setup("-n nhd312 6800")
    for _, signal, gpio in rows:
        assert re.search(f" {signal.replace('DB', 'D')} +GPIO {gpio} ", said), signal


@pytest.mark.parametrize(
    ("words", "bus_line"),
    [
        ("ssd1305-128x64 spi dc_pin=6 reset_pin=4 cs_pin=5", "spi0-2cs,cs0_pin=5"),
        ("nhd312 spi0-1 CS=GPIO5", "spi0-2cs,cs1_pin=5"),
        ("nhd312 spi1 cs_pin=5", "spi1-1cs,cs0_pin=5"),
    ],
)
def test_a_chip_select_on_any_gpio(card, words, bus_line):
    before = card.files()
    assert re.search(r"/CS +GPIO 5 +29", card.setup(words))
    lines = card.lines().splitlines()
    assert lines[0] == f"dtoverlay={bus_line}" and "cs_pin" not in lines[1]
    assert "cure" not in card.run("doctor")
    card.setup("--set rotate=180")
    assert card.lines().splitlines()[0] == lines[0]
    assert " cs_pin=5" in card.setup("--undo").split("To bring it back")[1]
    assert card.files() == before


def test_the_chip_selects_of_two_panels_share_a_line(card):
    card.setup("nhd312 spi cs_pin=5")
    assert "GPIO 5 is both" in card.setup("--add nhd223 spi0-1 cs_pin=5", 2)
    card.setup("--add nhd223 spi0-1 cs_pin=6")
    assert re.findall("spi0-.cs.*", card.lines()) == ["spi0-2cs,cs0_pin=5,cs1_pin=6"]
    card.setup("--set --panel spi0.0 cs_pin=")
    assert re.findall("spi0-.cs.*", card.config.read_text()) == ["spi0-2cs,cs1_pin=6"]


def test_a_chip_select_that_cannot_be(card):
    assert "GPIO 10 is both" in card.setup("nhd312 spi cs_pin=10", 2)
    assert "GPIO 7 is both" in card.setup("nhd223m spi cs_pin=7", 2)
    card.add("[all]\ndtoverlay=spi0-1cs\n")
    assert "has spi0-0 on GPIO 8: give it cs0_pin=5" in card.setup("nhd312 spi cs_pin=5", 1)
