# SPDX-License-Identifier: GPL-2.0
"""The manual's recipes, and what they draw."""

import re

from PIL import Image

from rig.hardware.picture import Picture
from rig.host.cache import PROJECT
from rig.programs import command
from support.console_fonts import written
from support.picture_files import encoded

STATUS, PLAYER = "A status screen", "A player's screen"
SPLASH, NIGHT = "A splash picture", "Off at night"
# QEMU's machines have no thermometer, so a copy of the classes' links gets one.
THERMOMETER = """cp -a /sys/class /tmp 2>/dev/null; zone=/tmp/class/thermal/thermal_zone0
    rm -f $zone; mkdir -p $zone && echo 48312 >$zone/temp && mount --bind /tmp/class /sys/class"""
PACKAGES = "hostname sed mpv mpv-mpris playerctl curl dbus-daemon fonts-dejavu-core".split()
# The packages' scripts, which do not run, would link these into the library path.
LIBRARIES = ":".join(f"/usr/lib/aarch64-linux-gnu/{name}" for name in ("blas", "lapack"))
LOGO = Picture.marked(128, 32)
LOGO_FILE = encoded(Image.frombytes("L", LOGO.size, LOGO.pixels))


def recipe(heading):
    """Return the shell commands under a heading of the manual, for root to run."""
    manual = "".join(page.read_text() for page in (PROJECT / "Documentation").rglob("*.md"))
    section = re.search(f"^#+ {heading}\n(.*?)(^##|\\Z)", manual, re.DOTALL | re.MULTILINE)[1]
    blocks = re.findall("^```sh\n(.*?)^```", section, re.DOTALL | re.MULTILINE)
    return "".join(['sudo() { "$@"; }\n', *blocks])


def start(panel, script):
    """Run a script among Debian's programs, without systemd. Return its process group."""
    guest = panel.guest
    if not guest.exists("/dev/fb-oled"):
        command.install(guest)
        guest.sh(f"ln -s fb{panel.fb_number} /dev/fb-oled && {THERMOMETER}")
    debian = guest.debian("screens", [*PACKAGES, *command.RUNTIME])
    prepare = "echo root:x:0:0::/root: >/etc/passwd; mkdir -p /etc/systemd/system; cd /tmp"
    guest.write("/tmp/script", f"{prepare}; systemctl() {{ :; }}\n{script}")
    variables = f"HOME=/root PATH=/usr/local/bin:/usr/bin:/bin LD_LIBRARY_PATH={LIBRARIES}"
    line = f"setsid {debian} env {variables} dash /tmp/script"
    return int(guest.sh(f"{line} </dev/null >/dev/null 2>>/tmp/errors & echo $!"))


def status(name, address):
    """Return the status screen of a 128x32 panel, without its last row."""
    picture = Picture.filled(128, 24).pasted(written(name), 0, 0).pasted(written("48°C"), 104, 0)
    return picture.pasted(written(address), 0, 12)
