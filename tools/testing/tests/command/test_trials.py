# SPDX-License-Identifier: GPL-2.0
"""Each trial of `nhd-oled test` makes the driver do what it names, and its cure stops that."""

import re
from dataclasses import replace

import pytest

from rig.hardware import wiring
from rig.hardware.wiring import Wiring
from rig.programs import command

HIGH = 0x100  # D/C in a word of the trace
SCRUB = "/sys/bus/spi/devices/spi0.0/scrub_interval"
BRIGHTNESS = "/sys/class/backlight/nhd-oled-spi0.0/brightness"


@pytest.fixture(autouse=True)
def installed(guest):
    command.install(guest)


def cure(said):
    return re.search(r"^  \S.*?  +(\S.*)", said, re.MULTILINE)[1]


def start_lines(panel):
    """Return the start lines that an SSD1305 was sent, where all else is windows and pixels."""
    commands = iter(word for word in panel.trace() if word < HIGH)
    lines = []
    for opcode in commands:
        if opcode in (0x21, 0x22):
            next(commands), next(commands)
        elif 0x40 <= opcode < 0x80:
            lines.append(opcode - 0x40)
    return lines


def parameters(panel, opcode):
    """Return the first parameter of each such command that an SSD1322 was sent."""
    words = panel.trace()
    return [words[at + 1] - HIGH for at, word in enumerate(words) if word == opcode]


def test_flips_go_through_the_hidden_half(guest):
    panel = guest.attach(Wiring("nhd223"))
    guest.sh("nhd-oled test pattern")
    panel.trace()
    before = panel.traffic
    said = guest.sh("nhd-oled test flip")
    assert sorted(start_lines(panel)) == [0, 0, 0, 32, 32, 32]
    assert (panel.traffic - before).cells_in_view == 0
    assert cure(said) == "no_hw_scroll"


@pytest.mark.parametrize("degrees", [0, 90])
def test_scrolling_takes_the_start_line_through_the_whole_ram(guest, degrees):
    panel = guest.attach(Wiring("nhd223", node={"rotation": degrees}))
    guest.sh("nhd-oled test pattern")
    panel.trace()
    assert cure(guest.sh("nhd-oled test scroll")) == "no_hw_scroll"
    assert set(start_lines(panel)) == set(range(64))


def test_the_scrub_is_shown_and_then_keeps_its_interval(guest):
    panel = guest.attach(Wiring("nhd312"))
    guest.write(SCRUB, 500)
    guest.sh("nhd-oled test pattern")
    panel.trace()
    assert cure(guest.sh("nhd-oled test scrub")) == "scrub_interval=0"
    assert len(parameters(panel, 0xB3)) >= 2
    assert int(guest.read(SCRUB)) == 500


def test_the_lowest_precharge_is_shown_until_a_signal_and_the_brightness_returns(guest):
    panel = guest.attach(Wiring("nhd312"))
    guest.write(BRIGHTNESS, 1)
    lowest = panel.register(0xBB)[0]
    guest.write(BRIGHTNESS, 20)
    panel.trace()
    said = guest.sh(
        f"nhd-oled test dim & until [ $(cat {BRIGHTNESS}) = 1 ]; do sleep 0.1; done; "
        "kill $!; wait $!; echo status $?"
    )
    assert said.split()[-1] == "143"
    assert parameters(panel, 0xBB) == [lowest, 0x1F] and int(guest.read(BRIGHTNESS)) == 20
    guest.remove()
    registers = bytes.fromhex(cure(said).removeprefix("registers=").replace(":", ""))
    guest.apply(wiring.source([replace(panel.wiring, node={"newhaven,registers": registers})]))
    guest.write(BRIGHTNESS, 1)
    assert panel.register(0xBB) == b"\x1f"


def test_a_user_gets_every_trial_that_needs_no_root_and_the_pattern_last(guest):
    panel = guest.attach(Wiring("nhd223", node={"newhaven,no-hw-scroll": True}))
    guest.sh("nhd-oled test pattern")
    pattern = panel.glass()
    panel.trace()
    guest.sh("echo pi:x:1000:44::/tmp:/bin/sh > /etc/passwd")
    guest.sh(f"chmod 666 /dev/fb{panel.fb_number} /dev/dri/card{panel.card_number}")
    said = guest.sh("su pi -c '/usr/local/bin/nhd-oled test'")
    assert re.findall(r"^(\w+): ", said, re.MULTILINE) == "flip scroll scrub dim pattern".split()
    assert re.findall(r"(\w+): Skipped", said) == ["scrub", "dim"]
    assert "(run it with sudo)" in said
    assert panel.glass() == pattern
    assert not any(start_lines(panel))


def test_the_report_has_the_answers_and_the_facts_and_nothing_private(guest):
    guest.attach(Wiring("nhd223", node={"rotation": 180, "newhaven,registers": b"\xda\x02"}))
    guest.sh("hostname private-name")
    said = guest.sh(r"printf 'yes\r\nperhaps\nN\ny\nno' | nhd-oled test --report", timeout=120)
    assert said.count("(yes or no)") == 5 and "private-name" not in said
    block = said.split("```")[1]
    assert "flip: yes\nscroll: no\nscrub: yes\ndim: skipped\npattern: no\n" in block
    assert f"kernel: {guest.sh('uname -rm')}" in block
    assert f"driver: {guest.sh('nhd-oled --version').split()[1]}" in block
    for fact in "module: nhd223", "board: linux,dummy-virt", "rotation=180", "registers=da:02":
        assert fact in block
    assert re.search(r"^errors: 0$", block, re.MULTILINE)

    done = guest.run("nhd-oled test pattern --report </dev/null")
    assert done.status == 1 and "```" not in done.stdout and "needs an answer" in done.stderr
