# SPDX-License-Identifier: GPL-2.0
"""Programs that choose a card by its number or its place in /dev/dri get the monitor's."""

import pytest

from rig.hardware.wiring import Wiring
from rig.pi import firmware
from rig.programs import command

BOARDS = {
    "a Pi 3": 'gpu { compatible = "brcm,bcm2835-vc4"; };',
    "a Pi 5": 'gpu { compatible = "brcm,bcm2712-vc6"; };',
    "the firmware's screen": firmware.FRAMEBUFFER,
}


def listed(guest):
    """Return the cards in the order of readdir(), once udev would have done its work."""
    guest.sh("chmod 660 /dev/dri/card*; nhd-oled console cards")
    return guest.sh("find /dev/dri/ -name 'card*'").replace("/dev/dri/", "").split()


@pytest.mark.parametrize("board", BOARDS)
def test_the_monitor_has_the_lowest_the_first_and_the_last_card(boot, board):
    guest = boot(Wiring(), nodes=BOARDS[board], kmemleak=False)
    panel = guest.panels[0]
    command.install(guest)
    assert listed(guest) == ["card4"] and panel.counters()["errors"] == 0

    guest.sh("modprobe vkms")
    assert listed(guest) == ["card00", "card4", "card0"]
    panel.unbind()
    assert listed(guest) == ["card0"]
    panel.bind()
    assert listed(guest) == ["card00", "card4", "card0"]
    assert guest.sh("readlink /dev/dri/card00; ls -A /dev/dri | wc -l").split() == ["card0", "3"]


def test_without_a_monitors_driver_the_panel_is_the_first_card(boot):
    off = 'gpu { compatible = "brcm,bcm2835-vc4"; status = "disabled"; };'
    assert boot(Wiring(), nodes=off, kmemleak=False).panels[0].card_number == 0
