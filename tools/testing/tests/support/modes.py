# SPDX-License-Identifier: GPL-2.0
"""Display modes that differ from a card's own in one place."""

import struct

# The start of struct drm_mode_modeinfo. DRM ignores vrefresh and the type, and works them out.
LAYOUT = struct.Struct("<I10H2I")
TIMINGS = "clock hdisplay hsync_start hsync_end htotal hskew".split()
TIMINGS += "vdisplay vsync_start vsync_end vtotal vscan".split()
FIELDS = [*TIMINGS, "vrefresh", "flags"]
# Sync, interlace and the like are a bit each. A stereo layout is a number above those.
FLAGS = [*(1 << bit for bit in range(14)), *(layout << 14 for layout in range(1, 9))]


def changed(mode, **values):
    fields = dict(zip(FIELDS, LAYOUT.unpack_from(mode), strict=True))
    return LAYOUT.pack(*{**fields, **values}.values()) + mode[LAYOUT.size :]


def near_misses(mode):
    """Return the mode with each flag, and with each timing halved or enlarged, by description."""
    found = {f"flags {flags:#x}": changed(mode, flags=flags) for flags in FLAGS}
    for name, value in zip(TIMINGS, LAYOUT.unpack_from(mode), strict=False):
        for other in {value // 2, value + 1, 2 * value} - {value}:
            found[f"{name} {other}"] = changed(mode, **{name: other})
    return found
