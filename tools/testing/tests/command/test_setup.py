# SPDX-License-Identifier: GPL-2.0
"""`nhd-oled setup`, and what `doctor` finds in config.txt, on a boot folder of the test's own."""

import random
import re
import resource
import signal

import pytest

from rig.host.cache import PROJECT
from rig.pi import firmware
from support.boot_card import CMDLINE, CONFIG, LOG, MAP, Card

BLOCK = b"""# nhd-oled setup: begin
[all]
dtoverlay=nhd-oled-spi,nhd312
dtoverlay=
# nhd-oled setup: end
"""
SPELLINGS = {
    "plain": lambda text: text,
    "crlf": lambda text: text.replace(b"\n", b"\r\n"),
    "no last newline": lambda text: text[:-1],
    "bom": lambda text: b"\xef\xbb\xbf" + text,
    "latin-1": lambda text: text.replace(b"manual", b"Anleitung f\xfcr"),
}


@pytest.fixture
def card(tmp_path):
    return Card(tmp_path)


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_writes_repeats_and_undoes_in_the_files_own_spelling(card, spelling):
    spell = SPELLINGS[spelling]
    card.config.write_bytes(spell(CONFIG))
    card.cmdline.write_bytes(spell(CMDLINE))
    before = card.files()

    shown = card.setup("nhd312 spi")
    assert "+ dtoverlay=nhd-oled-spi,nhd312\n" in shown and "arm_boost" not in shown
    written = {
        "config.txt": spell(CONFIG + BLOCK),
        "cmdline.txt": spell(CMDLINE[:-1] + MAP + LOG + b"\n"),
        **{f"{name}.nhd-oled.bak": content for name, content in before.items()},
    }
    assert card.files() == written
    assert card.setup("nhd312 spi") == "Nothing to change.\n"
    assert card.files() == written

    card.setup("--undo")
    assert card.files() == before
    assert card.setup("--undo") == "Nothing to undo.\n"


def test_any_file_comes_back_after_any_series_of_setups(card):
    rng = random.Random(5)
    pool = [b"", b" ", b"# [pi4]", b"[pi5]", b"[all]", b"a=1", b"dtoverlay=w1-gpio", b"\tx = y"]
    words = [b"quiet", MAP[1:], LOG[1:], b"fbcon=map:200000000000"]
    words += [b"fbcon=map:1", b"--", b" ", b"fbcon=font:VGA8x8", b'x="a b"']
    choices = "nhd28 spi1-1", "nhd223 i2c3 --add", "nhd27 6800 --no-console", "nhd312 spi fb2"
    for _ in range(30):
        newline = rng.choice([b"\n", b"\r\n"])
        card.config.write_bytes(newline.join(rng.choices(pool, k=rng.randrange(6))))
        line = b" ".join([b"rootwait", *rng.choices(words, k=rng.randrange(4))])
        card.cmdline.write_bytes(line + newline * rng.randrange(3))
        before = card.files()
        for choice in rng.sample(choices, 2):
            card.setup(choice)
        card.setup("--undo")
        assert card.files() == before


def test_dry_run_only_shows(card):
    before = card.files()
    shown = card.setup("--dry-run nhd312 spi")
    assert f"- {CMDLINE.decode()}+ {CMDLINE.decode()[:-1]}{(MAP + LOG).decode()}\n" in shown
    assert card.files() == before


def test_later_lines_keep_their_place_and_their_section(card):
    card.setup("nhd28 spi rotate=90")
    card.add("gpu_mem=16\n")
    card.setup("nhd312 spi")
    assert card.config.read_bytes() == CONFIG + BLOCK + b"gpu_mem=16\n"
    card.setup("--undo")
    assert card.config.read_bytes() == CONFIG + b"[all]\ngpu_mem=16\n"


@pytest.mark.parametrize(
    ("words", "lines"),
    [
        ("NHD-3.12-25664UCY2 spi0-1 3wire", "nhd-oled-spi,nhd312,spi0-1,3wire"),
        ("nhd-2.23-12832umb3 i2c address=0x3D", "nhd-oled-i2c,nhd223m,address=0x3d"),
        ("nhd28 8080 cs_pin=0x4,no_rd fb2", "nhd-oled-parallel,nhd28,cs_pin=4,no_rd,fb2"),
        ("nhd223 6800 e_pin=5", "nhd-oled-parallel,nhd223,6800,e_pin=5"),
        ("NHD-3.12-25664UMY3 SPI", "nhd-oled-spi,nhd312m"),
        ("NHD-3.12 spi0.0", "nhd-oled-spi,nhd312,spi0-0"),
        ("NHD-5.5-25664UCG3 /dev/spidev0.1", "nhd-oled-spi,nhd55,spi0-1"),
        ("ER-OLEDM032-1W 3-wire", "nhd-oled-spi,er-oledm032,3wire"),
        ("newhaven,nhd-2.8-25664uc spi0", "nhd-oled-spi,nhd28"),
        ("spi nhd312,rotation=90", "nhd-oled-spi,nhd312,rotate=90"),
        ("nhd312 spi1", "spi1-1cs nhd-oled-spi,nhd312,spi1-0"),
        ("nhd312 spi speed=8MHz dc_pin=GPIO23", "nhd-oled-spi,nhd312,speed=8000000,dc_pin=23"),
        ("nhd312 spi DC=22 rst=bcm_5", "nhd-oled-spi,nhd312,dc_pin=22,reset_pin=5"),
        ("nhd312 spi speed=2.5M Mirror-X=ON", "nhd-oled-spi,nhd312,speed=2500000,mirror_x=on"),
        ("nhd312 spi idle-timeout=10min", "nhd-oled-spi,nhd312,idle_timeout=600"),
        ("nhd223 I2C1 address=3d", "nhd-oled-i2c,nhd223,i2c1,address=0x3d"),
        ("SSD1309 /dev/i2c-1 speed=100kHz", "nhd-oled-i2c,ssd1309,i2c1,speed=100000"),
        ("nhd223 i2c-gpio addr=60", "i2c-gpio nhd-oled-i2c,nhd223,i2c_gpio,address=0x3c"),
        ("nhd223m i2c font-cs=SPI0.0", "nhd-oled-i2c,nhd223m,font_cs=spi0-0"),
        ("zjy312 spi registers=c1:40", "nhd-oled-spi,zjy312,registers=a0:16:11:c1:40"),
        ("zjy312 spi registers=a0:16:11:c1:40", "nhd-oled-spi,zjy312,registers=a0:16:11:c1:40"),
        ("norns", "nhd-oled-spi,norns"),
        ("bonnet offset=0", "nhd-oled-i2c,adafruit-bonnet,offset=0"),
        ("nhd28 spi1-2", "spi1-3cs nhd-oled-spi,nhd28,spi1-2"),
        ("nhd28 spi4", "spi4-1cs nhd-oled-spi,nhd28,spi4-0"),
        ("nhd223m i2c font_cs=spi6.1", "spi6-2cs nhd-oled-i2c,nhd223m,font_cs=spi6-1"),
        ("nhd223 i2c2", "i2c2-pi5 nhd-oled-i2c,nhd223,i2c2"),
        ("nhd223 i2c3", "[pi4] i2c3 [pi5] i2c3-pi5 [all] nhd-oled-i2c,nhd223,i2c3"),
        ("nhd223 i2c_gpio no_ack", "i2c-gpio nhd-oled-i2c,nhd223,i2c_gpio,no_ack"),
        (
            "nhd223m spi font_cs=spi1-0 spi0-1",
            "spi1-1cs nhd-oled-spi,nhd223m,spi0-1,font_cs=spi1-0",
        ),
    ],
)
def test_wiring_becomes_lines(card, words, lines):
    card.setup(words)
    assert card.lines().replace("dtoverlay=", "").split() == lines.split()


def test_long_lines_go_on_as_dtparam_and_survive_a_second_panel(card):
    pins = [f"d{n}_pin={n + 4}" for n in range(8)] + ["rotate=180", "shift_interval=600"]
    card.setup(["nhd312", "8080", *pins])
    card.setup("--add nhd223 i2c")
    assert max(map(len, card.lines().splitlines())) <= 98 and "dtparam=" in card.lines()
    assert firmware.overlay_lines(card.lines()) == [
        ",".join(["nhd-oled-parallel,nhd312", *pins, "fb1"]),
        "nhd-oled-i2c,nhd223,fb2",
    ]


def test_add_replaces_only_the_panel_in_the_same_place(card):
    card.setup("nhd312 spi")
    card.setup("--add nhd28 spi0-1")
    card.setup("--add nhd27 spi0-1 rotate=180")
    assert firmware.overlay_lines(card.lines()) == [
        "nhd-oled-spi,nhd312,fb1",
        "nhd-oled-spi,nhd27,spi0-1,rotate=180,fb2",
    ]
    assert card.cmdline.read_bytes().count(MAP) == 1
    assert "fb1 already" in card.setup("--add nhd223 i2c fb1", 1)
    card.setup("nhd312 spi")
    assert card.config.read_bytes() == CONFIG + BLOCK


@pytest.mark.parametrize("above", [False, True])
def test_add_gives_no_panel_the_number_of_a_hand_written_one(card, above):
    card.setup("nhd312 spi")
    parts = [card.config.read_bytes(), b"dtoverlay=nhd-oled-spi,nhd28,spi0-1,fb1\n"]
    card.config.write_bytes(b"".join(parts[::-1] if above else parts))
    before = card.files()
    assert "two panels would be fb1" in card.setup("--add nhd223 i2c", 1)
    assert card.files() == before


@pytest.mark.parametrize(("section", "status"), [("", 1), ("[pi5]\n", 0)])
def test_a_clash_with_a_hand_written_panel_refuses_unless_its_section_may_not_apply(
    card, section, status
):
    card.add(f"[all]\n{section}dtoverlay=nhd-oled-spi,nhd28,spi0-1,reset_pin=24,dc_pin=25\n")
    before = card.files()
    assert "GPIO 24" in card.setup("nhd312 spi", status)
    assert (card.files() == before) == bool(status)


def test_users_own_bus_overlay_is_used_and_comes_first(card):
    card.setup("nhd312 spi")
    card.add("dtoverlay=spi1-2cs,cs0_pin=5\n")
    assert "change it to spi1-3cs" in card.setup("nhd312 spi1-2", 1)
    card.setup("nhd312 spi1-1")
    assert firmware.overlay_lines(card.config.read_text())[1:] == [
        "spi1-2cs,cs0_pin=5",
        "nhd-oled-spi,nhd312,spi1-1",
    ]


@pytest.mark.parametrize(
    ("before", "words", "after"),
    [
        ("a fbcon=map:3 b \n", "", "a fbcon=map:3 b fbcon=map:100000000000 LOG \n"),
        ("a -- single\n", "fb2", "a fbcon=map:200000000000 LOG -- single\n"),
        ("a\nignored\n", "", "a fbcon=map:100000000000 LOG\nignored\n"),
        ("a fbcon=map:100000000000 b\n", "--no-console", "a fbcon=map:100000000000 b\n"),
        ("a\n", "fb0", "a\n"),
    ],
)
def test_console_on_the_command_line(card, before, words, after):
    card.cmdline.write_text(before)
    card.setup(f"nhd312 spi {words}")
    assert card.cmdline.read_text() == after.replace(" LOG", LOG.decode())


@pytest.mark.parametrize(
    ("own", "runs", "numbers"),
    [
        ("", ["nhd312 spi"], ""),
        ("", ["nhd312 spi --no-console", "nhd312 spi"], ""),
        ("", ["nhd312 spi", "--add nhd28 spi"], ""),
        ("", ["nhd312 spi fb0"], "fb0"),
        ("", ["nhd312 spi fb2"], "fb2 drm_fb0_vc4"),
        ("", ["nhd312 spi --no-console"], "fb1 drm_fb0_vc4"),
        ("", ["nhd312 spi", "--add nhd223 i2c"], "fb1 fb2 drm_fb0_vc4"),
        ("dtoverlay=nhd-oled-i2c", ["nhd312 spi"], "fb1 drm_fb0_vc4"),
        ("dtparam=drm_fb0_rp1_dsi0", ["nhd312 spi --no-console"], "drm_fb0_rp1_dsi0 fb1"),
    ],
)
def test_framebuffers_are_numbered_only_where_that_is_needed(card, own, runs, numbers):
    card.add(f"[all]\n{own}\n")
    for words in runs:
        card.setup(words)
    assert re.findall(r"\w*fb\d\w*", card.config.read_text()) == numbers.split()


def test_undo_takes_out_the_logs_word_without_the_map(card):
    card.setup("nhd312 spi")
    card.cmdline.write_bytes(CMDLINE[:-1] + LOG + b"\n")
    card.setup("--undo")
    assert card.cmdline.read_bytes() == CMDLINE


def test_follows_the_firmware_to_other_files(card):
    (card.folder / "current").mkdir()
    elsewhere = card.folder / "current/boot.txt"
    elsewhere.write_text("quiet\n")
    (card.folder / "more.txt").write_text("os_prefix=current/\n")
    card.add("[all]\ninclude more.txt\ninclude absent.txt\ncmdline=boot.txt\n")
    assert '"quiet" in current/boot.txt hides the boot log' in card.setup("nhd312 spi")
    assert elsewhere.read_bytes() == b"quiet" + MAP + LOG + b"\n"
    assert card.cmdline.read_bytes() == CMDLINE


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "name a module and a bus"),
        ("nhd999 spi", "choose from nhd223, "),
        ("nhd312 usb", 'no bus "usb"'),
        ("nhd312 i2c", "SSD1322 of nhd312 has no I2C"),
        ("waveshare223 8080", "no parallel bus"),
        ("nhd223 spi 3wire", "SSD1305 has no 3-wire mode"),
        ("nhd312 spi rotate=45", "0, 90, 180 or 270"),
        ("nhd312 spi angle=90", 'no parameter "angle=90": it has font_cs'),
        ("nhd312 spi rotat=90", "did you mean rotate?"),
        ("nhd312 spi sped=1000000", "did you mean speed?"),
        ("nhd312 spi mirror", "did you mean mirror_x or mirror_y?"),
        ("nhd312 spi ivnert", "did you mean invert?"),
        ("nhd312 spi0.2", "choose spi0-0, spi0-1, spi1-0 to"),
        ("nhd312 spi7", "or spi3-0 to spi6-1"),
        ("nhd223 i2c7", "choose i2c0 to i2c6"),
        ("ssd1322 spi", "fits several modules: choose from nhd27, nhd28, nhd312, "),
        ("NHD-3.12-25664 spi", "choose from nhd312, nhd312m\n"),
        ("NHD-2.7-12864UCY3 spi", "there is no module"),
        ("waveshare spi", "choose from ssd1309, waveshare223"),
        ("ssd1306 i2c", "there is no module"),
        ("nhd312", "name a module and a bus"),
        ("spi", "name a module and a bus"),
        ("norns i2c", "norns has no I2C: choose spi"),
        ("adafruit-bonnet spi", "adafruit-bonnet has no SPI: choose i2c"),
        ("ssd1309 spi offset=2", "at most 0"),
        ("nhd312 spi font_cs=spi1-0", "nhd312 has none"),
        ("nhd312 spi speed=8GHz", "speed takes a number"),
        ("nhd312 spi speed=1e99", "speed takes a number"),
        ("nhd312 spi idle_timeout=1.5", "idle_timeout takes a number"),
        ("nhd223 i2c3 no_ack", "use i2c_gpio"),
        ("nhd223 i2c no_ack i2c-path=i2c_arm", "use i2c_gpio"),
        ("nhd223 i2c no_ack i2c-path=/soc/i2c@7e804000", "use i2c_gpio"),
        ("nhd312 spi address=0x3c", "nhd-oled-spi has no parameter"),
        ("nhd223 i2c dc_pin=37", "nhd-oled-i2c has no parameter"),
        ("nhd223 i2c address=0x78", "0x3c or 0x3d"),
        ("nhd223 i2c offset=5", "at most 4"),
        ("nhd223 i2c no_ack", "use i2c_gpio"),
        ("nhd312 spi dc_pin", "GPIO number from 0 to 53"),
        ("nhd312 spi dc_pin=010", "GPIO number from 0 to 53"),
        ("nhd312 spi dc_pin=25", "GPIO 25 is both reset_pin and dc_pin"),
        ("nhd312 spi dc_pin=10", "GPIO 10 is both SPI0's MOSI and dc_pin"),
        ("nhd223m 8080 d0_pin=7", "GPIO 7 is both SPI0's CE1 and d0_pin"),
        ("nhd312 spi no_reset=0", "takes no value"),
        ("nhd312 spi dither=maybe", "on or off"),
        ("nhd312 8080 e_pin=5", "does not work without 6800"),
        ("nhd223m spi font_cs=spi0-0", "both on spi0-0"),
        ("nhd312 spi registers=c1:7", "hex bytes"),
        ("nhd312 spi fb0 --no-console", "fb0 always gets the console"),
        ("--undo nhd312", "needs no more words"),
        (["nhd223", "i2c", "i2c-path=a\ninit=b"], "a device-tree path"),
    ],
)
def test_refuses_a_wiring_that_cannot_work(card, words, cause):
    before = card.files()
    assert cause in card.setup(words, 2)
    assert card.files() == before


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("config.txt", CONFIG.decode().encode("utf-16"), "save it as UTF-8"),
        ("cmdline.txt", CMDLINE.decode().encode("utf-16"), "save it as UTF-8"),
        ("config.txt", CONFIG.replace(b"\n", b"\r"), "CR alone"),
        ("config.txt", BLOCK[:-2], "once each"),
        ("config.txt", BLOCK * 2, "once each"),
        ("config.txt", b"include config.txt\n", "includes itself"),
        ("config.txt", b"\ndtoverlay=nhd-oled-spi,nhd28", "config.txt:2 already has a panel"),
        ("config.txt", b"cmdline=config.txt\n", "which is no command line"),
        ("config.txt", None, "no config.txt in"),
        ("cmdline.txt", None, "missing or has no arguments"),
        ("cmdline.txt", b"\r\n", "missing or has no arguments"),
        ("cmdline.txt", b"# rootwait\n", "missing or has no arguments"),
    ],
)
def test_leaves_files_alone_that_it_cannot_be_sure_of(card, name, content, cause):
    (card.folder / name).unlink()
    if content:
        (card.folder / name).write_bytes(content)
    before = card.files()
    assert cause in card.setup("nhd312 spi", 1)
    assert card.files() == before


def test_a_write_that_fails_halfway_leaves_the_old_files(card):
    def nearly_full():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(CONFIG) + 10,) * 2)

    before = card.files()
    assert "cannot write" in card.setup("nhd312 spi", 1, preexec_fn=nearly_full)
    assert card.files() == before | {f"{name}.nhd-oled.bak": before[name] for name in before}


def test_knows_the_parameters_of_the_overlays_readme(card):
    readme = (PROJECT / "overlays/README").read_text()
    listed = {
        part.split()[0]: set(re.findall(r"^(?:Params: | {8})(\S+)", part.split("\nLoad:")[1], re.M))
        for part in readme.split("Name:")[1:]
    }
    modules = set(re.findall(r"^  ([a-z]\S+) ", card.setup("--help"), re.MULTILINE))
    assert modules <= set().union(*listed.values())
    for bus in "spi", "i2c", "parallel":
        known = card.setup(f"nhd223 {bus} unknown", 2).split("it has ")[1].splitlines()[0].split()
        # On SPI, cs_pin goes to the overlay of the bus.
        own = listed[f"nhd-oled-{bus}"] | ({"cs_pin"} if bus == "spi" else set())
        assert set(known) == (own | listed["nhd-oled-common"]) - modules


@pytest.mark.parametrize(
    ("lines", "finding", "cure"),
    [
        ("#dtoverlay=nhd-oled-spi", "loads no nhd-oled overlay", "nhd-oled setup"),
        ("dtoverlay=nhd-oled", 'config.txt:8: there is no overlay "nhd-oled"', "nhd-oled-spi"),
        ("dtoverlay=nhd-oled-spi,rotation=90", 'no parameter "rotation=90"', "change that line"),
        ("dtoverlay=nhd-oled-i2c\ndtparam=audio=on,nhd28", "has no I2C", "change that line"),
        ("dtoverlay=nhd-oled-spi" + ",dither" * 11, "after 98 characters", "dtparam="),
        ("dtoverlay=nhd-oled-i2c,no_ack", "i2c1 cannot do without an ACK", "change that line"),
        ("dtoverlay=nhd-oled-spi,dc=23", "did you mean", "change that line"),
        ("[none]\ndtoverlay=nhd-oled-spi", "loads no nhd-oled overlay", "nhd-oled setup"),
        ("dtoverlay=nhd-oled-spi,spi1-0,dc_pin=18", "GPIO 18 is both", "change that line"),
        ("gpio=25=op\ndtoverlay=nhd-oled-spi", "config.txt:8: gpio uses GPIO 25", "other pins"),
        ("dtoverlay=nhd-oled-spi\n" * 2, "PROBLEM  {}/config.txt:8: nhd312 uses the", "other pins"),
        ("dtoverlay=ssd1306-spi", "another display driver", "remove that line"),
    ],
)
def test_doctor_reads_config(card, lines, finding, cure):
    card.add(f"[all]\n{lines}\n")
    finding = finding.format(card.folder)
    said = card.run("doctor", "", int("gpio uses" not in finding))
    found = re.search(f"{re.escape(finding)}.*\n +cure: (.*)", said)
    assert found and cure in found[1], said


def test_missing_overlay_file_is_named(card):
    (card.folder / "overlays/nhd-oled-spi.dtbo").unlink()
    assert "nhd-oled-spi.dtbo is missing" in card.setup("nhd312 spi")
    assert "nhd-oled-spi.dtbo is missing\n     cure: sudo dpkg-re" in card.run("doctor", "", 1)
