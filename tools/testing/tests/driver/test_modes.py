# SPDX-License-Identifier: GPL-2.0
"""No commit can make a frame of another size than the glass, for which the driver has room."""

import errno

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from support.controls import name
from support.modes import near_misses

BOTH = pytest.mark.parametrize(
    "wired", [Wiring("nhd223"), Wiring("nhd312", node={"rotation": 90})], ids=name
)


@BOTH
def test_any_other_mode_is_refused_and_changes_nothing(guest, wired):
    """With the flag for stereo frame packing, DRM gives a plane twice the mode's height."""
    panel = guest.attach(wired)
    with panel.card() as card:
        card.show(frame := Picture.marked(*card.size))
        large = card.buffer(Picture.noise(*(2 * side for side in card.size)))
        accepted = []
        for description, mode in near_misses(card.mode).items():
            try:
                card.set_crtc(large, mode=mode)
                accepted.append(description)
            except OSError as refusal:
                assert refusal.errno == errno.EINVAL, description
        assert accepted == []
        assert panel.glass() == panel.expected(frame)


@BOTH
def test_a_plane_that_hangs_over_every_edge_is_clipped(guest, wired):
    panel = guest.attach(wired)
    with panel.card() as card:
        width, height = (side + 10 for side in card.size)
        card.set_crtc(card.buffer(large := Picture.noise(width, height)))
        place = {"CRTC_X": -3, "CRTC_Y": -7, "CRTC_W": width, "CRTC_H": height}
        card.commit({**place, "SRC_W": width << 16, "SRC_H": height << 16})
        assert panel.glass() == panel.expected(large.cropped(3, 7, *card.size))
