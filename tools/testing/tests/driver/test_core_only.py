# SPDX-License-Identifier: GPL-2.0
"""The driver builds and shows a console without its folder extras/, through DRM's own fbdev."""

import pytest

from rig.hardware.picture import Picture
from rig.hardware.wiring import Wiring
from rig.host import build
from rig.host.cache import BUILD, PROJECT


def test_the_core_shows_a_console(request, kernel, boot):
    if request.config.option.guest_only:
        pytest.skip("one kernel is enough for this")
    sources = build.driver_sources()
    core = {name: path for name, path in sources.items() if "extras" not in name.parts}
    assert len(core) < len(sources)
    folder = BUILD / f"core-{kernel.folder.name}"
    built = build.modules(kernel, folder, core, "NHD_OLED_CORE_ONLY=1")

    guest = boot(Wiring("nhd312"), load=False, cmdline="vt.global_cursor_default=0")
    library = guest.sh("echo /lib/modules/*").strip()
    for module in built:
        guest.write(f"{library}/{module.name}", module.read_bytes())
    guest.coldplug()
    panel = guest.panels[0]
    assert panel.bound and not guest.exists(f"{panel.sysfs}/idle_timeout")

    guest.write("/dev/tty1", "\033[2J\033[HHello")
    panel.settle()
    pixels = guest.read_bytes("/dev/fb0")[::4]
    assert any(pixels)
    panel.expect(Picture(*panel.size, pixels))

    with panel.card() as card:
        assert not card.properties()["non-desktop"]
        card.show(frame := Picture.marked(*panel.size))
        assert panel.glass() == frame


def test_only_the_probe_knows_of_extras():
    driver = PROJECT / "drivers/gpu/drm/newhaven"
    knowing = [path.name for path in driver.glob("*.[ch]") if 'extras.h"' in path.read_text()]
    assert knowing == ["nhd_oled_drv.c"]
