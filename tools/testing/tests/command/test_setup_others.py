# SPDX-License-Identifier: GPL-2.0
"""What `nhd-oled setup` and `doctor` make of the other hardware in config.txt."""

import random
import re

import pytest

from support import stand_in_overlays
from support.boot_card import Card


@pytest.fixture
def card(tmp_path):
    card = Card(tmp_path)
    card.add("[all]\n")
    stand_in_overlays.install(card)
    return card


@pytest.mark.parametrize(
    ("line", "words", "taken"),
    [
        ("dtoverlay=button", "nhd312 spi1", "button uses GPIO 18,"),
        ("dtoverlay=button,pin=25", "nhd312 spi", "button uses GPIO 25,"),
        ("dtoverlay=button:pin=0x18", "nhd312 spi", "button uses GPIO 24,"),
        ("dtoverlay=button\ndtparam=audio=on,pin=24", "nhd312 spi", "button uses GPIO 24,"),
        ("dtoverlay=button,side=left", "nhd312 spi", "button uses GPIO 24,"),
        ("dtoverlay=button,side=right", "nhd312 spi", "button uses GPIO 25,"),
        ("dtoverlay=button,side=up", "nhd312 spi dc_pin=5", "button uses GPIO 5,"),
        ("dtoverlay=button,side=down", "nhd312 spi dc_pin=6", "button uses GPIO 6,"),
        ("dtoverlay=button,side=down", "nhd312 spi dc_pin=27", "button uses GPIO 27,"),
        ("dtoverlay=button,wired", "nhd312 spi", "button uses GPIO 25,"),
        ("dtoverlay=knob", "nhd312 spi", "knob uses GPIO 25,"),
        ("dtoverlay=screen", "nhd312 spi0-1", "screen uses GPIO 24 for dc-gpios"),
        ("dtoverlay=screen,rewired", "nhd312 spi", "screen uses the chip select spi0-0 (GPIO 8)"),
        ("dtoverlay=screen,cs=1", "nhd223m i2c", "screen uses the chip select spi0-1"),
        ("dtoverlay=screen,touch", "nhd223 i2c", "screen uses GPIO 25 for an interrupt"),
        ("dtoverlay=screen,bus=three", "nhd223 i2c", "screen uses GPIO 2 for SPI3's MOSI"),
        ("dtoverlay=clock,addr=0x3c", "nhd223 i2c", "clock uses the address 0x3c on i2c1"),
        ("dtoverlay=clock,i2c3", "nhd312 spi dc_pin=4", "clock uses GPIO 4 for I2C3's SDA"),
        ("dtoverlay=sound", "nhd312 spi", "sound uses GPIO 25 for rate-gpios"),
        ("dtoverlay=sound", "nhd312 spi1 no_reset", "sound uses GPIO 18 for I2S"),
        ("dtoverlay=relay", "nhd312 spi", "relay uses GPIO 25,"),
        ("dtoverlay=wide", "nhd223 i2c", "wide uses GPIO 2 for a DPI display"),
        ("dtoverlay=serial", "nhd312 spi", "serial uses GPIO 8 for a serial port"),
        ("dtoverlay=modem", "nhd312 8080", "modem uses GPIO 12 for a serial port"),
        ("dtoverlay=modem", "nhd312 spi", "modem uses GPIO 24,"),
        ("dtoverlay=flow-pi5,ctsrts", "nhd312 spi1 dc_pin=10", "flow-pi5 uses GPIO 10 for a"),
        ("dtoverlay=lanes", "nhd312 spi", "lanes uses GPIO 25,"),
        ("dtoverlay=alarm", "nhd312 spi", "alarm uses GPIO 24 for an interrupt"),
        ("dtoverlay=relay", "nhd312 spi no_reset cs_pin=25", "relay uses GPIO 25,"),
        ("dtoverlay=bridge", "nhd312 spi", "bridge uses GPIO 25 for SPI1's CE1"),
        ("dtoverlay=absent", "nhd312 spi", "absent may use the same pins: "),
        ("dtoverlay=i2c-gpio", "nhd312 spi", "i2c-gpio uses GPIO 24"),
        ("dtoverlay=spi1-3cs", "nhd312 8080", "spi1-3cs uses GPIO 16"),
        ("gpio=25=op,dh", "nhd312 spi", "gpio uses GPIO 25"),
        ("gpio=4,22-24=ip", "nhd312 spi", "gpio uses GPIO 24"),
        ("dtparam=act_led_gpio=25", "nhd312 spi", "dtparam uses GPIO 25 for act_led_gpio"),
        ("dtparam=i2s=on", "nhd312 8080", "dtparam uses GPIO 18"),
        ("dtparam=spi=on", "nhd223 i2c4", "dtparam uses GPIO 8 for SPI0's CE0"),
        ("enable_uart=1", "nhd312 spi dc_pin=14", "enable_uart uses GPIO 14"),
    ],
)
def test_warns_of_a_line_that_takes_its_pin(card, line, words, taken):
    card.put("more.txt", f"\n{line}\n".encode())
    card.add("include more.txt\n")
    assert f"warning: {card.folder}/more.txt:2: {taken}" in card.setup(words)
    assert f"warning  {card.folder}/more.txt:2: {taken}" in card.run("doctor")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("dtoverlay=button,pin=17", "nhd312 spi1"),
        ("dtoverlay=button,enable=off", "nhd312 spi1"),
        ("dtoverlay=button\ndtoverlay=\ndtparam=pin=25", "nhd312 spi"),
        ("dtoverlay=screen,rewired", "nhd312 spi0-1"),
        ("dtoverlay=screen,bus=one,rewired=on", "nhd312 spi"),
        ("dtoverlay=sound\ndtparam=spi=on,i2c_arm=on", "nhd223m spi no_reset"),
        ("dtoverlay=clock", "nhd223 i2c"),
        ("dtoverlay=clock,addr=0x3c,i2c3", "nhd223 i2c"),
        ("dtoverlay=bridge", "nhd312 spi1 no_reset"),
        ("dtoverlay=flow-pi5", "nhd312 spi1 dc_pin=10"),
        ("dtoverlay=spi0-1cs,cs0_pin=5", "nhd312 spi cs_pin=5"),
        ("", "nhd312 spi cs_pin=5 dc_pin=8"),
        ("", "nhd312 spi cs_pin=7"),
        ("dtoverlay=hdmi", "adafruit-bonnet"),
        ("dtparam=i2s=on\ndtparam=i2s=off", "nhd312 8080"),
        ("dtparam=i2c=off\ndtparam=i2c_arm=on", "nhd223 i2c"),
        ("#gpio=25=op\ngpio=23,26=op\ngpio=\ngpio=x", "nhd312 spi"),
        ("[none]\ngpio=25=op\n[pi4]\ngpio=24=op", "nhd312 spi"),
        ("dtoverlay=spi0-1cs", "nhd312 spi dc_pin=7"),
        ("dtoverlay=spi1-1cs,cs0_pin=5", "nhd312 spi1 dc_pin=18"),
        ("", "nhd223 i2c speed=400kHz"),
        ("", "ssd1309 spi speed=10MHz"),
    ],
)
def test_is_quiet_where_nothing_is_wrong(card, lines, words):
    card.add(lines + "\n")
    assert "nhd-oled: " not in card.setup(words)
    assert "cure" not in card.run("doctor")


@pytest.mark.parametrize("option", ["", "--dry-run"])
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("dtoverlay=relay", "nhd312 spi1"),
        ("dtoverlay=relay", "--set spi1"),
        ("dtoverlay=clock,ds1307", "--add nhd223 i2c speed=400k"),
        ("dtoverlay=spi1-1cs", "nhd312 spi1"),
    ],
)
def test_a_warning_names_the_line_as_the_file_has_it_afterwards(card, line, words, option):
    card.setup("nhd312 spi")
    card.add(f"[pi4]\n{line}\n")
    (number,) = re.findall(r"warning: \S*config.txt:(\d+)", card.setup(f"{option} {words}"))
    assert card.config.read_text().splitlines()[int(number) - 1] == line


def test_reads_an_overlay_under_its_older_name(card):
    (card.folder / "overlays/relay.dtbo").rename(card.folder / "overlays/relay-overlay.dtb")
    card.add("dtoverlay=relay\n")
    assert "relay uses GPIO 25" in card.setup("nhd312 spi")


def test_damaged_overlays_do_no_harm(card):
    rng = random.Random(3)
    for number in range(300):
        blob = bytearray(stand_in_overlays.compiled(rng.choice(["button", "screen", "clock"])))
        for _ in range(rng.randrange(1, 6)):
            blob[rng.randrange(len(blob))] = rng.choice([0, 1, 255, *b"={}',:"])
        card.put(f"overlays/bad{number}.dtbo", blob)
        card.add(f"dtoverlay=bad{number},side=up,wired,bus=one,touch,rewired,ds1307,i2c3\n")
    said = card.setup("nhd312 spi")
    assert "is no overlay that can be read" in said and "uses GPIO 25" in said


@pytest.mark.parametrize(
    ("lines", "words", "speed", "said"),
    [
        ("", "i2c", None, "All of i2c1 will run at 400 kHz"),
        ("dtparam=i2c_arm_baudrate=10000", "i2c", 10000, "line sets the clock of i2c1"),
        ("dtparam=i2c=on,i2c_baudrate=50000", "i2c i2c-path=i2c_arm", 50000, "keeps it"),
        ("dtparam=i2c1_baudrate=1000000", "i2c", 1000000, "warning: the SSD1305 allows 400"),
        ("dtparam=i2c_arm_baudrate=10000", "i2c3", None, "All of i2c3"),
        ("dtparam=i2c_arm_baudrate=10000", "i2c speed=20000", 20000, "raises that to 20000"),
        ("dtoverlay=i2c3,baudrate=20000", "i2c3", 20000, "line sets the clock of i2c3"),
        ("dtoverlay=clock,baudrate=50000", "i2c", 50000, "speed=50000 keeps it"),
        ("dtoverlay=nhd-oled-i2c,address=0x3d,speed=9000", "i2c", 9000, "keeps it"),
        ("dtoverlay=clock,ds1307", "i2c", 100000, "The ds1307 on i2c1 allows only"),
        ("dtoverlay=clock,ds1307,i2c3", "i2c", None, "All of i2c1"),
        ("dtoverlay=clock,ds1307", "i2c speed=400k", 400000, "100 kHz, and the bus runs at 400"),
    ],
)
def test_the_clock_of_an_i2c_bus(card, lines, words, speed, said):
    card.add(lines + "\n")
    assert said in card.setup(f"nhd223 {words}")
    assert re.findall(r"speed=(\d+)", card.lines()) == ([str(speed)] if speed else [])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("dtparam=spi=off", "nhd312 spi"),
        ("dtparam=spi=off", "nhd223m i2c"),
        ("dtparam=audio=on,i2c_arm=off", "nhd223 i2c"),
        ("dtoverlay=no-i2c", "nhd223 i2c"),
    ],
)
def test_a_later_line_that_switches_the_bus_off(card, line, words):
    card.setup(words)
    card.add(line + "\n")
    assert f"PROBLEM  {card.config}:13 switches off the bus" in card.run("doctor", "", 1)
    said = card.setup(words)
    number = card.config.read_text().splitlines().index(line) + 1
    assert f"warning: {card.config}:{number} switches off the bus" in said
    assert "cure" not in card.run("doctor")


@pytest.mark.parametrize(
    ("lines", "status", "finding"),
    [
        ("nhd-oled-spi,spi1-0", 1, ":8 needs dtoverlay=spi1-1cs above it"),
        ("nhd-oled-spi,spi1-1 spi1-2cs", 1, ":8 needs dtoverlay=spi1-2cs above it"),
        ("nhd-oled-i2c,nhd223m,font_cs=spi5-0", 1, ":8 needs dtoverlay=spi5-1cs above it"),
        ("nhd-oled-i2c,i2c_gpio", 1, ":8 needs dtoverlay=i2c-gpio above it"),
        ("nhd-oled-i2c,i2c4", 0, ":8 needs dtoverlay=i2c4 above it"),
        ("spi1-1cs nhd-oled-spi,spi1-1", 1, ":8: spi1-1cs has no chip select spi1-1"),
        ("nhd-oled-spi,spi0-1 spi0-1cs", 1, ":9: spi0-1cs has no chip select spi0-1"),
        ("clock,ds1307 nhd-oled-i2c", 0, ":8: the ds1307 on i2c1 allows only 100 kHz"),
        ("clock,baudrate=10000 nhd-oled-i2c", 0, ":8 sets i2c1 to 10000 Hz, and the panel raises"),
        ("clock,baudrate=10000 nhd-oled-i2c", 0, "cure: lower the clock to that,"),
        ("nhd-oled-i2c clock,ds1307,baudrate=10000", 0, "txt:8 loads nhd223 on i2c1 at 0x3c\n\n"),
    ],
)
def test_doctor_on_a_bus_that_was_set_up_by_hand(card, lines, status, finding):
    card.add("".join(f"dtoverlay={line}\n" for line in lines.split()))
    assert finding in card.run("doctor", "", status)
