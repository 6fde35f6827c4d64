# SPDX-License-Identifier: GPL-2.0
"""Overlays of made-up hardware, which between them use the notation of the Raspberry Pi's."""

import subprocess
from functools import cache

from rig.host import debian

BUS = 'status = "okay"; #address-cells = <1>; #size-cells = <0>;'


def fragment(number, target, body, state="overlay", label=""):
    """Return a fragment for a label such as "&spi0", or for a path."""
    where = f"target = <{target}>" if target[0] == "&" else f'target-path = "{target}"'
    return f"f{number}: fragment@{number} {{ {where}; {label} __{state}__ {{ {body} }}; }};"


SOURCES = {
    "button": [
        fragment(0, "/", "key: key { gpios = <&gpio 18 1>; pinctrl-0 = <&pins>; };"),
        fragment(1, "&gpio", "pins: key_pins { brcm,pins = <18>; };"),
        """__overrides__ {
            pin = <&key>, "gpios:4{,=18}", <&pins>, "brcm,pins:0";
            enable = <&key>, "status";
            side = <&key>, "gpios:4{left=24,right=", <25>, "=6,up='5'}",
                <&pins>, "brcm,pins:0=27";
            wired = <&key>, "label=", "", <&key>, "gpios:4=", <25>;
        };""",
    ],
    "screen": [
        fragment(
            0,
            "&spi0",
            BUS + """tft: tft@0 { compatible = "acme,tft"; reg = <0>; dc-gpios = <&gpio 24 0>; };
            touch: touch@1 {
                reg = <1>; status = "disabled"; interrupt-parent = <&gpio>; interrupts = <25 2>;
            };""",
        ),
        fragment(1, "&tft", "dc-gpios = <&gpio 5 0>;", "dormant"),
        """__overrides__ {
            cs = <&tft>, "reg:0";
            touch = <&touch>, "status=okay";
            rewired = <0>, "=1";
            bus = <&f0>, "target:0{one=", <&spi1>, "three=", <&spi3>, "}";
        };""",
    ],
    "clock": [
        fragment(0, "&bus", 'rtc@68 { compatible = "dallas,ds1307"; reg = <0x68>; };', "dormant"),
        fragment(1, "&bus", 'fast: rtc@51 { compatible = "acme,rtc"; reg = <0x51>; };'),
        fragment(2, "&i2c_arm", BUS, label="bus:"),
        """__overrides__ {
            ds1307 = <0>, "+0-1";
            addr = <&fast>, "reg:0";
            baudrate = <&bus>, "clock-frequency:0";
            i2c3 = <&f2>, "target?=0", <&f2>, "target-path=i2c3";
        };""",
    ],
    "sound": [
        fragment(0, "&i2s_clk_producer", 'status = "okay";'),
        fragment(1, "&sound", "rate-gpios = <&gpio 13 0>, <&expgpio 24 0>, <&gpio 25 0>;"),
    ],
    "relay": [fragment(0, "&gpio", "hog { gpio-hog; gpios = <25 0>; };")],
    "wide": [fragment(0, "&dpi", "pinctrl-0 = <&dpi_18bit_cpadhi_gpio0>;")],
    "serial": [fragment(0, "&uart4", 'status = "okay";')],
    "serial-pi5": [
        'compatible = "brcm,bcm2712";',
        fragment(0, "&uart4", 'status = "okay"; pinctrl-0 = <&pins>;'),
        fragment(1, "&rp1_gpio", 'pins: flow { rts { pins = "gpio5", "gpio24"; }; };'),
    ],
    "flow-pi5": [
        'compatible = "brcm,bcm2712";',
        fragment(0, "&uart3", 'status = "okay"; pinctrl-0 = <&uart3_pins>;', label="port:"),
        '__overrides__ { ctsrts = <&port>, "pinctrl-0:4=", <&uart3_ctsrts_pins>; };',
    ],
    "lanes": [fragment(0, "&rp1_i2s1_18_21", 'pins = "gpio18", "gpio25";')],
    "alarm": [fragment(0, "/", "a { interrupt-parent = <&gpio>; interrupts = <4 2>, <24 2>; };")],
    "bridge": [fragment(0, "&spi1", BUS + "cs-gpios = <&gpio 18 1>, <&gpio 25 1>;")],
    "hdmi": [fragment(0, "&i2c2", 'status = "okay";')],
    "no-i2c": [fragment(0, "&i2c1", 'status = "disabled";')],
    "overlay_map": ['knob { renamed = "button,pin=25"; }; modem { bcm2712 = "serial-pi5"; };'],
    "empty": [],
}


@cache
def compiled(name):
    debian.install("device-tree-compiler")
    source = "/dts-v1/; /plugin/; / {" + "\n".join(SOURCES[name]) + "};"
    return subprocess.check_output(["dtc", "-q@", "-O", "dtb"], input=source.encode())


def install(card):
    for name in SOURCES:
        card.put(f"overlays/{name}.{'dtb' if name == 'overlay_map' else 'dtbo'}", compiled(name))
