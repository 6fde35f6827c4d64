# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/newhaven,nhd-oled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Newhaven graphic OLED modules and their look-alikes

maintainers:
  - nhd-oled maintainers <maintainers@nhd-oled.invalid>

description:
  Modules with a Solomon SSD1305 or SSD1309 (monochrome) or SSD1322 (16 greys)
  controller. Straps on the module select its bus. The node is a child of an SPI
  controller, of an I2C controller (not with the SSD1322), or of no bus at all
  for an 8080 or 6800 bus made of GPIOs.

properties:
  compatible:
    enum:
      - adafruit,ssd1305-128x64
      - newhaven,nhd-2.23-12832uc
      - newhaven,nhd-2.23-12832um
      - newhaven,nhd-2.7-12864wd
      - newhaven,nhd-2.8-25664uc
      - newhaven,nhd-3.12-25664uc
      - newhaven,nhd-3.12-25664um
      - newhaven,nhd-5.5-25664uc
      - waveshare,2.23inch-oled-hat
      - waveshare,2.42inch-oled-module

  reg:
    maxItems: 1

  reset-gpios:
    maxItems: 1
    description: /RES, flagged active low.

  dc-gpios:
    maxItems: 1
    description:
      D/C, high for data. An SSD1322 on SPI without it is strapped for 3-wire SPI.

  data-gpios:
    minItems: 8
    maxItems: 8
    description: DB0 to DB7 of a parallel bus.

  cs-gpios:
    maxItems: 1
    description: /CS of a parallel bus, flagged active low. Absent if tied low.

  wr-gpios:
    maxItems: 1
    description: /WR of an 8080 bus, flagged active low.

  rd-gpios:
    maxItems: 1
    description: /RD of an 8080 bus, flagged active low. Absent if tied high.

  enable-gpios:
    maxItems: 1
    description: E of a 6800 bus.

  rw-gpios:
    maxItems: 1
    description: R/W of a 6800 bus, high to read. Absent if tied low.

  power-supply:
    description: VDD, the module's only supply.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    default: 0
    description: Degrees by which the picture is turned counter-clockwise on the glass.

  solomon,col-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      The first column address that the glass shows. An address is one segment on
      the SSD1305 and SSD1309, and four on the SSD1322. The default is 4 for the
      128x32 modules, 28 for the SSD1322 modules and 0 for the others.

  newhaven,mirror-x:
    type: boolean
    description: The picture's left and right are swapped, before any rotation.

  newhaven,mirror-y:
    type: boolean
    description: The picture's top and bottom are swapped, before any rotation.

  newhaven,no-ack:
    type: boolean
    description: SDAout is left open, so the module never acknowledges on I2C.

  newhaven,no-hw-scroll:
    type: boolean
    description: The display start line must stay at 0.

  newhaven,bits-per-pixel:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 8, 16, 24, 32]
    default: 32
    description: The depth that the framebuffer starts with.

  newhaven,invert:
    type: boolean
    description: Light and dark are swapped.

  newhaven,luma:
    type: boolean
    description:
      A colour's grey is its BT.601 luma. This is the default on a panel with greys.

  newhaven,no-luma:
    type: boolean
    description:
      A colour's grey is its brightest channel. This is the default on a mono panel.

  newhaven,stay-lit:
    type: boolean
    description: The last picture stays on the glass when the system halts.

  newhaven,desktop:
    type: boolean
    description: The panel is meant as a monitor, for desktops and the boot splash.

  newhaven,dither:
    type: boolean
    description: Greys that the glass cannot show are dithered.

  newhaven,idle-timeout-sec:
    maximum: 86400
    default: 0
    description: Time without a changed pixel before the panel sleeps. 0 is never.

  newhaven,shift-interval-sec:
    maximum: 86400
    default: 0
    description: Time between one-pixel moves of the picture, against burn-in. 0 is never.

  newhaven,scrub-interval-sec:
    maximum: 86400
    default: 60
    description: Time between re-sends of the registers and the picture. 0 is never.

  newhaven,registers:
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 2
    maxItems: 64
    description: |
      Start-up values that replace the module's, as a command, its parameters, the
      next command and so on. These commands (hex) can be given:
        SSD1305: 81 82 91 d3 d5 d8 d9 da db
        SSD1309: 81 d3 d5 d9 da db
        SSD1322: a0 a2 b1 b3 b4 b6 bb be c1 c7 d1
      A pre-charge (bb) that is given here is not lowered with the brightness.

required:
  - compatible

dependencies:
  data-gpios: [ dc-gpios ]
  cs-gpios: [ data-gpios ]
  wr-gpios: [ data-gpios ]
  rd-gpios: [ wr-gpios ]
  enable-gpios: [ data-gpios ]
  rw-gpios: [ enable-gpios ]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#

  - if:
      required:
        - data-gpios
    then:
      properties:
        reg: false
      oneOf:
        - required:
            - wr-gpios
        - required:
            - enable-gpios
    else:
      required:
        - reg

  - if:
      required:
        - dc-gpios
    then:
      properties:
        newhaven,no-ack: false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - newhaven,nhd-2.7-12864wd
              - newhaven,nhd-2.8-25664uc
              - newhaven,nhd-3.12-25664uc
              - newhaven,nhd-3.12-25664um
              - newhaven,nhd-5.5-25664uc
    then:
      properties:
        newhaven,no-ack: false
        solomon,col-offset:
          maximum: 56
        spi-max-frequency:
          maximum: 10000000
    else:
      # The SSD1305 and SSD1309 have no 3-wire mode: without D/C they are on I2C.
      if:
        not:
          required:
            - dc-gpios
      then:
        properties:
          reg:
            items:
              - enum: [0x3c, 0x3d]

  - if:
      properties:
        compatible:
          contains:
            enum:
              - adafruit,ssd1305-128x64
              - newhaven,nhd-2.23-12832uc
              - newhaven,nhd-2.23-12832um
              - waveshare,2.23inch-oled-hat
    then:
      properties:
        solomon,col-offset:
          maximum: 4
        spi-max-frequency:
          maximum: 4000000

  - if:
      properties:
        compatible:
          contains:
            const: waveshare,2.42inch-oled-module
    then:
      properties:
        solomon,col-offset:
          const: 0
        spi-max-frequency:
          maximum: 10000000

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@0 {
            compatible = "newhaven,nhd-3.12-25664uc";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            power-supply = <&vdd_oled>;
            rotation = <180>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        oled@3c {
            compatible = "adafruit,ssd1305-128x64";
            reg = <0x3c>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            solomon,col-offset = <2>;
            newhaven,registers = [81 80 db 3c];
            newhaven,idle-timeout-sec = <600>;
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    oled {
        compatible = "newhaven,nhd-2.8-25664uc";
        data-gpios = <&gpio 16 GPIO_ACTIVE_HIGH>, <&gpio 17 GPIO_ACTIVE_HIGH>,
                     <&gpio 18 GPIO_ACTIVE_HIGH>, <&gpio 19 GPIO_ACTIVE_HIGH>,
                     <&gpio 20 GPIO_ACTIVE_HIGH>, <&gpio 21 GPIO_ACTIVE_HIGH>,
                     <&gpio 22 GPIO_ACTIVE_HIGH>, <&gpio 23 GPIO_ACTIVE_HIGH>;
        dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        cs-gpios = <&gpio 26 GPIO_ACTIVE_LOW>;
        wr-gpios = <&gpio 12 GPIO_ACTIVE_LOW>;
        reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
    };
