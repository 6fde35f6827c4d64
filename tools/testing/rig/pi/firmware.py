# SPDX-License-Identifier: GPL-2.0
"""Apply an overlay with its parameters, as a "dtoverlay=" line of a Raspberry Pi does.

fdtoverlay knows neither __overrides__ nor dormant fragments, and the firmware's tool is not in
Debian. This stand-in covers the notation that the overlays here use.
"""

import re
import subprocess
from functools import cache
from pathlib import Path

from ..hardware.wiring import Wiring
from ..host import debian
from ..host.cache import BUILD, PROJECT, RigError, locked
from ..host.process import MAKE, run
from .fdt import Node, cell

WORDS = {
    **dict.fromkeys(("y", "yes", "on", "true"), 1),
    **dict.fromkeys(("n", "no", "off", "false"), 0),
}


def _link(base: Node, overlay: Node) -> None:
    """Move the overlay's phandles above the base's, and resolve its references to labels."""
    highest = max(node.properties.get("phandle", cell(0)) for _, node in base.walk())

    def shift(node: Node, name: str, offset: int) -> None:
        old = node.properties[name][offset : offset + 4]
        node.patch(name, offset, cell(int.from_bytes(old, "big") + int.from_bytes(highest, "big")))

    for _, node in overlay.walk():
        if "phandle" in node.properties:
            shift(node, "phandle", 0)
    for path, node in overlay.find("/__local_fixups__").walk():
        for name, offsets in node.properties.items():
            for at in range(0, len(offsets), 4):
                shift(overlay.find(path), name, int.from_bytes(offsets[at : at + 4], "big"))
    fixups, symbols = overlay.find("/__fixups__"), base.find("/__symbols__")
    for label in fixups.properties:
        if label not in symbols.properties:
            raise RigError(f"the base tree has no label {label}")
        phandle = base.find(symbols.text(label)).properties["phandle"]
        for place in fixups.text(label).split("\0"):
            path, name, offset = place.split(":")
            overlay.find(path).patch(name, int(offset), phandle)


def _number(value: str) -> int:
    try:
        return WORDS[value] if value in WORDS else int(value, 0)
    except ValueError:
        raise RigError(f"invalid value '{value}'") from None


def _switch_fragments(overlay: Node, switches: str, value: str) -> None:
    given = bool(_number(value))
    for sign, number in re.findall(r"([-+=!])(\d+)", switches):
        active = {"+": True, "-": False, "=": given, "!": not given}[sign]
        body = overlay.find(f"/fragment@{number}").children[0]
        body.name = "__overlay__" if active else "__dormant__"


def _assign(node: Node, name: str, kind: str, value: str) -> None:
    if kind in ("?", "!"):
        node.properties.pop(name, None)
        if bool(_number(value)) == (kind == "?"):
            node.properties[name] = b""
    elif kind == "[":
        if not re.fullmatch(r"(:*[0-9a-fA-F]{2}){0,32}:*", value):
            raise RigError(f"invalid bytes '{value}'")
        node.properties[name] = bytes.fromhex(value.replace(":", ""))
    elif kind:
        node.patch(name, int(kind[1:]), cell(_number(value)))
        if name == "reg":
            node.name = f"{node.name.partition('@')[0]}@{_number(value):x}"
    elif name == "name":
        node.name = value
    else:
        node.properties[name] = value.encode() + b"\0"


def _override(overlay: Node, parameter: str) -> None:
    key, equals, given = parameter.partition("=")
    data = overlay.find("/__overrides__").properties.get(key)
    if data is None:
        raise RigError(f"unknown parameter '{key}'")
    while data:
        node = overlay.having(data[:4])
        target, _, data = data[4:].partition(b"\0")
        value = given if equals else "true"
        if not node:
            _switch_fragments(overlay, target.decode(), value)
            continue
        parts = re.fullmatch(r"([^:?!\[={]+)(:\d+|[?!\[]|)(?:=(.*)|\{(.*)\})?", target.decode())
        if not parts:
            raise RigError(f"'{key}' uses notation that is not known here: {target!r}")
        name, kind, literal, lookup = parts.groups()
        if literal == "":
            value, data = str(int.from_bytes(data[:4], "big")), data[4:]
        elif literal:
            value = literal
        elif lookup:
            table = dict(entry.split("=") for entry in lookup.split(","))
            if value not in table and "" not in table:
                raise RigError(f"invalid value '{value}'")
            value = table[value if value in table else ""]
        _assign(node, name, kind, value)


def _target(tree: Node, fragment: Node) -> Node:
    if "target-path" in fragment.properties:
        return tree.find(fragment.text("target-path"))
    found = tree.having(fragment.properties["target"])
    if not found:
        raise RigError(f"{fragment.name} has no target")
    return found


def _merge(base: Node, overlay: Node) -> None:
    outward = []
    for fragment in overlay.children:
        if body := fragment.child("__overlay__"):
            if inner := overlay.having(fragment.properties.get("target", b"")):
                inner.merge(body)
            else:
                outward.append((fragment, body))
    for fragment, body in outward:
        target = _target(base, fragment)
        if target.name == "aliases":
            for alias in body.properties:
                named = _target(base, overlay.find(body.text(alias).removesuffix("/__overlay__")))
                _assign(body, alias, "", next(path for path, n in base.walk() if n is named))
        target.merge(body)


@cache
def overlay_file(name: str) -> Path:
    """Return a shipped overlay, compiled."""
    with locked(BUILD / "overlays"):
        run(*MAKE, "-sf", "packaging/rules.mk", "overlays", cwd=PROJECT)
    return BUILD / "overlays" / f"{name}.dtbo"


def overlay_lines(config: str) -> list[str]:
    """Return the overlays that a config.txt without conditions loads, for apply()."""
    lines = [""]
    for key, value in re.findall(r"^dt(overlay|param)=(.*?)\r?$", config, re.MULTILINE):
        if key == "overlay":
            lines.append(value)
        elif lines[-1]:
            lines[-1] += f",{value}"
    return [line for line in lines if line]


def apply(tree: bytes, *lines: str, folder: Path | None = None) -> bytes:
    """Return `tree` with overlays applied, each given as "nhd-oled-spi,nhd28,rotate=90".

    They are the checkout's, unless they are to come from a `folder`.
    """
    base = Node.parse(tree)
    for line in lines:
        name, *parameters = line.split(",")
        file = folder / f"{name}.dtbo" if folder else overlay_file(name)
        overlay = Node.parse(file.read_bytes())
        _link(base, overlay)
        for parameter in parameters:
            _override(overlay, parameter)
        _merge(base, overlay)
    return base.blob()


def stand_in() -> bytes:
    """Return a tree with just what the overlays need of a Raspberry Pi's."""
    debian.install("cpp", "device-tree-compiler")
    source = PROJECT / "tools/testing/tests/support/stand_in_pi.dts"
    text = subprocess.check_output(["cpp", "-undef", "-x", "assembler-with-cpp", str(source)])
    return subprocess.check_output(["dtc", "-q@", "-O", "dtb"], input=text)


# What the firmware adds to the tree when it finds a monitor.
FRAMEBUFFER = """
reserved-memory { firmware@5d000000 { reg = <0 0x5d000000 0 0x200000>; no-map; }; };
chosen {
    #address-cells = <2>; #size-cells = <2>; ranges;
    framebuffer@5d000000 {
        compatible = "simple-framebuffer"; reg = <0 0x5d000000 0 0x200000>;
        width = <640>; height = <480>; stride = <2560>; format = "x8r8g8b8";
    };
};
"""


def header_buses() -> str:
    """Return the emulator's buses as a Pi has them: off, with spidevs, labels and aliases."""
    spidev = 'spidev{}: spidev@{cs} {{ compatible = "spidev"; reg = <{cs}>; }};'
    nodes = ""
    for kind, number in ("spi", 0), ("spi", 1), ("i2c", 1):
        host = Wiring(bus=kind, number=number, hz=100_000, host={"status": '"disabled"'})
        children = [spidev.format(2 * number + cs, cs=cs) for cs in (0, 1) if kind == "spi"]
        nodes += f"{kind}{number}: {host.host_source()}{''.join(children)}}};\n"
    return nodes + "aliases { spi0 = &spi0; spi1 = &spi1; i2c1 = &i2c1; };\n"
