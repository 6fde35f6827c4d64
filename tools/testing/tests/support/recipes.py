# SPDX-License-Identifier: GPL-2.0
"""The manual's recipes, and what they draw."""

import re

from PIL import Image

from rig.hardware.picture import Picture
from rig.host.cache import PROJECT
from support.console_fonts import written
from support.picture_files import encoded

ADDRESS, SPLASH, NIGHT = "The host's name and address", "A splash picture", "Off at night"
LOGO = Picture.marked(128, 32)
LOGO_FILE = encoded(Image.frombytes("L", LOGO.size, LOGO.pixels))


def recipe(heading):
    """Return the shell commands under a heading of the manual, for root to run."""
    manual = "".join(page.read_text() for page in (PROJECT / "Documentation").rglob("*.md"))
    block = re.search(f"^#+ {heading}\n.*?^```sh\n(.*?)^```", manual, re.DOTALL | re.MULTILINE)[1]
    return f'sudo() {{ "$@"; }}\n{block}'


def centred(*lines, size):
    picture = Picture.filled(128, 32)
    for row, line in enumerate(lines):
        text = written(line, size=size)
        picture = picture.pasted(text, (128 - text.width) // 2, row * text.height)
    return picture
