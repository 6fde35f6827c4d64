# SPDX-License-Identifier: GPL-2.0
nhd_oled_test-y := \
	nhd_oled_chip_test.o \
	nhd_oled_convert_test.o \
	nhd_oled_plan_test.o \
	nhd_oled_rig.o
nhd_oled_test-$(CONFIG_DRM_NHD_OLED_EXTRAS) += nhd_oled_style_test.o

obj-$(CONFIG_DRM_NHD_OLED_KUNIT_TEST) += nhd_oled_test.o
