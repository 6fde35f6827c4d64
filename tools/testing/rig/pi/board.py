# SPDX-License-Identifier: GPL-2.0
"""A Raspberry Pi 3 under QEMU, with one emulated module on its header."""

from ..hardware.model import Model
from ..hardware.wiring import Wiring
from ..machine.guest import SPLAT
from ..machine.qemu import Machine
from . import board_bus, board_system, firmware
from .fdt import Node, cell

# The Pi has no virtio, so the agent's port is the PL011 UART. The mini UART has the kernel's log.
INIT = (
    "b=/bin/busybox; $b mount -t devtmpfs dev /dev; $b stty -F /dev/ttyAMA0 raw -echo clocal; "
    "$b ln -s ttyAMA0 /dev/vport0p1; $b umount /dev; exec /init"
)
CMDLINE = "console=ttyS1 panic=-1 maxcpus=1 mitigations=off nokaslr audit=0 lsm="
SPIDEV_PHANDLE, SPI_PINS_PHANDLE, SELECTS_PHANDLE = 0x1000, 0x1001, 0x1002


def base_tree() -> bytes:
    """Return the kernel's tree for the Pi 3 B, with what Raspberry Pi's own trees add to it."""
    tree = Node.parse(board_system.kernel().tree.read_bytes())
    labels, aliases = tree.find("/__symbols__"), tree.find("/aliases")
    spi, gpio = (tree.find(labels.text(label)) for label in ("spi", "gpio"))

    labels.properties["spi0"] = aliases.properties["spi0"] = labels.properties["spi"]
    aliases.properties["i2c1"] = labels.properties["i2c1"]
    labels.properties["spidev0"] = f"{labels.text('spi')}/spidev@0\0".encode()
    for select in 0, 1:
        spidev = {"compatible": b"spidev\0", "reg": cell(select)}
        spi.children.append(Node(f"spidev@{select}", spidev))
    spi.children[0].properties["phandle"] = cell(SPIDEV_PHANDLE)
    pins = {"brcm,pins": cell(9) + cell(10) + cell(11), "brcm,function": cell(board_bus.ALT0)}
    gpio.children.append(Node("spi0_pins", {**pins, "phandle": cell(SPI_PINS_PHANDLE)}))
    selects = {"brcm,pins": cell(8) + cell(7), "brcm,function": cell(board_bus.OUTPUT)}
    gpio.children.append(Node("spi0_cs_pins", {**selects, "phandle": cell(SELECTS_PHANDLE)}))
    spi.properties["pinctrl-names"] = b"default\0"
    spi.properties["pinctrl-0"] = cell(SPI_PINS_PHANDLE) + cell(SELECTS_PHANDLE)
    spi.properties["cs-gpios"] = b"".join(
        gpio.properties["phandle"] + cell(pin) + cell(1) for pin in board_bus.CHIP_SELECTS
    )

    # QEMU's SPI controller has no DMA, and a transfer that asks for it hangs.
    del spi.properties["dmas"], spi.properties["dma-names"]
    # Bluetooth would keep the PL011 for itself.
    tree.find("serial0").children.clear()
    return tree.blob()


class Board(Machine):
    """A Pi that has booted with a "dtoverlay=" line."""

    def __init__(self, overlay: str, wiring: Wiring, cmdline: str = "") -> None:
        kernel, initramfs = board_system.kernel(), board_system.initramfs()
        super().__init__()
        (self.folder / "tree.dtb").write_bytes(firmware.apply(base_tree(), overlay))
        (self.folder / "writes").touch()
        self._writes_played = 0
        self.sysfs = f"/sys/bus/{wiring.kind}/devices/{wiring.device}"
        self.panel = Model(wiring)

        command = [
            *(str(kernel.qemu), "-M", "raspi3b"),
            *("-nodefaults", "-display", "none", "-no-reboot", "-dtb", "tree.dtb"),
            # A core that Linux has not started would spin.
            *("-global", "bcm2837.enabled-cpus=1"),
            *("-kernel", str(kernel.image), "-initrd", str(initramfs)),
            *("-append", f'{CMDLINE} {cmdline} rdinit=/bin/sh -- -c "{INIT}"'),
            *("-serial", "chardev:agent", "-serial", "file:console"),
            *(*board_bus.QEMU_ARGUMENTS, "-D", "writes"),
        ]
        if wiring.kind == "i2c" and wiring.acks:
            # Any device that acknowledges every byte will do.
            eeprom = f"at24c-eeprom,bus=i2c-bus.1,address={wiring.address},rom-size=1"
            command += ["-device", eeprom]
        with self._booting(command, timeout=300):
            core_hz = int(self.read("/sys/kernel/debug/clk/vpu/clk_rate"))
            self._header = board_bus.Header(self.panel.play, core_hz)
            # As udev would: the bus drivers, then the module that the panel's device asks for.
            self.sh(f"modprobe -a {' '.join(board_system.BUS_DRIVERS)}")
            self.sh(f'modprobe "$(sed -n s/^MODALIAS=//p {self.sysfs}/uevent)"')

    def catch_up(self) -> Model:
        """Play to the panel what has happened on the header so far, and return the panel."""
        with (self.folder / "writes").open("rb") as log:
            log.seek(self._writes_played)
            lines, newline, _ = log.read().rpartition(b"\n")
        self._writes_played += len(lines + newline)
        for line in lines.decode().splitlines():
            self._header.feed(line)
        return self.panel

    def complaints(self) -> list[str]:
        """Return the kernel's splats, and the rules of the emulator that were broken."""
        splats = [line for line in self.console().splitlines() if SPLAT.search(line)]
        return splats + self.catch_up().violations()
