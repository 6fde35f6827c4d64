# SPDX-License-Identifier: GPL-2.0
"""A container as Docker makes it for `--device /dev/fb-oled --device /dev/dri/oled`."""

SCRIPT = """set -e
mount -t tmpfs dev {root}/dev
mkdir {root}/dev/dri
mknod -m 666 {root}/dev/null c 1 3
mknod -m 666 {root}/dev/fb-oled c 29 {fb}
mknod -m 666 {root}/dev/dri/oled c 226 {card}
mount -t tmpfs -o ro hidden {root}/sys/firmware
mount -o remount,bind,ro {root}/sys
exec "$@"
"""


def container(panel, root=""):
    """Return the start of a command that runs in one. Its /dev and /sys are those under `root`."""
    script = SCRIPT.format(root=root, fb=panel.fb_number, card=panel.card_number)
    panel.guest.write("/tmp/container", script)
    return "unshare -m sh /tmp/container"
