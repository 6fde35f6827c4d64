# SPDX-License-Identifier: GPL-2.0
# Stand-ins for what older kernels lack. The driver's own folder is written for the newest one.
#
# A header in include/ is found before the kernel's of the same name. It includes that one and
# adds to it, so a file pays only for the stand-ins that it uses. Of Kbuild's variables, only
# this one comes before the kernel's own headers on the compiler's command line.
export NOSTDINC_FLAGS := $(NOSTDINC_FLAGS) -I$(src)/compat/include

# Stable kernels have taken these changes at different times, so a version number cannot tell.
# $(call if-declared,HEADER,TEXT,MACRO) defines MACRO if the header in include/drm has the text.
if-declared = $(shell grep -qs '$(2)' $(srctree)/include/drm/$(1) && echo -DCOMPAT_$(3))
compat-features := \
	$(call if-declared,clients/drm_client_setup.h,drm_client_setup,CLIENT_SETUP) \
	$(call if-declared,drm_client.h,drm_client_buffer_create_dumb,CREATE_DUMB) \
	$(call if-declared,drm_client.h,\*free..struct drm_client_dev,CLIENT_FREE) \
	$(call if-declared,drm_client.h,\*restore.*bool force,RESTORE_FORCE) \
	$(call if-declared,drm_fb_helper.h,drm_fb_helper_alloc_info,ALLOC_INFO) \
	$(call if-declared,drm_vblank_helper.h,DRM_CRTC_VBLANK_TIMER_FUNCS,VBLANK_TIMER)
subdir-ccflags-y += $(compat-features) -include $(src)/compat/compat.h
