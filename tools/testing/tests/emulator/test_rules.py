# SPDX-License-Identifier: GPL-2.0
"""Each of the emulator's checks can fail, and passes what lies just on the right side of it."""

import pytest

from support.hand_driven import FALLING_EDGE, FAULT, I2C, RELEASE, SPI_BEGIN, TOO_LONG, HandDriven

GREYS = " ".join(f"{0x100 + 12 * level:x}" for level in range(1, 15))

# Module, rule, bytes that keep it, and bytes that break it
PROTOCOL = [
    ("nhd223", "undefined", "e3", "8d"),
    ("nhd223", "dc", "81 7f", "81 17f"),
    ("nhd223", "outside", "21 04 83", "21 04 84"),
    ("nhd223", "outside", "21 04 04", "21 05 04"),
    ("nhd223", "outside", "22 00 07", "22 00 08"),
    ("nhd223", "outside", "20 02 18 03 1ff", "20 02 18 04 1ff"),
    ("nhd223", "mode", "20 02 b1", "20 00 b1"),
    ("nhd223", "mode", "20 02 04", "20 01 04"),
    ("nhd223", "parameter", "20 02", "20 03"),
    ("nhd223", "parameter", "91 1f 3f 3f 3f", "91 1e 3f 3f 3f"),
    ("nhd223", "parameter", "a8 0f", "a8 0e"),
    ("nhd223", "parameter", "ad 8e", "ad 8f"),
    ("nhd223", "parameter", "d3 3f", "d3 40"),
    ("nhd223", "parameter", "d9 11", "d9 10"),
    ("nhd223", "parameter", "da 32", "da 10"),
    ("nhd223", "unwritten", "a5 af", "af"),
    ("nhd223", "undefined", "ee", "fd"),
    ("nhd223", "parameter", "a8 1f a3 00 40", "a8 1f a3 01 40"),
    ("nhd223", "parameter", "a8 1f a3 08 18", "a8 1f a3 08 19"),
    ("nhd223", "parameter", "a3 00 20 5f", "a3 00 20 60"),
    *(("ssd1309", "undefined", "e3 2e a3 00 40", bad) for bad in "82 91 ad d8 ee 8d".split()),
    ("ssd1309", "outside", "21 00 7f", "21 00 80"),
    ("ssd1309", "mode", "fd 16 fd 12 a6", "fd 16 a6"),
    ("ssd1309", "parameter", "fd 12", "fd e3"),
    ("nhd312", "parameter", "bb 11f", "bb 120"),
    ("nhd312", "undefined", "a9", "e3"),
    ("nhd312", "dc", "c1 1a6", "c1 a6"),
    ("nhd312", "no-5c", "5c 1ff 1ff", "15 11c 15b 1ff 1ff"),
    ("nhd312", "no-5c", "5c 1ff 1ff 5c 1ff 1ff", "5c 1ff 1ff 00 1ff 1ff"),
    ("nhd312", "word", "5c 1ff 1ff a6", "5c 1ff a6"),
    ("nhd312", "outside", "15 100 177", "15 100 178"),
    ("nhd312", "outside", "75 100 17f", "75 100 180"),
    ("nhd312", "mode", "fd 116 fd 112 a6", "fd 116 a6"),
    ("nhd312", "parameter", "a0 134 101", "a0 134 111"),
    ("nhd312", "parameter", "a1 17f", "a1 180"),
    ("nhd312", "parameter", "ab 101", "ab 100"),
    ("nhd312", "parameter", "b1 132", "b1 131"),
    ("nhd312", "parameter", "b3 19a", "b3 19b"),
    ("nhd312", "parameter", f"b8 {GREYS} 1b4", f"b8 {GREYS} 1b5"),
    ("nhd312", "parameter", f"b8 {GREYS} 1a9", f"b8 {GREYS} 1a8"),
    ("nhd312", "parameter", "ca 10f", "ca 10e"),
    ("nhd312", "parameter", "fd 112", "fd 100"),
    ("nhd312", "unwritten", "a4 af", "af"),
]


@pytest.mark.parametrize(("module", "rule", "good", "bad"), PROTOCOL, ids=lambda text: text[-20:])
def test_protocol(module, rule, good, bad):
    assert HandDriven(module).send(good).rules() == set()
    assert HandDriven(module).send(bad).rules() == {rule}


@pytest.mark.parametrize(("module", "scroll"), [("nhd223", "41"), ("nhd312", "a1 101")])
def test_scrolling_into_unwritten_ram(module, scroll):
    model = HandDriven(module).start()
    assert model.rules() == set()
    assert model.send(scroll).rules() == {"unwritten"}


@pytest.mark.parametrize(("module", "ns"), [("nhd223", 3000), ("nhd312", 100_000)])
def test_reset(module, ns):
    model = HandDriven(module, cautious=False)
    for low, rules in (ns, set()), (ns - 1, {"reset"}):
        model.set({25: 0})
        model.set({25: 1}, after=low)
        assert model.rules() == rules
    model.set({25: 0})
    assert model.send("ae").rules() == {"reset"}


@pytest.mark.parametrize(
    ("module", "bus", "hz"),
    [
        ("nhd223", "spi", 4_000_000),
        ("nhd312", "spi", 10_000_000),
        ("ssd1309", "spi", 10_000_000),
        ("nhd223", "i2c", 400_000),
    ],
)
def test_clock(module, bus, hz):
    model = HandDriven(module, bus)
    for speed, rules in (hz, set()), (hz + 1, {"clock"}):
        model.serial(
            b"\0\xae" if bus == "i2c" else b"\xae",
            **{"kind": I2C} if bus == "i2c" else {},
            hz=speed,
        )
        assert model.rules() == rules


def test_spi():
    model = HandDriven("nhd223")
    model.serial([0xE3], flags=FALLING_EDGE)
    assert model.rules() == {"clock"}
    model.serial([], flags=TOO_LONG)
    assert model.rules() == {"limit"}
    model.serial([], kind=SPI_BEGIN)
    model.set({12: 1})
    assert model.rules() == set()
    model.set({24: 1})
    assert model.rules() == {"dc"}


def test_chip_select_rising_inside_a_word():
    model = HandDriven("nhd312", "spi3")
    packed = int("001011100" * 8, 2).to_bytes(9, "big")
    model.serial(packed[:4], flags=0)
    model.serial(packed[4:])
    assert (model.trace(), model.rules()) == ([0x5C] * 8, set())
    model.serial(packed[:4])
    assert model.rules() == {"word"}


def test_i2c_control_byte():
    model = HandDriven("nhd223", "i2c")
    model.serial([0xAE], kind=I2C)
    assert model.rules() == {"control"}


# This driver, and another, which is held to the datasheets alone
OURS, THEIRS = {}, {"node": {"compatible": '"solomon,ssd1305"'}}


@pytest.mark.parametrize(
    ("driver", "ns", "rules"),
    [(OURS, 20_000_000, set()), (OURS, 19_999_999, {"early"}), (THEIRS, 0, set())],
)
def test_the_wait_after_a_reset(driver, ns, rules):
    model = HandDriven("nhd223", **driver)
    model.set({25: 0})
    model.set({25: 1}, after=3000)
    model.ns += ns
    model.serial([0xAE])
    assert model.rules() == rules


@pytest.mark.parametrize(
    ("driver", "messages", "rules"),
    [
        (OURS, ["80 e3 00 e3", "c0 01 40 01", "00 e3"], set()),
        (OURS, ["80 e3 40 01"], {"mixed"}),
        (OURS, ["c0 01 00 e3"], {"mixed"}),
        (THEIRS, ["80 e3 40 01"], set()),
    ],
)
def test_commands_and_pixels_in_one_i2c_message(driver, messages, rules):
    model = HandDriven("nhd223", "i2c", **driver)
    for message in messages:
        model.serial(bytes.fromhex(message), kind=I2C)
    assert model.rules() == rules


def test_supply():
    model = HandDriven("nhd312", supply=4)
    assert model.send("ae").rules() == {"power"}
    for wait, rules in (299_000_000, {"power"}), (300_000_000, set()):
        model.set({4: 0})
        model.set({4: 1})
        model.ns += wait
        assert model.send("ae").rules() == rules
    model.start().set({4: 0})
    assert model.violations() == ["power: the supply was cut before Display Off"]


def byte_lines(byte):
    return {16 + bit: byte >> bit & 1 for bit in range(8)}


@pytest.mark.parametrize("bus", ["8080", "6800"])
@pytest.mark.parametrize(
    ("pause", "before_data", "setup", "complaint"),
    [
        (240, 20, 40, None),
        (60, 200, 40, None),
        (239, 20, 40, "the cycle"),
        (241, 19, 40, "the strobe"),
        (59, 201, 40, "the pause between strobes"),
        (240, 21, 39, "the data's setup time"),
    ],
)
def test_parallel_timing(bus, pause, before_data, setup, complaint):
    model = HandDriven("nhd223", bus)
    strobe, active = (5, 0) if bus == "8080" else (6, 1)
    model.set({8: 0, 24: 0, 5: 1 - active, 6: 1 - active})
    for byte in 0x81, 0x5A:
        model.set({strobe: active}, pause)
        model.set(byte_lines(byte), before_data)
        model.set({strobe: 1 - active}, setup)
    assert model.register(0x81) == b"\x5a"
    found = [line.split(" is under")[0] for line in model.violations()]
    assert found == ([f"timing: {complaint}"] if complaint else [])


@pytest.mark.parametrize(
    ("read_back", "wait", "complaints"),
    [
        ({0, 1}, 150, set()),
        ({1}, 150, {"the strobe", "the data's setup time"}),
        ({0}, 150, {"the pause between strobes", "the cycle"}),
        (set(), 2060, set()),
    ],
)
def test_posted_gpio_writes(read_back, wait, complaints):
    model = HandDriven("nhd223", "8080", posted=True)
    model.set({8: 0, 24: 0, 5: 1, 6: 1})
    for byte in 0x81, 0x5A:
        for edge, lines in enumerate([{5: 0, **byte_lines(byte)}, {5: 1}]):
            model.set(lines, wait)
            if edge in read_back:
                model.read_back()
    assert model.register(0x81) == b"\x5a"
    found = {line.removeprefix("timing: ").split(" is under")[0] for line in model.violations()}
    assert found == complaints


def test_parallel_hold_read_and_chip_select():
    model = HandDriven("nhd223", "8080")
    model.set({8: 1, 24: 0, 5: 0, **byte_lines(0xE3)})
    model.set({5: 1})
    assert model.trace() == []
    model.set({8: 0, 5: 0})
    model.set({5: 1, 16: 0})
    assert (model.trace(), model.rules()) == ([0xE3], {"timing"})
    model.set({6: 0})
    assert model.rules() == {"read"}


def test_an_accident_excuses_the_protocol_until_display_on():
    model = HandDriven("nhd223").start()
    model.serial([0x21], flags=RELEASE | FAULT)
    assert model.send("e3 e3 8d").rules() == set()
    assert model.send("af 8d").rules() == {"undefined"}
    model.lose_power()
    assert model.send("8d af").rules() == {"unwritten"}
