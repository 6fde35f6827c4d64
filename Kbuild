# SPDX-License-Identifier: GPL-2.0
# Outside the kernel tree there is no Kconfig: build every module that the kernel has a bus for.
ifdef KBUILD_EXTMOD
export CONFIG_DRM_NHD_OLED := m
export CONFIG_DRM_NHD_OLED_EXTRAS := $(if $(NHD_OLED_CORE_ONLY),,y)
export CONFIG_DRM_NHD_OLED_I2C := $(if $(CONFIG_I2C),m)
export CONFIG_DRM_NHD_OLED_PARALLEL := $(if $(NHD_OLED_CORE_ONLY),,m)
export CONFIG_DRM_NHD_OLED_SPI := $(if $(CONFIG_SPI_MASTER),m)
export CONFIG_DRM_NHD_OLED_KUNIT_TEST := $(if $(NHD_OLED_KUNIT),$(if $(CONFIG_KUNIT),m))
export CONFIG_NVMEM_NHD_MULTI_FONT := $(if $(CONFIG_SPI_MASTER),$(if $(CONFIG_NVMEM),m))
subdir-ccflags-$(CONFIG_DRM_NHD_OLED_EXTRAS) += -DCONFIG_DRM_NHD_OLED_EXTRAS=1
endif

include $(src)/compat/Makefile

obj-y += drivers/gpu/drm/newhaven/ drivers/nvmem/
