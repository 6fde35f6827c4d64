# SPDX-License-Identifier: GPL-2.0
"""--help, the man page and the completion agree, and all of it is installed."""

import re
import subprocess

import pytest

from rig.host import debian
from rig.host.cache import PROJECT
from rig.programs import command

SOURCE = PROJECT / "tools/nhd-oled"
COMMANDS = "setup doctor console light lend test show bar screenshot font text".split()


def run(*words):
    return subprocess.run([command.build(), *words], capture_output=True, text=True)


def options_of(name):
    done = run(name, "--help")
    assert done.returncode == 0 and done.stdout.startswith(f"Usage: nhd-oled {name} ")
    return set(re.findall(r"^  (?:-., |    )(--[a-z-]+)", done.stdout, re.MULTILINE))


def complete(*words, cwd=None):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _nhd_oled'
    script += '; echo "${COMPREPLY[@]}"'
    line = ["bash", "-c", script, SOURCE / "completion.bash", command.build(), *words]
    return set(subprocess.check_output(line, text=True, cwd=cwd).split())


def test_man_page_has_every_command_and_option_and_no_other():
    debian.install("groff-base")
    line = ["groff", "-man", "-ww", "-Tascii", "-P-cbou", SOURCE / "nhd-oled.1"]
    page = subprocess.run(line, capture_output=True, text=True, check=True)
    assert page.stderr == ""
    assert re.findall(r"^  (\w+) ", run("--help").stdout, re.MULTILINE) == COMMANDS
    assert all(f"nhd-oled {name}" in page.stdout for name in COMMANDS)
    options = {"--help", "--version"}.union(*map(options_of, COMMANDS))
    assert set(re.findall(r"--[a-z-]+", page.stdout)) == options


def test_version_is_the_packages():
    version = re.search(r'PACKAGE_VERSION="?([\d.]+)', (PROJECT / "dkms.conf").read_text())[1]
    assert run("--version").stdout == f"nhd-oled {version}\n"


@pytest.mark.parametrize("name", COMMANDS)
def test_options_complete_and_an_unknown_one_points_to_help(name):
    assert complete(name, "--") == options_of(name) | {"--help"}
    done = run(name, "--nonsense")
    assert done.returncode == 2 and f'Try "nhd-oled {name} --help"' in done.stderr


@pytest.mark.parametrize(
    ("line", "offers"),
    [
        ("s", "setup show screenshot"),
        ("setup nhd2", "nhd223 nhd223m nhd28 nhd27"),
        ("setup -b x --add nhd312 spi1", "spi1-0 spi1-1 spi1-2"),
        ("setup nhd312 spi dither ro", "rotate="),
        ("setup nhd312 spi rotate = 1", "180"),
        ("setup --set ro", "rotate="),
        ("text --font se", "serif"),
        ("setup --boot ", "pictures"),
        ("console --vt 2 o", "on off"),
        ("console on --font 4", "4x6"),
        ("show -i p", "panel.png pictures"),
        ("test sc", "scroll scrub"),
        ("test --module w", "waveshare223"),
        ("font export ", "5x7 7x8 8x16 latin greek cyrillic hebrew thai"),
        ("text --font a", "arial"),
    ],
)
def test_completion(tmp_path, line, offers):
    (tmp_path / "pictures").mkdir()
    (tmp_path / "panel.png").touch()
    assert complete(*line.split(" "), cwd=tmp_path) == set(offers.split())


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("", 2, "Usage: nhd-oled COMMAND"),
        ("paint", 2, 'no command "paint"'),
        ("show", 2, "name one picture file"),
        ("show -m nhd312 a.png", 2, "--module goes with --output"),
        ("show --loops many a.gif", 2, "--loops takes a number from 0"),
        ("text --size 0 a", 2, '"fit" or a factor from 1 to 16'),
        ("text --align top a", 2, "left, centre or right"),
        ("text --valign left a", 2, "top, middle or bottom"),
        ("text --at 8x8 a", 2, "a size and a corner, such as"),
        ("text --at 0x8+0+0 a", 2, "a size and a corner, such as"),
        ("text --at 8x8+-1+0 a", 2, "a size and a corner, such as"),
        ("text --at 4294967304x8+0+0 a", 2, "a size and a corner, such as"),
        ("text --for soon a", 2, "a time from 1ms to 24h"),
        ("text --for 0s a", 2, "a time from 1ms to 24h"),
        ("text --for 1e30h a", 2, "a time from 1ms to 24h"),
        ("text --for 1s -m nhd312 -o a.png a", 2, "--for needs a panel"),
        ("bar", 2, "say how full the bar is"),
        ("bar 101%", 2, 'from 0% to 100% full, not "101%"'),
        ("bar %", 2, 'from 0% to 100% full, not "%"'),
        ("bar nan", 2, 'from 0% to 100% full, not "nan"'),
        ("test --report -m nhd312 -o a.png", 2, "--report needs a panel"),
        ("screenshot", 2, "name one file"),
        ("console up", 2, "choose on, off, status or restore"),
        ("console on --vt 64", 2, "from 1 to 63"),
        ("console off --font 4x6", 2, 'go with "on"'),
        ("console --persist", 2, 'goes with "on" or "off"'),
        ("test flop", 2, "choose flip, scroll, scrub, dim or pattern"),
        ("test flip dim", 2, "takes one part"),
        ("test flip -m nhd312 -o a.png", 2, "flip needs a panel"),
        ("test -m nhd312 -o /nowhere/a.png", 1, "cannot write /nowhere/a.png"),
    ],
)
def test_wrong_use(line, status, cause):
    done = run(*line.split())
    assert done.returncode == status and cause in done.stderr


def test_install_and_uninstall(tmp_path):
    def make(target):
        line = ["make", "-sC", SOURCE, f"O={command.build().parent}", "PREFIX=/usr", target]
        subprocess.run(["env", "-u", "MAKEFLAGS", *line, f"DESTDIR={tmp_path}/a b"], check=True)
        return {path.name for path in tmp_path.glob("a b/usr/**/*") if path.is_file()}

    units = {f"nhd-oled-{name}.service" for name in ("console", "log", "failure")}
    drop_ins = {"nhd-oled.conf", "nhd-oled-failure.conf"}
    assert make("install") == {"nhd-oled", "nhd-oled.1", *drop_ins, *units}
    assert make("uninstall") == set()


def test_no_folder_uses_one_that_uses_it():
    manual = (PROJECT / "Documentation/reference/architecture.md").read_text()
    order = re.findall(r"^\| `(\w+)/` ", manual.partition("## The command")[2], re.MULTILINE)
    assert sorted(order) == sorted(path.name for path in SOURCE.iterdir() if path.is_dir())
    for path in SOURCE.glob("*/*.[ch]"):
        used = set(re.findall(r'#include "(\w+)/', path.read_text()))
        assert used <= set(order[order.index(path.parent.name) :]), path


def test_builds_for_32_bit_arm_without_warnings():
    assert command.build("arm").read_bytes()[:5] == b"\x7fELF\x01"
