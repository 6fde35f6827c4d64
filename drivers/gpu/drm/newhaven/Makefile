# SPDX-License-Identifier: GPL-2.0
nhd_oled-y := \
	nhd_oled_backlight.o \
	nhd_oled_chip.o \
	nhd_oled_convert.o \
	nhd_oled_debugfs.o \
	nhd_oled_drv.o \
	nhd_oled_kms.o \
	nhd_oled_panels.o \
	nhd_oled_plan.o \
	nhd_oled_power.o \
	nhd_oled_ssd1305.o \
	nhd_oled_ssd1322.o \
	nhd_oled_update.o

ifdef CONFIG_DRM_NHD_OLED_EXTRAS
nhd_oled-y += \
	extras/nhd_oled_desktop.o \
	extras/nhd_oled_extras.o \
	extras/nhd_oled_frame.o \
	extras/nhd_oled_number.o \
	extras/nhd_oled_pins.o \
	extras/nhd_oled_style.o \
	extras/nhd_oled_switches.o \
	extras/nhd_oled_timers.o \
	extras/nhd_oled_tuning.o
nhd_oled-$(CONFIG_DRM_FBDEV_EMULATION) += \
	extras/nhd_oled_fbdev.o \
	extras/nhd_oled_fbdev_commit.o \
	extras/nhd_oled_fbdev_console.o \
	extras/nhd_oled_fbdev_modes.o \
	extras/nhd_oled_ink.o \
	extras/nhd_oled_mmap.o
nhd_oled_parallel-y := extras/nhd_oled_parallel.o
endif

obj-$(CONFIG_DRM_NHD_OLED) += nhd_oled.o
obj-$(CONFIG_DRM_NHD_OLED_I2C) += nhd_oled_i2c.o
obj-$(CONFIG_DRM_NHD_OLED_PARALLEL) += nhd_oled_parallel.o
obj-$(CONFIG_DRM_NHD_OLED_SPI) += nhd_oled_spi.o
obj-$(CONFIG_DRM_NHD_OLED_KUNIT_TEST) += tests/
